"""What must hold in every settled state in which a signal shows anything but stop."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from bakter.site.graph import Step
from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.proof import findings as must
from bakter_interlocking.proof.findings import Finding, negated
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.proof.walking import Walk


def apart(walks: Sequence[Walk], oracle: Oracle) -> Iterator[Finding]:
    users: dict[str, list[str]] = defaultdict(list)
    for walk in walks:
        for section in walk.sections:
            users[section].append(walk.aspect)
    pairs = {pair: section for section, aspects in users.items() for pair in combinations(aspects, 2)}
    for pair, section in pairs.items():
        one, other = (bits.parts(aspect)[1] for aspect in pair)
        text, both = f"{one} and {other} can both let a train onto {section}", tuple(map(on, pair))
        holds = oracle.implies(both, ())
        yield Finding(must.APART, holds, text, (one, other, section), both, (f"signal {other}", "stop"))


class Aspect:
    def __init__(self, site: Site, vocabulary: Vocabulary, oracle: Oracle, walk: Walk) -> None:
        self._site, self._bits, self._oracle, self._walk = site, vocabulary, oracle, walk
        self._shown, self._proceed = on(walk.aspect), walk.kind != "calling"

    def findings(self) -> Iterator[Finding]:
        walk = self._walk
        if point := walk.open_point:
            undetected = (off(bits.at(point, each)) for each in self._site.graph.pieces[point].positions)
            invariant = must.DETECTED if self._proceed else must.CALL_ON
            yield self._finding(invariant, False, point, "may lie either way", *undetected)
            return
        yield from self._holds()
        yield from self._line()
        for section in walk.sections:
            yield from self._section(section)
        for step in walk.path:
            yield from self._point(step)
            yield from self._crossings(step)
        for crossing in self._site.signals[walk.signal].closes if self._proceed else ():
            yield self._needs(must.CROSSINGS, crossing, "is not closed", on(bits.protected(crossing)))
        yield from self._flanks()
        for step, is_only_way in walk.overlap:
            section = self._site.graph.section_of(step.piece)
            yield self._needs(must.OVERLAP, section, "is not clear", on(bits.clear(section)))
            yield self._needs(must.OVERLAP, section, "is free", *self._locks("section", section, "overlap"))
            if is_only_way and step.piece in self._site.remote_points:
                yield from self._set_and_locked(must.OVERLAP, step.piece, step.position)

    def _holds(self) -> Iterator[Finding]:
        signal, route = self._walk.signal, self._walk.route
        yield self._needs(must.HOLDS, signal, "is held", off(bits.held("stop", signal)))
        yield self._needs(must.HOLDS, signal, "is dark", on(bits.lit(signal)))
        if place := self._site.equipment_of(signal):
            yield self._needs(must.HOLDS, place, "is out of work", on(bits.working(place)))
        if self._walk.is_block:
            yield self._needs(must.HOLDS, signal, "is put back", off(bits.put_back(signal)))
            return
        for releasing in (bits.cancelling, bits.forcing, bits.forced):
            yield self._needs(must.HOLDS, route, "is being released", off(releasing(route)))
        yield self._needs(must.FOLLOWED, route, "counts as never shown to a driver", on(bits.shown(route)))

    def _line(self) -> Iterator[Finding]:
        line, way = self._site.line_reached_by(self._walk.path)
        if not line:
            return
        yield self._needs(must.DIRECTION, line, f"is not set {way}", on(bits.direction(line, way)))
        yield self._needs(must.HOLDS, line, "has its block stopped", off(bits.held("block", line)))
        if self._proceed:
            yield self._needs(must.DIRECTION, line, "has no working block", on(bits.blocking(line)))
        if not self._walk.is_block:
            yield self._needs(must.LOCKED, line, "can turn", *self._locks("line", line, way))
            yield self._needs(must.HOLDS, line, "is closed", off(bits.held("barred", line)))

    def _section(self, section: str) -> Iterator[Finding]:
        walk = self._walk
        closes_up = walk.kind == "shunting" and section == walk.sections[-1] != walk.sections[0]
        # The direction is all the locking that plain line needs.
        if not self._walk.is_block:
            invariant = must.CLOSES_UP if closes_up else must.LOCKED
            yield self._needs(invariant, section, "is free", *self._locks("section", section, ""))
        for hold in ("closed", "unproven"):
            yield self._needs(must.HOLDS, section, f"is {hold}", off(bits.held(hold, section)))
        if self._proceed and not closes_up:
            yield self._needs(must.CLEAR, section, "is not clear", on(bits.clear(section)))

    def _point(self, step: Step) -> Iterator[Finding]:
        site, point, position = self._site, step.piece, step.position
        if point in site.remote_points:
            yield self._needs(must.LOCKED, point, "is not locked", *self._locks("point", point, position))
        if point in site.key_points:
            yield self._needs(must.LOCKED, point, "is unlocked", off(bits.unlocked(point)))
        if not site.needs_detection(step):
            section = site.graph.section_of(point)
            if point in site.points:
                yield self._needs(must.TRAILED, point, "is free", *self._locks("section", section, ""))
        elif self._proceed:
            yield self._needs(
                must.DETECTED, point, f"is not detected {position}", on(bits.at(point, position))
            )
        else:
            for other in site.graph.pieces[point].positions:
                if other != position:
                    yield self._needs(must.CALL_ON, point, f"lies {other}", off(bits.at(point, other)))
            if site.is_railway:
                secured = (on(kind(point, position)) for kind in (bits.at, bits.clamped))
                yield self._needs(must.CALL_ON, point, "is neither detected nor clamped", *secured)

    def _crossings(self, step: Step) -> Iterator[Finding]:
        for crossing in self._site.crossings_over.get(step.piece, ()) if self._proceed else ():
            worked = self._site.crossings[crossing].worked
            if worked == "route":
                for closed in (bits.protected, bits.demanded):
                    yield self._needs(must.CROSSINGS, crossing, "is not closed", on(closed(crossing)))
            elif worked == "train":
                yield self._needs(must.CROSSINGS, crossing, "has failed", on(bits.fit(crossing)))

    def _flanks(self) -> Iterator[Finding]:
        spec = self._site.signals[self._walk.signal]
        for step, flank in self._walk.flanks:
            state = f"lets a move onto the side of {step.piece}"
            bad = [flank.missed] if flank.missed else [on(a) for a in self._bits.aspects(flank.threat)[:1]]
            yield self._finding(must.FLANK, not flank.threat, flank.threat or step.piece, state, *bad)
        path = [step.piece for step in self._walk.path] if self._proceed else []
        for derailer in (name for piece in path for name in self._site.dependents_of(piece)):
            if derailer not in path:
                yield self._needs(must.FLANK, derailer, "is not on", on(bits.at(derailer, "on")))
        for point, position in spec.flank.items() if self._proceed else ():
            yield from self._set_and_locked(must.FLANK, point, position)
        for signal in spec.excludes:
            for other in self._bits.aspects(signal):
                yield self._needs(must.FLANK, signal, "is not at stop", off(other))

    def _set_and_locked(self, invariant: str, point: str, position: str) -> Iterator[Finding]:
        yield self._needs(invariant, point, f"is not detected {position}", on(bits.at(point, position)))
        yield self._needs(invariant, point, "is not locked", *self._locks("point", point, position))

    def _locks(self, *beginning: str) -> Iterator[Literal]:
        return map(on, self._bits.all("lock", *beginning))

    def _needs(self, invariant: str, element: str, state: str, *any_of: Literal) -> Finding:
        holds = self._oracle.implies([self._shown], any_of)
        return self._finding(invariant, holds, element, state, *(() if holds else negated(any_of)))

    def _finding(self, invariant: str, holds: bool, element: str, state: str, *bad: Literal) -> Finding:
        signal = self._walk.signal
        text = f"{signal} can show {'proceed' if self._proceed else 'call-on'} while {element} {state}"
        expect = (f"signal {signal}", "not proceed not call-on")
        return Finding(invariant, holds, text, (signal, element), (self._shown, *bad), expect)
