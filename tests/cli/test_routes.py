"""`bakter routes`. The expected values are typed from the rules, and never from the command's output."""

import csv
import io

import pytest

from bench import command
from layouts import control_table, write_site

S, D = "straight", "diverging"

# HU-01. It names V5, V8 and what K's routes trail; the other legs are those of the track sketch.
FERDE_UTCA = {
    ("S", "K"): {"V7": S},
    ("T", "K"): {"V7": D},
    ("K", "I"): {"V5": S, "V4": S},
    ("K", "II"): {"V5": D, "V3": D},
    ("N", "II"): {},
    ("L", "ady-endre"): {"V4": D, "V6": D, "V8": S},
    ("L", "hatar-ut"): {"V4": D, "V6": D, "V8": D},
    ("M", "ady-endre"): {"V3": S, "V6": S, "V8": S},
    ("M", "hatar-ut"): {"V3": S, "V6": S, "V8": D},
}
# MU-01. It leaves out that A's routes trail V2.
MESTER_UTCA = {
    ("A", "I"): {"V2": S, "V3": S},
    ("A", "II"): {"V2": S, "V3": D, "V4": D},
    ("B", "haller"): {"V3": S, "V2": D, "V1": D},
    ("C", "haller"): {"V4": S, "V1": S},
    ("D", "korut"): {"V5": D},
    ("H1", "I"): {"V5": D},
}
PLACES = {"ferde-utca": "hatar-ut", "mester-utca": "mester-utca"}
#         /-- north --\
# west A> 1-- south --2 east
TWO_WAYS = ("west A> 1.toe", "1.straight south 2.straight", "1.diverging north 2.diverging", "2.toe east")


def route(place, entry, to):
    rows = control_table(PLACES[place]).values()
    [row] = [row for row in rows if row["entry"] == f"{place}/{entry}" and f"{place}/{to}" in row["to"]]
    return row


def conflict(place, one, other):
    return route(place, *other)["id"] in route(place, *one)["conflicts"]


def spreadsheet(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff")), delimiter=";"))


@pytest.mark.parametrize(("place", "wanted"), [("ferde-utca", FERDE_UTCA), ("mester-utca", MESTER_UTCA)])
def test_a_terminus_has_the_routes_of_its_instruction_and_no_others(place, wanted):
    assert len(control_table(PLACES[place], "--all")) == len(wanted)
    for (entry, to), points in wanted.items():
        row = route(place, entry, to)
        assert row["points"] == {f"{place}/{name}": leg for name, leg in points.items()}
        assert (row["kind"], row["default"], row["overlap"]) == ("train", True, {})


@pytest.mark.parametrize("to", ["ady-endre", "hatar-ut"])
def test_v5_lies_diverging_for_a_route_from_l_and_straight_for_one_from_m(to):
    assert route("ferde-utca", "L", to)["flank"] == {"ferde-utca/V5": D}
    assert route("ferde-utca", "M", to)["flank"] == {"ferde-utca/V5": S}
    assert "ferde-utca/M" in route("ferde-utca", "L", to)["flank_signals"]


@pytest.mark.parametrize("to", ["ady-endre", "hatar-ut"])
def test_l_excludes_both_entries_from_k_and_m_only_that_to_track_two(to):
    excluded = {
        (signal, track): conflict("ferde-utca", (signal, to), ("K", track))
        for signal in "LM"
        for track in ("I", "II")
    }
    assert excluded == {("L", "I"): True, ("L", "II"): True, ("M", "I"): False, ("M", "II"): True}


def test_m_excludes_the_entry_from_n_and_l_does_not():
    assert conflict("ferde-utca", ("M", "ady-endre"), ("N", "II"))
    assert not conflict("ferde-utca", ("L", "ady-endre"), ("N", "II"))


def test_a_departure_from_c_may_stand_with_an_entry_to_track_one_only():
    assert not conflict("mester-utca", ("C", "haller"), ("A", "I"))
    assert conflict("mester-utca", ("C", "haller"), ("A", "II"))


def test_the_routes_of_a_b_and_c_need_the_road_signal_at_angyal_utca():
    crossing = {entry for entry, to in MESTER_UTCA if route("mester-utca", entry, to)["crossings"]}
    assert crossing == {"A", "B", "C"}


@pytest.mark.parametrize("site", PLACES.values())
def test_conflicts_are_mutual(site):
    pairs = {(name, other) for name, row in control_table(site).items() for other in row["conflicts"]}
    assert pairs
    assert pairs == {(other, name) for name, other in pairs if other != name}


def test_sections_are_in_running_order_and_include_the_destination():
    sections = route("mester-utca", "B", "haller")["sections"]
    assert sections == [f"mester-utca/{name}" for name in ("V3", "V2", "V1", "haller")]


def test_only_all_lists_the_paths_that_are_not_defaults(tmp_path):
    site = write_site(tmp_path, *TWO_WAYS)
    [default] = control_table(site).values()
    assert (default["points"], default["conflicts"]) == ({"1": S, "2": S}, [])
    first, other = control_table(site, "--all").values()
    assert (other["default"], other["to"], other["points"]) == (False, ["east"], {"1": D, "2": D})
    assert (first["id"], first["conflicts"]) == (default["id"], [other["id"]])


def test_the_table_follows_an_edit_of_the_site_file(tmp_path):
    assert list(control_table(write_site(tmp_path, "west A> east"))) == ["A>east"]
    assert list(control_table(write_site(tmp_path, "west <A east"))) == ["A>west"]


def test_the_csv_has_a_bom_semicolons_and_a_row_for_each_route():
    text = command("routes", "hatar-ut", "--csv").out
    assert text.startswith("\ufeffid;kind;default;entry;to;")
    rows = {row["id"]: row for row in spreadsheet(text)}
    assert list(rows) == list(control_table("hatar-ut"))
    assert rows["ferde-utca/K>I"]["points"] == "ferde-utca/V5 straight, ferde-utca/V4 straight"


def test_the_csv_keeps_a_name_from_being_read_as_a_formula(tmp_path):
    [row] = spreadsheet(command("routes", write_site(tmp_path, "west =A> a;b"), "--csv").out)
    assert (row["entry"], row["to"]) == ("'=A", "a;b")


def test_the_plain_table_marks_a_variant_and_counts_the_routes(tmp_path):
    lines = command("routes", write_site(tmp_path, *TWO_WAYS), "--all").out.splitlines()
    assert [line for line in lines if not line.startswith(" ")] == [
        "A>east  (train)",
        "A>east~1,2  (train, not the default)",
        "2 routes",
    ]
