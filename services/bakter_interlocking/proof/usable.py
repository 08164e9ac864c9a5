"""The proof is not empty: each route is set from rest, cleared, run over and released."""

import math
from collections.abc import Iterator

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof.findings import USABLE, Finding
from bakter_interlocking.proof.rehearsal import Rehearsal
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable


def of_routes(site: Site, table: RouteTable, rehearsal: Rehearsal) -> Iterator[Finding]:
    for route in table:
        rehearsal.go_to()
        failure = _rehearse(site, route, rehearsal)
        yield Finding(USABLE, not failure, f"{route.id} {failure}", (route.id,))


def _rehearse(site: Site, route: Route, rehearsal: Rehearsal) -> str:
    state = rehearsal.state
    for point, position in route.detected.items():
        if point not in route.driven and site.points[point].worked != "spring":
            rehearsal.fire(triggers.point_at(point, position))
    rehearsal.set_route(route)
    if route.kind != "block" and bits.whole(route.id) not in state:
        return "cannot be set"
    rehearsal.let_field_follow()
    if route.proceed not in state:
        return "cannot be cleared"
    behind = site.graph.approach(route.entry)
    # Round a loop, the train has left its approach before it comes back to it.
    for section in (behind, *route.sections):
        rehearsal.occupy(section)
        if section != behind:
            rehearsal.vacate(behind)
        behind = section
    if route.proceed in state:
        return "stays clear behind its train"
    rehearsal.vacate(behind)
    rehearsal.let_field_follow()
    rehearsal.let_timers_run_out(math.inf)
    if route.kind == "block":
        return "" if route.proceed in state else "does not clear again behind its train"
    return "" if state.isdisjoint(route.locks) else "is not released behind its train"
