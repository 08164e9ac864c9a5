"""What must hold of key locks: in every state, and whenever a rule turns a key."""

from collections.abc import Iterable, Iterator

from bakter.names import place_of
from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof.findings import KEY_TURNED, KEYED, Finding, Guards
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.rules import Rule


def of_key_locks(
    site: Site, vocabulary: Vocabulary, oracle: Oracle, rules: Iterable[Rule]
) -> Iterator[Finding]:
    if not site.key_points:
        return
    for point, spec in site.key_points.items():
        unlocked = bits.unlocked(point)
        if spec.barred:
            yield Finding(
                KEYED, unlocked not in vocabulary, f"{point} is barred, but can be unlocked", (point,)
            )
            continue
        yield Finding(KEYED, unlocked in vocabulary, f"{point} can never be unlocked", (point,))
        holds = oracle.implies([on(unlocked)], [on(bits.keys_in(place_of(point)))])
        yield Finding(KEYED, holds, f"{point} can be unlocked with the master keys out", (point,))
        if first := spec.depends_on:
            holds = oracle.implies([on(unlocked)], [on(bits.unlocked(first))])
            yield Finding(KEYED, holds, f"{point} can be unlocked while {first} is locked", (point, first))
    for rule in rules:
        yield from _turns(site, vocabulary, Guards(rule, oracle))


def _turns(site: Site, vocabulary: Vocabulary, guards: Guards) -> Iterator[Finding]:
    rule = guards.rule

    def asked(element: str, act: str, trigger: str) -> Finding:
        return Finding(KEY_TURNED, rule.trigger == trigger, f"{element} can {act} unasked", (element,))

    def needs(element: str, what: str, literal: Literal) -> Finding:
        return Finding(KEY_TURNED, guards.imply(literal), f"{element} can {what}", (element,))

    for place, points in site.key_places.items():
        if bits.keys_in(place) in rule.sets:
            yield asked(place, "take its keys", triggers.insert_keys(place))
        if rule.trigger == triggers.remove_keys(place):
            text = f"{place} can give up its keys, and still count them as in"
            yield Finding(KEY_TURNED, bits.keys_in(place) in rule.clears, text, (place,))
        if bits.keys_in(place) in rule.clears:
            yield asked(place, "give up its keys", triggers.remove_keys(place))
            for point in points:
                at_rest = on(bits.at(point, site.rest_of(point)))
                yield needs(place, f"give up its keys while {point} is not normal", at_rest)
    for point in site.key_points:
        section = site.graph.section_of(point)
        if bits.unlocked(point) in rule.sets:
            yield asked(point, "be unlocked", triggers.key_unlock(point))
            yield needs(point, "be unlocked under a train", on(bits.clear(section)))
            for lock in vocabulary.all("lock", "section", section):
                yield needs(point, "be unlocked while a route locks it", off(lock))
        if bits.unlocked(point) in rule.clears:
            yield asked(point, "be locked", triggers.key_lock(point))
            yield needs(
                point, "be locked out of its normal position", on(bits.at(point, site.rest_of(point)))
            )
