"""Proves a site: the lemmas by induction over the rules that run, and the invariants from the lemmas."""

from collections import Counter
from dataclasses import dataclass
from itertools import chain

from bakter.site.model import Site
from bakter_interlocking.compiler.lemmas import lemmas
from bakter_interlocking.frame import compiled
from bakter_interlocking.proof.induction import proved_lemmas
from bakter_interlocking.proof.invariants import Invariants
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.rules import RuleSet


@dataclass(frozen=True)
class Counterexample:
    invariant: str
    text: str
    elements: tuple[str, ...]


@dataclass(frozen=True)
class Proof:
    rules: int
    lemmas: int
    invariants: Counter[str]
    """How many instances of each were checked."""
    counterexample: Counterexample | None


def prove(site: Site, rule_set: RuleSet | None = None) -> Proof:
    table, own_rules = compiled(site)
    rule_set = rule_set or own_rules
    standing, oracle = proved_lemmas(rule_set, lemmas(site, table))
    invariants = Invariants(site, Vocabulary(rule_set.possible_bits()), oracle)
    counts: Counter[str] = Counter()
    broken = None
    for finding in chain(invariants.of_states(), invariants.of_rules(rule_set.rules)):
        counts[finding.invariant] += 1
        if not finding.holds:
            broken = Counterexample(finding.invariant, finding.text, finding.elements)
            break
    return Proof(len(rule_set.rules), len(standing), counts, broken)
