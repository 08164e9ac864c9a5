"""How each GTFS trip is going: the trains' present states, laid over the schedule."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from bakter.runtime.core import TRAFFIC
from bakter.v1.events_pb2 import CallState, TrainState
from bakter_passenger_info.feeds.legs import Visit, Way, stop_times, visits_between
from bakter_passenger_info.feeds.schedule import GtfsTrip, Run, Schedule
from bakter_passenger_info.feeds.source import Source

_SURELY_PLANNED = 2700.0
"""Traffic's plan always reaches further ahead than this."""
_CANCELLATION_SHOWN_FOR = 1800.0


@dataclass(frozen=True)
class Ride:
    trip: GtfsTrip
    day: date
    zero: float
    train: TrainState
    expected: Mapping[int, Visit]
    """The visits that are still made with passengers, by their place in the train's way."""
    added: bool = False

    @property
    def cancelled(self) -> bool:
        return sum(index in self.expected for index in self.trip.visits) < 2


def rides(source: Source, now: float) -> list[Ride]:
    """Those of one train come in running order. A trip that has reached its last stop is left out."""
    if not source.hears(TRAFFIC):
        return []
    schedule, trains = source.schedule, source.trains()
    found: list[Ride] = []
    for train in trains:
        if run := schedule.runs.get((train.day, train.booked_number)):
            found += _booked(schedule, run, train)
        elif not train.day and train.origin and train.destination:
            found += _added(schedule, train, [call for call in train.calls if not call.skipped])
    for run in _cancelled_runs(source, trains, now):
        found += [Ride(trip, run.day, run.zero, TrainState(), {}) for trip in run.block.trips]
    return [
        ride
        for ride in found
        if not ride.cancelled or ride.zero + ride.trip.times[-1][0] + _CANCELLATION_SHOWN_FOR > now
    ]


def _cancelled_runs(source: Source, trains: Sequence[TrainState], now: float) -> list[Run]:
    runs, planned = source.schedule.runs, {(train.day, train.booked_number) for train in trains}
    told = {(train.day, train.booked_number) for train in source.live.cancelled}
    # A gap in the plan shows a cancellation that the gateway was not there to hear of.
    reach = min(max((runs[key].enters for key in planned if key in runs), default=0), now + _SURELY_PLANNED)
    return [
        run for key, run in runs.items() if key not in planned and (key in told or now < run.enters < reach)
    ]


def _booked(schedule: Schedule, run: Run, train: TrainState) -> Iterator[Ride]:
    block, stops = run.block, schedule.stops
    last, calls = len(block.visits) - 1, _matched(block.visits[1:-1], train.calls)
    ridden = [call for call in train.calls if not call.skipped]
    visits = _visits(train, ridden)
    if block.leaves_with_passengers and not train.in_service:
        ridden = _until_emptied(schedule, ridden)
    expected = {0: visits[0]}
    for index, call in calls.items():
        if call in ridden and call.track in stops:
            expected[index] = _visit(call)
    diverted = stops.get(train.destination) != stops.get(block.visits[last].track)
    if train.in_service and not diverted:
        expected[last] = visits[-1]
    for trip in block.trips:
        end = max((index for index in trip.visits if index in expected), default=last)
        ride = Ride(trip, run.day, run.zero, train, expected)
        if ride.cancelled or end not in calls or not calls[end].arrived:
            yield ride
    if train.in_service and diverted and ridden:
        yield from _added(schedule, train, ridden[-1:], turned=True)


def _added(
    schedule: Schedule, train: TrainState, calls: Sequence[CallState], turned: bool = False
) -> Iterator[Ride]:
    """For a train that has been turned, the way from its last call is all that the schedule lacks."""
    visits = _visits(train, calls)
    way = Way(train.number, visits, train.arrives_in_service and not turned, train.in_service)
    route = schedule.routes.get(train.line, schedule.extra_route)
    for leg in schedule.legs.of(way):
        end = leg.visits[-1]
        if end <= len(calls) and calls[end - 1].arrived:
            continue
        ridden = [visits[index] for index in leg.visits]
        stops = tuple(schedule.stops[visit.track] for visit in ridden)
        key = f"{schedule.site.id}:added:{train.id}:{leg.visits[0]}"
        headsign = schedule.headsign(ridden[-1].track, train.line)
        trip = GtfsTrip(key, route, leg.number, headsign, leg.visits, stops, tuple(stop_times(ridden)))
        day = datetime.fromtimestamp(ridden[0].leaves, schedule.site.zone).date()
        yield Ride(trip, day, 0, train, dict(enumerate(visits)), added=True)


def _matched(booked: Sequence[Visit], calls: Sequence[CallState]) -> dict[int, CallState]:
    """The train may also make calls that the timetable lacks."""
    remaining = iter(calls)
    matches = (
        next((call for call in remaining if call.booked_track == visit.track), None) for visit in booked
    )
    return {index: call for index, call in enumerate(matches, start=1) if call}


def _until_emptied(schedule: Schedule, calls: list[CallState]) -> list[CallState]:
    """A train that is taken out of service sets everybody down at the next station."""
    for count, call in enumerate(calls, start=1):
        if not call.departed and call.track not in schedule.site.line_of:
            return calls[:count]
    return calls


def _visit(call: CallState) -> Visit:
    return Visit(call.track, call.arrival, call.departure, call.leaves_as)


def _visits(train: TrainState, calls: Sequence[CallState]) -> list[Visit]:
    return visits_between(
        train.origin, train.enters, list(map(_visit, calls)), train.destination, train.exits
    )
