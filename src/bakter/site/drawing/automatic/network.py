"""The track as nodes and links, with the room that signals and names need along each link.

A node is a point, a diamond, a joint between two tracks, or a loose end. A link is a track, the several
tracks of a crossover, or nothing but the joint between two points.
"""

from collections.abc import Iterator
from typing import NamedTuple

from bakter.names import short
from bakter.site.drawing.labels import track_role, track_width
from bakter.site.drawing.sheet import text_width
from bakter.site.graph import Port, Step
from bakter.site.model import Site

Node = Port
"""A point's or diamond's name with no port, or else a port of a track."""

_LEG, _SIGNAL, _BOARD, _BOLD = 42, 50, 36, 1.08
_FRAGMENT, _BERTH, _LINESIDE, _PLATFORM = 10, 64, 90, 100


class End(NamedTuple):
    node: Node
    port: str
    far: bool
    """It is on the east side of its node, unless that is turned round."""
    branch: bool = False
    lead: float = 0
    """The level length of the node's own leg."""
    room: float = 0
    """For a signal that stands on the link's track, at this end."""


class Link(NamedTuple):
    ends: tuple[End, End]
    tracks: tuple[Step, ...]
    length: float
    """The least level length of its tracks."""
    is_bare: bool
    """It joins two branches and has nothing to label, so it can be one sloping line."""
    stretch: float
    """Its share of any length that is left over."""


def networks(site: Site) -> Iterator[list[Link]]:
    """The links of each part of the site that hangs together, the file's first track first."""
    links = list(_Reader(site).links())
    at: dict[Node, list[int]] = {}
    for index, link in enumerate(links):
        for end in link.ends:
            at.setdefault(end.node, []).append(index)
    seen: set[int] = set()
    for start in (index for index in range(len(links)) if index not in seen):
        part = [start]
        seen.add(start)
        for index in part:
            more = {other for end in links[index].ends for other in at[end.node]} - seen
            seen |= more
            part += sorted(more)
        yield [links[index] for index in part]


class _Reader:
    def __init__(self, site: Site) -> None:
        self._site, self._graph = site, site.graph
        self._beside = {*site.crossings_over, *(detector.track for detector in site.detectors.values())}

    def links(self) -> Iterator[Link]:
        graph, tracks = self._graph, self._site.tracks
        done: set[Port] = set()
        crossovers = {}
        for name in (name for name in graph.pieces if name not in tracks):
            for port in ((name, leg) for leg in graph.pieces[name].ports if (name, leg) not in done):
                steps, other = self._follow(port)
                if other and (self._is_bare(port, steps, other) or not steps):
                    done |= {port, other}
                    ends = self._leg(port), self._leg(other)
                    link = Link(ends, steps, _FRAGMENT * len(steps), self._is_bare(port, steps, other), 0.1)
                    crossovers[port] = link
        carried = {step.piece for link in crossovers.values() for step in link.tracks}
        first = [name for name in self._site.tracks if name not in carried]
        # A loose end that the file lists first lies in the west.
        first.sort(key=lambda name: (name, "a") in graph.joints)
        yield from map(self._track, first)
        yield from crossovers.values()

    def _follow(self, port: Port) -> tuple[tuple[Step, ...], Port | None]:
        """The plain track beyond a leg, and the leg at which it ends."""
        steps: list[Step] = []
        while (joint := self._graph.joints.get(port)) and joint[0] in self._site.tracks:
            steps.append(self._graph.entering(joint)[0])
            port = steps[-1].piece, steps[-1].exit
        return tuple(steps), joint

    def _is_bare(self, one: Port, steps: tuple[Step, ...], other: Port) -> bool:
        ports = [one, other, *((step.piece, port) for step in steps for port in "ab")]
        shown = any(
            track_role(self._site, s.piece) not in ("", "minor") or s.piece in self._beside for s in steps
        )
        return self._is_branch(one) and self._is_branch(other) and not (shown or any(map(self._room, ports)))

    def _is_branch(self, port: Port) -> bool:
        piece = self._graph.pieces[port[0]]
        if "a2" not in piece.ports:
            return port[1] not in piece.ways[0][:2]
        # The way that lies between two points' branches slopes. In a scissors crossing both do.
        slopes = [sum(self._meets_a_branch((port[0], side + way)) for side in "ab") for way in "12"]
        return slopes == [2, 2] or port[1][1] == "21"[slopes[0] > slopes[1]]

    def _meets_a_branch(self, port: Port) -> bool:
        steps, other = self._follow(port)
        signalled = any(self._room((step.piece, end)) for step in steps for end in "ab")
        return bool(other and other[1] in ("diverging", "left", "right") and not signalled)

    def _room(self, port: Port) -> float:
        post = self._graph.signal_at(port)
        if post in self._site.signals:
            return _SIGNAL + text_width(short(post or ""), 14) * _BOLD
        return _BOARD if post else 0

    def _leg(self, port: Port) -> End:
        name, branch = port[0], self._is_branch(port)
        far = any(way[1] == port[1] for way in self._graph.pieces[name].ways)
        label = text_width(short(name), 13) * _BOLD / 2 + 12 if name in self._site.points else 0
        lead = 12 if branch else max(_LEG, label)
        return End((name, ""), port[1], far, branch, lead + self._room(port))

    def _track_end(self, port: Port) -> End:
        joint = self._graph.joints.get(port)
        if joint and joint[0] not in self._site.tracks:
            return self._leg(joint)._replace(room=self._room(port))
        node = min(port, joint or port)
        return End(node, port[1], far=node == port, room=self._room(port))

    def _track(self, name: str) -> Link:
        site = self._site
        ends = self._track_end((name, "a")), self._track_end((name, "b"))
        section = site.sections[self._graph.section_of(name)]
        plain = [piece for piece in section if piece in site.tracks]
        has_berth = len(plain) == len(section) and name == max(plain, key=lambda t: site.tracks[t].length)
        label = track_width(site, name) + 16 if track_role(site, name) else 0
        label = max(label, _PLATFORM * site.tracks[name].platform)
        rooms = [end.room for end in ends]
        # Signals for the two directions stand on opposite sides, so only a name needs to lie between them.
        length = sum(rooms) + label if label else max(rooms)
        length = max(length, _BERTH if has_berth else _FRAGMENT) + _LINESIDE * (name in self._beside)
        stretch = 4 if label else 1 if has_berth else 0.1
        return Link(ends, (Step(name, "a", "b", ""),), length, False, stretch)
