"""Holds: what people and other services place on an element. Their owners are kept beside the bits."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer, aspects


def write(w: Writer) -> None:
    for signal in w.site.route_signals:
        _hold(w, "stop", signal, aspects(w.table.starting_at(signal)))
    for section in w.site.sections:
        _hold(w, "closed", section, aspects(w.table.claiming("section", section)))
    for point in w.site.remote_points:
        _hold(w, "lock", point, w.drives(point))


def _hold(w: Writer, kind: str, element: str, stopped: list[str]) -> None:
    held = [bits.held(kind, element)]
    w.rule("G-04", f"hold {element}: {kind}", when=triggers.hold(kind, element), sets=held, clears=stopped)
    w.rule("G-04", f"lift {element}: {kind}", when=triggers.lift(kind, element), clears=held)
