"""A site's timetable: patterns that repeat every day, and trains from GTFS feeds and CSV tables."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from bakter.document import Document, Where, read_document
from bakter.errors import BadFile
from bakter.site.model import Site
from bakter.site.timetabling.csv_trains import read_trains
from bakter.site.timetabling.days import EVERY_DAY, Days
from bakter.site.timetabling.fitting import Fitter, Misfit
from bakter.site.timetabling.gtfs.loading import load_feed
from bakter.site.timetabling.made_up import made_up_trips
from bakter.site.timetabling.spec import Pattern, TimetableSpec
from bakter.site.timetabling.trip import Source, Trip

__all__ = ["Pattern", "Source", "Timetable", "TimetableSpec", "Trip", "load_timetable"]

MOST_REPEATED = 50_000
"""The trains that all patterns together make in a day."""
_DAY = timedelta(days=1)
_CLOCK_CHANGE = 2 * 3600


@dataclass(frozen=True)
class Timetable:
    trips: tuple[Trip, ...] = ()
    """Those of all days together. `between` and `on` say which run when."""
    made_up: bool = False
    sources: tuple[Source, ...] = ()

    def between(self, site: Site, start: float, end: float) -> list[tuple[float, date, Trip]]:
        """The trips that enter from `start` and before `end`, each with that time and its day."""
        found = []
        for earliest, latest, trips in self._alike:
            # A feed's time zone may be a day off the site's.
            day = datetime.fromtimestamp(start - latest.enters, site.zone).date() - _DAY
            while earliest.enters_on(day, site.zone) < end + _CLOCK_CHANGE:
                if _runs(earliest, day) and latest.enters_on(day, site.zone) >= start - _CLOCK_CHANGE:
                    dated = ((trip.enters_on(day, site.zone), day, trip) for trip in trips)
                    found += [entry for entry in dated if start <= entry[0] < end]
                day += _DAY
        return sorted(found, key=lambda entry: entry[0])

    def on(self, site: Site, day: date) -> list[tuple[float, Trip]]:
        """The trips of a day's service, with those past its midnight, each with the time that it enters."""
        found = [(trip.enters_on(day, site.zone), trip) for trip in self.trips if _runs(trip, day)]
        return sorted(found, key=lambda entry: entry[0])

    @cached_property
    def _alike(self) -> list[tuple[Trip, Trip, list[Trip]]]:
        """The trips that share their days and their clock, after the earliest and latest of them."""
        groups: dict[tuple[Days | None, str], list[Trip]] = {}
        for trip in self.trips:
            groups.setdefault((trip.days, trip.feed_zone), []).append(trip)
        return [
            (min(trips, key=lambda trip: trip.enters), max(trips, key=lambda trip: trip.enters), trips)
            for trips in groups.values()
        ]


def _runs(trip: Trip, day: date) -> bool:
    return trip.days is None or day in trip.days


class _Numbers:
    """A train's number and day are its id, so no two may share them."""

    def __init__(self) -> None:
        self.trips: list[Trip] = []
        self._used: dict[str, Days] = {}

    def add(self, trip: Trip) -> str:
        """Why it cannot be added, or nothing."""
        days, used = trip.days or EVERY_DAY, self._used.get(trip.number)
        if used and (both := used & days):
            when = f" on {both.first}" if both.first != EVERY_DAY.first else ""
            return f"the train number {trip.number} is used twice{when}"
        self._used[trip.number] = used | days if used else days
        self.trips.append(trip)
        return ""


def load_timetable(site: Site) -> Timetable:
    if not site.spec.timetable:
        return Timetable(made_up_trips(site), made_up=True)
    try:
        document = read_document(site.path.parent / site.spec.timetable)
    except BadFile as error:
        if error.line:
            raise
        raise read_document(site.path).error(("timetable",), str(error)) from None
    spec = document.read_as(TimetableSpec)
    if not spec.model_fields_set & {"trains", "gtfs", "csv"}:
        raise document.error((), "the key 'trains' is missing, and so are 'gtfs' and 'csv'")
    if sum(series.count for pattern in spec.trains for series in pattern.enters) > MOST_REPEATED:
        raise document.error(("trains",), f"the patterns make more than {MOST_REPEATED:,} trains a day")
    fitter, numbers, sources = Fitter(site), _Numbers(), []
    for index, pattern in enumerate(spec.trains):
        for trip in _repeated(fitter, document, pattern, ("trains", index)):
            if clash := numbers.add(trip):
                raise document.error(("trains", index, "first_number"), clash)
    for index, feed in enumerate(spec.gtfs):
        trips, source = load_feed(site, document, feed, ("gtfs", index))
        sources.append(source)
        for trip in trips:
            if clash := numbers.add(trip):
                raise document.error(("gtfs", index), f"{clash}, by line {trip.pattern.line} of this feed")
    for index, table in enumerate(spec.csv):
        path, days = document.path.parent / table.file, Days()
        if not path.is_file():
            raise document.error(("csv", index, "file"), f"there is no file {path}")
        trains = read_trains(fitter, path)
        for line, trip in trains:
            days |= trip.days or EVERY_DAY
            if clash := numbers.add(trip):
                raise BadFile(path, line, clash)
        sources.append(Source(table.file, len(trains), days))
    return Timetable(tuple(numbers.trips), spec.made_up, tuple(sources))


def _repeated(fitter: Fitter, document: Document, written: Pattern, where: Where) -> Iterator[Trip]:
    try:
        pattern = fitter.fitted(written)
    except Misfit as misfit:
        raise document.error((*where, *misfit.where), str(misfit)) from None
    for count, enters in enumerate(sorted(_entry_times(document, pattern, where))):
        yield Trip(str(pattern.first_number + count * pattern.number_step), enters, pattern)


def _entry_times(document: Document, pattern: Pattern, where: Where) -> Iterator[float]:
    for index, series in enumerate(pattern.enters):
        if series.last is not None and series.last < series.first:
            raise document.error((*where, "enters", index), "last is before first; write 00:30 as 24:30")
        yield from (series.first + n * series.every for n in range(series.count))
