"""The parts of a feed's trips that lie on the site."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from bakter.names import place_of
from bakter.site.timetabling.gtfs.mapping import Mapping
from bakter.site.timetabling.gtfs.schedule import FeedTrip, Schedule, StopTime
from bakter.site.timetabling.trip import Remarks


class Call(NamedTuple):
    track: str
    arrives: float
    leaves: float


@dataclass(frozen=True, eq=False, slots=True)
class Visit:
    trip: FeedTrip
    headsign: str
    reaches: float
    """The time at its first stop here, or with none, the time at which it enters."""
    clears: float | None
    """The time at its last stop here, if it has one."""
    calls: tuple[Call, ...] = ()
    starts_here: bool = False
    ends_here: bool = False

    def shifted(self, by: int) -> "Visit":
        calls = tuple(Call(track, arrives + by, leaves + by) for track, arrives, leaves in self.calls)
        clears = None if self.clears is None else self.clears + by
        return Visit(
            self.trip, self.headsign, self.reaches + by, clears, calls, self.starts_here, self.ends_here
        )


def find_visits(schedule: Schedule, mapping: Mapping, left_out: Remarks, assumed: Remarks) -> Iterator[Visit]:
    for trip in schedule.trips.values():
        times = schedule.stop_times(trip)
        if len(times) < 2:
            left_out.add("it has fewer than two stop times", trip.id)
            continue
        headsign = trip.headsign or mapping.stop_names[times[-1].stop]
        visits = [_calling(trip, times, stay, headsign, assumed) for stay in _stays(trip, times)]
        if not (visits := visits or _passing(trip, times, headsign)):
            left_out.add(f"line {trip.rule.line} has no stop here that is under stops", trip.id)
        elif not trip.days:
            left_out.add("its service runs on no day", trip.id)
        elif trip.starts:
            yield from (visit.shifted(start - times[0].leaves) for start in trip.starts for visit in visits)
        else:
            yield from visits


def _stays(trip: FeedTrip, times: list[StopTime]) -> list[list[int]]:
    """The indexes of its stops here. Back at a place after stops elsewhere, it has been away."""
    stays: list[list[int]] = []
    places: set[str] = set()
    for index, at in enumerate(times):
        if track := trip.rule.tracks.get(at.stop):
            if not stays or (index > stays[-1][-1] + 1 and place_of(track) in places):
                stays.append([])
                places = set()
            stays[-1].append(index)
            places.add(place_of(track))
    return stays


def _calling(
    trip: FeedTrip, times: list[StopTime], stay: list[int], headsign: str, assumed: Remarks
) -> Visit:
    calls: list[Call] = []
    for index in range(stay[0], stay[-1] + 1):
        at = times[index]
        if at.passes and 0 < index < len(times) - 1:
            continue
        if not (track := trip.rule.tracks.get(at.stop)):
            assumed.add(f"it runs through the stop {at.stop}, which has no track under stops", trip.id)
        elif calls and calls[-1].track == track:
            calls[-1] = calls[-1]._replace(leaves=at.leaves)
        else:
            calls.append(Call(track, at.arrives, at.leaves))
    first, last = times[stay[0]], times[stay[-1]]
    starts, ends = stay[0] == 0, stay[-1] == len(times) - 1
    return Visit(trip, first.headsign or headsign, first.arrives, last.leaves, tuple(calls), starts, ends)


def _passing(trip: FeedTrip, times: list[StopTime], headsign: str) -> list[Visit]:
    visits, behind = [], None
    if passing := trip.rule.spec.passing:
        for at in times:
            if behind and at.stop in trip.rule.before_stops:
                visits.append(
                    Visit(trip, behind.headsign or headsign, behind.leaves + passing.enters_after, None)
                )
                behind = None
            elif at.stop in trip.rule.after_stops:
                behind = at
    return visits
