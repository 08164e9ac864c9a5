"""G-13: finds the route setter's own routes that no train will take, as they stand in others' way."""

from collections.abc import Collection

from bakter.v1.events_pb2 import ROUTE_PHASE_CLEARED, ROUTE_PHASE_LOCKED
from bakter.v1.routes_pb2 import Route
from bakter_traffic.courses import Courses
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.switches import Switches
from bakter_traffic.working import Working

_GRACE = 15.0
"""After a restart the plan is stale until the crews have reported again."""
_NOT_SOON = 180.0


class Leftovers:
    def __init__(self, plan: Plan, picture: Picture, courses: Courses, switches: Switches) -> None:
        self._plan, self._picture, self._courses, self._switches = plan, picture, courses, switches
        self._ripe_at: dict[str, float] = {}

    def find(self, served: Collection[str], now: float) -> list[str]:
        """Their entry signals. `served` are those that the route setter has just looked at for a train."""
        picture = self._picture
        unwanted = [
            state.entry
            for state in picture.active.values()
            if state.phase in (ROUTE_PHASE_CLEARED, ROUTE_PHASE_LOCKED) and state.entry in self._switches.own
            if not self._is_wanted(picture.routes[state.id], served, now)
        ]
        self._ripe_at = {signal: self._ripe_at.get(signal, now + _GRACE) for signal in unwanted}
        return [signal for signal, moment in self._ripe_at.items() if moment <= now + 1e-3]

    def next_look(self, now: float) -> list[float]:
        return [moment for moment in self._ripe_at.values() if moment > now + 1e-3]

    def _is_wanted(self, route: Route, served: Collection[str], now: float) -> bool:
        if not self._picture.are_clear(route.sections):
            return True
        if before := [w for w in self._plan.on_site() if w.next_signal == route.entry]:
            return any(self._will_take(working, route, now) for working in before)
        coming = (w for w in self._plan.on_site() if not (w.failed or self._stands_held(w)))
        return route.entry in served or any(route.entry in self._signals_ahead(w) for w in coming)

    def _stands_held(self, working: Working) -> bool:
        return working.standing and self._picture.is_held(working.next_signal)

    def _signals_ahead(self, working: Working) -> list[str]:
        """As far as the block and the routes that are set lead."""
        picture, signals = self._picture, [working.next_signal]
        while way := next(
            (r for r in picture.routes_from[signals[-1]] if r.kind == "block" or r.id in picture.active), None
        ):
            if way.end_signal in signals:
                break
            signals.append(way.end_signal)
        return signals

    def _will_take(self, working: Working, route: Route, now: float) -> bool:
        """No signal is thrown back in the face of a moving train."""
        if working.manual or not working.standing or not working.destination:
            return True
        if working.failed or self._stands_held(working) or working.is_kept_at_call:
            return False
        if working.at_call and working.due > now + _NOT_SOON:
            return False
        return any(option.route.id == route.id for option in self._courses.options(working, route.entry))
