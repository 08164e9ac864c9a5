"""Holds: what people and other services place on an element. Their owners are kept beside the bits."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer, aspects


def write(w: Writer) -> None:
    for signal in w.site.route_signals:
        _hold(w, "stop", signal, aspects(w.table.starting_at(signal)))
    for section in w.site.sections:
        over = [route for route in w.table.claiming("section", section) if section in route.sections]
        _hold(w, "closed", section, aspects(over))
        throws = [drive for piece in w.site.sections[section] for drive in w.drives(piece)]
        _hold(w, "unproven", section, aspects(over) + throws)
    for point in w.site.remote_points:
        _hold(w, "lock", point, w.drives(point))
        _clamp(w, point)
    for line in w.site.lines:
        _hold(w, "block", line, aspects(w.table.on_line(line)))
        _hold(w, "barred", line, aspects(route for route in w.table.on_line(line) if route.kind != "block"))
    for crossing, spec in w.site.crossings.items():
        if spec.is_interlocked:
            _hold(w, "shut", crossing, [])
    for circuit in w.site.circuits:
        _hold(w, "isolated", circuit, [])


def _clamp(w: Writer, point: str) -> None:
    """SM-18: a worker may have to wind the point over first, so nothing may want it the other way."""
    positions = w.site.graph.pieces[point].positions
    clamps = [bits.clamped(point, position) for position in positions]
    for position in positions:
        against = [r.lock(claim) for r, claim in w.table.claims_on("point", point) if claim.how != position]
        against += [bits.at(point, other) for other in positions if other != position]
        w.rule(
            "SM-18",
            f"clamp {point} {position}",
            when=triggers.clamp(point, position),
            off=[*against, *clamps, *w.drives(point)],
            sets=[bits.clamped(point, position), bits.held("clamp", point)],
        )
    w.rule(
        "SM-18",
        f"unclamp {point}",
        when=triggers.lift("clamp", point),
        clears=[*clamps, bits.held("clamp", point)],
    )


def _hold(w: Writer, kind: str, element: str, stopped: list[str]) -> None:
    held = [bits.held(kind, element)]
    w.rule("G-04", f"hold {element}: {kind}", when=triggers.hold(kind, element), sets=held, clears=stopped)
    w.rule("G-04", f"lift {element}: {kind}", when=triggers.lift(kind, element), clears=held)
