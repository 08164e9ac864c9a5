"""The proof is not empty: each route is set from rest and cleared, and then released in each way."""

import math
from collections.abc import Callable, Iterator

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof.findings import USABLE, Finding
from bakter_interlocking.proof.rehearsal import Rehearsal
from bakter_interlocking.rules import NeverSettles, RuleSet
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

_WITHOUT_A_TRAIN: dict[str, Callable[[Route, str], list[str]]] = {
    "cancelled": lambda route, _: [triggers.cancel(route.id)],
    "cancelled before a train": lambda route, approach: [
        triggers.section_occupied(approach),
        triggers.cancel(route.id),
        triggers.section_clear(approach),
    ],
    "forced": lambda route, _: [triggers.force(route.id)],
}


def of_routes(site: Site, table: RouteTable, rule_set: RuleSet) -> Iterator[Finding]:
    try:
        rehearsal = Rehearsal(site, rule_set)
        for route in table:
            rehearsal.go_to()
            failure = _rehearse(site, route, rehearsal)
            yield Finding(USABLE, not failure, f"{route.id} {failure}", (route.id,))
    except NeverSettles as rule:
        yield Finding(USABLE, False, f"the rule '{rule}' fires for ever", ())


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
    behind, cleared = site.graph.approach(route.entry), rehearsal.changes()
    for how, inputs in _WITHOUT_A_TRAIN.items() if route.kind != "block" else ():
        for trigger in inputs(route, behind):
            rehearsal.fire(trigger)
        if not _comes_to_rest(site, route, rehearsal):
            return f"is not released when it is {how}"
        rehearsal.go_to(cleared)
    # Round a loop, the train has left its approach before it comes back to it.
    for section in (behind, *route.sections):
        rehearsal.occupy(section)
        if section != behind:
            rehearsal.vacate(behind)
        behind = section
    if route.proceed in state:
        return "stays clear behind its train"
    rehearsal.vacate(behind)
    if not _comes_to_rest(site, route, rehearsal):
        return "is not released behind its train"
    return "does not clear again behind its train" * (route.kind == "block" and route.proceed not in state)


def _comes_to_rest(site: Site, route: Route, rehearsal: Rehearsal) -> bool:
    rehearsal.let_field_follow()
    rehearsal.let_timers_run_out(math.inf)
    rehearsal.let_field_follow()
    back = {bits.at(point, site.rest_of(point)) for point in route.driven if site.points[point].returns}
    return rehearsal.state.isdisjoint(route.locks) and back <= rehearsal.state
