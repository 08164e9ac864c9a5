"""Proves a site: the lemmas by induction over the rules that run, and the invariants from the lemmas."""

from collections import Counter
from dataclasses import dataclass
from itertools import chain

from bakter.site.model import Site
from bakter_interlocking.compiler.lemmas import lemmas
from bakter_interlocking.frame import compiled
from bakter_interlocking.proof.induction import proved_lemmas, settled
from bakter_interlocking.proof.invariants import Invariants
from bakter_interlocking.proof.movements import of_movements
from bakter_interlocking.proof.open_line import of_open_line
from bakter_interlocking.proof.oracle import Oracle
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
    vocabulary, at_rest = Vocabulary(rule_set.possible_bits()), Oracle([*standing, *settled(rule_set)])
    findings = chain(
        Invariants(site, vocabulary, at_rest).of_signals(),
        of_open_line(site, vocabulary, at_rest),
        of_movements(site, vocabulary, oracle, rule_set.rules),
    )
    counts: Counter[str] = Counter()
    broken = None
    for finding in findings:
        counts[finding.invariant] += 1
        if not finding.holds:
            broken = Counterexample(finding.invariant, finding.text, finding.elements)
            break
    return Proof(len(rule_set.rules), len(standing), counts, broken)
