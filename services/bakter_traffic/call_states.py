"""A train's calls as others see them: what is expected, beside what the timetable booked."""

from collections.abc import Iterator, Sequence

from bakter.v1.events_pb2 import CallState, TrainState
from bakter_traffic.forecast import Forecast
from bakter_traffic.working import Call, Working


def call_states(working: Working, tracks: Sequence[str]) -> Iterator[CallState]:
    """The planned calls, as yet without expected times, and in their places those that were taken out."""
    booked = list(working.booked)
    for index, call in enumerate(working.calls):
        state = CallState(track=tracks[index])
        first = next((b for b in booked if (b.track, b.leaves) == (call.booked_track, call.leaves)), None)
        if first:
            at = booked.index(first)
            yield from map(_skipped, booked[:at])
            del booked[: at + 1]
        state.booked_track, state.booked_departure = call.booked_track, call.leaves
        state.booked_arrival, state.leaves_as = (first or call).arrives, call.leaves_as
        state.governed_by = call.governed_by if working.is_governed(call) else ""
        state.unbooked = bool(working.day) and not first
        state.arrived = index < working.calls_reached
        state.departed = state.arrived and call is not working.present_call
        yield state
    yield from map(_skipped, booked)


def add_times(train: TrainState, forecast: Forecast) -> None:
    train.enters, train.exits, train.delay = forecast.enters, forecast.exits, round(forecast.delay)
    for call, times in zip((call for call in train.calls if not call.skipped), forecast.calls, strict=True):
        call.arrival, call.departure = times


def _skipped(call: Call) -> CallState:
    return CallState(
        track=call.track,
        arrival=call.arrives,
        departure=call.leaves,
        booked_track=call.track,
        booked_arrival=call.arrives,
        booked_departure=call.leaves,
        skipped=True,
    )
