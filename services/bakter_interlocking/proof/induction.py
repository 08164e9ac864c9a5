"""Finds which lemmas hold at rest and are kept by every rule.

Each rule is checked alone, from any state that satisfies the lemmas. So the result covers every
order of commands, reports and timers, and also the states between two rules of one input.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.rules import Lemma, RuleSet

Clause = tuple[Literal, ...]


def settled_clauses(rule_set: RuleSet) -> Iterator[Clause]:
    """Orders leave only once no internal rule is enabled. That is certain of a rule that disables itself."""
    for rule in rule_set.rules:
        if not rule.trigger and (rule.on & rule.clears or rule.off & rule.sets):
            yield (*map(off, rule.on), *map(on, rule.off))


def proved_lemmas(rule_set: RuleSet, lemmas: Iterable[Lemma]) -> tuple[list[Clause], Oracle]:
    """Drops the lemmas that fail, and then those that leant on them, until the rest stand together."""
    clauses = dict.fromkeys((*map(on, lemma.on), *map(off, lemma.off)) for lemma in lemmas)
    standing = [c for c in clauses if any((name in rule_set.at_rest) == wanted for name, wanted in c)]
    while True:
        oracle = Oracle(standing)
        broken = set(_broken(rule_set, standing, oracle))
        if not broken:
            return standing, oracle
        standing = [clause for clause in standing if clause not in broken]


def _broken(rule_set: RuleSet, clauses: list[Clause], oracle: Oracle) -> Iterator[Clause]:
    resting_on: dict[Literal, list[Clause]] = defaultdict(list)
    for clause in clauses:
        for literal in clause:
            resting_on[literal].append(clause)
    for rule in rule_set.rules:
        made = {*map(on, rule.sets), *map(off, rule.clears)}
        unmade = {(name, not is_on) for name, is_on in made}
        given = rule.guards
        known = made.union(literal for literal in given if literal not in unmade)
        for literal in unmade:
            for clause in resting_on.get(literal, ()):
                if known.isdisjoint(clause) and not oracle.implies(given, set(clause) - unmade):
                    yield clause
