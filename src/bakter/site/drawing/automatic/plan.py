"""The level bars of a schematic, and the slopes and bends that join them.

A post is anything that gets a column: a node, the knee where a branch turns level, or a bend.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

from bakter.site.drawing.automatic.bends import Facing
from bakter.site.drawing.automatic.network import End, Link, Node
from bakter.site.drawing.automatic.spacing import Gap, in_order, space_out

ROW, BEVEL = 90, 30
_OPPOSITE = (("a1", "b1"), ("a2", "b2"), ("a1", "a2"), ("left", "right"))


class Mark(NamedTuple):
    post: int
    bar: int


class Join(NamedTuple):
    """A slope from one bar to another, or a bend, at which the two posts are the same."""

    west: Mark
    east: Mark
    pull: float = 0


class Plan:
    def __init__(self, links: list[Link], facing: Facing, level: frozenset[int]) -> None:
        """The `level` links get a bar, though they could slope."""
        self._links, self._facing, self._posts = links, facing, count()
        self._merged: list[int] = []
        self.nodes: dict[Node, Mark] = {}
        self.levels: list[Gap] = []
        self.stretches: list[float] = []
        self.bends: dict[int, int] = {}
        """Each one's post, with 1 if it bulges east and -1 if west."""
        self.knees: dict[int, tuple[Mark, int]] = {}
        """Each one's post, with the node that it branches from, and the way that it does."""
        self.crossovers: dict[int, tuple[int, int]] = {}
        self._joins: list[Join] = []
        for end in (end for link in links for end in link.ends if end.node not in self.nodes):
            self.nodes[end.node] = self._mark()
        marks: list[list[Mark]] = [[] for _ in links]
        # Whether a link can slope depends on the bars that the others make.
        for index in sorted(range(len(links)), key=lambda index: links[index].is_bare):
            marks[index] = (index not in level and self._crossover(index)) or self._lay(index)
        self._numbers = {bar: i for i, bar in enumerate(dict.fromkeys(map(self._root, self._merged)))}
        self.post_count, self.bar_count = next(self._posts), len(self._numbers)
        self.marks = [[self._final(mark) for mark in each] for each in marks]
        """For each link, what it passes from its first end to its second."""
        self.joins = [Join(self._final(j.west), self._final(j.east), j.pull) for j in self._joins]
        self.nodes = {node: self._final(mark) for node, mark in self.nodes.items()}
        self.knees = {post: (self._final(mark), way) for post, (mark, way) in self.knees.items()}

    def gaps(self, rows: list[float] | None = None) -> list[Gap]:
        """From west to east. Until the rows are known, each slope is taken to climb one."""
        slopes = (
            Gap(west.post, east.post, ROW * (abs(rows[west.bar] - rows[east.bar]) if rows else 1), pull)
            for west, east, pull in self.joins
            if west.post != east.post
        )
        return [*self.levels, *slopes]

    def columns(self) -> list[float]:
        return space_out(self.post_count, self.gaps())

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The first and last post of each bar, with the nodes that it branches from."""
        rank = {post: index for index, post in enumerate(in_order(self.post_count, self.gaps()))}
        posts: list[list[int]] = [[] for _ in range(self.bar_count)]
        for post, bar in (mark for marks in self.marks for mark in marks):
            posts[bar].append(self.knees[post][0].post if post in self.knees else post)
        return [(min(each, key=rank.__getitem__), max(each, key=rank.__getitem__)) for each in posts]

    @cached_property
    def straddles(self) -> list[tuple[int, int, int]]:
        """Two bars, and the one that should lie between them, as at a diamond."""
        reached = {(end.node, end.port): beyond.bar for end, beyond in self._branches()}
        return [
            (reached[node, one], reached[node, other], mark.bar)
            for node, mark in self.nodes.items()
            for one, other in _OPPOSITE
            if (node, one) in reached and (node, other) in reached
        ]

    @cached_property
    def handed(self) -> list[tuple[int, int]]:
        """An upper and a lower bar, wherever a leg's name says that it goes left."""
        return [
            (beyond.bar, self.nodes[end.node].bar)
            if self._way(end) > 0
            else (self.nodes[end.node].bar, beyond.bar)
            for end, beyond in self._branches()
            if end.port == "left"
        ]

    def _branches(self) -> Iterator[tuple[End, Mark]]:
        for link, marks in zip(self._links, self.marks, strict=True):
            yield from ((e, m) for e, m in zip(link.ends, (marks[1], marks[-2]), strict=True) if e.branch)

    def _mark(self, post: int | None = None) -> Mark:
        self._merged.append(len(self._merged))
        return Mark(next(self._posts) if post is None else post, len(self._merged) - 1)

    def _root(self, bar: int) -> int:
        while self._merged[bar] != bar:
            self._merged[bar] = self._merged[self._merged[bar]]
            bar = self._merged[bar]
        return bar

    def _final(self, mark: Mark) -> Mark:
        return Mark(mark.post, self._numbers[self._root(mark.bar)])

    def _way(self, end: End) -> int:
        return 1 if self._facing.is_east(end) else -1

    def _crossover(self, index: int) -> list[Mark]:
        link = self._links[index]
        one, other = (self.nodes[end.node] for end in link.ends)
        straight = self._way(link.ends[0]) != self._way(link.ends[1]) and index not in self._facing.returning
        if not (link.is_bare and straight) or self._root(one.bar) == self._root(other.bar):
            return []
        west, east = (one, other)[:: self._way(link.ends[0])]
        self._joins.append(Join(west, east, 4))
        self.crossovers[index] = west.post, east.post
        return [one, other]

    def _lay(self, index: int) -> list[Mark]:
        link = self._links[index]
        first, second = link.ends
        there, back = self._leaving(first), self._leaving(second)
        way, length = self._way(first), first.lead + link.length + second.lead
        if way == self._way(second):
            near = first.lead + max(0, link.length - second.room) + BEVEL
            one = self._bend(there[-1], way, near, link.stretch)
            other = self._mark(one.post)
            self._level(back[-1], other, way, second.lead + second.room + BEVEL, 0.1)
            self._joins.append(Join(one, other))
            return [*there, one, other, *back[::-1]]
        if index not in self._facing.returning:
            self._level(there[-1], back[-1], way, length, link.stretch)
            return [*there, *back[::-1]]
        one = self._bend(there[-1], way, first.lead + first.room + BEVEL, 0.1)
        other = self._bend(back[-1], -way, second.lead + second.room + BEVEL, 0.1)
        round_one, round_other = self._mark(one.post), self._mark(other.post)
        self._level(round_other, round_one, way, link.length + 2 * BEVEL, link.stretch)
        self._joins += [Join(one, round_one), Join(other, round_other)]
        return [*there, one, round_one, round_other, other, *back[::-1]]

    def _leaving(self, end: End) -> list[Mark]:
        node = self.nodes[end.node]
        if not end.branch:
            return [node]
        knee, way = self._mark(), self._way(end)
        self.knees[knee.post] = node, way
        self._joins.append(Join(node, knee, 8) if way > 0 else Join(knee, node, 8))
        return [node, knee]

    def _bend(self, start: Mark, way: int, length: float, stretch: float) -> Mark:
        bend = self._mark()
        self.bends[bend.post] = way
        self._level(start, bend, way, length, stretch)
        return bend

    def _level(self, start: Mark, end: Mark, way: int, length: float, stretch: float) -> None:
        west, east = (start, end)[::way]
        self.levels.append(Gap(west.post, east.post, round(length), 1))
        self.stretches.append(stretch)
        self._merged[self._root(end.bar)] = self._root(start.bar)
