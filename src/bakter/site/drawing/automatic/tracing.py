"""Turns the placed marks into a line for each track, and for each leg of a point or diamond."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from bakter.site.drawing.automatic.network import End, Link
from bakter.site.drawing.automatic.placing import Placing
from bakter.site.drawing.automatic.plan import BEVEL, Mark, Plan
from bakter.site.drawing.shapes import Line, cut, halves, length
from bakter.site.graph import Port

_CROSSOVER_LEG = 0.3


class Schematic(NamedTuple):
    lines: dict[str, Line]
    legs: dict[Port, Line]
    bridges: list[complex]
    """All three are as in `Geometry`."""


def trace(links: list[Link], plan: Plan, placing: Placing) -> Schematic:
    whole: list[Line] = [_line(marks, plan, placing) for marks in plan.marks]
    centres: dict[str, Line] = {n[0]: [placing.spot(mark)] for n, mark in plan.nodes.items() if not n[1]}
    drawn = Schematic(centres, {}, crossings(whole))
    for index, (link, line) in enumerate(zip(links, whole, strict=True)):
        leads = [_lead(link.ends[0], line), _lead(link.ends[1], line[::-1])]
        if index in plan.crossovers:
            leads = [length(line) * _CROSSOVER_LEG] * 2
        spare = 0 if link.tracks else (length(line) - sum(leads)) / 2
        for end, lead in zip(link.ends, leads, strict=True):
            if not end.node[1]:
                drawn.legs[end.node[0], end.port], line = cut(line, lead + spare)
            line = line[::-1]
        share = length(line) / max(1, len(link.tracks))
        for step in link.tracks:
            own, line = cut(line, share if step is not link.tracks[-1] else math.inf)
            drawn.lines[step.piece] = own = _tidy(own if step.entry == "a" else own[::-1])
            for port, half in zip("ab", halves(own), strict=True):
                drawn.legs[step.piece, port] = half[::-1]
    return drawn


def _lead(end: End, line: Line) -> float:
    return end.lead + abs(line[1] - line[0]) * end.branch


def _line(marks: list[Mark], plan: Plan, placing: Placing) -> list[complex]:
    spots = [placing.spot(mark) for mark in marks]
    line = []
    for index, (mark, spot) in enumerate(zip(marks, spots, strict=True)):
        if way := plan.bends.get(mark.post):
            goes_round = marks[index + 1].post == mark.post
            down = math.copysign(BEVEL, (spots[index + 1 if goes_round else index - 1] - spot).imag)
            line += [spot - way * BEVEL, spot + down * 1j][:: 1 if goes_round else -1]
        else:
            line.append(spot)
    return line


def _tidy(line: Line) -> list[complex]:
    return [line[0], *(end for start, end in pairwise(line) if abs(end - start) > 1e-6)]


def crossings(lines: Iterable[Line]) -> list[complex]:
    """Where two lines cross, though their tracks do not."""
    strokes = sorted(
        (
            (one, other) if one.real <= other.real else (other, one)
            for line in lines
            for one, other in pairwise(line)
        ),
        key=lambda stroke: stroke[0].real,
    )
    found: dict[complex, None] = {}
    behind: list[tuple[complex, complex]] = []
    for start, end in strokes:
        behind = [stroke for stroke in behind if stroke[1].real >= start.real]
        for one, other in behind:
            if (spot := _meeting(start, end, one, other)) is not None:
                found[complex(round(spot.real), round(spot.imag))] = None
        behind.append((start, end))
    return list(found)


def _meeting(start: complex, end: complex, one: complex, other: complex) -> complex | None:
    """Strokes that only share an end do not count."""
    run, across, offset = end - start, other - one, one - start
    if abs(area := (run.conjugate() * across).imag) < 1e-6:
        return None
    own, theirs = (offset.conjugate() * across).imag / area, (offset.conjugate() * run).imag / area
    margins = min(own, 1 - own), min(theirs, 1 - theirs)
    return start + run * own if min(margins) > -1e-6 and max(margins) > 1e-6 else None
