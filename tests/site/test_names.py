"""Names stay as written, and a person's spelling finds them."""

import pytest

from bakter.errors import UserError
from bakter.names import find
from bench import command
from layouts import control_table

SIGNALS = ["ferde-utca/K", "ferde-utca/V2-bar", "ulloi-ut/K", "tiszatenyo/Bejárati", "AS98"]
SITE = """\
version: 1
id: names
name: Names
kind: railway
layout:
  - [west, {0}>, {0}]
tracks:
  west: {{length: 900, end: in}}
  {0}: {{length: 900, end: out}}
signals:
  {0}: {{}}
"""


@pytest.mark.parametrize(
    "name", ["N", "NO", "07", "58+33", "on", "true", "null", "1e3", "1.10", "0x1F", "1_000", "12:30", "Kőér"]
)
def test_a_name_that_yaml_could_read_as_something_else_stays_a_name(tmp_path, name):
    (tmp_path / "site.yaml").write_text(SITE.format(name), "utf-8")
    [row] = control_table(tmp_path).values()
    assert (row["entry"], row["to"]) == (name, [name])
    drill = tmp_path / "drill.yaml"
    steps = f"- do: route set {name} {name}\n- wait: 1s\n- expect: {{signal {name}: proceed}}\n"
    drill.write_text(f"site: site.yaml\nsteps:\n{steps}", "utf-8")
    assert command("drill", drill).status == 0


@pytest.mark.parametrize(
    ("given", "place", "meant"),
    [
        ("ulloi-ut/K", "ferde-utca", "ulloi-ut/K"),
        ("V2-bar", "", "ferde-utca/V2-bar"),
        ("k", "ulloi-ut", "ulloi-ut/K"),
        ("Üllői-Út/k", "", "ulloi-ut/K"),
        ("BEJARATI", "", "tiszatenyo/Bejárati"),
        ("Beja\u0301rati", "ferde-utca", "tiszatenyo/Bejárati"),
        ("as98", "ferde-utca", "AS98"),
    ],
)
def test_case_accents_and_an_unambiguous_place_may_be_left_out(given, place, meant):
    assert find("signal", given, SIGNALS, place) == meant


def test_an_exact_match_wins_over_one_in_another_case():
    assert [find("signal", given, ["x/A", "x/a"]) for given in "Aa"] == ["x/A", "x/a"]


def test_a_leading_zero_makes_another_name():
    assert [find("point", given, ["7", "07"]) for given in ("07", "7")] == ["07", "7"]


def test_an_ambiguous_name_is_refused_with_the_choices():
    with pytest.raises(UserError, match="ambiguous: say one of ferde-utca/K, ulloi-ut/K"):
        find("signal", "K", SIGNALS)


def test_an_unknown_name_gets_the_nearest_first_in_both_languages():
    with pytest.raises(
        UserError, match="there is no signal 'bejarat'; nearest: tiszatenyo/Bejárati"
    ) as error:
        find("signal", "bejarat", SIGNALS)
    assert "hasonlók: tiszatenyo/Bejárati" in error.value.hungarian
