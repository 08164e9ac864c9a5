"""What safe means, worked out from the track graph alone.

For each bit that can clear a signal, the path is walked as a train would take it: over the points as
they are detected. Whatever the compiler had in mind for that bit plays no part.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from bakter.site.graph import Port, Step
from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.proof.findings import (
    APART,
    CLEAR,
    CROSSINGS,
    DETECTED,
    DIRECTION,
    FLANK,
    HOLDS,
    LOCKED,
    OVERLAP,
    SECURED,
    Finding,
)
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary


class Invariants:
    def __init__(self, site: Site, vocabulary: Vocabulary, oracle: Oracle) -> None:
        self._site, self._graph, self._bits, self._oracle = site, site.graph, vocabulary, oracle

    def of_signals(self) -> Iterator[Finding]:
        users: dict[str, list[str]] = defaultdict(list)
        for signal in self._site.route_signals:
            for aspect in self._bits.aspects(signal):
                path = self._path(signal, aspect)
                yield from self._over(signal, aspect, path)
                for section in dict.fromkeys(self._graph.section_of(step.piece) for step in path):
                    users[section].append(aspect)
        pairs = {pair: section for section, aspects in users.items() for pair in combinations(aspects, 2)}
        for pair, section in pairs.items():
            one, other = (bits.parts(aspect)[1] for aspect in pair)
            text = f"{one} and {other} can both let a train onto {section}"
            yield Finding(APART, self._oracle.implies(map(on, pair), ()), text, (one, other, section))

    def _path(self, signal: str, aspect: str) -> list[Step]:
        """It ends early at a facing point whose position is open, which `_over` then reports."""
        path: list[Step] = []
        steps, shunting = self._graph.beyond(self._graph.posts[signal]), bits.parts(aspect)[0] == "shunting"
        while steps:
            taken = [step for step in steps if len(steps) == 1 or self._is_not_astray(aspect, step)]
            step = (taken or steps)[0]
            if step in path:
                break
            path.append(step)
            ends = self._site.ends_routes(step) or (shunting and self._site.ends_shunting(step))
            steps = self._graph.after(step) if taken and not ends else ()
        return path

    def _is_not_astray(self, aspect: str, step: Step) -> bool:
        others = [p for p in self._graph.pieces[step.piece].positions if p != step.position]
        return all(self._oracle.evidently([on(aspect)], [off(bits.at(step.piece, p))]) for p in others)

    def _over(self, signal: str, aspect: str, path: list[Step]) -> Iterator[Finding]:
        site, kind = self._site, bits.parts(aspect)[0]
        proceed, is_block = kind != "calling", site.signals[signal].kind == "block"
        sections = list(dict.fromkeys(self._graph.section_of(step.piece) for step in path))

        def finding(invariant: str, holds: bool, element: str, state: str) -> Finding:
            text = f"{signal} can show {'proceed' if proceed else 'call-on'} while {element} {state}"
            return Finding(invariant, holds, text, (signal, element))

        def must(*any_of: Literal) -> bool:
            return self._oracle.implies([on(aspect)], any_of)

        yield finding(HOLDS, must(off(bits.held("stop", signal))), signal, "is held")
        line, way = site.line_reached_by(path)
        if line:
            yield finding(DIRECTION, must(on(bits.direction(line, way))), line, f"is not set {way}")
            yield finding(HOLDS, must(off(bits.held("block", line))), line, "has its block stopped")
            yield finding(
                DIRECTION, not proceed or must(on(bits.blocking(line))), line, "has no working block"
            )
        if line and not is_block:
            yield finding(LOCKED, must(*map(on, self._bits.all("lock", "line", line, way))), line, "can turn")
            yield finding(HOLDS, must(off(bits.held("barred", line))), line, "is closed")
        for section in sections:
            # The direction is all the locking that plain line needs.
            locked = is_block or must(*map(on, self._bits.all("lock", "section", section, "")))
            yield finding(LOCKED, locked, section, "is free")
            for hold in ("closed", "unproven"):
                yield finding(HOLDS, must(off(bits.held(hold, section))), section, f"is {hold}")
            closes_up = kind == "shunting" and section == sections[-1] != sections[0]
            if proceed and not closes_up:
                yield finding(CLEAR, must(on(bits.clear(section))), section, "is not clear")
        if kind == "cleared" and not is_block:
            for step, is_only_way in self._overlap(path[-1], sections):
                section = self._graph.section_of(step.piece)
                locked = must(*map(on, self._bits.all("lock", "section", section, "overlap")))
                yield finding(OVERLAP, locked and must(on(bits.clear(section))), section, "is not kept clear")
                if is_only_way and step.piece in site.remote_points:
                    lies = self._protects(aspect, step.piece, step.position)
                    yield finding(OVERLAP, lies, step.piece, f"is not locked {step.position}")
        for step in path:
            piece = step.piece
            if piece in site.remote_points:
                yield finding(LOCKED, self._is_locked(aspect, piece, step.position), piece, "is not locked")
            if site.needs_detection(step):
                lies = (
                    must(on(bits.at(piece, step.position))) if proceed else self._is_not_astray(aspect, step)
                )
                yield finding(DETECTED, lies, piece, f"is not detected {step.position}")
                if site.is_railway and not proceed:
                    secured = must(on(bits.at(piece, step.position)), on(bits.clamped(piece, step.position)))
                    yield finding(SECURED, secured, piece, "is neither detected nor clamped")
            if not proceed:
                continue
            for crossing in site.crossings_over.get(piece, ()):
                if site.crossings[crossing].worked == "route":
                    closed = must(on(bits.protected(crossing))) and must(on(bits.demanded(crossing)))
                    yield finding(CROSSINGS, closed, crossing, "is not closed")
                elif site.crossings[crossing].worked == "train":
                    yield finding(CROSSINGS, must(on(bits.fit(crossing))), crossing, "has failed")
            for port in self._graph.pieces[piece].ports:
                if port not in (step.entry, step.exit):
                    threat = self._threat(aspect, (piece, port), {own.piece for own in path})
                    yield finding(
                        FLANK, threat is None, threat or piece, f"lets a move onto the side of {piece}"
                    )
        for point, position in site.signals[signal].flank.items() if proceed else ():
            yield finding(FLANK, self._protects(aspect, point, position), point, f"is not locked {position}")
        for other in site.signals[signal].excludes:
            yield finding(FLANK, self._is_at_stop(aspect, other), other, "is not at stop")

    def _overlap(self, last: Step, own: list[str]) -> Iterator[tuple[Step, bool]]:
        """What a train can reach that overruns a main signal, and whether it has no other way."""
        signal = self._site.signals.get(self._site.ends_routes(last) or "")
        reach = [(last, self._site.practice.overlap, True)] if signal and signal.kind == "main" else []
        while reach:
            before, metres, is_only_way = reach.pop()
            steps = self._graph.after(before) if metres > 0 else ()
            for step in steps:
                if self._graph.section_of(step.piece) not in own:
                    yield step, is_only_way and len(steps) == 1
                reach.append(
                    (step, metres - self._graph.pieces[step.piece].length, is_only_way and len(steps) == 1)
                )

    def _threat(self, aspect: str, leg: Port, own: set[str]) -> str | None:
        """A signal that can send a move onto the leg, with no point turning it away."""
        graph, site = self._graph, self._site
        outward, seen = [leg], {leg}
        while outward:
            port = graph.joints.get(outward.pop())
            if port is None or port in seen:
                continue
            seen.add(port)
            piece, signal, steps = port[0], graph.signal_at(port), graph.entering(port)
            away = set(graph.pieces[piece].positions) - {step.position for step in steps}
            if piece not in own and any(self._protects(aspect, piece, position) for position in away):
                continue
            guard = site.route_signals.get(signal or "")
            if signal and guard and not self._is_at_stop(aspect, signal):
                return signal
            # Trains pass a shunt signal that is at stop.
            if piece not in own and not (guard and guard.kind != "shunt"):
                # A spring leads every move from its toe the one way.
                sprung = piece in site.points and site.points[piece].worked == "spring"
                outward += [
                    (piece, step.exit) for step in steps if not sprung or site.may_run(step.reversed())
                ]
        return None

    def _protects(self, aspect: str, point: str, position: str) -> bool:
        detected = self._oracle.evidently([on(aspect)], [on(bits.at(point, position))])
        return detected and self._is_locked(aspect, point, position)

    def _is_locked(self, aspect: str, point: str, position: str) -> bool:
        return self._oracle.implies([on(aspect)], map(on, self._bits.all("lock", "point", point, position)))

    def _is_at_stop(self, aspect: str, signal: str) -> bool:
        others = (other for other in self._bits.aspects(signal) if other != aspect)
        return all(self._oracle.implies([on(aspect)], [off(other)]) for other in others)
