"""Crossings that routes work: closed before the signal clears, and open only behind the train."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import Writer, proceeds


def write(w: Writer) -> None:
    for crossing, spec in w.site.crossings.items():
        if spec.worked != "route":
            continue
        demanded, protected = bits.demanded(crossing), bits.protected(crossing)
        routes, locks = w.table.claiming("crossing", crossing), w.table.locks_on("crossing", crossing)
        w.rule("G-02", f"{crossing} is closed", when=triggers.crossing_protected(crossing), sets=[protected])
        w.rule(
            "G-03",
            f"{crossing} is not closed",
            when=triggers.crossing_unprotected(crossing),
            clears=[protected, *(bits.cleared(route.entry, route.id) for route in routes)],
        )
        w.rule(
            "G-03",
            f"{crossing} has failed",
            when=triggers.crossing_failed(crossing),
            clears=[protected, *proceeds(routes)],
        )
        for lock in locks:
            w.rule("G-02", f"close {crossing}", on=[lock], off=[demanded], sets=[demanded])
        w.rule(
            "G-02",
            f"open {crossing}",
            on=[demanded, *(bits.clear(w.site.graph.section_of(piece)) for piece in spec.over)],
            off=locks,
            clears=[demanded, protected],
        )
