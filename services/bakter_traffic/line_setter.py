"""G-13 on a railway line: asks for each train's routes early enough for it not to brake."""

from bakter.names import place_of
from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.site.paths import serves
from bakter.v1.events_pb2 import (
    ROUTE_PHASE_CLEARED,
    ROUTE_PHASE_ENTERED,
    ROUTE_PHASE_LOCKED,
    ROUTE_PHASE_SETTING,
)
from bakter.v1.routes_pb2 import Route
from bakter_traffic.asking import Asking
from bakter_traffic.bookings import Bookings
from bakter_traffic.courses import Courses
from bakter_traffic.journeys import Journeys
from bakter_traffic.leftovers import Leftovers
from bakter_traffic.picture import Picture
from bakter_traffic.pilot import Pilot
from bakter_traffic.plan import Plan
from bakter_traffic.regulation import Regulation
from bakter_traffic.switches import Switches
from bakter_traffic.working import Working

_LEAD = 45.0
"""Seconds before a departure at which its route is asked for."""
_SIGNALS_AHEAD = 2
_FAR_OFF = 2500.0
"""Metres from the end of a train's section to its next signal."""
_LOOK_AGAIN = 30.0
_PLATFORM = 1.5
"""What it costs to take a platform for a freight train, against one diverging point."""


