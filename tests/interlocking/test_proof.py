"""The proof accepts the real rules, and finds each kind of mistake put into them."""

import dataclasses
import json
from functools import partial

import pytest

from bakter.drill.loading import DrillReader
from bakter.drill.runner import VirtualStage, play
from bakter.site.loading import bundled_sites
from bakter_cli.commands.prove import as_drill, fails_at_its_end
from bakter_cli.wiring import SERVICES, services_with
from bakter_interlocking.frame import compiled
from bakter_interlocking.proof import findings
from bakter_interlocking.proof.prover import prove
from bakter_interlocking.rules import Rule
from bench import bundled, weakened

HATAR, MESTER, LINE = "hatar-ut", "mester-utca", "szajol-mezotur"
KEYS = "pecs-pecsvarad"

# The site, how the titles of the weakened rules start, what they lose, and what that breaks.
MISTAKES = {
    "stays clear as a train comes": (HATAR, "ferde-utca/V4 is occupied", {"clears": "cleared"}, "CLEAR"),
    "stays clear over a silent track": (MESTER, "mester-utca/II is unknown", {"clears": "cleared"}, "CLEAR"),
    "clears without its flank point": (HATAR, "clear ferde-utca/L", {"on": "at ferde-utca/V5"}, "FLANK"),
    "clears before the road is stopped": (MESTER, "clear mester-utca/C", {"on": "protected"}, "CROSSINGS"),
    "throws under a train": (HATAR, "throw ferde-utca/V8 straight by the", {"on": "clear "}, "STILL"),
    "overrides unasked": (HATAR, "throw ferde-utca/V8 straight by override", {"on": "overrid"}, "STILL"),
    "throws under an individual lock": (MESTER, "throw mester-utca/V3", {"off": "held"}, "STILL"),
    "throws under a route": (HATAR, "throw ferde-utca/V8", {"off": "lock"}, "DETECTED STILL"),
    "reserves against another route": (HATAR, "reserve ferde-utca/N", {"off": "lock"}, "APART FLANK"),
    "cancels before a tram": (
        HATAR,
        "cancel ferde-utca/K>I: release at",
        {"on": "clear ferde-utca/a"},
        "KEPT",
    ),
}
# Another guard masks these in a short run, or no state word shows them.
UNSEEN_MISTAKES = {
    "clears over an undetected point": (MESTER, "clear mester-utca/A", {"on": "at "}, "DETECTED"),
    "stays clear over a lost point": (HATAR, "ferde-utca/V8 has no end", {"clears": "cleared"}, "DETECTED"),
    "clears over an occupied track": (HATAR, "clear ferde-utca/K", {"on": "clear ferde-utca/II"}, "CLEAR"),
    "clears against a hold": (HATAR, "clear ferde-utca/N", {"off": "held"}, "HOLDS"),
    "overrides a hold": (HATAR, "throw ferde-utca/V8 straight by override", {"off": "held"}, "OVERRIDE"),
    "clears without its locks": (MESTER, "clear mester-utca/C", {"on": "whole"}, "LOCKED FLANK"),
    "drops a report": (HATAR, "ferde-utca/I is occupied", {"sets": "occupied"}, "RECORDED"),
    "never clears": (MESTER, "reserve mester-utca/B", {"sets": "asked"}, "USABLE"),
    "never releases": (MESTER, "the train on mester-utca/A>I has arrived", {"clears": "lock"}, "USABLE"),
    "clears again by itself": (HATAR, "ferde-utca/V4 is occupied", {"clears": "asked"}, "ASKED"),
    "ignores an overrun": (HATAR, "ferde-utca/K is passed at stop", {"clears": "cleared"}, "OVERRUN"),
    "trusts an old report": (MESTER, "open mester-utca/angyal", {"clears": "protected"}, "VOIDED"),
    "trusts a clamp that is off": (MESTER, "unclamp", {"clears": "clamped"}, "CLAMPED"),
    "forgets which way a clamp holds": (HATAR, "clamp ferde-utca/V5", {"sets": "clamped"}, "CLAMPED"),
    "cancels before a through train": (
        KEYS,
        "cancel pecs-kulvaros/K1>pecs: release at",
        {"off": "entered pecs-kulvaros/B"},
        "KEPT",
    ),
    "clears past a derailer": (KEYS, "clear pecs-felso/A>II", {"on": "at pecs-felso/VS2"}, "FLANK"),
    "calls on for ever": (HATAR, "the call-on over", {"clears": "calling"}, "TIMED"),
    "accepts a train into another": (LINE, "accept a train", {"on": "clear"}, "ACCEPTED"),
    "shunts in an overlap": (
        LINE,
        "reserve tiszatenyo/V3>neck-D",
        {"off": "lock section tiszatenyo/11 over"},
        "EXCLUDES",
    ),
    "clears a flank signal": (
        LINE,
        "reserve tiszatenyo/K1>right-40",
        {"off": "lock signal tiszatenyo/K1 stop"},
        "EXCLUDES FLANK",
    ),
    "cuts a warning short": (LINE, "clear ", {"on": "protected AS"}, "WARNED"),
    "unlocks without the master keys": (KEYS, "unlock pecsvarad/1", {"on": "keys in"}, "KEYED"),
    "unlocks a derailer alone": (KEYS, "unlock pecsvarad/VS4", {"on": "unlocked"}, "KEYED"),
    "gives up the keys too soon": (KEYS, "take out the keys of pecsvarad", {"off": "unlocked"}, "KEYED"),
    "locks a point that lies wrong": (KEYS, "lock pecsvarad/8", {"on": "at "}, "KEY_TURNED"),
    "unlocks under a route": (KEYS, "unlock pecs-felso/4", {"off": "lock"}, "LOCKED FLANK KEY_TURNED"),
    "sends a second train to the terminus": (
        KEYS,
        "clear pecs-felso/V",
        {"on": "clear pecsvarad/II"},
        "OVERLAP",
    ),
}


