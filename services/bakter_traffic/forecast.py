"""When a train will enter, call and leave, from where it was last seen.

It runs on as fast as the track and its own speed allow, and stops as briefly as it may, until it is
back on its plan. Whatever is overdue slips in steps, so a train that stands is not restated every second.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from bakter.names import place_of
from bakter.site.graph import Step
from bakter.site.model import Site
from bakter_traffic.journeys import Journeys
from bakter_traffic.working import Working

_USEFUL_CHANGE = _GRACE = 30.0
_STEP, _LONG_OVERDUE, _LONG_STEP = 60.0, 600.0, 300.0
_SHORTEST_STOP = {"tramway": 20.0, "railway": 30.0}
_SPEED_CHANGE = {"tramway": 1.0, "railway": 0.5}
"""In m/s², starting or stopping."""


class Forecast(NamedTuple):
    """What has already happened has its actual time. Zero is not known."""

    enters: float
    calls: list[tuple[float, float]]
    exits: float
    delay: float
    review_at: float
    """It holds until then, even if nothing more is heard of the train."""

    def differs_from(self, other: "Forecast") -> bool:
        pairs = zip(self._seconds(), other._seconds(), strict=True)
        return any(abs(one - two) >= _USEFUL_CHANGE for one, two in pairs)

    def _seconds(self) -> list[float]:
        return [self.enters, self.exits, self.delay, *(moment for call in self.calls for moment in call)]


class Forecaster:
    def __init__(self, site: Site, journeys: Journeys) -> None:
        self._site, self._journeys = site, journeys
        self._stop, self._speed_change = _SHORTEST_STOP[site.spec.kind], _SPEED_CHANGE[site.spec.kind]
        by_hand = {name for name, place in site.places.items() if place.by_hand}
        self._by_hand = {track for track in site.station_tracks if place_of(track) in by_hand}
        self._measures: dict[Step, tuple[float, float]] = {}

    def forecast(self, working: Working, now: float, way_in: float, way_out: float) -> Forecast:
        """`way_in` and `way_out` are the seconds that routes set by hand will cost it (SM-38)."""
        made = working.calls[: working.calls_reached]
        calls = [(call.arrived_at or call.arrives, call.left_at or working.departure(call)) for call in made]
        known_delay = max(working.late, working.put_back) + way_in + way_out
        if working.exited_at or not (working.destination or working.calls):
            calls += [(call.arrives, call.leaves) for call in working.calls_ahead]
            return Forecast(working.entered_at, calls, working.exited_at, known_delay, math.inf)

        present, waits = working.present_call, working.standing or not working.sighted
        start = working.since if working.sighted else working.entry
        if present:
            start = present.left_at or max(working.departure(present), calls[-1][0] + self._stop)
        if working.standing and (way_in or way_out):
            # It stands for the first of those routes, which is being set meanwhile.
            start, way_in, way_out = (start + way_in, 0, way_out) if way_in else (start + way_out, 0, 0)
        review_at = math.inf
        if waits and not (working.stabled and working.standing):
            start, review_at = _slipped(start, now)
        if present:
            calls[-1] = (calls[-1][0], start)

        moment, exits = start, 0.0
        booked_start = made[-1].leaves if made else working.enters
        ahead, legs = working.calls_ahead, self._legs(working)
        for index, leg in enumerate(legs):
            call = ahead[index] if index < len(ahead) else None
            booked = call.arrives if call else working.ends
            run = self._running_time(
                working, leg, starts=index > 0 or working.stood_on_piece, stops=bool(call)
            )
            if working.from_timetable and booked > booked_start:
                # The timetable knows better than this estimate what a train can do.
                run = min(run, booked - booked_start)
            moment = max(moment + run, booked + working.put_back if working.from_timetable else 0)
            if (way_in or way_out) and any(step.piece in self._by_hand for step in leg):
                calls_there = call is not None and call.track in self._by_hand
                moment += way_in + (0 if calls_there else way_out)
                way_in, after_call, way_out = 0, way_out if calls_there else 0, 0
            else:
                after_call = 0
            if index == 0 and not waits:
                moment, review_at = _slipped(moment, now)
            if call is None:
                exits = moment if working.destination else 0
                break
            arrival, booked_start = moment, call.leaves
            moment = max(working.departure(call), arrival + self._stop) + after_call
            calls.append((arrival, moment))

        enters = working.entered_at if working.sighted else start
        delay = _delay(working, calls, exits) if working.from_timetable else None
        return Forecast(enters, calls, exits, known_delay if delay is None else delay, review_at)

    def _legs(self, working: Working) -> list[list[Step]]:
        """The steps to each call ahead, and then to the site's edge. Empty where the way is not known."""
        steps = (self._journeys.ahead(working) or [])[working.stood_on_piece :]
        legs = []
        for call in working.calls_ahead:
            end = next((count for count, step in enumerate(steps, start=1) if step.piece == call.track), 0)
            legs.append(steps[:end])
            steps = steps[end:]
        return [*legs, steps]

    def _running_time(self, working: Working, leg: Sequence[Step], starts: bool, stops: bool) -> float:
        top, seconds, metres = working.speed or self._site.practice.speed, 0.0, 0.0
        for step in leg:
            if step not in self._measures:
                self._measures[step] = self._site.graph.pieces[step.piece].length, self._site.speed_on(step)
            length, limit = self._measures[step]
            seconds, metres = seconds + length * 3.6 / min(limit, top), metres + length
        return seconds and seconds + (starts + stops) * metres / seconds / (2 * self._speed_change)


def _slipped(due: float, now: float) -> tuple[float, float]:
    """When to expect what has not happened yet, and when to think again."""
    overdue = now - due + 0.01
    if overdue < _GRACE:
        return due, due + _GRACE
    step = _STEP if overdue < _LONG_OVERDUE else _LONG_STEP
    expected = due + (overdue // step + 1) * step
    return expected, expected


def _delay(working: Working, calls: Sequence[tuple[float, float]], exits: float) -> float | None:
    """Against the timetable, at the train's present or next call, or else where it leaves the site."""
    if present := working.present_call:
        return max(0.0, calls[working.calls_reached - 1][1] - present.leaves)
    if working.calls_ahead:
        call, (arrival, departure) = working.calls_ahead[0], calls[working.calls_reached]
        return max(0.0, arrival - call.arrives, departure - call.leaves)
    return max(0.0, exits - working.ends) if working.ends else None
