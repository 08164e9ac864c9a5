"""G-13: asks for each train's next route. It only asks: the interlocking decides."""

from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1.events_pb2 import ROUTE_PHASE_ENTERED, ROUTE_PHASE_LOCKED
from bakter.v1.routes_pb2 import Route
from bakter_traffic.asking import Asking
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.pilot import Pilot
from bakter_traffic.plan import Plan
from bakter_traffic.switches import Switches
from bakter_traffic.working import Working

_LEAD = {"tramway": 15.0, "railway": 60.0}
"""Seconds before a departure at which its route is asked for."""


class Setter:
    def __init__(
        self,
        site: Site,
        plan: Plan,
        picture: Picture,
        journeys: Journeys,
        pilot: Pilot,
        switches: Switches,
        asking: Asking,
    ) -> None:
        self._site, self._plan, self._picture = site, plan, picture
        self._journeys, self._switches, self._asking = journeys, switches, asking
        self._pilot = pilot
        self._spoken_for: set[str] = set()

    def work(self, out: Decision) -> float | None:
        """The train that has been due the longest goes first. Gives the time at which to look again."""
        self._spoken_for.clear()
        for working in sorted(self._plan.on_site(), key=lambda working: working.due):
            if working.manual or working.is_kept_at_call or not working.destination:
                continue
            asks_at = working.due - _LEAD[self._site.spec.kind]
            if working.at_call and asks_at > out.now + 1e-3:
                return asks_at
            if working.waiting_for and self._picture.equipment_at(working.waiting_for) in ("on", "fault"):
                self._asking.ask(out, "crossing request", {"crossing": working.waiting_for})
            if working.next_signal:
                self._serve(working, working.next_signal, out)
        return None

    def _serve(self, working: Working, signal: str, out: Decision) -> bool:
        """True once a route from the signal stands ready for the train."""
        picture = self._picture
        if signal in self._switches.manual or picture.equipment_at(signal) != "on":
            return bool(picture.active_from(signal))
        for state in picture.active_from(signal):
            locked = picture.routes[state.id]
            if state.phase not in (ROUTE_PHASE_LOCKED, ROUTE_PHASE_ENTERED):
                return True
            if len(state.locked_sections) == len(locked.sections):
                # Its signal has dropped (G-03), or the train before this one has only just entered.
                if picture.are_clear(locked.sections):
                    self._ask(locked, out)
                return False
        choices = [
            route for route in self._choices(working, signal) if route.destination not in self._spoken_for
        ]
        route = next((r for r in choices if picture.has_open_path(r) and picture.is_clear(r)), None)
        # A later train must not slip in ahead, on to the only track that this one can use.
        self._spoken_for.update(r.destination for r in ([route] if route else choices[:1]))
        if (
            route
            and self._may_stop_or_go_on(working, route, out)
            and not picture.shows("signal", signal, "auto")
        ):
            self._ask(route, out)
        return False

    def _choices(self, working: Working, signal: str) -> list[Route]:
        if self._pilot.leads(working):
            return [own] if (own := self._pilot.grant(working, signal)) else []
        journeys, steps = self._journeys, self._picture.steps
        calls = bool(working.calls_ahead)
        goals = journeys.tracks_for(working, working.calls_reached) if calls else [working.destination]
        routes = [route for route in self._picture.routes_from[signal] if route.kind == "train"]
        return [
            route
            for goal in goals
            for route in routes
            if any(step.piece == goal for step in steps[route.id])
            or journeys.ways.path(steps[route.id][-1], goal)
        ]

    def _may_stop_or_go_on(self, working: Working, route: Route, out: Decision) -> bool:
        """A train too long to stop at the route's end has its onward route set first."""
        track = self._site.tracks.get(route.destination)
        if track and track.no_stopping_over and working.length > track.no_stopping_over:
            return self._serve(working, route.end_signal, out)
        return True

    def _ask(self, route: Route, out: Decision) -> None:
        args = self._picture.naming(route)
        self._asking.ask(out, "route set", args, *["confirm"] * self._trams_seen_standing())

    def _trams_seen_standing(self) -> bool:
        """The look that some points need before they move. Only a crew's own report stands in for it."""
        watched = {
            point.look_when_occupied for point in self._site.points.values() if point.look_when_occupied
        }
        occupied = {
            t for t in watched if not self._picture.shows("track", self._site.graph.section_of(t), "clear")
        }
        standing = {working.piece for working in self._plan.on_site() if working.standing}
        return bool(occupied) and occupied <= standing
