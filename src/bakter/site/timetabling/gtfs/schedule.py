"""The trips of the mapped routes, with their stop times. Of all other trips only the route is kept."""

import math
import re
import struct
import sys
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from bakter.site.timetabling.days import Days
from bakter.site.timetabling.gtfs.calendar import read_services
from bakter.site.timetabling.gtfs.files import Feed
from bakter.site.timetabling.gtfs.mapping import Mapping, Rule
from bakter.site.timetabling.trip import Remarks

_MOST_TRIPS, _MOST_STOP_TIMES, _MOST_RUNS = 100_000, 2_000_000, 100_000
_STOP_TIMES = "stop_times.txt"
_TIME = re.compile(r"([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9]))?")
_BLANK = -1
# A stop time as objects would take ten times the room. The two texts are indexes into a list.
_PACKED = struct.Struct("=qiiiiid?")


@dataclass(slots=True)
class StopTime:
    line: int
    stop: str
    headsign: str
    arrives: int
    leaves: int
    distance: float
    passes: bool
    """Nobody gets on or off, and it does not wait."""


@dataclass(eq=False, slots=True)
class FeedTrip:
    id: str
    line: int
    route: str
    rule: Rule
    service: str
    block: str
    headsign: str
    short_name: str
    days: Days = field(default_factory=Days)
    starts: list[int] = field(default_factory=list)
    """From `frequencies.txt`."""
    packed: bytearray = field(default_factory=bytearray)


