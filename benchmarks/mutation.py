"""Mutants of a site's compiled rules, each lacking one guard or one effect."""

import dataclasses
import re
from collections.abc import Iterator
from typing import NamedTuple

from bakter.site.model import Site
from bakter_interlocking import bits
from bakter_interlocking.compiler.lemmas import lemmas
from bakter_interlocking.frame import compiled
from bakter_interlocking.proof.induction import proved_lemmas
from bakter_interlocking.rules import RuleSet

PARTS = ("on", "off", "sets", "clears")


class Kind(NamedTuple):
    """Mutants that differ only in the names of their elements."""

    rule: str
    part: str
    bit: str
    role: str
    """`flank`, `overlap` or `derailer`, if it is about a point that the route in question has as such.

    `before`, if it is about the train on another route than the rule's own.
    """


class Mutant(NamedTuple):
    index: int
    part: str
    bit: str


class Mutator:
    def __init__(self, site: Site) -> None:
        table, self.rules = compiled(site)
        self._oracle = proved_lemmas(self.rules, lemmas(site, table))[1]
        self._roles = {
            (route.id, claim.element): role
            for route in table
            for role in ("flank", "overlap")
            for claim in route.claimed("point", role)
        }
        for route in table:
            path = {step.piece for step in route.steps}
            beside = {derailer for piece in path for derailer in site.dependents_of(piece)} - path
            self._roles |= {(route.id, derailer): "derailer" for derailer in beside}
        self._possible = self.rules.possible_bits
        positions = {position for piece in site.graph.pieces.values() for position in piece.positions}
        names = {*table.routes, *site.graph.pieces, *site.sections, *site.signals, *site.crossings}
        names |= {*site.lines, *site.places, *site.circuits, *positions, "even", "odd"}
        names.discard("on")
        longest_first = "|".join(map(re.escape, sorted(filter(None, names), key=len, reverse=True)))
        self._names = re.compile(rf"(?<!\S)(?:{longest_first})(?:\.\w+)?(?![^\s:,])")

    def mutants(self) -> Iterator[tuple[Kind, Mutant]]:
        for index, rule in enumerate(self.rules.rules):
            # A derailer's position "on" is also a word of many titles.
            title = re.sub(
                r"(arrived|lies|throw \*|clamp \*) on\b", r"\1 *", self._names.sub("*", rule.title)
            )
            title = re.sub(r"\*( \*)+", "*", title)
            about = set(self._names.findall(rule.title))
            for part in PARTS:
                for name in sorted(getattr(rule, part)):
                    names = about.union(bits.parts(name))
                    roles = (self._roles.get((route, point), "") for route in names for point in names)
                    is_before = _kind_of(name) == "entered" and bits.parts(name)[1] not in about
                    role = "before" if is_before else max(roles)
                    yield Kind(title, part, _kind_of(name), role), Mutant(index, part, name)

    def apply(self, mutant: Mutant) -> RuleSet:
        rules, (index, part, name) = list(self.rules.rules), mutant
        rules[index] = rules[index]._replace(**{part: getattr(rules[index], part) - {name}})
        return dataclasses.replace(self.rules, rules=tuple(rules))

    def describe(self, mutant: Mutant) -> str:
        return f"'{self.rules.rules[mutant.index].title}' without {mutant.part}: {bits.spoken(mutant.bit)}"

    def is_equivalent(self, mutant: Mutant) -> bool:
        """In every reachable state the other guards imply this one, or the effect has nothing to change."""
        rule, (_, part, name) = self.rules.rules[mutant.index], mutant
        wanted = (name, part in ("on", "sets"))
        if wanted == (name, False) and name not in self._possible:
            return True
        guards = [guard for guard in rule.guards if part in ("sets", "clears") or guard != wanted]
        return self._oracle.implies(guards, [wanted])


def _kind_of(name: str) -> str:
    kind, *names = bits.parts(name)
    if kind in ("lock", "held"):
        return f"{kind} {names[0]}" + " overlap" * (names[2:3] == ["overlap"])
    return kind
