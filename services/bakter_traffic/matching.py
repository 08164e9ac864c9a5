"""Which train and call an outside system means. What does not clearly fit is left unused."""

from collections.abc import Iterator

from bakter.site.model import Site
from bakter.site.paths import serves
from bakter.v1.outside_pb2 import OutsideDeparture
from bakter_traffic.plan import Plan
from bakter_traffic.working import Call, Working

_EARLIEST, _LATEST = -600.0, 7200.0
"""Against the booked time. Anything further off is another day's train, or a mistake."""
_SAME_MINUTE = 30.0


def is_plausible(time: float, booked: float) -> bool:
    return _EARLIEST <= time - booked <= _LATEST


def calls_to_leave(working: Working) -> list[Call]:
    return working.calls[working.calls_reached - bool(working.present_call) :]


class Matching:
    def __init__(self, site: Site, plan: Plan) -> None:
        self._site, self._plan = site, plan
        self._tracks = {stop: name for name, track in site.tracks.items() for stop in track.stop_ids}

    def call_on(self, working: Working, track: str) -> Call | None:
        known = track in self._site.tracks
        return next((c for c in calls_to_leave(working) if known and self._is_at(c, track)), None)

    def departing(self, departure: OutsideDeparture) -> tuple[Working, Call] | None:
        # The runs of a trip that GTFS gives by its frequency all have one id.
        time = departure.scheduled or departure.expected
        found = min(self._fitting(departure), key=lambda pair: abs(pair[1].leaves - time), default=None)
        if found is None or not is_plausible(departure.expected, found[1].leaves):
            return None
        return found if any(call is found[1] for call in calls_to_leave(found[0])) else None

    def _fitting(self, departure: OutsideDeparture) -> Iterator[tuple[Working, Call]]:
        if not (track := self._tracks.get(departure.stop)):
            return
        for working in self._plan.workings.values():
            route = self._site.spec.route_ids.get(working.line, working.line)
            named = working.trip == departure.trip if working.trip else route == departure.route != ""
            for call in working.calls if named and working.in_service and not working.cancelled else ():
                on_time = abs(call.leaves - departure.scheduled) <= _SAME_MINUTE
                if self._is_at(call, track) and (on_time or (working.trip and not departure.scheduled)):
                    yield working, call

    def _is_at(self, call: Call, track: str) -> bool:
        return serves(self._site, call.booked_track, track)
