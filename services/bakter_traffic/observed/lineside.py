"""What the equipment has last reported, and where a train can have gone by it."""

from collections.abc import Iterator
from typing import NamedTuple

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field

_JUST_DROPPED = 3.0
"""A signal's fall may be reported before the occupation that caused it."""


class Move(NamedTuple):
    """The likelier of two sorts first."""

    against: int
    """How many signals at stop and points set otherwise it passes."""
    sections: int
    reverses: bool
    steps: tuple[Step, ...]


class Lineside:
    def __init__(self, site: Site) -> None:
        self._site, self._graph = site, site.graph
        self.occupancy: dict[str, field.Occupancy.ValueType] = {}
        self._lying: dict[str, str] = {}
        self._at_stop_since: dict[str, float] = {}

    def note(self, report: field.Report, now: float) -> None:
        name = report.element
        if report.HasField("section"):
            self.occupancy[name] = report.section.occupancy
        elif report.HasField("point"):
            self._lying[name] = report.point.position
        elif report.signal.aspect == field.ASPECT_STOP:
            self._at_stop_since.setdefault(name, now)
        else:
            self._at_stop_since.pop(name, None)

    def is_occupied(self, section: str) -> bool:
        return self.occupancy.get(section) == field.OCCUPANCY_OCCUPIED

    def stops_at(self, step: Step, now: float) -> bool:
        signal = self._graph.signal_ending(step) or ""
        return self._governs(signal) and self._at_stop_since.get(signal, now) < now - _JUST_DROPPED

    def ahead(self, head: Step) -> Iterator[Step]:
        """The step and those after it, the way the points lie."""
        step: Step | None = head
        seen = set()
        while step and step not in seen:
            yield step
            seen.add(step)
            step = min(self._graph.after(step), key=self._lies_otherwise, default=None)

    def next_signal(self, head: Step) -> str:
        signals = (self._graph.signal_ending(step) or "" for step in self.ahead(head))
        return next(filter(self._governs, signals), "")

    def moves(self, head: Step, may_reverse: bool, now: float) -> Iterator[Move]:
        """Each way into another occupied section. It may lead over others, which a train may share."""
        reach = [Move(0, 0, False, (head,)), *[Move(0, 0, True, (head.reversed(),))] * may_reverse]
        seen = {head, head.reversed()}
        while reach:
            move = reach.pop(0)
            last = move.steps[-1]
            for step in self._graph.after(last):
                section = self._graph.section_of(step.piece)
                enters = section != self._graph.section_of(last.piece)
                if step in seen or (enters and not self.is_occupied(section)):
                    continue
                seen.add(step)
                against = move.against + self.stops_at(last, now) + self._lies_otherwise(step)
                reach.append(Move(against, move.sections + enters, move.reverses, (*move.steps, step)))
                if enters:
                    yield reach[-1]

    def _governs(self, signal: str) -> bool:
        return signal in self._site.route_signals and self._site.route_signals[signal].kind != "shunt"

    def _lies_otherwise(self, step: Step) -> bool:
        lying = self._lying.get(step.piece)
        return bool(lying) and lying != step.position and self._site.needs_detection(step)
