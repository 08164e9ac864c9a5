"""A crossing closes when a route, a train or a person claims it, and opens when none does."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler import warning
from bakter_interlocking.compiler.writer import Writer, call_ons, proceeds


def write(w: Writer) -> None:
    for crossing, spec in w.site.crossings.items():
        if not spec.is_interlocked:
            continue
        demanded, protected, fit = bits.demanded(crossing), bits.protected(crossing), bits.fit(crossing)
        routes = w.table.claiming("crossing", crossing)
        passing = [route for route in w.table if crossing in route.passes]
        w.rule("G-02", f"{crossing} is closed", when=triggers.crossing_protected(crossing), sets=[protected])
        w.rule("G-02", f"{crossing} works", when=triggers.crossing_fit(crossing), sets=[fit])
        w.rule(
            "G-03",
            f"{crossing} is not closed",
            when=triggers.crossing_unprotected(crossing),
            clears=[protected, *(route.proceed for route in routes)],
        )
        w.rule(
            "SM-14",
            f"{crossing} fails under a call-on whose driver has not been told",
            when=triggers.crossing_failed(crossing),
            on=[fit],
            clears=call_ons(routes + passing),
        )
        w.rule(
            "G-03",
            f"{crossing} has failed",
            when=triggers.crossing_failed(crossing),
            clears=[protected, fit, *proceeds(routes + passing)],
        )
        claims = [*w.table.locks_on("crossing", crossing), *warning.claims(w, crossing)]
        claims.append(bits.held("shut", crossing))
        for claim in claims:
            w.rule("G-02", f"close {crossing}", on=[claim], off=[demanded], sets=[demanded])
        w.rule(
            "G-02",
            f"open {crossing}",
            on=[demanded, *(bits.clear(w.site.graph.section_of(piece)) for piece in spec.over)],
            off=claims,
            clears=[demanded, protected],
        )
