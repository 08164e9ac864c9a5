"""The proof accepts the real rules, and finds each kind of mistake put into them."""

import pytest

from bakter.site.loading import bundled_sites
from bakter_interlocking.proof import findings
from bakter_interlocking.proof.prover import prove
from bench import bundled, weakened

HATAR, MESTER = "hatar-ut", "mester-utca"

# The site, how the titles of the weakened rules start, what they lose, and what that breaks.
MISTAKES = {
    "clears over an occupied track": (HATAR, "clear ferde-utca/K", {"on": "clear ferde-utca/II"}, "CLEAR"),
    "stays clear as a train comes": (HATAR, "ferde-utca/V4 is occupied", {"clears": "cleared"}, "CLEAR"),
    "stays clear over a silent track": (MESTER, "mester-utca/II is unknown", {"clears": "cleared"}, "CLEAR"),
    "clears over an undetected point": (MESTER, "clear mester-utca/A", {"on": "at "}, "DETECTED"),
    "stays clear over a lost point": (HATAR, "ferde-utca/V8 has no end", {"clears": "cleared"}, "DETECTED"),
    "clears without its flank point": (HATAR, "clear ferde-utca/L", {"on": "at ferde-utca/V5"}, "FLANK"),
    "clears without its locks": (MESTER, "clear mester-utca/C", {"on": "whole"}, "LOCKED FLANK"),
    "clears before the road is stopped": (MESTER, "clear mester-utca/C", {"on": "protected"}, "CROSSINGS"),
    "clears against a hold": (HATAR, "clear ferde-utca/N", {"off": "held"}, "HOLDS"),
    "throws under a train": (HATAR, "throw ferde-utca/V8 straight by the", {"on": "clear "}, "STILL"),
    "overrides unasked": (HATAR, "throw ferde-utca/V8 straight by override", {"on": "overrid"}, "STILL"),
    "overrides a hold": (HATAR, "throw ferde-utca/V8 straight by override", {"off": "held"}, "STILL"),
    "throws under an individual lock": (MESTER, "throw mester-utca/V3", {"off": "held"}, "STILL"),
    "throws under a route": (HATAR, "throw ferde-utca/V8", {"off": "lock"}, "DETECTED STILL"),
    "reserves against another route": (HATAR, "reserve ferde-utca/N", {"off": "lock"}, "APART FLANK"),
}


@pytest.mark.parametrize("site", bundled_sites())
def test_a_bundled_site_is_proved(site):
    proof = prove(bundled(site))
    assert proof.counterexample is None
    assert proof.invariants.keys() >= {findings.LOCKED, findings.CLEAR, findings.HOLDS}


@pytest.mark.parametrize(("name", "title", "dropped", "broken"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_in_the_rules_fails_the_proof(name, title, dropped, broken):
    site = bundled(name)
    found = prove(site, weakened(site, title, **dropped)).counterexample
    assert found is not None
    assert found.invariant in [getattr(findings, word) for word in broken.split()]
