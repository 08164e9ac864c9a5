"""What safe means, worked out from the track graph alone.

For each bit that can clear a signal, the path is walked as a train would take it: over the points as
they are detected. Whatever the compiler had in mind for that bit plays no part.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import NamedTuple

from bakter.site.graph import Port, Step
from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.proof.induction import guards
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.rules import Rule

DETECTED = "a signal shows proceed only over points that are detected in position"
LOCKED = "a signal shows proceed or call-on only over a locked path"
CLEAR = "a signal shows proceed only over clear sections"
FLANK = "a signal shows proceed only with its flank protected"
CROSSINGS = "a signal shows proceed only over closed crossings"
HOLDS = "a signal stays at stop while it is held, or its path is closed"
APART = "no two cleared paths meet, cross or oppose each other"
STILL = "no point is ordered to move while it is occupied, locked or held"


class Finding(NamedTuple):
    invariant: str
    holds: bool
    text: str
    """What can happen if it does not hold."""
    elements: tuple[str, ...]


class Invariants:
    def __init__(self, site: Site, vocabulary: Vocabulary, oracle: Oracle) -> None:
        self._site, self._graph, self._bits, self._oracle = site, site.graph, vocabulary, oracle

    def of_states(self) -> Iterator[Finding]:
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

    def of_rules(self, rules: Iterable[Rule]) -> Iterator[Finding]:
        for rule in rules:
            for kind, point, *position in map(bits.parts, sorted(rule.sets)):
                if kind == "driving":
                    yield from self._throw(guards(rule), point, position[0])

    def _throw(self, given: list[Literal], point: str, position: str) -> Iterator[Finding]:
        needs = [
            ("under a train", [on(bits.clear(self._graph.section_of(point)))]),
            ("while it is held", [off(bits.held("lock", point))]),
        ]
        for lock in self._bits.all("lock", "point", point):
            if bits.parts(lock)[3] != position:
                needs.append(("while a route locks it", [off(lock)]))
        if watched := self._site.points[point].look_when_occupied:
            unseen = [on(bits.clear(self._graph.section_of(watched))), on(bits.looked(point))]
            needs.append((f"with {watched} occupied and nobody looking", unseen))
        for when, any_of in needs:
            text = f"{point} can be thrown {position} {when}"
            yield Finding(STILL, self._oracle.implies(given, any_of), text, (point,))

    def _path(self, signal: str, aspect: str) -> list[Step]:
        """It ends early at a facing point whose position is open, which `_over` then reports."""
        path: list[Step] = []
        steps = self._graph.beyond(self._graph.posts[signal])
        while steps:
            taken = [step for step in steps if len(steps) == 1 or self._is_not_astray(aspect, step)]
            step = (taken or steps)[0]
            if step in path:
                break
            path.append(step)
            steps = self._graph.after(step) if taken and not self._site.ends_routes(step) else ()
        return path

    def _is_not_astray(self, aspect: str, step: Step) -> bool:
        others = [p for p in self._graph.pieces[step.piece].positions if p != step.position]
        return all(self._oracle.evidently([on(aspect)], [off(bits.at(step.piece, p))]) for p in others)

    def _over(self, signal: str, aspect: str, path: list[Step]) -> Iterator[Finding]:
        site, proceed = self._site, bits.parts(aspect)[0] == "cleared"

        def finding(invariant: str, holds: bool, element: str, state: str) -> Finding:
            text = f"{signal} can show {'proceed' if proceed else 'call-on'} while {element} {state}"
            return Finding(invariant, holds, text, (signal, element))

        def must(*any_of: Literal) -> bool:
            return self._oracle.implies([on(aspect)], any_of)

        yield finding(HOLDS, must(off(bits.held("stop", signal))), signal, "is held")
        for step in path:
            piece, section = step.piece, self._graph.section_of(step.piece)
            yield finding(
                LOCKED, must(*map(on, self._bits.all("lock", "section", section))), section, "is free"
            )
            yield finding(HOLDS, must(off(bits.held("closed", section))), section, "is closed")
            if piece in site.remote_points:
                yield finding(LOCKED, self._is_locked(aspect, piece, step.position), piece, "is not locked")
            if site.needs_detection(step):
                lies = (
                    must(on(bits.at(piece, step.position))) if proceed else self._is_not_astray(aspect, step)
                )
                yield finding(DETECTED, lies, piece, f"is not detected {step.position}")
            if not proceed:
                continue
            yield finding(CLEAR, must(on(bits.clear(section))), section, "is not clear")
            for crossing in site.crossings_over.get(piece, ()):
                if site.crossings[crossing].worked == "route":
                    closed = must(on(bits.protected(crossing))) and must(on(bits.demanded(crossing)))
                    yield finding(CROSSINGS, closed, crossing, "is not closed")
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
            if signal is not None and signal in site.route_signals:
                if not self._is_at_stop(aspect, signal):
                    return signal
            elif piece not in own:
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
