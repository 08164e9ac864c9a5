"""G-16: trains that a person adds to the plan, or names on the panel."""

from collections.abc import Mapping
from datetime import datetime

from bakter.acts.vehicle import described_vehicle
from bakter.names import short
from bakter.runtime.core import Decision, Refused, reason
from bakter.site.calendar import local_time
from bakter.site.model import Site
from bakter.site.timetable import Pattern, load_timetable
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.plan import Plan
from bakter_traffic.working import Call, Working, new_working

_TO_EACH_CALL = 60.0
_HALF_A_DAY = 43200.0
_MOST_PLANNED = 2000


def refusal(element: str, en: str, hu: str, *rules: str) -> Refused:
    return Refused(reason(("G-16", *rules), element, en, hu))


def check_occupied(picture: Picture, section: str) -> None:
    if not picture.shows("track", section, "occupied"):
        name = short(section)
        raise refusal(section, f"{name} does not show occupied", f"{name} nem foglalt")


class Additions:
    def __init__(self, site: Site, plan: Plan, picture: Picture, journeys: Journeys) -> None:
        self._site, self._plan, self._picture, self._journeys = site, plan, picture, journeys

    def add(self, args: Mapping[str, str], out: Decision) -> None:
        working = self._new(args, out)
        working.origin, working.destination, working.line = args["from"], args["to"], args.get("line", "")
        working.enters = coming_moment(self._site, args.get("at"), out.now)
        passengers = "no-passengers" not in args and self._plan.carries_passengers(working.line)
        working.in_service = passengers and not self._site.tracks[working.destination].no_passengers
        working.arrives_in_service = passengers and not self._site.tracks[working.origin].no_passengers
        tracks = args["track"].split(",") if "track" in args else self._usual_calls(working)
        if trip := None if tracks else self._trip_out_and_back(working):
            tracks = [call.track for call in trip.calls]
        if not self._journeys.ways.across(working.origin, tracks, working.destination):
            way = " → ".join(map(short, [working.origin, *tracks, working.destination]))
            raise refusal(working.destination, f"No train can run {way}", f"Nem járható be: {way}")
        if reasons := [r for track in tracks for r in self._journeys.against(working, track, stabling=False)]:
            raise Refused(*reasons)
        if reasons := self._journeys.against_line_ends(working, working.origin, working.destination):
            raise Refused(*reasons)
        for count, track in enumerate(tracks, start=1):
            arrives = working.enters + count * _TO_EACH_CALL
            working.calls.append(Call(track, arrives, arrives, fixed="track" in args))
        if trip:
            self._time_like(working, trip)
        for call in working.calls[-1:]:
            call.leaves = max(call.leaves, coming_moment(self._site, args.get("leaves"), out.now))
        self._plan.add(working)

    def identify(self, args: Mapping[str, str], out: Decision) -> None:
        working, section = self._new(args, out), args["section"]
        name = short(section)
        check_occupied(self._picture, section)
        for other in self._plan.on_site():
            if other.section == section:
                raise refusal(
                    section, f"{other.number} is on {name}", f"{name} foglaltságát {other.number} okozza"
                )
        working.section = section
        self._plan.add(working)

    def check_unused(self, number: str) -> None:
        if self._plan.look_up(number):
            raise refusal(
                number, f"The number {number} is in use today", f"A(z) {number} szám ma már foglalt"
            )

    def _new(self, args: Mapping[str, str], out: Decision) -> Working:
        number = args["train"]
        self.check_unused(number)
        if len(self._plan.workings) >= _MOST_PLANNED:
            en = f"The plan is full, with {_MOST_PLANNED} trains: cancel some first"
            raise refusal(number, en, f"A terv {_MOST_PLANNED} vonattal megtelt: előbb töröljön közülük")
        key = f"{number}+{out.now:.0f}"
        while key in self._plan.workings:
            key += "+"
        return new_working(key, number, described_vehicle(self._site, args))

    def _trip_out_and_back(self, working: Working) -> Pattern | None:
        """The timetable's pattern between the same ends, for a train that must turn somewhere."""
        ends = (working.origin, working.destination)
        if self._journeys.ways.across(working.origin, [], working.destination):
            return None
        patterns = (trip.pattern for trip in load_timetable(self._site).trips)
        return next((pattern for pattern in patterns if (pattern.origin, pattern.destination) == ends), None)

    def _time_like(self, working: Working, trip: Pattern) -> None:
        working.line = working.line or trip.line
        working.in_service &= trip.in_service
        working.arrives_in_service &= trip.in_service
        for call, booked in zip(working.calls, trip.calls, strict=True):
            call.arrives, call.leaves = working.enters + booked.arrives, working.enters + booked.leaves
            if booked.number_rises_by and working.number.isdecimal():
                call.leaves_as = str(int(working.number) + booked.number_rises_by)
                self.check_unused(call.leaves_as)

    def _usual_calls(self, working: Working) -> list[str]:
        """A tram calls at a platform, and so does a train that can get no further without turning."""
        across, origin, destination = self._journeys.ways.across, working.origin, working.destination
        if self._site.spec.kind == "railway" and across(origin, [], destination):
            return []
        platforms = [
            t for t, spec in self._site.tracks.items() if spec.platform and across(origin, [t], destination)
        ]
        objections = {
            track: list(self._journeys.against(working, track, stabling=False)) for track in platforms
        }
        usable = [track for track in platforms if not objections[track]]
        if platforms and not usable:
            raise Refused(*(objection for track in platforms for objection in objections[track]))
        return usable[:1]


def coming_moment(site: Site, time_of_day: str | None, now: float) -> float:
    """A time that has just passed means now, and one long past means tomorrow."""
    if time_of_day is None:
        return now
    today = datetime.fromtimestamp(now, site.zone).date()
    moment = local_time(site.zone, today, float(time_of_day))
    if moment < now - _HALF_A_DAY:
        return local_time(site.zone, today, float(time_of_day) + 2 * _HALF_A_DAY)
    return max(now, moment)