class LineSetter:
    def __init__(
        self,
        site: Site,
        plan: Plan,
        picture: Picture,
        journeys: Journeys,
        courses: Courses,
        bookings: Bookings,
        pilot: Pilot,
        switches: Switches,
        asking: Asking,
    ) -> None:
        self._site, self._plan, self._picture, self._journeys = site, plan, picture, journeys
        self._courses, self._bookings, self._switches, self._asking = courses, bookings, switches, asking
        self._pilot, self._regulation = pilot, Regulation(site, plan, journeys)
        self._leftovers, self._served = Leftovers(plan, picture, courses, switches), set[str]()
        self._platforms_before = {signal: self._platforms(signal) for signal in site.route_signals}
        self._crews_stop_at = {
            p for spec in site.crossings.values() if spec.is_left_to_crews for p in spec.over
        }

    def work(self, out: Decision) -> float | None:
        """Passenger trains go first, and then the one due the longest. Gives the time to look again."""
        moments = []
        self._served.clear()
        self._regulation.look_afresh(out.now)
        for working in sorted(
            self._plan.on_site(), key=lambda working: (not working.in_service, working.due)
        ):
            if working.manual or working.failed or working.is_kept_at_call or not working.destination:
                continue
            if working.at_call and working.due - _LEAD > out.now + 1e-3:
                moments.append(working.due - _LEAD)
                continue
            self._look_ahead(working, out)
            moments += [out.now + _LOOK_AGAIN] * working.standing
        for signal in self._leftovers.find(self._served, out.now):
            if self._may_work(signal):
                self._asking.ask(out, "route cancel", {"entry": signal})
        return min(moments + self._leftovers.next_look(out.now), default=None)

    def _may_work(self, signal: str) -> bool:
        local = self._picture.shows("equipment", place_of(signal), "local")
        return not (signal in self._switches.manual or local) and self._picture.equipment_at(signal) == "on"

    def _look_ahead(self, working: Working, out: Decision) -> None:
        signal = working.next_signal
        if self._is_far_off(working) or self._is_far_off_unseen(working):
            return
        for _ in range(_SIGNALS_AHEAD):
            if signal not in self._site.route_signals or self._stops_before(working, signal):
                return
            routes = self._picture.routes_from[signal]
            if routes and routes[0].kind == "block":
                route = None if working.standing and not working.at_call else routes[0]
            else:
                route = self._serve(working, signal, out)
            signal = route.end_signal if route else ""
            if route and not self._crews_stop_at.isdisjoint(s.piece for s in self._picture.steps[route.id]):
                return
            if any(other.next_signal == signal for other in self._plan.on_site()):
                return

    def _is_far_off(self, working: Working) -> bool:
        """On a line without block signals, a route set now would keep its crossing closed for minutes."""
        site, line = self._site, self._site.line_of.get(working.section)
        if not line or not working.next_signal or working.standing:
            return False
        last, metres = site.graph.step_before(working.next_signal), 0.0
        steps = line.steps(line.way_of(last)) if site.line_of.get(last.piece) is line else []
        for step in reversed(steps[: steps.index(last) + 1] if steps else []):
            if site.graph.section_of(step.piece) == working.section:
                return metres > _FAR_OFF
            metres += site.graph.pieces[step.piece].length
        return False

    def _is_far_off_unseen(self, working: Working) -> bool:
        """The same on a line with crews' crossings, where only the crew's reports say how far it has come."""
        site, signal = self._site, working.next_signal
        line = site.line_of.get(site.graph.approach(signal)) if signal else None
        if not line or not any(step.piece in self._crews_stop_at for step in line.even):
            return False
        pieces = [step.piece for step in line.steps(line.way_of(site.graph.step_before(signal)))]
        left = pieces[pieces.index(working.piece) :] if working.piece in pieces else pieces
        metres = sum(site.graph.pieces[piece].length for piece in left)
        return len(left) > 1 and (metres > _FAR_OFF or not self._crews_stop_at.isdisjoint(left))

    def _stops_before(self, working: Working, signal: str) -> bool:
        if not working.calls_ahead:
            return (working.held or working.stabled) and signal != working.next_signal
        return any(
            serves(self._site, working.calls_ahead[0].track, p) for p in self._platforms_before[signal]
        )

    def _serve(self, working: Working, signal: str, out: Decision) -> Route | None:
        """Gives the route from the signal, once one stands ready."""
        picture = self._picture
        if picture.is_held(signal):
            return None
        self._served.add(signal)
        route, state = picture.whole_from(signal) or (None, None)
        if state and state.phase in (ROUTE_PHASE_SETTING, ROUTE_PHASE_CLEARED):
            return route
        if not self._may_work(signal):
            return None
        if route and state:
            if state.phase == ROUTE_PHASE_LOCKED and self._courses.is_barred(working, route):
                self._asking.ask(out, "route cancel", {"entry": signal})
            elif (
                state.phase in (ROUTE_PHASE_LOCKED, ROUTE_PHASE_ENTERED)
                and picture.is_clear(route)
                and self._has_way_out(working, route, out)
                and not self._is_stopped(route)
            ):
                self._ask(route, out)
        elif (route := self._choose(working, signal, out)) and not self._sets_itself(route):
            self._set(working, route, out)
        return None

    def _sets_itself(self, route: Route) -> bool:
        """Automatic working leads straight on, and never turns a line."""
        shows, straight = self._picture.shows, not self._site.graph.turns(route.points)
        return shows("signal", route.entry, "auto") and straight and shows("line", route.line, route.way)

    def _is_stopped(self, route: Route) -> bool:
        """Whoever stopped the block saw danger there, and decides whether trains may pass beside it."""
        return self._picture.shows("line", route.line, "stopped")

    def _choose(self, working: Working, signal: str, out: Decision) -> Route | None:
        routes = [option.route for option in self._courses.options(working, signal)]
        if routes and self._pilot.leads(working):
            return None if self._is_stopped(routes[0]) else self._pilot.grant(working, signal)
        if not routes or routes[0].line:
            waits = working.at_call and working.piece in self._site.station_tracks
            if (
                not routes
                or self._is_stopped(routes[0])
                or (waits and self._regulation.must_wait(working, out.now))
            ):
                return None
            return (
                routes[0] if self._bookings.book(working, (routes[0].line, routes[0].way), out.now) else None
            )
        usable = [route for route in routes if self._will_be_free(working, route)]
        return self._loop(working, usable, out.now) or next(iter(usable), None)

    def _will_be_free(self, working: Working, route: Route) -> bool:
        """A train that is only running through is worth waiting for."""
        picture, track = self._picture, route.destination
        other = self._bookings.on_track(track)
        passing = other and not other.standing and picture.active_from(route.end_signal)
        sound = not any(picture.shows("point", point, "unsecured") for point in route.points)
        free = picture.is_open(route.sections[-1]) and other in (None, working)
        return bool(sound and (free or passing) and self._bookings.leaves_room(working, track))

    def _loop(self, working: Working, usable: list[Route], now: float) -> Route | None:
        """Takes a freight train off the through track, though it has no call there, to be overtaken."""
        place = place_of(usable[0].destination) if usable else ""
        planned = any(place_of(track) == place for track in (*working.via, *(c.track for c in working.calls)))
        if (
            working.in_service
            or planned
            or not usable
            or not self._regulation.is_caught_up(working, place, now)
        ):
            return None
        loops = [
            route
            for route in usable[1:]
            if route.destination in self._site.station_tracks
            and not self._bookings.on_track(route.destination)
            if not any(self._journeys.against(working, route.destination, stabling=False))
        ]
        costs = {
            route.id: cost + _PLATFORM * self._site.tracks[route.destination].platform
            for cost, route in self._courses.options(working, usable[0].entry)
            if route in loops
        }
        route = min(loops, key=lambda route: costs[route.id], default=None)
        if route:
            working.calls.insert(working.calls_reached, working.brief_call(route.destination, now))
            self._plan.touch(working)
        return route

    def _set(self, working: Working, route: Route, out: Decision) -> None:
        if not route.line:
            self._bookings.take_track(working, route.destination)
        if (
            self._has_way_out(working, route, out)
            and self._is_unlocked(route)
            and self._picture.is_clear(route)
        ):
            self._ask(route, out)

    def _has_way_out(self, working: Working, route: Route, out: Decision) -> bool:
        """A train too long for the track, or bound for a covering signal, needs its route out to be ready."""
        track = self._site.tracks.get(route.destination)
        fits = not track or working.length <= (track.no_stopping_over or working.length)
        fits &= not (route.end_signal and self._site.signals[route.end_signal].covering)
        return fits or self._serve(working, route.end_signal, out) is not None

    def _is_unlocked(self, route: Route) -> bool:
        """G-06: only the train's own way out may lock a part of the overlap."""
        picture, needed = self._picture, {*route.sections, *route.overlap}
        return picture.has_open_path(route) and all(
            needed.isdisjoint(state.locked_sections)
            for state in picture.active.values()
            if state.entry != route.end_signal
        )

    def _ask(self, route: Route, out: Decision) -> None:
        self._asking.ask(out, "route set", self._picture.naming(route))

    def _platforms(self, signal: str) -> list[str]:
        """Where a train can call between this signal and the one before it."""
        site, step = self._site, self._site.graph.step_before(signal)
        pieces = [step.piece]
        while len(behind := site.graph.after(step.reversed())) == 1 and behind[0].piece not in pieces:
            step = behind[0].reversed()
            if site.ends_routes(step):
                break
            pieces.append(step.piece)
        return [
            p for p in pieces if p in site.station_tracks or (p in site.tracks and site.tracks[p].platform)
        ]
