"""Proves a site: the lemmas by induction over the rules that run, and the invariants from the lemmas."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from bakter.site.model import Site
from bakter_interlocking.compiler.lemmas import lemmas
from bakter_interlocking.frame import compiled
from bakter_interlocking.proof.aspects import Aspect, apart
from bakter_interlocking.proof.exclusions import of_exclusions
from bakter_interlocking.proof.findings import Finding
from bakter_interlocking.proof.induction import proved_lemmas, settled_clauses
from bakter_interlocking.proof.key_locks import of_key_locks
from bakter_interlocking.proof.movements import Movements
from bakter_interlocking.proof.open_line import OpenLine
from bakter_interlocking.proof.oracle import Oracle
from bakter_interlocking.proof.reactions import of_reactions
from bakter_interlocking.proof.recording import of_recording
from bakter_interlocking.proof.rehearsal import Rehearsal
from bakter_interlocking.proof.releases import of_releases
from bakter_interlocking.proof.usable import of_routes
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.proof.walking import Walker
from bakter_interlocking.proof.witness import DrillStep, Witness
from bakter_interlocking.rules import NeverSettles, RuleSet

_MOST_FAILURES, _MOST_DRILLS_PLAYED = 200, 40


@dataclass(frozen=True)
class Counterexample:
    invariant: str
    text: str
    elements: tuple[str, ...]
    steps: list[DrillStep] | None
    """Of a drill that fails, if a run from rest was found."""


@dataclass(frozen=True)
class Proof:
    rules: int
    lemmas: int
    invariants: Counter[str]
    """How many instances of each were checked."""
    counterexample: Counterexample | None


def prove(
    site: Site, rule_set: RuleSet | None = None, shows: Callable[[list[DrillStep]], bool] | None = None
) -> Proof:
    """With `shows`, which plays a drill to see if it fails as it should, a failed proof looks for one."""
    table, own_rules = compiled(site)
    rule_set = rule_set or own_rules
    standing, oracle = proved_lemmas(rule_set, lemmas(site, table))
    settled = Oracle([*standing, *settled_clauses(rule_set)])
    counts: Counter[str] = Counter()
    failed: list[Finding] = []
    for finding in _findings(site, rule_set, oracle, settled):
        counts[finding.invariant] += 1
        if not finding.holds:
            failed.append(finding)
            if not shows or len(failed) == _MOST_FAILURES:
                break
    if not failed:
        return Proof(len(rule_set.rules), len(standing), counts, None)
    run = None
    if shows:
        with suppress(NeverSettles):
            runs = islice(Witness(site, table, Rehearsal(site, rule_set), failed).runs(), _MOST_DRILLS_PLAYED)
            run = next(((finding, steps) for finding, steps in runs if shows(steps)), None)
    first, steps = run or (failed[0], None)
    broken = Counterexample(first.invariant, first.text, first.elements, steps)
    return Proof(len(rule_set.rules), len(standing), counts, broken)


def _findings(site: Site, rule_set: RuleSet, oracle: Oracle, settled: Oracle) -> Iterator[Finding]:
    # First, as no settled state at all would make every other invariant hold.
    yield from of_routes(site, compiled(site)[0], rule_set) if settled.implies((), ()) else ()
    vocabulary = Vocabulary(rule_set)
    walker = Walker(site, vocabulary, settled)
    walks = list(walker.walks())
    for walk in walks:
        yield from Aspect(site, vocabulary, settled, walk).findings()
    walks = [walk for walk in walks if not walk.open_point]
    yield from apart(walks, settled)
    yield from of_exclusions(site, vocabulary, settled, walks)
    yield from OpenLine(site, rule_set, oracle, settled).findings(walks)
    yield from Movements(site, vocabulary, oracle).findings(rule_set.rules)
    yield from of_key_locks(site, vocabulary, oracle, rule_set.rules)
    yield from of_releases(site, vocabulary, oracle, settled, rule_set, walks)
    yield from of_recording(site, vocabulary, rule_set)
    yield from of_reactions(site, rule_set, walks)
    yield from of_routes(site, compiled(site)[0], rule_set)