class Schedule:
    def __init__(self, feed: Feed, mapping: Mapping, left_out: Remarks) -> None:
        self._feed, self._mapping = feed, mapping
        self.trips: dict[str, FeedTrip] = {}
        self._others: dict[str, str] = {}
        """Why each other trip is not taken, should it call here."""
        self._read_trips()
        self._read_days()
        if feed.has("frequencies.txt"):
            self._read_frequencies()
        self._texts = self._read_stop_times(left_out)

    def stop_times(self, trip: FeedTrip) -> list[StopTime]:
        """In order, and with blank times filled in."""
        rows = sorted(_PACKED.iter_unpack(trip.packed))
        for earlier, later in pairwise(rows):
            if earlier[0] == later[0]:
                cause = f"trip {trip.id} has the stop_sequence {later[0]} in line {earlier[1]} too"
                raise self._feed.error(_STOP_TIMES, later[1], cause)
        texts = self._texts
        times = [StopTime(line, texts[stop], texts[sign], *rest) for _, line, stop, sign, *rest in rows]
        for end in times[:1] + times[-1:]:
            if end.arrives == _BLANK:
                cause = f"trip {trip.id} needs times at its first and last stops"
                raise self._feed.error(_STOP_TIMES, end.line, cause)
        for start, stop in pairwise(index for index, at in enumerate(times) if at.arrives != _BLANK):
            if times[stop].arrives < times[start].leaves:
                cause = f"the times of trip {trip.id} run backwards; after midnight, write 00:30 as 24:30"
                raise self._feed.error(_STOP_TIMES, times[stop].line, cause)
            if stop > start + 1:
                _interpolate(times[start : stop + 1])
        return times

    def _read_trips(self) -> None:
        name, names = "trips.txt", self._mapping.route_names
        optional = ["direction_id", "block_id", "trip_headsign", "trip_short_name"]
        for line, row in self._feed.rows(name, ["trip_id", "route_id", "service_id"], optional):
            trip, route, service, direction, *rest = row
            if trip in self.trips or trip in self._others:
                raise self._feed.error(name, line, f"the trip_id '{trip}' is used twice")
            if route not in names:
                raise self._feed.error(name, line, f"the route_id '{route}' is not in routes.txt")
            if direction not in ("", "0", "1"):
                raise self._feed.error(name, line, f"direction_id is '{direction}', not 0 or 1")
            if rule := self._mapping.rule_for(route, direction):
                block, headsign, short_name = map(sys.intern, rest)
                self.trips[trip] = FeedTrip(trip, line, route, rule, service, block, headsign, short_name)
                if len(self.trips) > _MOST_TRIPS:
                    raise self._feed.error(name, line, f"the listed routes have over {_MOST_TRIPS:,} trips")
            else:
                way = f"in direction {direction}" if direction else "with no direction"
                self._others[trip] = sys.intern(f"route {route} ({names[route]}) {way} is not under routes")

    def _read_days(self) -> None:
        services = read_services(self._feed, {trip.service for trip in self.trips.values()})
        for trip in self.trips.values():
            if trip.service not in services:
                cause = f"the service_id '{trip.service}' is in neither calendar.txt nor calendar_dates.txt"
                raise self._feed.error("trips.txt", trip.line, cause)
            trip.days = services[trip.service]

    def _read_frequencies(self) -> None:
        name, runs = "frequencies.txt", 0
        columns = ["trip_id", "start_time", "end_time", "headway_secs"]
        for line, (trip_id, start, end, headway) in self._feed.rows(name, columns):
            if not (trip := self._trip(name, line, trip_id)):
                continue
            try:
                first, last = _seconds("start_time", start), _seconds("end_time", end)
                if not (every := _whole("headway_secs", headway)):
                    raise ValueError("headway_secs is 0")
                if last < first:
                    raise ValueError("end_time is before start_time; write 00:30 as 24:30")
                if not set(trip.starts).isdisjoint(starts := range(first, last, every)):
                    raise ValueError(f"this period of trip {trip_id} overlaps another")
                if (runs := runs + len(starts)) > _MOST_RUNS:
                    raise ValueError(f"the listed routes' frequencies give over {_MOST_RUNS:,} runs")
            except ValueError as error:
                raise self._feed.error(name, line, str(error)) from None
            trip.starts += starts

    def _read_stop_times(self, left_out: Remarks) -> list[str]:
        required = ["trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time"]
        optional = ["stop_headsign", "shape_dist_traveled", "pickup_type", "drop_off_type"]
        texts: dict[str, int] = {}
        trip_id, trip, kept, site_stops = None, None, 0, self._mapping.stops
        for line, row in self._feed.raw_rows(_STOP_TIMES, required, optional):
            # A trip's rows mostly stand together, but need not.
            if row[0] != trip_id:
                trip_id = row[0]
                trip = self._trip(_STOP_TIMES, line, trip_id.strip())
            if trip:
                try:
                    trip.packed += self._packed(line, row, texts)
                except ValueError as error:
                    raise self._feed.error(_STOP_TIMES, line, str(error)) from None
                if (kept := kept + 1) > _MOST_STOP_TIMES:
                    cause = f"the listed routes have over {_MOST_STOP_TIMES:,} stop times"
                    raise self._feed.error(_STOP_TIMES, line, cause)
            elif row[1].rstrip() in site_stops:
                left_out.add(self._others[row[0].strip()], row[0].strip())
        return list(texts)

    def _packed(self, line: int, row: tuple[str, ...], texts: dict[str, int]) -> bytes:
        _, stop, sequence, arrival, departure, headsign, distance, pickup, drop_off = map(str.strip, row)
        if stop not in self._mapping.stop_names:
            raise ValueError(f"the stop_id '{stop}' is not in stops.txt")
        arrives = _seconds("arrival_time", arrival) if arrival else _BLANK
        leaves = _seconds("departure_time", departure) if departure else arrives
        if leaves < arrives:
            raise ValueError("departure_time is before arrival_time")
        arrives = arrives if arrival else leaves
        try:
            along = float(distance) if distance else math.nan
        except ValueError:
            raise ValueError(f"shape_dist_traveled is '{distance}', not a number") from None
        indexes = texts.setdefault(stop, len(texts)), texts.setdefault(headsign, len(texts))
        passes = pickup == drop_off == "1" and arrives == leaves
        return _PACKED.pack(_whole("stop_sequence", sequence), line, *indexes, arrives, leaves, along, passes)

    def _trip(self, name: str, line: int, trip_id: str) -> FeedTrip | None:
        if trip_id not in self._others and trip_id not in self.trips:
            raise self._feed.error(name, line, f"the trip_id '{trip_id}' is not in trips.txt")
        return self.trips.get(trip_id)


@lru_cache(maxsize=8192)
def _seconds(column: str, text: str) -> int:
    if not (match := _TIME.fullmatch(text)):
        raise ValueError(f"{column} is '{text}', not a time such as 04:40:00")
    return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)


def _whole(column: str, text: str) -> int:
    if not (text.isdecimal() and len(text) < 19):
        raise ValueError(f"{column} is '{text}', not a whole number")
    return int(text)


def _interpolate(times: list[StopTime]) -> None:
    """By distance where all these stops give a rising one, and otherwise evenly."""
    along = [at.distance for at in times]
    if not (all(a < b for a, b in pairwise(along)) and math.isfinite(along[-1] - along[0])):
        along = list(range(len(times)))
    start, span = times[0].leaves, times[-1].arrives - times[0].leaves
    for at, distance in zip(times[1:-1], along[1:-1], strict=True):
        at.arrives = at.leaves = start + round(span * ((distance - along[0]) / (along[-1] - along[0])))
