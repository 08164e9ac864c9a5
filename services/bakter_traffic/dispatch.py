"""Sends trains in when they are due, and keeps each single line to one train at a time.

A train gets its single line before it enters the site. Given any later, it could stand on the very
track that the train coming the other way needs.
"""

from collections.abc import Iterator

from bakter.names import short
from bakter.runtime.core import Decision, reason
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Reason
from bakter_traffic.bookings import Bookings
from bakter_traffic.courses import Courses
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.pilot import Pilot
from bakter_traffic.plan import Plan
from bakter_traffic.working import Working

TIMER = "dispatch"
_NOTICE_SECONDS = 60.0


class Dispatch:
    def __init__(
        self,
        site: Site,
        plan: Plan,
        picture: Picture,
        journeys: Journeys,
        courses: Courses,
        bookings: Bookings,
        pilot: Pilot,
    ) -> None:
        self._site, self._plan, self._picture, self._journeys = site, plan, picture, journeys
        self._courses, self._bookings, self._pilot = courses, bookings, pilot

    def run(self, out: Decision) -> None:
        for working in self._plan.on_site():
            if working.single_lines and working.at_call:
                needed = [] if working.stabled else self._journeys.single_lines(self._journeys.ahead(working))
                if kept_no_more := set(working.single_lines) - set(needed):
                    working.single_lines = sorted(set(working.single_lines) - kept_no_more)
                    self._plan.touch(working)
        waiting = [w for w in self._plan.workings.values() if w.enters and self._is_still_to_send(w)]
        for working in sorted(waiting, key=lambda working: working.due):
            wait = working.due - _NOTICE_SECONDS - out.now
            if wait > 1e-3:
                out.timers[TIMER] = wait
                return
            lines = self._journeys.single_lines(self._journeys.ahead(working))
            if lines and (any(self.against(working, lines)) or self._has_no_track(working)):
                continue
            if self._agree_track(working, out.now):
                working.dispatched, working.single_lines = True, lines
                self._plan.touch(working)

    def against(self, working: Working, lines: list[str]) -> Iterator[Reason]:
        for line in lines:
            spec, name = self._site.single_lines[line], short(line)
            others = [w for w in self._plan.workings.values() if w is not working]
            users = [w.number for w in others if line in w.single_lines or w.piece in spec.tracks]
            sections = {self._site.graph.section_of(piece) for piece in spec.tracks} - {working.section}
            if users or (not self._picture.are_clear(sections) and line not in working.single_lines):
                en = f"The single line {name} is " + (f"given to {users[0]}" if users else "not clear")
                hu = f"{name} egyvágányú szakasz foglalt" + (f": {users[0]}" if users else "")
                yield reason(("G-13", *spec.rules_for("tracks")), line, en, hu)

    def _is_still_to_send(self, working: Working) -> bool:
        """Also a train that has been sent for, on a line that has been closed since."""
        line = self._site.line_of.get(working.origin)
        shut_out = line is not None and not working.sighted and not self._courses.is_open(line)
        return not working.cancelled and (shut_out or not working.dispatched)

    def _agree_track(self, working: Working, now: float) -> bool:
        """Settles with the neighbour on which line the train comes."""
        if self._plan.course_of(working):
            own = self._site.line_of.get(working.origin)
            return (not own or self._courses.takes(own, working)) and self._pilot.may_enter(working)
        if working.origin not in self._site.line_of:
            return True
        lines = [self._site.line_of[end] for end in self._journeys.ends_like(working.origin)]
        line = next((line for line in lines if self._courses.takes(line, working)), None)
        if not (line and self._picture.known and self._bookings.book(working, (line.name, line.inward), now)):
            return False
        working.origin = line.edge
        self._journeys.keep_to(working, line, line.inward)
        return True

    def _has_no_track(self, working: Working) -> bool:
        """It would stand on the single line for as long as another train is stabled."""
        if not working.calls:
            return False
        track = self._journeys.tracks_for(working, 0)[0]
        return any(self._journeys.against(working, track, stabling=working.stabled))
