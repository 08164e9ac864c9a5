"""Puts things along one axis, each far enough beyond those that must come before it."""

from collections.abc import Iterable
from graphlib import TopologicalSorter
from typing import NamedTuple

_MOST_ROUNDS, _LARGEST_GROUP, _TIGHT = 4, 60, 1e-6


class Gap(NamedTuple):
    before: int
    after: int
    least: float
    pull: float = 0
    """How much it matters that the two are no further apart than that."""


def in_order(count: int, gaps: Iterable[Gap]) -> list[int]:
    earlier: dict[int, list[int]] = {thing: [] for thing in range(count)}
    for gap in gaps:
        earlier[gap.after].append(gap.before)
    return list(TopologicalSorter(earlier).static_order())


def space_out(count: int, gaps: list[Gap]) -> list[float]:
    order = in_order(count, gaps)
    touching: list[list[Gap]] = [[] for _ in order]
    for gap in gaps:
        touching[gap.before].append(gap)
        touching[gap.after].append(gap)
    at = [0.0] * count
    for thing in order:
        at[thing] = max((at[g.before] + g.least for g in touching[thing] if g.after == thing), default=0)
    for _ in range(_MOST_ROUNDS):
        if not sum(_draw_up(gap, touching, at) for gap in gaps if gap.pull):
            break
    return at


def _slack(gap: Gap, at: list[float]) -> float:
    return at[gap.after] - at[gap.before] - gap.least


def _draw_up(gap: Gap, touching: list[list[Gap]], at: list[float]) -> bool:
    """Closes a slack gap from either side."""
    return _slack(gap, at) > _TIGHT and any(
        _move(_group(start, way, towing, touching, at), way, touching, at)
        for towing in (True, False)
        for start, way in ((gap.before, 1), (gap.after, -1))
    )


def _group(start: int, way: int, towing: bool, touching: list[list[Gap]], at: list[float]) -> set[int]:
    """A thing with all that it would push, and if so told, all that it would pull. Empty if too many."""
    group, members = [start], {start}
    for thing in group:
        if max(len(group), len(touching[thing])) > _LARGEST_GROUP:
            return set()
        for gap in touching[thing]:
            other, pushed = (gap.after, way > 0) if gap.before == thing else (gap.before, way < 0)
            if other not in members and (pushed or (towing and gap.pull)) and _slack(gap, at) < _TIGHT:
                members.add(other)
                group.append(other)
    return members


def _move(group: set[int], way: int, touching: list[list[Gap]], at: list[float]) -> bool:
    """As far as it can go, if that shortens more than it lengthens."""
    border = [g for thing in group for g in touching[thing] if (g.before in group) != (g.after in group)]
    closing = [gap for gap in border if (gap.before in group) == (way > 0)]
    if 2 * sum(gap.pull for gap in closing) <= sum(gap.pull for gap in border) + _TIGHT:
        return False
    distance = min(_slack(gap, at) for gap in closing)
    for thing in group:
        at[thing] += way * distance
    return True
