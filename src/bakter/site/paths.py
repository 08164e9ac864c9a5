"""Where a train can get to, by the track alone."""

import heapq
from collections.abc import Collection, Iterable, Sequence

from bakter.names import place_of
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
                cost = turns + site.graph.diverges(following)
                heapq.heappush(frontier, (cost, count + 1, following, step))
    return None


class Wayfinder:
    """Remembers what it has found, as the same few questions come all day."""

    def __init__(self, site: Site) -> None:
        self._site = site
        self._found: dict[tuple[Step, str], list[Step] | None] = {}

    def path(self, start: Step, goal: str) -> list[Step] | None:
        if (start, goal) not in self._found:
            self._found[start, goal] = find_path(self._site, start, {goal})
        return self._found[start, goal]

    def reaches(self, start: Step, goals: Iterable[str]) -> bool:
        return any(self.path(start, goal) for goal in goals)

    def onward(self, start: Step, goals: Sequence[str], may_reverse: bool) -> list[Step] | None:
        """The steps to each goal in turn. A train may reverse at a goal, and at the start if so told."""
        steps = [start]
        for index, goal in enumerate(goals):
            leg = self.path(steps[-1], goal)
            if leg is None and (index or may_reverse):
                leg = self.path(steps[-1].reversed(), goal)
            if leg is None:
                return None
            steps += leg
        return steps

    def across(self, origin: str, calls: Sequence[str], destination: str) -> list[Step] | None:
        """Every step of a run from edge to edge."""
        tracks = self._site.tracks
        if not (tracks[origin].lets_in and tracks[destination].lets_out):
            return None
        return self.onward(self._site.graph.step_in_from_end(origin), [*calls, destination], False)


def serves(site: Site, booked: str, piece: str) -> bool:
    """A call can be made at any platform of the same place, or on any track of a railway station."""
    if piece == booked:
        return True
    track = site.tracks.get(piece)
    if track and track.lets_in and not track.platform:
        # It only leads up to the entry signal, though the file has it in the station.
        return False
    if site.is_railway and booked in site.station_tracks and piece in site.station_tracks:
        return place_of(piece) == place_of(booked)
    return bool(
        track and track.platform and site.tracks[booked].platform and place_of(piece) == place_of(booked)
    )
