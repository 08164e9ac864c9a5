"""G-12: a signal passed at stop raises an alarm, and puts the signals that it endangers to stop."""

from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.conditions import line_leads, line_works
from bakter_interlocking.compiler.writer import Writer, aspects


def write(w: Writer) -> None:
    """These rules read the state from before the report, so they are written ahead of its own rule."""
    graph = w.site.graph
    for signal in w.site.route_signals:
        own = w.table.starting_at(signal)
        if not own:
            continue
        beyond = own[0].sections[0]
        in_reach = {section for route in own for section in route.sections}
        endangered = {route for section in in_reach for route in w.table.claiming("section", section)}
        permitted = [name for route in own for name in (route.proceed, route.calling)]
        claims = w.table.claims_on("section", beyond)
        others = [r.lock(claim) for r, claim in claims if r.entry != signal and claim.role == "path"]
        # Between two trains that follow each other, the signal facing the other way sees the same.
        # With the block failed, drivers are ordered to ignore its signals.
        facing = line_leads(own[0]) + line_works(own[0]) if own[0].kind == "block" else []
        w.rule(
            "G-12",
            f"{signal} is passed at stop",
            when=triggers.section_occupied(beyond),
            on=[bits.occupied(graph.approach(signal)), bits.clear(beyond), *w.working(signal), *facing],
            off=permitted + others,
            clears=aspects(endangered),
            alarm=("passed-at-stop", signal),
        )
