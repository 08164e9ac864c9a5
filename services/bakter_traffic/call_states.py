"""A train's calls as others see them: what is expected, beside what the timetable booked."""

from collections.abc import Iterator, Sequence

from bakter.v1.events_pb2 import CallState
from bakter_traffic.working import Call, Working


def with_bookings(working: Working, expected: Sequence[CallState]) -> Iterator[CallState]:
    """Completes the state of each planned call, and puts those that were taken out in their places."""
    booked = list(working.booked)
    for index, (call, state) in enumerate(zip(working.calls, expected, strict=True)):
        first = next((b for b in booked if (b.track, b.leaves) == (call.booked_track, call.leaves)), None)
        if first:
            at = booked.index(first)
            yield from map(_skipped, booked[:at])
            del booked[: at + 1]
        state.booked_track, state.booked_departure = call.booked_track, call.leaves
        state.booked_arrival, state.leaves_as = (first or call).arrives, call.leaves_as
        state.arrived = index < working.calls_reached
        state.departed = state.arrived and call is not working.present_call
        yield state
    yield from map(_skipped, booked)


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
