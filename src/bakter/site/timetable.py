"""A site's timetable: patterns of trains that repeat every day."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Annotated

from pydantic import Field

from bakter.document import Document, Duration, Model, Name, TimeOfDay, Where, read_document
from bakter.errors import BadFile, UserError
from bakter.names import find
from bakter.site.model import Site
from bakter.site.paths import Wayfinder
from bakter.site.spec import Metres, Speed, Version


class CallSpec(Model):
    track: Name
    arrives: Duration
    """After the train has entered the site."""
    leaves: Duration
    number_rises_by: int = 0
    """The train ends here, and starts again under a number that is this much higher."""


class Series(Model):
    first: TimeOfDay
    last: TimeOfDay | None = None
    every: Annotated[Duration, Field(ge=30)] = 3600


class Pattern(Model):
    line: Name
    first_number: Annotated[int, Field(ge=0)]
    """Later trains of the day count up from it, by `number_step`."""
    number_step: Annotated[int, Field(ge=1)] = 1
    length: Metres
    pantographs: Annotated[int, Field(ge=0)] = 1
    speed: Speed | None = None
    """Its top speed in km/h. A faster train goes first."""
    load: Name | None = None
    """The type of exceptional load that it carries."""
    rola: bool = False
    """It carries lorries on low wagons, whose bearings run warmer."""
    takes: Duration | None = None
    """From entering the site to leaving it."""
    origin: Name
    destination: Name
    calls: list[CallSpec] = []
    in_service: bool = True
    """It leaves with passengers."""
    enters: list[Series]


class TimetableSpec(Model):
    version: Version
    made_up: bool = False
    trains: list[Pattern]


@dataclass(frozen=True)
class Trip:
    number: str
    enters: float
    """Seconds after the midnight of its day, by the clock on the wall."""
    pattern: Pattern
    trip_id: str = ""
    """The GTFS id of the trip that leaves, by which realtime data names it."""
    headsign: str = ""

    def id_on(self, day: date) -> str:
        return f"{day}/{self.number}"

    @property
    def lasts(self) -> float:
        """Seconds from entering the site to leaving it, or else to leaving the last call."""
        return self.pattern.takes or (self.pattern.calls[-1].leaves if self.pattern.calls else 0)


@dataclass(frozen=True)
class Timetable:
    trips: tuple[Trip, ...] = ()
    made_up: bool = False

    def between(self, site: Site, start: float, end: float) -> list[tuple[float, date, Trip]]:
        """The trips that enter from `start` and before `end`, each with that time and its day."""
        found = []
        day = datetime.fromtimestamp(start, site.zone).date() - timedelta(days=1)
        while (midnight := datetime.combine(day, time(), site.zone)).timestamp() < end:
            for trip in self.trips:
                enters = (midnight + timedelta(seconds=trip.enters)).timestamp()
                if start <= enters < end:
                    found.append((enters, day, trip))
            day += timedelta(days=1)
        return sorted(found, key=lambda entry: entry[0])


def load_timetable(site: Site) -> Timetable:
    if not site.spec.timetable:
        return Timetable()
    try:
        document = read_document(site.path.parent / site.spec.timetable)
    except BadFile as error:
        if error.line:
            raise
        raise read_document(site.path).error(("timetable",), str(error)) from None
    spec = document.read_as(TimetableSpec)
    trips: dict[str, Trip] = {}
    for index, written in enumerate(spec.trains):
        where: Where = ("trains", index)
        pattern = _linked(site, document, written, where)
        for count, enters in enumerate(sorted(_entry_times(document, pattern, where))):
            number = str(pattern.first_number + count * pattern.number_step)
            if number in trips:
                raise document.error((*where, "first_number"), f"the train number {number} is used twice")
            trips[number] = Trip(number, enters, pattern)
    return Timetable(tuple(trips.values()), spec.made_up)


def _entry_times(document: Document, pattern: Pattern, where: Where) -> Iterator[float]:
    for index, series in enumerate(pattern.enters):
        last = series.first if series.last is None else series.last
        if last < series.first:
            raise document.error((*where, "enters", index), "last is before first; write 00:30 as 24:30")
        count = int((last - series.first) // series.every) + 1
        yield from (series.first + n * series.every for n in range(count))


def _linked(site: Site, document: Document, pattern: Pattern, where: Where) -> Pattern:
    def track(given: str, *key: str | int) -> str:
        try:
            return find("track", given, site.tracks)
        except UserError as error:
            raise document.error((*where, *key), str(error)) from None

    origin, destination = track(pattern.origin, "origin"), track(pattern.destination, "destination")
    calls = [
        call.model_copy(update={"track": track(call.track, "calls", index, "track")})
        for index, call in enumerate(pattern.calls)
    ]
    times = [moment for call in calls for moment in (call.arrives, call.leaves)]
    if times != sorted(times):
        raise document.error((*where, "calls"), "the times of the calls run backwards")
    for index, call in enumerate(calls):
        limit = site.tracks[call.track].max_length or site.tracks[call.track].no_stopping_over
        if limit and pattern.length > limit:
            cause = f"{call.track} takes {limit:g} m, and the train is {pattern.length:g} m"
            raise document.error((*where, "calls", index), cause)
    if pattern.in_service and site.tracks[destination].no_passengers:
        cause = f"no passengers ride to {destination}: add `in_service: false`"
        raise document.error((*where, "destination"), cause)
    if not Wayfinder(site).across(origin, [call.track for call in calls], destination):
        raise document.error(where, f"no train can run from {origin} by these calls to {destination}")
    return pattern.model_copy(update={"origin": origin, "destination": destination, "calls": calls})
