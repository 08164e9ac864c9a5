"""Plane geometry. A spot is a complex number, with y growing downwards as in SVG."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

Line = Sequence[complex]
UP, DOWN, RIGHT = -1j, 1j, 1 + 0j


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def at(cls, centre: complex, width: float, height: float) -> "Box":
        half = complex(width, height) / 2
        return cls.around([centre - half, centre + half])

    @classmethod
    def around(cls, spots: Iterable[complex]) -> "Box":
        xs, ys = zip(*((spot.real, spot.imag) for spot in spots), strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.top), complex(self.right, self.bottom)

    def grown(self, across: float, down: float) -> "Box":
        return Box(self.left - across, self.top - down, self.right + across, self.bottom + down)

    def overlap(self, other: "Box") -> float:
        """The area that the two have in common."""
        width = min(self.right, other.right) - max(self.left, other.left)
        height = min(self.bottom, other.bottom) - max(self.top, other.top)
        return max(width, 0) * max(height, 0)


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else RIGHT


def length(line: Line) -> float:
    return sum(abs(end - start) for start, end in pairwise(line))


def cut(line: Line, distance: float) -> tuple[list[complex], list[complex]]:
    """The line up to that distance along it, and the rest."""
    for index, (start, end) in enumerate(pairwise(line), 1):
        if distance < abs(end - start):
            spot = start + unit(end - start) * distance
            return [*line[:index], spot], [spot, *line[index:]]
        distance -= abs(end - start)
    return list(line), [line[-1]]


def halves(line: Line) -> tuple[list[complex], list[complex]]:
    """Each half runs from its own end of the line to the middle."""
    first, second = cut(line, length(line) / 2)
    return first, second[::-1]


def heading(line: Line) -> complex:
    """The direction in which the line ends."""
    return unit(next((line[-1] - spot for spot in reversed(line) if abs(line[-1] - spot) > 1e-6), 0))


def widest_stretch(line: Line) -> tuple[complex, complex]:
    return max(pairwise(line), key=lambda ends: abs((ends[1] - ends[0]).real) - abs((ends[1] - ends[0]).imag))
