"""Tests the checkers: takes one guard or effect out of the compiled rules, and sees who notices.

A mutant that passes the proof must be of a kind that `harmless.py` explains. One of each such kind also
runs under the timetable with random faults, where a hazard would show that explanation to be wrong.
"""

import argparse
import gc
import multiprocessing
import random
import sys
from collections import Counter, defaultdict
from functools import cache, partial
from itertools import islice

from harmless import why_harmless
from mutation import Kind, Mutant, Mutator

from bakter.drill.day import Day
from bakter.site.calendar import parse_start
from bakter.site.loading import bundled_sites, load_site
from bakter.site.model import Site
from bakter_cli.wiring import services_with
from bakter_interlocking.proof.prover import prove
from bakter_interlocking.rules import RuleSet

EQUIVALENT, PROOF, SIMULATOR = "equivalent", "caught by the proof", "caught by the simulator alone"
HARMLESS, UNEXPLAINED = "harmless", "unexplained"
_PACE, _SECONDS = 4.0, 1800.0

_site = cache(load_site)


@cache
def _mutator(name: str) -> Mutator:
    site = _site(name)
    if broken := prove(site).counterexample:
        raise RuntimeError(f"{name} fails its proof unchanged, so every mutant would: {broken.text}")
    return Mutator(site)


def shows_hazard(site: Site, rules: RuleSet) -> bool:
    start = parse_start("07:00", site.zone)
    try:
        return bool(Day(site, services_with(rules), start, 0, _PACE).finish(start + _SECONDS).hazards)
    except Exception:
        # The interlocking dies on a state that it does not expect, and its signals drop.
        return False


def judge(name: str, each: int, group: tuple[Kind, list[Mutant]]) -> list[tuple[str, str]]:
    """Gives the verdict on each mutant that was tried, and its description."""
    site, mutator, (kind, mutants) = _site(name), _mutator(name), group
    verdicts: list[tuple[str, str]] = []
    tried, simulated = 0, False
    for mutant in islice(mutants, each * 5 or None):
        if mutator.is_equivalent(mutant):
            verdict = EQUIVALENT
        elif prove(site, rules := mutator.apply(mutant)).counterexample:
            verdict = PROOF
        elif not simulated and shows_hazard(site, rules):
            verdict = SIMULATOR
        else:
            verdict, simulated = HARMLESS if why_harmless(kind) else UNEXPLAINED, True
        verdicts.append((verdict, mutator.describe(mutant)))
        tried += verdict != EQUIVALENT
        if each and tried == each:
            break
    return verdicts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs="*", metavar="SITE", default=list(bundled_sites()))
    parser.add_argument(
        "--each", type=int, default=1, help="of each kind that no earlier site had; 0 for all"
    )
    parser.add_argument(
        "--besides", nargs="+", default=[], metavar="SITE", help="skip the kinds that these have"
    )
    parser.add_argument("--rule", default="", help="only rules whose title holds this text")
    parser.add_argument("--seed", type=int, default=0, help="for choosing among those of a kind")
    parser.add_argument("--jobs", type=int, help="default: one for each core")
    args = parser.parse_args()
    failed, skipped = False, {kind for name in args.besides for kind, _ in Mutator(_site(name)).mutants()}
    # Or the collector would walk the compiled rules again and again.
    gc.set_threshold(500_000, 20, 100)
    for name in args.sites:
        kinds: dict[Kind, list[Mutant]] = defaultdict(list)
        for kind, mutant in _mutator(name).mutants():
            if args.rule in kind.rule and kind not in skipped:
                kinds[kind].append(mutant)
        for mutants in kinds.values():
            random.Random(args.seed).shuffle(mutants)
        counts: Counter[str] = Counter()
        with multiprocessing.Pool(args.jobs) as pool:
            for kind, verdicts in zip(
                kinds, pool.imap(partial(judge, name, args.each), kinds.items()), strict=True
            ):
                skipped.update(kind for verdict, _ in verdicts if args.each and verdict != EQUIVALENT)
                counts.update(verdict for verdict, _ in verdicts)
                for verdict in (SIMULATOR, UNEXPLAINED):
                    if found := next((text for each, text in verdicts if each == verdict), None):
                        print(f"{verdict}: {found}", flush=True)
        failed |= bool(counts[UNEXPLAINED])
        shares = ", ".join(f"{counts[v]} {v}" for v in (EQUIVALENT, PROOF, SIMULATOR, HARMLESS, UNEXPLAINED))
        total = sum(map(len, kinds.values()))
        print(f"{name}: {counts.total()} of {total} mutants, of {len(kinds)} kinds: {shares}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