@pytest.mark.parametrize("site", bundled_sites())
def test_a_bundled_site_is_proved(site):
    proof = prove(bundled(site))
    assert proof.counterexample is None
    assert proof.invariants.keys() >= {findings.LOCKED, findings.CLEAR, findings.HOLDS}


@pytest.mark.parametrize(
    ("name", "title", "dropped", "broken"),
    (MISTAKES | UNSEEN_MISTAKES).values(),
    ids=MISTAKES | UNSEEN_MISTAKES,
)
def test_a_mistake_in_the_rules_fails_the_proof(name, title, dropped, broken):
    site = bundled(name)
    found = prove(site, weakened(site, title, **dropped)).counterexample
    assert found is not None
    assert found.invariant in [getattr(findings, word) for word in broken.split()]


@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_drill_of_a_failed_proof_fails_at_its_last_step(mistake, tmp_path):
    name, title, dropped, _ = MISTAKES[mistake]
    site = bundled(name)
    rules = weakened(site, title, **dropped)
    found = prove(site, rules, partial(fails_at_its_end, site, rules=rules)).counterexample
    assert found.steps, found.text
    file = tmp_path / "drill.yaml"
    file.write_text(json.dumps(as_drill(site, found)))
    (drill,) = DrillReader([service.name for service in SERVICES]).find(str(file))
    failure = play(drill, VirtualStage(drill, services_with(rules), 0))
    assert failure is not None, found.steps
    assert failure.step == len(found.steps), (failure, found.steps)
    assert play(drill, VirtualStage(drill, SERVICES, 0)) != failure


def test_rules_that_undo_each_other_fail_the_proof_and_do_not_hang():
    site = bundled(MESTER)
    rules = compiled(site)[1]
    none, flag = frozenset(), frozenset({"flag\tup"})
    raising = Rule("G-02", "raise the flag", "", none, flag, flag, none)
    lowering = Rule("G-02", "lower the flag", "", flag, none, none, flag)
    restless = dataclasses.replace(rules, rules=(*rules.rules, raising, lowering))
    assert "the flag' fires for ever" in prove(site, restless).counterexample.text


def test_a_proof_is_not_satisfied_by_rules_that_do_nothing():
    site = bundled(HATAR)
    rules = compiled(site)[1]
    idle = dataclasses.replace(rules, rules=tuple(r for r in rules.rules if not r.title.startswith("clear ")))
    found = prove(site, idle).counterexample
    assert (found.invariant, found.text.endswith("cannot be cleared")) == (findings.USABLE, True)


def test_a_call_on_over_a_point_on_its_way_to_the_wrong_side_fails_the_proof():
    site = bundled("hatar-ut")
    rules = weakened(site, "call on over ferde-utca/K>I", off="driving ferde-utca/V5 diverging")
    index = next(i for i, rule in enumerate(rules.rules) if rule.title == "call on over ferde-utca/K>II")
    sound = compiled(site)[1].rules[index]
    only_one = dataclasses.replace(rules, rules=(*rules.rules[:index], sound, *rules.rules[index + 1 :]))
    assert "on its way" in prove(site, only_one).counterexample.text
