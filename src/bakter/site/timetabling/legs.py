"""The stretches that a made-up train can run, each from one signal or end to the next."""

import heapq
from collections.abc import Iterator

from bakter.site.graph import Step
from bakter.site.model import Site

Leg = tuple[Step, ...]


def legs_after(site: Site, start: Step) -> Iterator[Leg]:
    """The straightest way to each signal or end that comes next, which is the default route's way."""
    graph = site.graph
    signalled = site.ends_routes(start) in site.route_signals
    frontier: list[tuple[int, float, Leg]] = [(0, 0.0, (start,))]
    seen: set[Step] = set()
    while frontier:
        turns, metres, path = heapq.heappop(frontier)
        last = path[-1]
        if last in seen:
            continue
        seen.add(last)
        if len(path) > 1 and (site.ends_routes(last) or not graph.after(last)):
            if site.ends_routes(last) not in site.fixed_signals:
                yield path[1:]
            continue
        for step in graph.after(last):
            if _may_take(site, step, signalled) and not _comes_round(site, path[signalled:], step):
                cost = turns + graph.diverges(step)
                heapq.heappush(frontier, (cost, metres + graph.pieces[step.piece].length, (*path, step)))


def _may_take(site: Site, step: Step, signalled: bool) -> bool:
    if track := site.tracks.get(step.piece):
        line = site.line_of.get(step.piece)
        wrong_track = line and line.spec.beside and line.way_of(step) != line.spec.rests
        return site.may_run(step) and not (track.shunt_only or track.max_pantographs == 0 or wrong_track)
    if step.piece in site.remote_points:
        # With no route to lock it, it could move under the train.
        return signalled
    if point := site.points.get(step.piece):
        thrown_on_the_way = point.worked in ("driver", "hand") and not (signalled or site.is_railway)
        lies_right = step.position == site.rest_of(step.piece) or not site.needs_detection(step)
        return site.may_run(step) and (lies_right or thrown_on_the_way)
    return signalled or not site.is_railway


def _comes_round(site: Site, path: Leg, step: Step) -> bool:
    """No route leads back into a section that it has left."""
    section_of = site.graph.section_of
    if path and section_of(path[-1].piece) == section_of(step.piece):
        return any(earlier.piece == step.piece for earlier in path)
    return any(section_of(earlier.piece) == section_of(step.piece) for earlier in path)
