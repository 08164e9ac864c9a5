"""The other interlocking's routes, as far as its signals, points and sections give them away.

A route shows from when its signal clears. It is released behind its train, or dropped with its signal.
"""

from dataclasses import dataclass, field

from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1 import events_pb2 as events
from bakter_interlocking.observed.reported import Reported
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

TIMER = "dropped "
_ENTERS_WITHIN = 2.0
"""A signal's fall may be reported before the occupation that caused it."""


@dataclass
class _Seen:
    route: Route
    locked: list[str]
    cleared: bool = True
    reached: set[str] = field(default_factory=set)


class Routes:
    def __init__(self, site: Site, table: RouteTable, reported: Reported) -> None:
        self._site, self._table, self._reported = site, table, reported
        self._seen: dict[str, _Seen] = {}

    @property
    def locked(self) -> set[str]:
        return {section for seen in self._seen.values() for section in seen.locked}

    def shown_by(self, signal: str) -> Route | None:
        """The route from a clear signal, if the points leave only one way."""
        if not self._reported.lets_pass(signal):
            return None
        lying = [route for route in self._table.starting_at(signal) if self._lies(route)]
        shunts = "shunt" in self._reported["signal", signal].signal.detail
        fitting = [route for route in lying if (route.kind == "shunt") == shunts] or lying
        return min(fitting, key=lambda route: len(route.sections), default=None)

    def signal_changed(self, signal: str, out: Decision) -> None:
        route = self.shown_by(signal)
        for seen in list(self._seen.values()):
            if seen.route.entry == signal and seen.cleared and seen.route is not route:
                seen.cleared = False
                out.timers[TIMER + seen.route.id] = _ENTERS_WITHIN
                self._show(seen, out)
        if route and route.kind != "block" and not (route.id in self._seen and self._seen[route.id].cleared):
            self._seen[route.id] = _Seen(route, list(route.sections))
            self._show(self._seen[route.id], out)

    def section_changed(self, section: str, out: Decision) -> None:
        for seen in [seen for seen in self._seen.values() if section in seen.locked]:
            if self._reported.is_occupied(section):
                seen.reached.add(section)
            elif not self._reported.is_clear(section):
                seen.locked = seen.locked if seen.cleared else []
            elif section in seen.reached and not seen.cleared:
                del seen.locked[: seen.locked.index(section) + 1]
            if len(seen.locked) == 1 and seen.locked[0] in seen.reached and not seen.cleared:
                seen.locked = []
            if not seen.cleared:
                self._show(seen, out)

    def on_timer(self, name: str, out: Decision) -> None:
        seen = self._seen.get(name.removeprefix(TIMER))
        if seen and not seen.cleared:
            entered = any(self._reported.is_occupied(s) for s in seen.locked[:-1] if s in seen.reached)
            if not entered:
                seen.locked = []
                self._show(seen, out)

    def _lies(self, route: Route) -> bool:
        return all(
            self._reported["point", step.piece].point.position == step.position
            for step in route.steps
            if self._site.needs_detection(step)
        )

    def _show(self, seen: _Seen, out: Decision) -> None:
        route = seen.route
        phase = events.ROUTE_PHASE_ENTERED if seen.reached else events.ROUTE_PHASE_LOCKED
        if seen.cleared:
            phase = events.ROUTE_PHASE_CLEARED
        elif not seen.locked:
            phase = events.ROUTE_PHASE_FREE
            del self._seen[route.id]
        state = events.RouteState(id=route.id, entry=route.entry, phase=phase, locked_sections=seen.locked)
        out.events.append(events.Event(route=state))
