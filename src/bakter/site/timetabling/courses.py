"""Courses for made-up trains, which between them use as much of a site as its signals allow.

A course is every step of a run. It starts and ends at the site's edge if it can, turning at a buffer stop
on the way, and else at buffer stops. On a ring that no such course reaches, it goes from signal to signal.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import count

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter.site.timetabling.legs import Leg, legs_after

Course = tuple[Step, ...]

# Against one piece of track.
_DIVERGING, _TURNING, _NO_EDGE = 3, 1_000, 1_000_000


def courses_over(site: Site) -> Iterator[Course]:
    """Each takes a leg that none before it has, and is followed by its way back, if it has one."""
    network = _Network(site)
    used: set[Leg] = set()
    for make in (network.end_to_end, network.round_a_ring, network.from_a_signal):
        if used and make == network.from_a_signal:
            return
        for start, leg in network.legs_by_cost():
            if leg not in used and (course := make(start, leg)) and _is_followable(course):
                for each in filter(None, (course, network.way_back(course))):
                    used.update(network.split(each) or ())
                    yield each


def _is_followable(course: Course) -> bool:
    """Where a train is, and which way it faces, must tell how far it has come."""
    return len({(step.piece, step.exit) for step in course}) == len(course)


def _cost(site: Site, leg: Leg) -> int:
    return len(leg) + _DIVERGING * sum(map(site.graph.diverges, leg))


def _leaving_points_usable(site: Site, legs: dict[Step, list[Leg]]) -> dict[Step, list[Leg]]:
    """No train pushes over a point that a route needs at rest, since nothing would bring it back."""
    signalled = (legs[start] for start in legs if site.ends_routes(start) in site.route_signals)
    needed = {step.piece for each in signalled for leg in each for step in leg if site.needs_detection(step)}
    needed = {name for name in needed if site.points[name].worked not in ("remote", "spring")}
    return {
        start: [
            leg for leg in each if all(s.position == site.rest_of(s.piece) for s in leg if s.piece in needed)
        ]
        for start, each in legs.items()
    }


class _Network:
    def __init__(self, site: Site) -> None:
        self._site, graph = site, site.graph
        ends = {name: track for name, track in site.tracks.items() if track.end and not track.shunt_only}
        inward = {name: graph.step_in_from_end(name) for name in ends}
        self._origins = {inward[n]: _NO_EDGE * (t.end == "buffer") for n, t in ends.items() if t.end != "out"}
        self._destinations = {
            inward[name].reversed(): _NO_EDGE * (track.end == "buffer")
            for name, track in ends.items()
            if track.end != "in" and not track.reverse_behind
        }
        posts = (graph.step_before(name) for name in (*site.route_signals, *site.boards))
        starts = dict.fromkeys([*self._origins, *filter(site.ends_routes, posts)])
        self._legs = _leaving_points_usable(site, {start: list(legs_after(site, start)) for start in starts})
        self._onward: dict[Step, list[tuple[Step, Leg, int]]] = defaultdict(list)
        self._backward: dict[Step, list[tuple[Step, Leg, int]]] = defaultdict(list)
        for start, legs in self._legs.items():
            for leg in legs:
                self._link(start, leg, _cost(site, leg))
        for name in (name for name, track in ends.items() if track.end == "buffer"):
            self._link(inward[name].reversed(), (inward[name],), _TURNING)
        self._to = _cheapest(self._origins, self._onward)
        self._from = _cheapest(self._destinations, self._backward)

    def _link(self, start: Step, leg: Leg, cost: int) -> None:
        self._onward[start].append((leg[-1], leg, cost))
        self._backward[leg[-1]].append((start, leg, cost))

    def legs_by_cost(self) -> list[tuple[Step, Leg]]:
        """Those of the plainest runs first: from edge to edge, straight on."""

        def rank(start: Step, leg: Leg) -> tuple[int, int]:
            if start not in self._to or leg[-1] not in self._from:
                return 3, 0
            return divmod(self._to[start][0] + _cost(self._site, leg) + self._from[leg[-1]][0], _NO_EDGE)

        return sorted(((s, leg) for s, legs in self._legs.items() for leg in legs), key=lambda x: rank(*x))

    def end_to_end(self, start: Step, leg: Leg) -> Course | None:
        if start not in self._to or leg[-1] not in self._from:
            return None
        return (*_steps_to(self._to, start), *leg, *self._steps_from(leg[-1]))

    def round_a_ring(self, start: Step, leg: Leg) -> Course | None:
        """It stops one signal short of where it began."""
        plain = {s: [way for way in ways if way[2] < _TURNING] for s, ways in self._onward.items()}
        tree = _cheapest({leg[-1]: 0}, plain)
        if start not in tree or not (before := tree[start][1]):
            return None
        course = (start, *leg, *_steps_to(tree, before)[1:])
        once = [step.piece for step in course].count(before.piece) == 1
        return course if once and self._is_berth(start) and self._is_berth(before) else None

    def from_a_signal(self, start: Step, leg: Leg) -> Course | None:
        if leg[-1] not in self._from or not self._is_berth(start):
            return None
        return (start, *leg, *self._steps_from(leg[-1]))

    def way_back(self, course: Course) -> Course | None:
        back = tuple(step.reversed() for step in reversed(course))
        runs = back[0] in self._origins and back[-1] in self._destinations and self.split(back)
        return back if runs and back != course else None

    def split(self, course: Course) -> list[Leg] | None:
        """None if a part of it is no leg."""
        legs, index = [], 0
        while index + 1 < len(course):
            ways = (leg for _, leg, _ in self._onward.get(course[index], ()))
            leg = next((leg for leg in ways if course[index + 1 : index + 1 + len(leg)] == leg), None)
            if leg is None:
                return None
            legs.append(leg)
            index += len(leg)
        return legs

    def _steps_from(self, step: Step) -> Course:
        steps: list[Step] = []
        while (entry := self._from[step])[1]:
            step = entry[1]
            steps += entry[2]
        return tuple(steps)

    def _is_berth(self, step: Step) -> bool:
        """A train can be put on the track here, or taken off it."""
        return step.piece in self._site.tracks and step.piece not in self._site.line_of


_Tree = dict[Step, tuple[int, Step | None, Leg]]
"""For each step: its cost, the step that it was reached from, and the leg between the two."""


def _cheapest(roots: Mapping[Step, int], links: Mapping[Step, list[tuple[Step, Leg, int]]]) -> _Tree:
    tree: _Tree = {}
    order = count()
    frontier: list[tuple[int, int, Step, Step | None, Leg]]
    frontier = sorted((cost, next(order), root, None, ()) for root, cost in roots.items())
    while frontier:
        cost, _, step, source, leg = heapq.heappop(frontier)
        if step not in tree:
            tree[step] = cost, source, leg
            for other, between, more in links.get(step, ()):
                heapq.heappush(frontier, (cost + more, next(order), other, step, between))
    return tree


def _steps_to(tree: _Tree, step: Step) -> Course:
    legs = []
    while source := tree[step][1]:
        legs.append(tree[step][2])
        step = source
    return (step, *(each for leg in reversed(legs) for each in leg))
