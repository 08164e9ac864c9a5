"""The distance axis, from the track graph alone.

Every piece gets a place on one scale of metres, by walking the track from the first edge of the site. The
scale is cut into bands, so that a branch, or a tramway's second terminus, is not drawn over the rest.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

from bakter.names import place_of, short
from bakter.site.geography import neighbours_by_edge
from bakter.site.graph import Port
from bakter.site.model import Site
from bakter.v1.history_pb2 import GraphBand, GraphMark, GraphStroke
from bakter.v1.text_pb2 import Text

_SAME_END = {"railway": 1500.0, "tramway": 40.0}
"""Edges that lie within this many metres of each other share a mark."""
_Mark = tuple[float, Text, list[str]]
"""Its metres, its name, and the tracks that are drawn at it."""


class Spot(NamedTuple):
    band: int
    metres: float


class Axis:
    def __init__(self, site: Site) -> None:
        self._site, self._graph = site, site.graph
        used = {name: track for name, track in site.tracks.items() if not track.no_routes}
        self._edges = [name for name, track in used.items() if track.is_edge]
        self._near = _SAME_END[site.spec.kind]
        self._ports: dict[Port, float] = {}
        groups = self._groups(
            [part for piece in (*self._edges, *site.graph.pieces) if (part := self._walk(piece))]
        )
        self._band = {piece: number for number, (_, pieces) in enumerate(groups) for piece in pieces}
        self._joins = {
            (self._band[one[0]], self._band[other[0]]): one
            for one, other in site.graph.joints.items()
            if self._band[one[0]] != self._band[other[0]]
        }
        self._marked: dict[str, float] = {}
        """Where a train is drawn when it calls at the track, or crosses the site's edge on it."""
        self.bands = [GraphBand(name=name, marks=self._marks(pieces)) for name, pieces in groups]

    def at(self, track: str) -> Spot | None:
        """None for a name that the site file no longer has."""
        if track not in self._band:
            return None
        return self._spot(track, self._marked.get(track, self._middle(track)))

    def within(self, section: str, signal: str = "") -> Spot | None:
        """At the signal if that stands in the section, or else in its middle."""
        pieces, post = self._site.sections.get(section, ()), self._graph.posts.get(signal)
        if marked := [piece for piece in pieces if piece in self._marked and piece not in self._edges]:
            return self.at(marked[0])
        if post and post[0] in pieces:
            return self._spot(post[0], self._ports[post])
        return self._spot(pieces[0], fmean(map(self._middle, pieces))) if pieces else None

    def between(self, left: str, entered: str) -> Spot | None:
        """The joint of two sections."""
        for piece in self._site.sections.get(entered, ()):
            for port in self._graph.pieces[piece].ports:
                joined = self._graph.joints.get((piece, port))
                if joined and self._graph.section_of(joined[0]) == left:
                    return self._spot(piece, self._ports[piece, port])
        return self.within(entered)

    def strokes(self, points: Sequence[tuple[float, Spot | None]]) -> list[GraphStroke]:
        """A line that changes band is cut where the two are joined."""
        known = [(time, spot) for time, spot in points if spot and time]
        strokes = [
            GraphStroke(band=spot.band, times=[time], metres=[spot.metres]) for time, spot in known[:1]
        ]
        for (before, one), (time, other) in pairwise(known):
            if one.band != other.band:
                following = GraphStroke(band=other.band)
                if joint := self._joins.get((one.band, other.band)):
                    ends = [
                        self._spot(port[0], self._ports[port]) for port in (joint, self._graph.joints[joint])
                    ]
                    gone, left = abs(ends[0].metres - one.metres), abs(other.metres - ends[1].metres)
                    for stroke, end in zip((strokes[-1], following), ends, strict=True):
                        stroke.times.append(before + (time - before) * gone / (gone + left or 1))
                        stroke.metres.append(end.metres)
                strokes.append(following)
            strokes[-1].times.append(time)
            strokes[-1].metres.append(other.metres)
        return [stroke for stroke in strokes if len(stroke.times) > 1]

    def _spot(self, piece: str, metres: float) -> Spot:
        marks = self.bands[self._band[piece]].marks
        return Spot(self._band[piece], round(min(max(metres, marks[0].metres), marks[-1].metres), 1))

    def _middle(self, piece: str) -> float:
        return fmean(self._ports[piece, port] for port in self._graph.pieces[piece].ports)

    def _outer(self, edge: str) -> float:
        return self._ports[edge, self._graph.step_in_from_end(edge).entry]

    def _walk(self, first: str) -> list[str]:
        """Places all that is joined to the piece. What can be reached without reversing goes first."""
        graph, placed = self._graph, []
        port = graph.step_in_from_end(first).entry if first in self._edges else graph.pieces[first].ports[0]
        frontier = [(0, 0.0, (first, port), 0.0, 1)]
        while frontier:
            turns, walked, (name, entry), metres, way = heapq.heappop(frontier)
            if (name, entry) in self._ports:
                continue
            piece = graph.pieces[name]
            placed.append(name)
            side = entry[0] if entry[0] in "ab" else entry == "toe"
            for port in piece.ports:
                beside = side == (port[0] if port[0] in "ab" else port == "toe")
                self._ports[name, port] = at = metres if beside else metres + way * piece.length
                if joined := graph.joints.get((name, port)):
                    onward = (turns + beside, walked + piece.length, joined, at, -way if beside else way)
                    heapq.heappush(frontier, onward)
        return placed

    def _groups(self, parts: list[list[str]]) -> list[tuple[str, list[str]]]:
        if not self._site.is_railway:
            places = defaultdict(list)
            for piece in self._graph.pieces:
                places[place_of(piece)].append(piece)
            return [(self._place_name(place), pieces) for place, pieces in places.items()]
        groups = []
        for pieces in parts:
            metres = [
                self._ports[piece, port] for piece in pieces for port in self._graph.pieces[piece].ports
            ]
            branches: dict[str, list[str]] = defaultdict(list)
            for edge in filter(pieces.__contains__, self._edges):
                if min(metres) + self._near < self._outer(edge) < max(metres) - self._near:
                    branches[self._edge_name(edge).en] += self._plain_track_from(edge)
            apart = {piece for branch in branches.values() for piece in branch}
            groups += [("", [piece for piece in pieces if piece not in apart])]
            groups += [("", branch) for branch in branches.values()]
        return groups

    def _plain_track_from(self, edge: str) -> list[str]:
        steps = [self._graph.step_in_from_end(edge)]
        while (ahead := self._graph.after(steps[-1])) and ahead[0].piece in self._site.tracks:
            steps.append(ahead[0])
        return [step.piece for step in steps]

    def _marks(self, pieces: list[str]) -> list[GraphMark]:
        marks: list[GraphMark] = []
        for metres, name, tracks in sorted(
            [*self._ends(pieces), *self._stops(pieces)], key=lambda mark: mark[0]
        ):
            # Tracks side by side each need a row.
            marks.append(
                GraphMark(metres=round(max([metres, *(m.metres + 1 for m in marks[-1:])]), 1), name=name)
            )
            self._marked |= dict.fromkeys(tracks, marks[-1].metres)
        if len(marks) < 2:
            ends = [self._ports[piece, port] for piece in pieces for port in self._graph.pieces[piece].ports]
            marks = [GraphMark(metres=min(ends) - 1), *marks, GraphMark(metres=max(ends) + 1)]
        return marks

    def _ends(self, pieces: list[str]) -> list[_Mark]:
        together: list[list[str]] = []
        for edge in sorted(filter(pieces.__contains__, self._edges), key=self._outer):
            last = together[-1][0] if together else ""
            is_near = last and self._outer(edge) - self._outer(last) <= self._near
            if not (is_near or (last and self._edge_name(edge) == self._edge_name(last))):
                together.append([])
            together[-1].append(edge)
        found: list[_Mark] = []
        for edges in together:
            names = [self._edge_name(edge) for edge in edges]
            en, hu = (
                ", ".join(dict.fromkeys(getattr(name, code) for name in names)) for code in ("en", "hu")
            )
            outermost = max if found else min
            found.append((outermost(map(self._outer, edges)), Text(en=en, hu=hu), edges))
        band, lone = self._band[pieces[0]], len(found) == 1
        for (own, _), port in self._joins.items():
            # A branch, or a place that is left for another, ends where it is joined.
            if own == band and band and lone:
                name = self._place_name(place_of(self._graph.joints[port][0]))
                found.append((self._ports[port], Text(en=name, hu=name), []))
        return found

    def _stops(self, pieces: list[str]) -> list[_Mark]:
        site = self._site
        tracks = [piece for piece in pieces if piece in site.tracks and piece not in self._edges]
        if not site.is_railway:
            platforms = [track for track in tracks if site.tracks[track].platform]
            return [
                (self._middle(t), Text(en=f"Track {short(t)}", hu=f"{short(t)}. vágány"), [t])
                for t in platforms
            ]
        found = []
        branch = not any(piece in site.points for piece in pieces)
        for place in () if branch and self._band[pieces[0]] else site.places:
            own = [track for track in tracks if place_of(track) == place]
            stops = [track for track in own if site.tracks[track].platform or track in site.station_tracks]
            if own:
                name = self._place_name(place)
                found.append((median(map(self._middle, stops or own)), Text(en=name, hu=name), stops))
        return found

    def _place_name(self, place: str) -> str:
        return (self._site.places[place].name if place in self._site.places else "") or place

    def _edge_name(self, edge: str) -> Text:
        site, label = self._site, self._site.tracks[edge].label
        if key := neighbours_by_edge(site).get(edge):
            name = site.spec.geography.neighbours[key].name
        elif label and edge not in site.places:
            return Text(en=label.en, hu=label.hu)
        else:
            name = self._place_name(short(edge))
        return Text(en=name, hu=name)
