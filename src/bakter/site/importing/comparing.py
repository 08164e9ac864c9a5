"""Compares the routes that a file publishes with those that were derived from its track."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from bakter.site.graph import Port, Step
from bakter.site.importing.cutting import Plan
from bakter.site.importing.posts import Heading
from bakter.site.importing.survey import PublishedRoute, Waypoint


class Derived(NamedTuple):
    id: str
    entry: str
    end_signal: str
    steps: tuple[Step, ...]

    @property
    def points(self) -> dict[str, str]:
        return {step.piece: step.position for step in self.steps if step.position}


@dataclass
class Comparison:
    same: dict[str, list[str]] = field(default_factory=dict)
    """For each of the file's routes, ours with the same ends and points. Several follow each other."""
    different: dict[str, str] = field(default_factory=dict)
    """The file's routes from a signal that we lack, each with the cause."""
    not_from_a_signal: list[str] = field(default_factory=list)
    only_ours: list[str] = field(default_factory=list)


def compare_routes(plan: Plan, derived: list[Derived]) -> Comparison:
    comparer, found = _Comparer(plan, derived), Comparison()
    for route in plan.survey.routes:
        comparer.judge(route, found)
    matched = {name for names in found.same.values() for name in names}
    found.only_ours = [route.id for route in derived if route.id not in matched]
    return found


class _Comparer:
    def __init__(self, plan: Plan, derived: list[Derived]) -> None:
        self._plan, self._survey = plan, plan.survey
        self._from = defaultdict[str, list[Derived]](list)
        for route in derived:
            self._from[route.entry].append(route)
        self._signal_before: dict[Port | None, str] = {}
        self._ports_of_detector: dict[str, set[Port]] = {}
        """For each signal, on both sides of its detector."""
        for given in plan.signals.values():
            post, name = plan.posts[given], plan.signal_names[given]
            if post.detector and post.ends_routes and (port := plan.port_before(post.detector)):
                # Of two signals before one detector, that which stands at it is the nearer.
                if port not in self._signal_before or post.detector == post.heading:
                    self._signal_before[port] = name
                self._ports_of_detector[name] = {port, plan.joints.get(port, port)}

    def judge(self, route: PublishedRoute, found: Comparison) -> None:
        if cause := self._dangling(route):
            found.different[route.id] = cause
            return
        plan, signal = self._plan, None
        if route.entry.is_detector:
            start = Heading(self._survey.detectors[route.entry.id], route.forward)
            signal = self._signal_before.get(plan.port_before(start))
        if signal is None:
            found.not_from_a_signal.append(route.id)
            return
        points = {
            plan.junction_names[given]: plan.fittings[given].positions[position]
            for given, position in route.positions.items()
            if given in plan.fittings and plan.fittings[given].positions
        }
        if chain := self._chain(signal, route.exit, points):
            found.same[route.id] = chain
        elif near := [ours for ours in self._from[signal] if self._ends_at(ours, route.exit)]:
            ours = min(near, key=lambda ours: len(ours.points.items() ^ points.items()))
            differences = (
                f"{point} {ours.points.get(point, 'unused')}, not {points.get(point, 'unused')}"
                for point in {**points, **ours.points}
                if points.get(point) != ours.points.get(point)
            )
            found.different[route.id] = f"the nearest is {ours.id}, with {'; '.join(differences)}"
        else:
            found.different[route.id] = f"no route of ours leads from {signal} to {route.exit.id}"

    def _dangling(self, route: PublishedRoute) -> str:
        for end in (route.entry, route.exit):
            if end.id not in (self._survey.detectors if end.is_detector else self._survey.buffer_stops):
                return f"the file has no {'detector' if end.is_detector else 'buffer stop'} '{end.id}'"
        for given, position in route.positions.items():
            if given not in self._survey.junctions:
                return f"the file has no switch '{given}'"
            if position not in self._survey.junctions[given].positions:
                return f"'{given}' has no position '{position}'"
        return ""

    def _chain(self, signal: str, end: Waypoint, points: dict[str, str]) -> list[str]:
        """Where more signals end routes for us than for the file, one of its routes is several of ours."""
        chain: list[str] = []
        left = set(points.items())
        while ours := next((r for r in self._from[signal] if r.points.items() <= left), None):
            if ours.id in chain:
                break
            chain.append(ours.id)
            signal, left = ours.end_signal, left - ours.points.items()
            if self._ends_at(ours, end):
                return [] if left else chain
        return []

    def _ends_at(self, ours: Derived, end: Waypoint) -> bool:
        if end.is_detector:
            ports = self._plan.ports_at(self._survey.detectors[end.id])
            return not self._ports_of_detector.get(ours.end_signal, set()).isdisjoint(ports)
        last = ours.steps[-1]
        return self._plan.buffer_stops.get((last.piece, last.exit), ("",))[0] == end.id
