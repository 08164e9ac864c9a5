"""Where a train can get to, by the track alone."""

import heapq
from collections.abc import Collection, Sequence

from bakter.site.graph import Step
from bakter.site.model import Site


def find_path(site: Site, start: Step, goals: Collection[str]) -> list[Step] | None:
    """The steps after `start` to one of the pieces, without reversing, over the fewest diverging legs."""
    came_from: dict[Step, Step] = {}
    frontier: list[tuple[int, int, Step, Step]] = [(0, 0, start, start)]
    while frontier:
        turns, count, step, before = heapq.heappop(frontier)
        if step in came_from:
            continue
        came_from[step] = before
        if count and step.piece in goals:
            path = [step]
            while came_from[path[-1]] != start:
                path.append(came_from[path[-1]])
            return path[::-1]
        for following in site.graph.after(step):
            if site.may_run(following):
                cost = turns + (following.position == "diverging")
                heapq.heappush(frontier, (cost, count + 1, following, step))
    return None


def itinerary(site: Site, origin: str, calls: Sequence[str], destination: str) -> list[Step] | None:
    """Every step of a run across the site. A train may reverse at a call."""
    if site.tracks[origin].end not in ("in", "both") or site.tracks[destination].end not in ("out", "both"):
        return None
    steps = [site.graph.step_in_from_end(origin)]
    for index, goal in enumerate([*calls, destination]):
        leg = find_path(site, steps[-1], {goal})
        if leg is None and index:
            leg = find_path(site, steps[-1].reversed(), {goal})
        if leg is None:
            return None
        steps += leg
    return steps


def can_run(site: Site, origin: str, calls: Sequence[str], destination: str) -> bool:
    return itinerary(site, origin, calls, destination) is not None
