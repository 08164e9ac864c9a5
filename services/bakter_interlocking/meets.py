"""SM-11: whether an entry signal must wait for an earlier train to stand.

It waits for a train that has come past the same signal (an overtaking), and for one that would run
on towards its own line if it failed to stop (a meet).
"""

from functools import cached_property

from bakter.names import place_of
from bakter_interlocking import bits
from bakter_interlocking.admission import Admission
from bakter_interlocking.frame import Frame
from bakter_interlocking.table.route import Route


class Meets:
    def __init__(self, frame: Frame, admission: Admission) -> None:
        self._frame, self._site, self._admission = frame, frame.site, admission

    def first_before(self, route: Route) -> Route | None:
        """The route of the train that is not yet known to stand."""
        if route not in self._entries:
            return None
        line = self._site.line_of.get(self._site.graph.approach(route.entry))
        for first, overrun in self._entries.items():
            related = first.entry == route.entry or (line and line.name == overrun)
            same_place = place_of(first.entry) == place_of(route.entry)
            if related and same_place and first is not route and self._is_running_in(first):
                return first
        return None

    def _is_running_in(self, route: Route) -> bool:
        frame = self._frame
        if not frame.is_locked(route) or frame.has(bits.awaiting, route.id):
            return False
        if any(map(frame.is_locked, frame.table.starting_at(route.end_signal))):
            return False
        standing = (train.signal for train in self._admission.trains.values() if train.standing)
        if route.sections[-1] in map(self._site.graph.approach, standing):
            return False
        if frame.is_whole(route):
            return frame.has(bits.entered, route.id) or any(self._admission.bound_for(route))
        return any(frame.has(bits.occupied, section) for section in route.sections)

    @cached_property
    def _entries(self) -> dict[Route, str]:
        """The routes into such stations, each with the line that lies straight on from its end."""
        site, entries = self._site, {}
        for route in self._frame.table.locking:
            place = site.places.get(place_of(route.entry))
            if place and place.second_entry_waits and route.kind == "train" and not route.line:
                onward = [r for r in self._frame.table.starting_at(route.end_signal) if r.kind == "train"]
                entries[route] = min(onward, key=_facing_turns).line if onward else ""
        return entries


def _facing_turns(route: Route) -> int:
    return sum(step.exit == "diverging" for step in route.steps)
