"""The track graph: pieces joined at their ports, with signals standing on the joints.

A step is one way through one piece. Every search in the product is a walk over steps.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

Port = tuple[str, str]
"""A piece's name and one of its ports."""

Way = tuple[str, str, str]
"""Two ports, and the position that joins them. Empty where nothing moves."""

TRACK_WAYS: tuple[Way, ...] = (("a", "b", ""),)
DIAMOND_WAYS: tuple[Way, ...] = (("a1", "b1", ""), ("a2", "b2", ""))
POINT_WAYS: dict[str, tuple[Way, ...]] = {
    "point": (("toe", "straight", "straight"), ("toe", "diverging", "diverging")),
    "three-way": (("toe", "straight", "straight"), ("toe", "left", "left"), ("toe", "right", "right")),
    "derailer": (("a", "b", "off"),),
    "single-slip": (("a1", "b1", "straight"), ("a2", "b2", "straight"), ("a1", "b2", "diverging")),
    "double-slip": (
        ("a1", "b1", "straight"),
        ("a2", "b2", "straight"),
        ("a1", "b2", "diverging"),
        ("a2", "b1", "diverging"),
    ),
}


class Step(NamedTuple):
    piece: str
    entry: str
    exit: str
    position: str

    def reversed(self) -> "Step":
        return Step(self.piece, self.exit, self.entry, self.position)


@dataclass(frozen=True)
class Piece:
    name: str
    kind: str
    """`track`, `diamond`, or a kind of point."""
    section: str
    length: float
    ways: tuple[Way, ...]
    positions: tuple[str, ...] = ()
    """It rests in the first, unless the site says otherwise. One that is in no way lets nothing pass."""
    diverging: tuple[str, ...] = ()
    """The positions that are taken slowly, and that a default route avoids."""

    @property
    def ports(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(port for way in self.ways for port in way[:2]))


class Graph:
    def __init__(self, pieces: dict[str, Piece], joints: dict[Port, Port], posts: dict[str, Port]) -> None:
        self.pieces = pieces
        self.joints = joints
        self.posts = posts
        """For each signal, the port by which a train that faces it leaves the piece before it."""
        self._signals = {port: signal for signal, port in posts.items()}
        self._steps: dict[Port, tuple[Step, ...]] = {}
        for piece in pieces.values():
            for one, other, position in piece.ways:
                forward = Step(piece.name, one, other, position)
                for step in (forward, forward.reversed()):
                    port = (piece.name, step.entry)
                    self._steps[port] = (*self._steps.get(port, ()), step)

    def entering(self, port: Port) -> tuple[Step, ...]:
        return self._steps[port]

    def beyond(self, port: Port) -> tuple[Step, ...]:
        """The ways on for a train that leaves by this port."""
        joined = self.joints.get(port)
        return self._steps[joined] if joined else ()

    def after(self, step: Step) -> tuple[Step, ...]:
        return self.beyond((step.piece, step.exit))

    def signal_at(self, port: Port) -> str | None:
        """The signal that faces a train leaving by this port."""
        return self._signals.get(port)

    def signal_ending(self, step: Step) -> str | None:
        return self._signals.get((step.piece, step.exit))

    def diverges(self, step: Step) -> bool:
        return step.position in self.pieces[step.piece].diverging

    def turns(self, points: Mapping[str, str]) -> int:
        """How many of these points and positions diverge."""
        return sum(position in self.pieces[point].diverging for point, position in points.items())

    def section_of(self, piece: str) -> str:
        return self.pieces[piece].section

    def approach(self, signal: str) -> str:
        """The section in which a train waits before the signal."""
        return self.section_of(self.posts[signal][0])

    def step_before(self, signal: str) -> Step:
        return self.entering(self.posts[signal])[0].reversed()

    def step_in_from_end(self, track: str) -> Step:
        """The step of a train that comes in over the track's unjoined end."""
        port = next(port for port in self.pieces[track].ports if (track, port) not in self.joints)
        return self.entering((track, port))[0]
