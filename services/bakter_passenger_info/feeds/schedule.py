"""A site's timetable for the coming weeks as GTFS trips. All feeds take their ids from here."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta

from bakter.site.calendar import local_time
from bakter.site.geography import locate_pieces
from bakter.site.model import Site
from bakter.site.timetable import Timetable, Trip
from bakter_passenger_info.feeds.legs import Legs, Visit, Way, stop_times, visits_between
from bakter_passenger_info.feeds.stops import GtfsStop, stops_by_track
from bakter_passenger_info.naming import end_name

DAYS_AHEAD = 31
_NOON = 12 * 3600


@dataclass(frozen=True)
class GtfsTrip:
    id: str
    route: str
    number: str
    headsign: str
    visits: tuple[int, ...]
    stops: tuple[GtfsStop, ...]
    times: tuple[tuple[int, int], ...]


@dataclass(eq=False)
class Block:
    """The trips of one train, which runs alike on each of its days."""

    id: str
    visits: list[Visit]
    leaves_with_passengers: bool
    trips: list[GtfsTrip]
    days: list[date] = field(default_factory=list)


@dataclass(frozen=True)
class Run:
    block: Block
    day: date
    zero: float
    """The moment from which the block's times count on that day."""

    @property
    def enters(self) -> float:
        return self.zero + self.block.visits[0].leaves


def day_zero(site: Site, day: date) -> float:
    """GTFS counts from twelve hours before noon, which is not midnight when the clocks change."""
    return local_time(site.zone, day, _NOON) - _NOON


def fingerprint(parts: Iterable[object]) -> str:
    return f"{zlib.crc32(repr(list(parts)).encode()):08x}"


class Schedule:
    def __init__(self, site: Site, timetable: Timetable, today: date) -> None:
        self.site, self.made_up = site, timetable.made_up
        self.first_day, self.last_day = today - timedelta(days=1), today + timedelta(days=DAYS_AHEAD)
        self.positions = locate_pieces(site)
        self.stops = stops_by_track(site, self.positions)
        self.legs = Legs(site, self.stops)
        self.runs: dict[tuple[str, str], Run] = {}
        """Those of the days around today, by a train's `day` and `booked_number`."""
        self.extra_route = f"{site.id}:extra"
        """For added trains of no known line."""
        self.routes: dict[str, str] = {}
        """The id of each line that carries passengers."""
        self.pieces_used: dict[str, set[str]] = {}
        """The track that each route runs over."""
        self.blocks = self._gather(timetable, today)
        self.fingerprint = fingerprint([site.digest, *((block.id, block.days) for block in self.blocks)])

    def headsign(self, last_track: str, line: str, imported: str = "") -> str:
        """Beyond an edge a train goes on, to where the boards say."""
        site, stop = self.site, self.stops[last_track]
        if not stop.is_edge:
            return stop.name
        is_named = last_track in site.spec.passengers.ends
        return imported or (end_name(site, last_track, line).hu if is_named else stop.name)

    def _gather(self, timetable: Timetable, today: date) -> list[Block]:
        site = self.site
        start, end = (local_time(site.zone, self.first_day, 0), local_time(site.zone, self.last_day, 86400))
        dated = [entry for entry in timetable.between(site, start, end) if entry[1] >= self.first_day]
        self.routes = {
            trip.pattern.line: f"{site.id}:line:{trip.pattern.line}"
            for _, _, trip in dated
            if trip.pattern.in_service
        }
        zeros = {day: day_zero(site, day) for day in {day for _, day, _ in dated}}
        blocks: dict[tuple[object, ...], Block] = {}
        for enters, booked_day, trip in dated:
            if trip.pattern.line not in self.routes:
                continue
            day, zero = booked_day, zeros[booked_day]
            if enters < zero:
                day -= timedelta(days=1)
                zero = day_zero(site, day)
            key = _likeness(trip, round(enters - zero))
            if key not in blocks:
                blocks[key] = self._block(trip, round(enters - zero), fingerprint(key))
            block = blocks[key]
            block.days.append(day)
            if block.trips and booked_day <= today + timedelta(days=1):
                self.runs[booked_day.isoformat(), trip.number] = Run(block, day, zero)
        return [block for block in blocks.values() if block.trips]

    def _block(self, trip: Trip, enters: int, mark: str) -> Block:
        pattern, block_id = trip.pattern, f"{self.site.id}:{trip.number}:{mark}"
        calls = [
            Visit(
                call.track,
                enters + call.arrives,
                enters + call.leaves,
                str(int(trip.number) + call.number_rises_by) if call.number_rises_by else "",
            )
            for call in pattern.calls
        ]
        exits = enters + pattern.takes if pattern.takes else 0
        visits = visits_between(pattern.origin, enters, calls, pattern.destination, exits)
        used = self.pieces_used.setdefault(self.routes[pattern.line], set())
        used.update(step.piece for step in self.legs.steps(visits))
        trips = []
        for count, leg in enumerate(self.legs.of(Way(trip.number, visits, True, pattern.in_service)), 1):
            ridden = [visits[index] for index in leg.visits]
            stops = tuple(self.stops[visit.track] for visit in ridden)
            headsign = self.headsign(ridden[-1].track, pattern.line, trip.headsign)
            route, times = self.routes[pattern.line], tuple(stop_times(ridden))
            trips.append(
                GtfsTrip(f"{block_id}:{count}", route, leg.number, headsign, leg.visits, stops, times)
            )
        return Block(block_id, visits, pattern.in_service, trips)


def _likeness(trip: Trip, enters: int) -> tuple[object, ...]:
    """All that shows in GTFS. An id made of it lasts for as long as the train stays the same."""
    pattern = trip.pattern
    calls = tuple((call.track, call.arrives, call.leaves, call.number_rises_by) for call in pattern.calls)
    ends = (pattern.origin, pattern.destination, pattern.takes, pattern.in_service)
    return (trip.number, trip.headsign, pattern.line, enters, ends, calls)
