"""Where everything lies: the `draw` keys, with their gaps filled, turned into a line for each leg."""

import math

from bakter.site.drawing.automatic import lay_out
from bakter.site.drawing.shapes import Line, halves, heading, length, unit, widest_stretch
from bakter.site.graph import Port
from bakter.site.model import Site
from bakter.site.spec import Spot

UNIT = 30
"""Pixels to one unit of the `draw` keys."""
_BRANCHES = ("diverging", "a2", "b2")


def pixels(spot: Spot) -> complex:
    return complex(*spot) * UNIT


class Geometry:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._graph = graph = site.graph
        self.lines = _given_lines(site)
        """A track's line from its port a to its port b. For any other piece, its centre alone."""
        missing = {name: piece for name, piece in graph.pieces.items() if name not in self.lines}
        self.automatic = not self.lines or any(
            one in missing and other in missing for (one, _), (other, _) in graph.joints.items()
        )
        """Too little was drawn to build on, so every `draw` key is ignored."""
        self.continued: dict[str, Line] = {}
        """For a track that breaks off, the part that ends at its port b. `lines` has the other part."""
        self.legs: dict[Port, Line]
        """From the middle of each piece out to each of its ports."""
        self.bridges: list[complex] = []
        """Where an automatic layout has had to lead one track over another."""
        if self.automatic:
            self.lines, self.legs, self.bridges = lay_out(site)
            return
        self.continued = {
            name: [pixels(spot) for spot in track.draw_continued]
            for name, track in site.tracks.items()
            if track.draw and track.draw_continued
        }
        self.lines |= {name: self._fill_gap(name) for name in missing}
        ports = ((name, port) for name, piece in graph.pieces.items() for port in piece.ports)
        self.legs = {port: self._leg(port) for port in ports}

    def middle(self, piece: str) -> complex:
        """The spot on the piece that has the most room for a label."""
        line = self.longest_part(piece)
        return line[0] if len(line) == 1 else sum(widest_stretch(line)) / 2

    def longest_part(self, piece: str) -> Line:
        return max(self.lines[piece], self.continued.get(piece, ()), key=length)

    def given(self, spot: Spot | None) -> list[complex]:
        """The spot of a `draw` key, if there is one and such keys count."""
        return [pixels(spot)] if spot and not self.automatic else []

    def leaving(self, port: Port) -> tuple[complex, complex]:
        """Where the port lies, and the direction of a train that leaves by it."""
        return self.legs[port][-1], heading(self.legs[port])

    def _anchor(self, port: Port) -> complex:
        return self._part(port)[0 if port[1] == "a" else -1]

    def _part(self, port: Port) -> Line:
        piece, leg = port
        return self.continued[piece] if leg == "b" and piece in self.continued else self.lines[piece]

    def _fill_gap(self, name: str) -> Line:
        ports = self._graph.pieces[name].ports
        beside = {port: joint for port in ports if (joint := self._graph.joints.get((name, port)))}
        anchors = {port: self._anchor(joint) for port, joint in beside.items()}
        if name not in self._site.tracks:
            through = [anchor for port, anchor in anchors.items() if port not in _BRANCHES]
            return [sum(through) / len(through)]
        if len(beside) == 1:
            ((port, joint),) = beside.items()
            away = self._away_from(joint)
            loose = "b" if port == "a" else "a"
            anchors[loose] = anchors[port] + away * 4 * UNIT
        # A point needs room for its leg.
        room = unit(anchors["b"] - anchors["a"]) * min(UNIT, abs(anchors["b"] - anchors["a"]) / 3)
        at_point = {port for port, (piece, _) in beside.items() if piece not in self._site.tracks}
        return [anchors["a"] + room * ("a" in at_point), anchors["b"] - room * ("b" in at_point)]

    def _away_from(self, port: Port) -> complex:
        piece, leg = port
        line = self._part(port)
        if len(line) > 1:
            return heading(line[::-1] if leg == "a" else line)
        behind = self._graph.joints[piece, self._graph.entering(port)[0].exit]
        through = unit(line[0] - self._anchor(behind)) if behind[0] in self.lines else 1
        return through * unit(1 + 1j) if leg in _BRANCHES else through

    def _leg(self, port: Port) -> Line:
        name, leg = port
        is_track = name in self._site.tracks
        own = halves(self.lines[name])[leg == "b"][::-1] if is_track else list(self.lines[name])
        if name in self.continued:
            own = list(self._part(port))[:: 1 if leg == "b" else -1]
        joint = self._graph.joints.get(port)
        if joint is None or (is_track and joint[0] not in self._site.tracks):
            return own
        link = self._link(port, joint)
        if joint[0] not in self._site.tracks or is_track:
            link = halves(link)[0]
        return [*own, *(spot for spot in link[1:] if abs(spot - own[-1]) > 1e-6)] if is_track else link

    def _link(self, one: Port, other: Port) -> Line:
        """A branch leaves at 45 degrees, and then runs level."""
        start, end = self._anchor(one), self._anchor(other)
        across, down = (end - start).real, (end - start).imag
        if (one[1] in _BRANCHES) == (other[1] in _BRANCHES) or not 0 < abs(down) < abs(across):
            return [start, end]
        slope = complex(math.copysign(down, across), down)
        return [start, start + slope if one[1] in _BRANCHES else end - slope, end]


def _given_lines(site: Site) -> dict[str, Line]:
    lines: dict[str, Line] = {
        name: [pixels(spot) for spot in track.draw] for name, track in site.tracks.items() if track.draw
    }
    lines |= {name: [pixels(point.draw)] for name, point in site.points.items() if point.draw}
    lines |= {name: [pixels(diamond.draw)] for name, diamond in site.diamonds.items() if diamond.draw}
    return lines
