"""A plain layout for a site that has not been drawn, in the units of the `draw` keys.

Each piece is turned to run west to east, and stands east of all that leads to it. Pieces that follow
each other on the straight form a chain, and each chain takes the nearest row that has room for it.
"""

from collections import deque
from itertools import count

from bakter.site.drawing.shapes import Line
from bakter.site.graph import Graph, Piece, Port

_ROW, _TRACK, _LEG = 3, 6, 1.5
Chain = tuple[str, ...]


def lay_out(graph: Graph) -> dict[str, Line]:
    lines: dict[str, Line] = {}
    top = 0.0
    # Starting from a loose end makes the drawing read in the order of the site file.
    for start in sorted(graph.pieces, key=lambda name: (name, "a") in graph.joints):
        if start not in lines:
            part = _Part(graph, start).lines()
            rows = [line[0].imag for line in part.values()]
            lines |= {name: [spot + (top - min(rows)) * 1j for spot in line] for name, line in part.items()}
            top += max(rows) - min(rows) + 2 * _ROW
    return lines


def _through(piece: Piece) -> tuple[str, str]:
    return piece.ways[0][:2]


class _Part:
    """All the track that can be reached from one piece."""

    def __init__(self, graph: Graph, start: str) -> None:
        self._graph = graph
        self._turned = {start: False}
        self._orient(start)
        self._west = self._columns()
        self._rows: dict[str, float] = {}
        self._taken: list[tuple[float, float, float]] = []
        for chain in self._chains():
            self._place(chain)

    def lines(self) -> dict[str, Line]:
        lines: dict[str, Line] = {}
        for name, west in self._west.items():
            start = complex(west, self._rows[name] * _ROW)
            line = [start, start + _TRACK] if self._width(name) else [start]
            lines[name] = line[::-1] if self._turned[name] else line
        return lines

    def _joints(self, name: str) -> list[tuple[Port, Port]]:
        ports = ((name, port) for port in self._graph.pieces[name].ports)
        return [(port, self._graph.joints[port]) for port in ports if port in self._graph.joints]

    def _is_far_side(self, port: Port) -> bool:
        return any(way[1] == port[1] for way in self._graph.pieces[port[0]].ways)

    def _faces_east(self, port: Port) -> bool:
        return self._is_far_side(port) != self._turned[port[0]]

    def _is_branch(self, port: Port) -> bool:
        return port[1] not in _through(self._graph.pieces[port[0]])

    def _width(self, name: str) -> float:
        return _TRACK if self._graph.pieces[name].kind == "track" else 0

    def _orient(self, start: str) -> None:
        waiting = deque([start])
        while waiting:
            for port, joint in self._joints(waiting.popleft()):
                if joint[0] not in self._turned:
                    self._turned[joint[0]] = self._is_far_side(joint) == self._faces_east(port)
                    waiting.append(joint[0])

    def _columns(self) -> dict[str, float]:
        onward: dict[str, list[tuple[str, float]]] = {name: [] for name in self._turned}
        feeds = dict.fromkeys(self._turned, 0)
        for name in self._turned:
            for port, joint in self._joints(name):
                if self._faces_east(port) and not self._faces_east(joint):
                    onward[name].append((joint[0], self._width(name) + self._gap(port, joint)))
                    feeds[joint[0]] += 1
        west = dict.fromkeys(self._turned, 0.0)
        order: list[str] = []
        while feeds:
            # In a ring every piece is fed, and the ring is cut at the first.
            name = min(feeds, key=feeds.__getitem__)
            del feeds[name]
            order.append(name)
            onward[name] = [(after, room) for after, room in onward[name] if after in feeds]
            for after, room in onward[name]:
                west[after] = max(west[after], west[name] + room)
                feeds[after] -= 1
        for name in reversed(order):
            # A siding that opens eastwards moves up to its point.
            if onward[name] and all(self._faces_east(port) for port, _ in self._joints(name)):
                west[name] = min(west[after] - room for after, room in onward[name])
        return west

    def _gap(self, one: Port, other: Port) -> float:
        if self._is_branch(one) or self._is_branch(other):
            return _ROW
        return sum(_LEG for name, _ in (one, other) if not self._width(name))

    def _runs_on(self, one: Port, other: Port) -> bool:
        """False at a branch, and where a turning loop doubles back and so needs a row of its own."""
        turns_back = self._faces_east(one) == self._faces_east(other)
        return not (self._is_branch(one) or self._is_branch(other) or turns_back)

    def _chains(self) -> list[Chain]:
        """The longest first, then outwards from it, and the links between other chains last."""
        chain_of: dict[str, Chain] = {}
        for name in self._turned:
            if name not in chain_of:
                found = [name]
                for member in found:
                    found += [
                        joint[0]
                        for port, joint in self._joints(member)
                        if self._runs_on(port, joint) and joint[0] not in found
                    ]
                chain_of |= dict.fromkeys(found, tuple(found))
        order = [max(chain_of.values(), key=len)]
        for chain in order:
            order += dict.fromkeys(
                chain_of[joint[0]] for _, joint in self._exits(chain) if chain_of[joint[0]] not in order
            )

        def is_link(chain: Chain) -> bool:
            return len(chain) == 1 and len({chain_of[joint[0]] for _, joint in self._exits(chain)}) > 1

        return sorted(order, key=is_link)

    def _exits(self, chain: Chain) -> list[tuple[Port, Port]]:
        return [
            (port, joint) for name in chain for port, joint in self._joints(name) if joint[0] not in chain
        ]

    def _place(self, chain: Chain) -> None:
        placed = [joint for _, joint in self._exits(chain) if joint[0] in self._rows]
        columns = [self._west[name] + end for name in chain for end in (0, self._width(name))]
        columns += [self._west[joint[0]] for _, joint in self._exits(chain) if self._is_branch(joint)]
        west, east = min(columns) + 1, max(columns) - 1

        def has_room(row: float) -> bool:
            return not any(
                abs(row - y) < 0.5 and west < x2 + 2 and x1 - 2 < east for y, x1, x2 in self._taken
            )

        beside = [self._rows[name] for name, _ in placed] or [0]
        wish = sum(beside) / len(beside)
        if len(chain) == 1 and min(beside) < max(beside) and has_room(wish):
            row = wish
        else:
            above = next(row for row in count(round(wish), -1) if has_room(row))
            below = next(row for row in count(round(wish)) if has_room(row))
            row = min(below, above, key=lambda row: sum(self._awkwardness(joint, row) for joint in placed))
        self._rows |= dict.fromkeys(chain, row)
        self._taken.append((row, west, east))

    def _awkwardness(self, joint: Port, row: float) -> float:
        """Of a line from a placed piece to this row: its climb, the chains that it cuts, and any kink."""
        name, port = joint
        climb = row - self._rows[name]
        low, high = sorted((row, self._rows[name]))
        cuts = sum(low < y < high and x1 <= self._west[name] <= x2 for y, x1, x2 in self._taken)
        opposite = self._graph.joints.get((name, {"a2": "b2", "b2": "a2"}.get(port, "")))
        other_row = self._rows.get(opposite[0]) if opposite else None
        kinked = other_row is not None and (other_row - self._rows[name]) * climb > 0
        return abs(climb) + 3 * cuts + 5 * kinked
