"""G-13: keeps trains from walling each other in where they share a track in both directions.

A train may wait on a line only while the one beside it is open. Otherwise it needs the lines beyond
too, as far as the next station, and a track there that no train bound the other way stands on.
Nothing is stored: what each train holds follows from where it is and which routes are set.
"""

import math
from collections.abc import Iterator

from bakter.site.lines import opposite
from bakter.site.model import Site
from bakter.v1.routes_pb2 import Route
from bakter_traffic.courses import Courses
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working

Use = tuple[str, str]
"""A line, and the way along it."""

_PATIENCE = 420.0
"""Trains may follow each other onto a shared line until one bound the other way has waited this long."""
_FLIGHT = 240.0
"""Whoever is ready this soon after a shared line has been turned goes too, as turning it costs so much."""
_TURN_KEPT = 600.0
"""How long a train that has been given a line keeps its place in the queue without getting onto it."""


class Bookings:
    def __init__(
        self, site: Site, plan: Plan, picture: Picture, journeys: Journeys, courses: Courses
    ) -> None:
        self._site, self._plan, self._picture = site, plan, picture
        self._journeys, self._courses = journeys, courses
        self._holds: dict[Working, list[Use]] = {}
        self._tracks: dict[str, Working] = {}
        self._waiting: dict[Working, tuple[float, list[Use]]] = {}
        self._still_waiting: set[Working] = set()
        self._given: dict[Working, float] = {}
        self._held_since: dict[Use, float] = {}

    def look_afresh(self, now: float) -> None:
        self._courses.look_afresh()
        self._waiting = {w: wish for w, wish in self._waiting.items() if w in self._still_waiting}
        self._given = {w: since for w, since in self._given.items() if w in self._waiting}
        self._still_waiting = set()
        self._holds, self._tracks = {}, {}
        for working in self._plan.workings.values():
            if working.section or (working.dispatched and not working.cancelled):
                self._note(working)
        self._held_since = {
            use: self._held_since.get(use, now) for uses in self._holds.values() for use in uses
        }

    def on_track(self, track: str) -> Working | None:
        """The train that is on a station track, or has its route there."""
        return self._tracks.get(track)

    def book(self, working: Working, use: Use, now: float) -> bool:
        """Gives the train the line, if it can have all that it needs there."""
        own = self._holds.get(working, [])
        if use in own:
            return True
        needed = self._with_lines_beyond(working, use)
        if not self._has_track_beyond(working, needed[-1]):
            return False
        against = {(line, opposite(way)) for line, way in needed}
        since = self._waiting.get(working, (now, []))[0]
        others = (uses for other, uses in self._holds.items() if other is not working)
        in_flight = since < self._held_since.get(use, -math.inf) + _FLIGHT
        earlier = (
            uses
            for began, uses in self._waiting.values()
            if not in_flight and began < min(since, now - _PATIENCE)
        )
        free = all(against.isdisjoint(uses) for uses in (*others, *earlier))
        if free:
            self._holds[working] = own + needed
        else:
            self._given.pop(working, None)
        if not free or now < self._given.setdefault(working, now) + _TURN_KEPT:
            self._waiting[working] = (since, needed)
            self._still_waiting.add(working)
        return free

    def leaves_room(self, working: Working, track: str) -> bool:
        """Whether trains that come towards it over a shared line would still have a track."""
        return all(
            self._has_track_beyond(other, uses[-1], taken=track)
            for other, uses in self._holds.items()
            if other is not working and uses and other not in self._tracks.values()
            if self._is_bound_against(working, uses[-1])
        )

    def take_track(self, working: Working, track: str) -> None:
        self._tracks[track] = working

    def _note(self, working: Working) -> None:
        site, signal = self._site, working.next_signal
        line = site.line_of.get(site.graph.approach(signal) if signal else working.section or working.origin)
        uses = []
        if signal in site.line_of:
            uses += [(block.line, block.way) for block in self._picture.routes_from[signal][:1]]
        elif line and signal:
            uses.append((line.name, line.way_of(site.graph.step_before(signal))))
        elif line and line.inward:
            uses.append((line.name, opposite(line.inward) if working.section else line.inward))
        signal = self._courses.end_signal(*uses[0]) if uses else signal
        if signal and not uses:
            self._tracks[site.graph.posts[signal][0]] = working
        for route in self._routes_set_for(working, signal):
            if route.line:
                uses.append((route.line, route.way))
            else:
                self._tracks[route.destination] = working
        self._holds[working] = uses and uses[:-1] + self._with_lines_beyond(working, uses[-1])

    def _routes_set_for(self, working: Working, signal: str) -> Iterator[Route]:
        """A route beyond the train's next two signals is another train's."""
        ahead = [working.next_signal, *(r.end_signal for r in self._picture.routes_from[working.next_signal])]
        while signal in ahead and (found := self._picture.whole_from(signal)):
            if signal != working.next_signal and any(w.next_signal == signal for w in self._plan.on_site()):
                return
            yield found[0]
            ahead.remove(signal)
            signal = found[0].end_signal

    def _with_lines_beyond(self, working: Working, use: Use) -> list[Use]:
        uses = [use]
        while self._is_shared(uses[-1][0]) and (signal := self._courses.end_signal(*uses[-1])):
            best = next((option.route for option in self._courses.options(working, signal)), None)
            if best is None or not best.line or (best.line, best.way) in uses:
                break
            uses.append((best.line, best.way))
        return uses

    def _is_shared(self, line: str) -> bool:
        beside = self._site.lines[line].spec.beside
        return not (beside and self._courses.is_open(self._site.lines[beside]))

    def _has_track_beyond(self, working: Working, use: Use, taken: str = "") -> bool:
        signal = self._courses.end_signal(*use)
        if not signal or not self._is_shared(use[0]) or not working.destination:
            return True
        for option in self._courses.options(working, signal):
            other = self._tracks.get(option.route.destination, working)
            stays = other.held or other.stabled or other.failed or self._is_bound_against(other, use)
            stays |= self._picture.is_held(other.next_signal)
            if option.route.destination != taken and (other is working or not stays):
                return True
        return False

    def _is_bound_against(self, working: Working, use: Use) -> bool:
        lines = (use[0], self._site.lines[use[0]].spec.beside)
        for step in self._journeys.ahead(working) or ():
            line = self._site.line_of.get(step.piece)
            if line and line.name in lines and line.way_of(step) != use[1]:
                return True
        return False
