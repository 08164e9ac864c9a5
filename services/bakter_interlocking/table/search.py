"""G-01: finds the paths from a signal to the next signal, track end or line end."""

import heapq
from collections import Counter

from bakter.site.graph import Step
from bakter.site.model import Site

_MOST_STEPS_SEARCHED = 2_000_000

Path = tuple[Step, ...]


class TooManyPaths(Exception):
    def __init__(self, signal: str, cause: str) -> None:
        super().__init__(cause)
        self.signal = signal


def paths_from(site: Site, signal: str, shunting: bool = False, kept: int = 0) -> dict[Step, list[Path]]:
    """The paths to each last step, with the fewest diverging legs first.

    Paths double at each crossover, so only some are kept between two ends.
    """
    graph, kept = site.graph, kept or site.spec.paths_kept
    found: dict[Step, list[Path]] = {}
    visits: Counter[Step] = Counter()
    frontier: list[tuple[int, float, Path]] = []
    searched = 0

    def extend(turns: int, length: float, path: Path, steps: tuple[Step, ...]) -> None:
        for step in steps:
            if _may_use(site, step, shunting) and not _doubles_back(site, path, step):
                cost = turns + graph.diverges(step)
                heapq.heappush(frontier, (cost, length + graph.pieces[step.piece].length, (*path, step)))

    extend(0, 0, (), graph.beyond(graph.posts[signal]))
    while frontier:
        turns, length, path = heapq.heappop(frontier)
        last = path[-1]
        visits[last] += 1
        if visits[last] > kept:
            continue
        if site.ends_routes(last) or not graph.after(last) or (shunting and site.ends_shunting(last)):
            found.setdefault(last, []).append(path)
        elif (searched := searched + len(path)) > _MOST_STEPS_SEARCHED:
            cause = f"the paths from {signal} are too many or too long to search"
            raise TooManyPaths(signal, f"{cause}: divide them with a signal")
        else:
            extend(turns, length, path, graph.after(last))
    return found


def _may_use(site: Site, step: Step, shunting: bool) -> bool:
    if shunting:
        return site.may_run(step) and step.piece not in site.line_of
    track = site.tracks.get(step.piece)
    return site.may_run(step) and not (track and track.shunt_only)


def _doubles_back(site: Site, path: Path, step: Step) -> bool:
    """A path that came round to a section of its own could not be released in running order."""
    section = site.graph.section_of(step.piece)
    if path and site.graph.section_of(path[-1].piece) == section:
        return any(earlier.piece == step.piece for earlier in path)
    return any(site.graph.section_of(earlier.piece) == section for earlier in path)
