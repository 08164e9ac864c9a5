"""What a rule must have made sure of before it throws a point, turns a line or opens a crossing."""

from collections.abc import Iterable, Iterator

from bakter.site.lines import opposite
from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof import findings as must
from bakter_interlocking.proof.findings import Finding, Guards, negated
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.rules import Rule

Needs = Iterator[tuple[str, list[Literal]]]
"""When it would be unsafe, and what rules that out: any one of these."""


class Movements:
    def __init__(self, site: Site, vocabulary: Vocabulary, oracle: Oracle) -> None:
        self._site, self._bits, self._oracle = site, vocabulary, oracle

    def findings(self, rules: Iterable[Rule]) -> Iterator[Finding]:
        demands = {bits.demanded(crossing): crossing for crossing in self._site.crossings}
        clamps = {bits.held("clamp", point): point for point in self._site.remote_points}
        for rule in rules:
            guards = Guards(rule, self._oracle)
            for kind, element, *rest in map(bits.parts, sorted(rule.sets)):
                if kind == "driving":
                    invariant = must.OVERRIDE if bits.overriding(element) in rule.on else must.STILL
                    expect = (f"point {element}", "not moving")
                    yield from _check(
                        guards, invariant, f"thrown {rest[0]}", self._to_throw(element, rest[0]), expect
                    )
                    yield self._voids(guards, element, *self._elsewhere(element, rest[0], "at", "driving"))
                elif kind == "clamped":
                    yield from self._clamping(guards, element, rest[0])
                elif kind == "lock" and element == "point":
                    holds = all(
                        guards.imply(off(name)) for name in self._elsewhere(rest[0], rest[1], "clamped")
                    )
                    text = f"{rest[0]} can be locked against its clamp"
                    yield Finding(must.CLAMPED, holds, text, (rest[0],))
                elif kind == "working":
                    asked = rule.trigger == triggers.switch(element, "on")
                    holds = asked and guards.imply(on(bits.powered(element)))
                    holds &= bits.faulty(element) not in self._bits or guards.end(bits.faulty(element))
                    yield Finding(must.HOLDS, holds, f"{element} can work while off or in fault", (element,))
                elif kind == "faulty":
                    points = (p for p in self._site.remote_points if self._site.equipment_of(p) == element)
                    throws = (name for point in points for name in self._bits.all("driving", point))
                    holds = all(map(guards.end, (bits.working(element), *throws)))
                    yield Finding(must.HOLDS, holds, f"{element} can work on in fault", (element,))
                elif kind == "direction":
                    expect = (f"line {element}", opposite(rest[0]))
                    yield from _check(
                        guards, must.TURNED, f"turned {rest[0]}", self._to_turn(element, rest[0]), expect
                    )
                elif kind == "overriding":
                    text = f"{element} can be overridden unasked"
                    yield Finding(must.OVERRIDE, rule.trigger == triggers.override(element), text, (element,))
                elif kind in ("cleared", "shunting") and self._site.signals[element].kind != "block":
                    once = guards.imply(on(bits.asked(rest[0]))) and bits.asked(rest[0]) in rule.clears
                    yield Finding(must.ASKED, once, f"{element} can clear again by itself", (element,))
                    if (awaiting := bits.awaiting(rest[0])) in self._bits:
                        text = f"{element} can clear before the other train stands"
                        yield Finding(must.HOLDS, guards.imply(off(awaiting)), text, (element,))
            for crossing in sorted(demands[name] for name in rule.clears & demands.keys()):
                expect = (f"crossing {crossing}", "not open")
                yield from _check(guards, must.OPENED, "opened", self._to_open(crossing), expect)
                yield self._voids(guards, crossing, bits.protected(crossing))
            for point in sorted(clamps[name] for name in rule.sets & clamps.keys()):
                holds = not rule.sets.isdisjoint(self._bits.all("clamped", point))
                yield Finding(must.CLAMPED, holds, f"{point} can be clamped in no known position", (point,))
            for point in sorted(clamps[name] for name in rule.clears & clamps.keys()):
                holds = all(map(guards.end, self._bits.all("clamped", point)))
                yield Finding(must.CLAMPED, holds, f"{point} can count as clamped once unclamped", (point,))

    def _elsewhere(self, point: str, position: str, *kinds: str) -> list[str]:
        others = [other for other in self._site.graph.pieces[point].positions if other != position]
        names = (bits.bit(kind, point, other) for kind in kinds for other in others)
        return [name for name in names if name in self._bits]

    def _voids(self, guards: Guards, element: str, *stale: str) -> Finding:
        text = f"{element} can be ordered to move, and still count as where it was"
        return Finding(must.VOIDED, all(map(guards.end, stale)), text, (element,))

    def _clamping(self, guards: Guards, point: str, position: str) -> Iterator[Finding]:
        against = self._elsewhere(point, position, "at", "driving", "clamped")
        against += [
            lock for lock in self._bits.all("lock", "point", point) if bits.parts(lock)[3] != position
        ]
        holds = all(guards.imply(off(name)) for name in against)
        yield Finding(must.CLAMPED, holds, f"{point} can be clamped {position} against the facts", (point,))
        holds = bits.held("clamp", point) in guards.rule.sets
        yield Finding(must.CLAMPED, holds, f"{point} can be clamped, and not held", (point,))

    def _to_throw(self, point: str, position: str) -> Needs:
        site, section = self._site, self._site.graph.section_of(point)
        yield "under a train", [on(bits.clear(section)), on(bits.overriding(point))]
        for hold in (bits.held("lock", point), bits.held("clamp", point), bits.held("unproven", section)):
            yield "while it is held", [off(hold)]
        for other in site.graph.pieces[point].positions:
            for lock in self._bits.all("lock", "point", point, other) if other != position else ():
                yield "while a route locks it", [off(lock)]
        if place := site.equipment_of(point):
            yield "while drivers work it by hand", [on(bits.working(place))]
        if watched := site.points[point].look_when_occupied:
            unseen = [on(bits.clear(site.graph.section_of(watched))), on(bits.looked(point))]
            yield f"with {watched} occupied and nobody looking", unseen

    def _to_turn(self, name: str, way: str) -> Needs:
        line = self._site.lines[name]
        for section in self._site.held_by_direction(line, opposite(way)):
            yield f"while {section} is not clear", [on(bits.clear(section))]
        for section in line.sections:
            yield f"while a train on {section} is not yet reported", [off(bits.held("unproven", section))]
        for lock in self._bits.all("lock", "line", name, opposite(way)):
            yield "while a route leads onto it", [off(lock)]
        if line.inward == opposite(way):
            yield "after a neighbour's train was accepted", [off(bits.accepted(name))]

    def _to_open(self, crossing: str) -> Needs:
        for section in map(self._site.graph.section_of, self._site.crossings[crossing].over):
            yield f"while {section} is not clear", [on(bits.clear(section))]
        claims = (*self._bits.all("lock", "crossing", crossing), *self._bits.all("warned", crossing))
        for claim in (*claims, bits.held("shut", crossing)):
            yield "while a route, a train or a person claims it", [off(claim)]


def _check(
    guards: Guards, invariant: str, act: str, needs: Needs, expect: tuple[str, str]
) -> Iterator[Finding]:
    element = expect[0].partition(" ")[2]
    for when, any_of in needs:
        text = f"{element} can be {act} {when}"
        yield Finding(
            invariant, guards.imply(*any_of), text, (element,), negated(any_of), expect, guards.rule
        )
