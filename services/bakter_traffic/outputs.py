"""Tells the log, the screens, the drivers and the interlocking what has changed in the plan."""

import math

from bakter.runtime.core import FIELD, INTERLOCKING, Decision
from bakter.site.model import Site
from bakter.v1 import events_pb2 as events
from bakter.v1 import field_pb2 as field
from bakter_traffic.call_states import add_times, call_states
from bakter_traffic.forecast import Forecast, Forecaster
from bakter_traffic.hand_setting import lost_to_hand_setting
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.plan import FACT, Plan
from bakter_traffic.timekeeping import Timekeeping
from bakter_traffic.working import Working

TIMER = "forecast"


class Outputs:
    def __init__(self, site: Site, plan: Plan, picture: Picture, journeys: Journeys) -> None:
        self._site, self._plan, self._picture, self._journeys = site, plan, picture, journeys
        self._times = Timekeeping(site)
        self._shown: dict[str, tuple[events.TrainState, Forecast]] = {}
        self._forecaster = Forecaster(site, journeys)
        self._reviews: dict[str, float] = {}
        """When each train's forecast runs out, if nothing is heard of it."""
        self._next_review = math.inf
        self._duties: dict[str, field.Duty] = {}
        self._approaches: dict[str, field.Approach] = {}

    def publish(self, gone: list[Working], out: Decision) -> None:
        plan = self._plan
        for working in gone:
            plan.changed.pop(working.id, None)
            if plan.workings.pop(working.id, None):
                self._times.note_exit(working, out)
                self._end(working, events.TRAIN_PHASE_COMPLETED, out)
                out.facts[FACT + working.id] = None
        changed, plan.changed = plan.changed, {}
        for key, working in changed.items():
            self._times.review(working, out)
            out.facts[FACT + key] = working.to_fact()
            if not working.cancelled:
                self._show(working, _phase(working), out)
                self._instruct(working, out)
                continue
            if key in self._shown or working.dispatched or not plan.may_forget(working):
                self._end(working, events.TRAIN_PHASE_CANCELLED, out)
            if plan.may_forget(working):
                del plan.workings[key]
                out.facts[FACT + key] = None
        if changed and (soonest := min(self._reviews.values(), default=math.inf)) < self._next_review:
            self._set_review(soonest, out)

    def review_forecasts(self, out: Decision) -> None:
        for key, moment in list(self._reviews.items()):
            if moment <= out.now + 1e-3:
                self._plan.touch(self._plan.workings[key])
                self._reviews[key] = math.inf
        self._set_review(min(self._reviews.values(), default=math.inf), out)

    def _set_review(self, moment: float, out: Decision) -> None:
        self._next_review = moment
        out.timers[TIMER] = None if moment == math.inf else max(0.0, moment - out.now)

    def _end(self, working: Working, phase: events.TrainPhase.ValueType, out: Decision) -> None:
        if working.id in self._shown or phase == events.TRAIN_PHASE_COMPLETED:
            self._show(working, phase, out)
            del self._shown[working.id], self._reviews[working.id]
        if self._duties.pop(working.id, None) or working.dispatched:
            out.orders.append((FIELD, field.Order(element=working.id, duty=field.Duty(withdrawn=True))))
        if self._approaches.pop(working.id, None):
            out.orders.append((INTERLOCKING, field.Order(element=working.id, approach=field.Approach())))

    def _show(self, working: Working, phase: events.TrainPhase.ValueType, out: Decision) -> None:
        way_in, way_out = lost_to_hand_setting(self._site, self._picture, self._journeys, working)
        state = events.TrainState(
            id=working.id,
            number=working.number,
            line=working.line,
            phase=phase,
            length=working.length,
            section=working.section,
            origin=working.origin,
            destination=working.destination,
            held=working.held,
            in_service=working.in_service and not working.stabled,
            next_signal=working.next_signal,
            speed=working.speed,
            light=working.light,
            failed=working.failed,
            day=working.day,
            booked_number=working.booked_number,
            trip=working.trip,
            arrives_in_service=working.arrives_in_service,
            locomotive=working.locomotive,
            driver_address=working.driver_address,
        )
        if working.destination in self._journeys.ends_like(working.booked_destination):
            state.headsign = working.headsign
        tracks = [self._journeys.tracks_for(working, index)[0] for index in range(len(working.calls))]
        state.calls.extend(call_states(working, tracks))
        if call := working.present_call or next(iter(working.calls_ahead), None):
            state.arrival = call.arrives + working.put_back + way_in
            state.departure = working.departure(call) + way_in + way_out
            state.track = tracks[working.calls.index(call)]
        forecast = self._forecaster.forecast(working, out.now, way_in, way_out)
        self._reviews[working.id] = forecast.review_at
        shown = self._shown.get(working.id)
        if shown is None or shown[0] != state or forecast.differs_from(shown[1]):
            self._shown[working.id] = state, forecast
            event = events.Event(train=state)
            add_times(event.train, forecast)
            out.events.append(event)

    def _instruct(self, working: Working, out: Decision) -> None:
        key = working.id
        duty = self._duty(working) if working.dispatched else self._notice(working)
        if duty is not None and duty != self._duties.get(key):
            self._duties[key] = duty
            out.orders.append((FIELD, field.Order(element=key, duty=duty)))
        approach = field.Approach(number=working.number, vehicle=working.vehicle, signal=working.next_signal)
        approach.standing = working.standing and self._site.is_railway
        if (working.next_signal or key in self._approaches) and approach != self._approaches.get(key):
            self._approaches[key] = approach
            out.orders.append((INTERLOCKING, field.Order(element=key, approach=approach)))

    def _notice(self, working: Working) -> field.Duty | None:
        """Names a train that is not sent for yet, so that an instructor can give it a hot box."""
        if self._site.detectors and not working.sighted:
            return field.Duty(number=working.number, vehicle=working.vehicle)
        return None

    def _duty(self, working: Working) -> field.Duty:
        calls = [
            field.Call(tracks=self._journeys.tracks_for(working, index), departure=working.departure(call))
            for index, call in enumerate(working.calls)
        ]
        course = self._plan.course_of(working)
        return field.Duty(
            number=working.number,
            vehicle=working.vehicle,
            heading=course[0].exit if course else "",
            origin=working.origin,
            destination=working.destination,
            enters=0 if working.sighted else working.entry,
            calls=calls,
            held=working.held,
            stabled=working.stabled,
            authority=working.authority,
        )


def _phase(working: Working) -> events.TrainPhase.ValueType:
    if not working.section:
        return events.TRAIN_PHASE_EXPECTED
    if working.stabled and working.standing and (working.at_call or not working.calls_ahead):
        return events.TRAIN_PHASE_STABLED
    return events.TRAIN_PHASE_STANDING if working.standing else events.TRAIN_PHASE_RUNNING
