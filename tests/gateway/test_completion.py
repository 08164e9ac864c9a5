"""Completing a half-typed act."""

from functools import cache

import pytest

from bakter.acts.completion import Completer
from bakter.acts.grammar import FORMS, parts_of
from bakter.acts.hungarian import DOES
from bakter.acts.parsing import parse_act
from bakter.errors import UserError
from bakter.site.loading import bundled_sites
from bench import Bench

# What a person types where there is nothing to choose from.
OWN = {"moment": "22:00", "time": "22:00", "phone": "+36301234567"}
OWN |= dict.fromkeys(["word", "text", "prose", "train", "sheet", "entry", "delay", "axle", "degrees"], "12")


@cache
def at(site):
    bench = Bench(site)
    return bench.site, Completer(bench.system.view, bench.system.routes.routes)


def offered(line, site="hatar-ut"):
    return at(site)[1].complete(line, FORMS).lines


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ROUTE c", ["route cancel"]),
        ("authori", ["train authorise"]),
        ("route set k", ["ferde-utca/K"]),
        ("route set K ", ["ferde-utca/I", "ferde-utca/II"]),
        ("route set K II --store --", ["--via", "--shunt", "--call-on"]),
        ("route set --store K II --via ", ["ferde-utca/V3", "ferde-utca/V5"]),
        ("point throw v5 ", ["straight", "diverging"]),
        ("field fail red-lamp k", ["ferde-utca/K"]),
        ("equipment ferde-utca d", ["de-energised"]),
        ("route set nowhere ", []),
        ("signal hold K 'it is ", []),
        ("book write incident ", []),
    ],
)
def test_it_offers_what_fits_the_words_before(line, words):
    assert list(offered(line)) == words


def test_a_completion_keeps_what_was_typed_before_it():
    assert offered("point throw  v5 d") == {"diverging": "point throw  v5 diverging "}


def typed_by_completion(verb, site):
    line = offered(verb[:-1], site)[verb]
    for part in (part for part in parts_of(verb) if part.required):
        line = offered(line, site)[part.name] if part.is_option else line
        names = [each for word, each in offered(line, site).items() if not word.startswith("--")]
        if not names and part.kind not in OWN:
            return None
        line = names[0] if names else f"{line}{OWN[part.kind]} "
    try:
        return parse_act(at(site)[0], line).verb
    except UserError:
        return None


def test_completions_alone_lead_to_every_act_of_the_grammar():
    assert [v for v in FORMS if all(typed_by_completion(v, site) != v for site in bundled_sites())] == []


def test_every_act_is_described_in_hungarian():
    assert DOES.keys() == FORMS.keys()


@pytest.mark.parametrize("unknown", ["fault", "section", "a|b"])
def test_nothing_is_offered_after_an_unknown_kind_of_fault(unknown):
    assert offered(f"field fail {unknown} ") == {}
