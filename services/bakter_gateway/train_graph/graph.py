"""Each train's three lines: as booked, as it ran, and as it is expected to go on."""

from collections import OrderedDict
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from bakter.runtime.core import TRAFFIC
from bakter.site.model import Site
from bakter.site.timetable import Trip, load_timetable
from bakter.v1.events_pb2 import TRAIN_PHASE_COMPLETED, Event, TrainState
from bakter.v1.history_pb2 import GetTrainGraphResponse, GraphTrain
from bakter.view import stands
from bakter_gateway.history.index import Block
from bakter_gateway.history.past import Past
from bakter_gateway.live import LiveSite
from bakter_gateway.train_graph.axis import Axis, Spot

Points = list[tuple[float, Spot | None]]
_MARGIN = 600.0
"""Read beyond both times, so that lines run out of the picture."""
_BLOCKS_KEPT = 32


class _Sighting(NamedTuple):
    time: float
    train: TrainState


@dataclass
class _Run:
    state: TrainState
    points: Points = field(default_factory=list)


class TrainGraph:
    def __init__(self, site: Site) -> None:
        """Slow, as it reads the timetable."""
        self._site, self._axis = site, Axis(site)
        self._trips: dict[str, list[Trip]] = {}
        for trip in load_timetable(site).trips:
            self._trips.setdefault(trip.number, []).append(trip)
        self._read: OrderedDict[tuple[str, str], tuple[list[_Sighting], list[_Sighting]]] = OrderedDict()

    async def between(
        self, start: float, until: float, now: float, past: Past, live: LiveSite
    ) -> GetTrainGraphResponse:
        period, runs = past.periods[-1], dict[str, _Run]()
        first = True
        async for block in past.blocks(period, max(period.start, start - _MARGIN), until + _MARGIN):
            standing, within = await self._sightings(past, block)
            for sighting in standing + within if first else within:
                self._see(runs, sighting, is_fresh=sighting.time >= block.start)
            first = False
        present = {event.train.id: event.train for event in live.view.of_kind("train")}
        # The lines of a stretch that is long past end at its edge, and not at the present.
        is_present = until + _MARGIN >= now and TRAFFIC not in live.silent
        response = GetTrainGraphResponse(bands=self._axis.bands, period=period)
        for key, run in runs.items():
            train = GraphTrain(
                state=present.get(key, run.state), booked=self._axis.strokes(self._booked(run.state))
            )
            if run.points and stands(run.state) and (key in present or not is_present):
                run.points.append((min(now, until + _MARGIN), run.points[-1][1]))
            train.actual.extend(self._axis.strokes(run.points))
            if key in present and is_present:
                train.predicted.extend(self._axis.strokes(self._predicted(present[key], run.points)))
            strokes = (*train.booked, *train.actual, *train.predicted)
            if any(stroke.times[0] <= until and stroke.times[-1] >= start for stroke in strokes):
                response.trains.append(train)
        return response

    async def _sightings(self, past: Past, block: Block) -> tuple[list[_Sighting], list[_Sighting]]:
        key = (block.first, block.last)
        if key not in self._read:
            standing, within = await past.trains_in(block)
            self._read = OrderedDict((k, v) for k, v in self._read.items() if k[0] != block.first)
            self._read[key] = list(map(_sighting, standing)), list(map(_sighting, within))
            if len(self._read) > _BLOCKS_KEPT:
                self._read.popitem(last=False)
        self._read.move_to_end(key)
        return self._read[key]

    def _see(self, runs: dict[str, _Run], sighting: _Sighting, is_fresh: bool) -> None:
        axis, (time, train) = self._axis, sighting
        run = runs.setdefault(train.id, _Run(TrainState()))
        before, points, run.state = run.state, run.points, train
        if not train.section:
            return
        if points and stands(before) and (not stands(train) or train.section != before.section):
            points.append((time, points[-1][1]))
        if train.phase == TRAIN_PHASE_COMPLETED:
            left = train.destination in self._site.sections.get(train.section, ())
            points.append((time, axis.at(train.destination) if left else axis.within(train.section)))
        elif stands(train):
            if not stands(before) or train.section != before.section:
                points.append((time, axis.within(train.section, train.next_signal)))
        elif not before.section:
            enters = is_fresh and train.origin in self._site.sections.get(train.section, ())
            points.append((time, axis.at(train.origin) if enters else axis.within(train.section)))
        elif train.section != before.section:
            points.append((time, axis.between(before.section, train.section)))

    def _booked(self, train: TrainState) -> Points:
        at = self._axis.at
        day = date.fromisoformat(train.day) if train.day else date.min
        trips = self._trips.get(train.booked_number, ()) if train.day else ()
        trip = next((trip for trip in trips if trip.days is None or day in trip.days), None)
        points: Points = []
        for call in train.calls:
            if not call.unbooked:
                points += [
                    (time, at(call.booked_track)) for time in (call.booked_arrival, call.booked_departure)
                ]
        if trip:
            enters, pattern = trip.enters_on(day, self._site.zone), trip.pattern
            points.insert(0, (enters, at(pattern.origin)))
            if pattern.takes:
                points.append((enters + pattern.takes, at(pattern.destination)))
        return points

    def _predicted(self, train: TrainState, actual: Points) -> Points:
        at = self._axis.at
        points = actual[-1:] if train.section else [(train.enters, at(train.origin))]
        for call in train.calls:
            if not (call.skipped or call.departed):
                times = (call.departure,) if call.arrived else (call.arrival, call.departure)
                points += [(time, at(call.track)) for time in times]
        points.append((train.exits, at(train.destination)))
        # A time that is overdue must not draw the train backwards.
        known, latest = [], 0.0
        for time, spot in points:
            if time:
                latest = max(latest, time)
                known.append((latest, spot))
        return known


def _sighting(event: Event) -> _Sighting:
    """A copy, which does not keep the rest of its record in memory."""
    train = TrainState()
    train.CopyFrom(event.train)
    return _Sighting(event.time, train)
