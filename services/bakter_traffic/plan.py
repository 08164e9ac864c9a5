"""Today's plan: the timetable's next hour, with whatever people have amended (G-16)."""

import copy
import zlib
from collections.abc import Iterator, Mapping
from datetime import date

from bakter.runtime.core import Decision, Refused, unknown_name
from bakter.runtime.facts import with_prefix
from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.site.timetable import Timetable, Trip
from bakter_traffic.working import Call, Working, working_from_fact

TIMER = "plan"
FACT = "working "
_UNTIL = "planned until"
_AHEAD, _EVERY, _DAY = 3600.0, 600.0, 86400.0
_TO_FIRST_CALL, _LATEST_START = 60.0, 300.0


class Plan:
    def __init__(self, site: Site, timetable: Timetable) -> None:
        self._site, self._timetable = site, timetable
        self.workings: dict[str, Working] = {}
        self.changed: dict[str, Working] = {}
        """Those of which the log, the driver and the screens have yet to hear."""
        self.unannounced: set[str] = set()
        """The places whose loudspeakers are out."""
        self._until = 0.0
        self._passenger_lines = {trip.pattern.line for trip in timetable.trips if trip.pattern.in_service}
        self._courses = {trip.number: trip.course for trip in timetable.trips if trip.course}

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        for key, fact in with_prefix(facts, FACT):
            working = working_from_fact(fact)
            unwanted = working.from_timetable and not working.dispatched and not self._timetable.trips
            if unwanted or not self._fits_site(working):
                out.facts[FACT + key] = None
            else:
                self.add(working)
        self._until = max(out.now, float(facts.get(_UNTIL, 0)))
        if not self._timetable.trips:
            out.facts[_UNTIL] = None
            return
        if _UNTIL not in facts:
            self._take_up_running_trains(out.now)
        self.extend(out)
        # Each site has its own moment: hundreds that started together would hold up commands together.
        out.timers[TIMER] = _EVERY - zlib.crc32(self._site.id.encode()) % _EVERY

    def extend(self, out: Decision) -> None:
        until = max(self._until, out.now + _AHEAD)
        for enters, day, trip in self._timetable.between(self._site, self._until, until):
            if trip.id_on(day) not in self.workings:
                self.add(self._booked(enters, day, trip))
        self._until = until
        out.facts[_UNTIL], out.timers[TIMER] = repr(until), _EVERY
        for working in list(self.workings.values()):
            if working.cancelled:
                self.touch(working)

    def add(self, working: Working) -> Working:
        self.workings[working.id] = working
        self.touch(working)
        return working

    def touch(self, working: Working) -> None:
        self.changed[working.id] = working

    def may_forget(self, working: Working) -> bool:
        """A cancellation is kept until the timetable can no longer bring the train back."""
        return not working.from_timetable or working.enters < self._until

    def carries_passengers(self, line: str) -> bool:
        """False for a line, such as freight, of which the timetable has no train in service."""
        booked = [trip.pattern.in_service for trip in self._timetable.trips if trip.pattern.line == line]
        return not booked or any(booked)

    def course_of(self, working: Working) -> tuple[Step, ...]:
        """Every step of a made-up train's run. Empty for any other, and once its plan has been changed."""
        course = self._courses.get(working.booked_number, ())
        kept = course and (course[0].piece, course[-1].piece) == (working.origin, working.destination)
        as_booked = kept and [call.track for call in working.calls] == [call.track for call in working.booked]
        return course if as_booked else ()

    def on_site(self) -> Iterator[Working]:
        return (working for working in self.workings.values() if working.section)

    def planned_as(self, number: str) -> Working | None:
        """The train on the site, or else the plan's next with this number."""
        found = (w for w in self.workings.values() if w.number == number and not w.cancelled)
        return min(found, key=lambda working: (not working.section, working.enters), default=None)

    def look_up(self, number: str) -> Working | None:
        """Also finds a later train of the timetable, which joins the plan only if it is added."""
        if working := self.planned_as(number):
            return working
        for enters, day, trip in self._timetable.between(
            self._site, self._until, self._until + _DAY - _AHEAD * 2
        ):
            if trip.number == number and trip.id_on(day) not in self.workings:
                return self._booked(enters, day, trip)
        return None

    def numbered(self, number: str) -> Working:
        if working := self.look_up(number):
            return working
        en, hu = f"There is no train {number} in today's plan", f"Nincs {number} számú menet a mai tervben"
        known = sorted({w.number for w in self.workings.values() if not w.cancelled})
        raise Refused(unknown_name(number, known, en, hu))

    def _booked(self, enters: float, day: date, trip: Trip) -> Working:
        working = _as_in_timetable(enters, day, trip)
        working.booked = [copy.copy(call) for call in working.calls]
        from_depot = self._site.tracks[working.origin].no_passengers
        working.arrives_in_service = working.line in self._passenger_lines and not from_depot
        return working

    def _take_up_running_trains(self, now: float) -> None:
        """A fresh simulation lets in at once the trains that would by now be on their way to a call."""
        for enters, day, trip in self._timetable.between(self._site, now - _AHEAD, now):
            working = self._booked(enters, day, trip)
            if self._site.lines or trip.course:
                if enters > now - _LATEST_START:
                    self.add(working)
            elif working.calls and working.calls[0].leaves > now + 2 * _TO_FIRST_CALL:
                working.calls[0].arrives = max(working.calls[0].arrives, now + _TO_FIRST_CALL)
                self.add(working)

    def _fits_site(self, working: Working) -> bool:
        tracks = [working.origin, working.destination, *(call.track for call in working.calls)]
        placed = working.piece in ("", *self._site.graph.pieces) and working.section in (
            "",
            *self._site.sections,
        )
        return placed and all(track in self._site.tracks for track in tracks if track)


def _as_in_timetable(enters: float, day: date, trip: Trip) -> Working:
    pattern = trip.pattern
    return Working(
        id=trip.id_on(day),
        number=trip.number,
        length=pattern.length,
        pantographs=pattern.pantographs,
        line=pattern.line,
        origin=pattern.origin,
        destination=pattern.destination,
        enters=enters,
        calls=[
            Call(
                call.track,
                enters + call.arrives,
                enters + call.leaves,
                fixed=bool(trip.course),
                leaves_as=str(int(trip.number) + call.number_rises_by) if call.number_rises_by else "",
            )
            for call in pattern.calls
        ],
        speed=pattern.speed or 0,
        load=pattern.load or "",
        rola=pattern.rola,
        ends=enters + pattern.takes if pattern.takes else 0,
        in_service=pattern.in_service,
        from_timetable=True,
        day=day.isoformat(),
        booked_number=trip.number,
        trip=trip.trip_id,
        headsign=trip.headsign,
        booked_destination=pattern.destination,
    )
