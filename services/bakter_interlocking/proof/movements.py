"""What a rule must have made sure of before it throws a point or turns a line."""

from collections.abc import Iterable, Iterator

from bakter.site.lines import opposite
from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.proof.findings import STILL, TURNED, Finding
from bakter_interlocking.proof.induction import guards
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.rules import Rule

Needs = Iterator[tuple[str, list[Literal]]]
"""When it would be unsafe, and what rules that out: any one of these."""


def of_movements(
    site: Site, vocabulary: Vocabulary, oracle: Oracle, rules: Iterable[Rule]
) -> Iterator[Finding]:
    for rule in rules:
        for kind, element, *rest in map(bits.parts, sorted(rule.sets)):
            if kind == "driving":
                invariant, act, needs = STILL, "thrown", _to_throw(site, vocabulary, element, rest[0])
            elif kind == "direction":
                invariant, act, needs = TURNED, "turned", _to_turn(site, vocabulary, element, rest[0])
            else:
                continue
            given = guards(rule)
            stated = set(given)
            for when, any_of in needs:
                holds = not stated.isdisjoint(any_of) or oracle.implies(given, any_of)
                yield Finding(invariant, holds, f"{element} can be {act} {rest[0]} {when}", (element,))


def _to_throw(site: Site, vocabulary: Vocabulary, point: str, position: str) -> Needs:
    section = site.graph.section_of(point)
    # The override is a person's word that the occupation is false.
    yield "under a train", [on(bits.clear(section)), on(bits.overriding(point))]
    for hold in (bits.held("lock", point), bits.held("clamp", point), bits.held("unproven", section)):
        yield "while it is held", [off(hold)]
    for lock in vocabulary.all("lock", "point", point):
        if bits.parts(lock)[3] != position:
            yield "while a route locks it", [off(lock)]
    if watched := site.points[point].look_when_occupied:
        unseen = [on(bits.clear(site.graph.section_of(watched))), on(bits.looked(point))]
        yield f"with {watched} occupied and nobody looking", unseen


def _to_turn(site: Site, vocabulary: Vocabulary, name: str, way: str) -> Needs:
    line = site.lines[name]
    for section in site.held_by_direction(line, opposite(way)):
        yield f"while {section} is not clear", [on(bits.clear(section))]
    for section in line.sections:
        yield f"while a train on {section} is not yet reported", [off(bits.held("unproven", section))]
    for lock in vocabulary.all("lock", "line", name, opposite(way)):
        yield "while a route leads onto it", [off(lock)]
    if line.inward == opposite(way):
        yield "after a neighbour's train was accepted", [off(bits.accepted(name))]
