"""Cuts a train's way through a site into legs: what passengers ride, and GTFS calls trips."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.site.paths import Wayfinder
from bakter_passenger_info.feeds.stops import GtfsStop

_TO_THE_NEXT_STOP = 60


class Visit(NamedTuple):
    """A call, or the crossing of an edge."""

    track: str
    arrives: float
    leaves: float
    leaves_as: str = ""


class Leg(NamedTuple):
    number: str
    visits: tuple[int, ...]
    """Which of the train's visits are its stops."""


@dataclass(frozen=True)
class Way:
    number: str
    visits: Sequence[Visit]
    """The first and the last are the edges."""
    comes_with_passengers: bool
    leaves_with_passengers: bool


def visits_between(origin: str, enters: float, calls: Sequence[Visit], to: str, exits: float) -> list[Visit]:
    exits = exits or (calls[-1].leaves if calls else enters) + _TO_THE_NEXT_STOP
    return [Visit(origin, enters, enters), *calls, Visit(to, exits, exits)]


def stop_times(visits: Sequence[Visit]) -> list[tuple[int, int]]:
    """Whole seconds that always advance. Nobody waits at a leg's first stop or its last."""
    times: list[tuple[int, int]] = []
    for index, visit in enumerate(visits):
        arrives = round(visit.arrives if index else visit.leaves)
        arrives = max(arrives, times[-1][1] + 1) if times else arrives
        times.append((arrives, arrives if index == len(visits) - 1 else max(arrives, round(visit.leaves))))
    return times


class Legs:
    def __init__(self, site: Site, stops: Mapping[str, GtfsStop]) -> None:
        self._graph, self._stops, self._ways = site.graph, stops, Wayfinder(site)

    def of(self, way: Way) -> list[Leg]:
        visits, last = way.visits, len(way.visits) - 1
        turns = self._turns(visits)
        legs, number = [], way.number
        for first, end in pairwise([0, *turns, last]):
            number = visits[first].leaves_as or number
            ridden = [index for index in range(first, end + 1) if visits[index].track in self._stops]
            if not way.leaves_with_passengers:
                ridden = [index for index in ridden if index != last and not first]
            if not way.comes_with_passengers:
                ridden = [index for index in ridden if index and way.leaves_with_passengers]
            if len(ridden) > 1:
                legs.append(Leg(number, tuple(ridden)))
        return legs

    def steps(self, visits: Sequence[Visit]) -> list[Step]:
        origin, *calls, destination = (visit.track for visit in visits)
        return self._ways.across(origin, calls, destination) or []

    def _turns(self, visits: Sequence[Visit]) -> list[int]:
        origin, *calls, destination = (visit.track for visit in visits)
        steps = self.steps(visits)
        reverses_on = {one.piece for one, other in pairwise(steps) if other not in self._graph.after(one)}
        turns = [i for i, call in enumerate(calls, start=1) if call in reverses_on or visits[i].leaves_as]
        # At a terminus with a loop it goes back where it came from without reversing.
        if not turns and calls and self._stops.get(origin) == self._stops.get(destination):
            return [len(calls)]
        return turns
