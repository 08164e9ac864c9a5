"""Finds, in the track graph alone, what a signal's aspect lets a train run over and what protects it.

The path is walked as a train would take it: over the points as they are detected. Whatever the
compiler had in mind for that aspect plays no part.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from bakter.site.graph import Port, Step
from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary


@dataclass
class Flank:
    """What lies behind one open leg of a path."""

    protections: list[tuple[str, str, str]] = field(default_factory=list)
    """The kind, name and state of each point or signal that keeps moves off it."""
    threat: str = ""
    """A signal that can send a move onto it."""
    missed: Literal | None = None
    """A point on the way there that could have turned the move aside."""


@dataclass
class Walk:
    signal: str
    aspect: str
    path: list[Step]
    sections: list[str]
    flanks: list[tuple[Step, Flank]]
    overlap: list[tuple[Step, bool]]
    """What an overrunning train can reach, and whether it has no other way."""
    is_block: bool
    open_point: str
    """A facing point that may lie either way. The path ends there."""

    @property
    def kind(self) -> str:
        return bits.parts(self.aspect)[0]

    @property
    def route(self) -> str:
        return bits.parts(self.aspect)[-1]


class Walker:
    def __init__(self, site: Site, vocabulary: Vocabulary, oracle: Oracle) -> None:
        self._site, self._graph, self._bits, self._oracle = site, site.graph, vocabulary, oracle

    def walks(self) -> Iterator[Walk]:
        for signal in self._site.route_signals:
            for aspect in self._bits.aspects(signal):
                kind, (path, open_point) = bits.kind_of(aspect), self._path(signal, aspect)
                sections = list(dict.fromkeys(self._graph.section_of(step.piece) for step in path))
                own = {step.piece for step in path}
                flanks = [
                    (step, self._flank(aspect, (step.piece, port), own))
                    for step in path
                    for port in self._graph.pieces[step.piece].ports
                    if port not in (step.entry, step.exit) and kind != "calling"
                ]
                is_block = self._site.signals[signal].kind == "block"
                overlaps = kind == "cleared" and not is_block
                overlap = list(self._overlap(path[-1], sections)) if overlaps else []
                yield Walk(signal, aspect, path, sections, flanks, overlap, is_block, open_point)

    def _is_not_astray(self, aspect: str, step: Step) -> bool:
        others = [p for p in self._graph.pieces[step.piece].positions if p != step.position]
        return all(self._oracle.evidently([on(aspect)], [off(bits.at(step.piece, p))]) for p in others)

    def _protects(self, aspect: str, point: str, position: str) -> bool:
        locks = map(on, self._bits.all("lock", "point", point, position))
        detected = self._oracle.evidently([on(aspect)], [on(bits.at(point, position))])
        return detected and self._oracle.implies([on(aspect)], locks)

    def _is_keyed(self, aspect: str, point: str, away: list[str]) -> bool:
        rest = self._site.rest_of(point)
        needs = (on(bits.at(point, rest)), off(bits.unlocked(point)))
        return rest in away and all(self._oracle.implies([on(aspect)], [need]) for need in needs)

    def _is_at_stop(self, aspect: str, signal: str) -> bool:
        others = (other for other in self._bits.aspects(signal) if other != aspect)
        return all(self._oracle.implies([on(aspect)], [off(other)]) for other in others)

    def _path(self, signal: str, aspect: str) -> tuple[list[Step], str]:
        path: list[Step] = []
        steps, shunting = self._graph.beyond(self._graph.posts[signal]), bits.kind_of(aspect) == "shunting"
        while steps:
            taken = [step for step in steps if len(steps) == 1 or self._is_not_astray(aspect, step)]
            step = (taken or steps)[0]
            if step in path:
                break
            path.append(step)
            if not taken:
                return path, step.piece
            ends = self._site.ends_routes(step) or (shunting and self._site.ends_shunting(step))
            steps = self._graph.after(step) if not ends else ()
        return path, ""

    def _overlap(self, last: Step, own: list[str]) -> Iterator[tuple[Step, bool]]:
        signal = self._site.signals.get(self._site.ends_routes(last) or "")
        # Beyond a fixed signal, a train could start back from any track that it can get to.
        is_fixed = bool(signal and signal.kind == "fixed")
        length = (
            sum(p.length for p in self._graph.pieces.values()) if is_fixed else self._site.practice.overlap
        )
        reach = [(last, length, True)] if length and signal and (is_fixed or signal.kind == "main") else []
        furthest: dict[Step, float] = {}
        while reach:
            before, metres, is_only_way = reach.pop()
            steps, section_of = self._graph.after(before), self._graph.section_of
            is_only_way &= len(steps) == 1
            # An overlap is made of whole sections.
            for step in (s for s in steps if metres > 0 or section_of(s.piece) == section_of(before.piece)):
                if metres <= furthest.get(step, -math.inf) or (is_fixed and not self._site.may_run(step)):
                    continue
                if step not in furthest and section_of(step.piece) not in own:
                    yield step, is_only_way
                furthest[step] = metres
                reach.append((step, metres - self._graph.pieces[step.piece].length, is_only_way))

    def _flank(self, aspect: str, leg: Port, own: set[str]) -> Flank:
        graph, site, flank = self._graph, self._site, Flank()
        outward, seen = [leg], {leg}
        while outward:
            port = graph.joints.get(outward.pop())
            if port is None or port in seen:
                continue
            seen.add(port)
            piece, signal, steps = port[0], graph.signal_at(port) or "", graph.entering(port)
            away = (
                [] if piece in own else sorted({*graph.pieces[piece].positions} - {s.position for s in steps})
            )
            if position := next((p for p in away if self._protects(aspect, piece, p)), ""):
                flank.protections.append(("point", piece, position))
                continue
            if away and piece in site.key_points and self._is_keyed(aspect, piece, away):
                continue
            if away and piece in site.remote_points:
                flank.missed = flank.missed or off(bits.at(piece, away[0]))
            if guard := site.route_signals.get(signal):
                if not self._is_at_stop(aspect, signal):
                    flank.threat = signal
                    break
                flank.protections.append(("signal", signal, "stop"))
            # Trains pass a shunt signal that is at stop, and a spring leads every move from its toe one way.
            if piece not in own and not (guard and guard.kind != "shunt"):
                sprung = piece in site.points and site.points[piece].worked == "spring"
                outward += [(piece, s.exit) for s in steps if not sprung or site.may_run(s.reversed())]
        return flank
