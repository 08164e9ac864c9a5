"""Routes, conflicts and flank protection over a railway's equipment."""

import pytest

from bakter_interlocking.table.cache import route_table
from layouts import build, control_table, write_site

S, D = "straight", "diverging"
# w1 A> --a1\ /b2-- <D e2
#            X
# w2 B> --a2/ \b1-- <C e1
CROSS = ("w1 A> X.a1", "w2 B> X.a2", "X.b1 <C e1", "X.b2 <D e2")
# w1 A> --1----- e1
#          \
# w2 B> ----2--- e2
CROSSOVER = ("w1 A> 1.toe", "1.straight e1", "1.diverging 2.diverging", "w2 B> 2.straight", "2.toe e2")


@pytest.fixture
def table(tmp_path):
    return lambda *runs, **keys: control_table(write_site(tmp_path, *runs, **keys))


def legs(rows):
    return {name: row["points"].get("X") for name, row in rows.items()}


def protection(row):
    return row["flank"], sorted(row["flank_signals"])


def test_a_diamond_leads_only_straight_across(table):
    rows = table(*CROSS, X={"kind": "diamond"})
    assert legs(rows) == {"A>e1": None, "B>e2": None, "C>w1": None, "D>w2": None}


def test_a_route_over_a_diamond_holds_both_ends_of_the_other_line(table):
    row = table(*CROSS, X={"kind": "diamond"})["A>e1"]
    assert protection(row) == ({}, ["B", "D"])
    assert row["conflicts"] == ["B>e2", "C>w1", "D>w2"]


def test_a_single_slip_adds_one_curve(table):
    across = {"A>e1": S, "B>e2": S, "C>w1": S, "D>w2": S}
    assert legs(table(*CROSS, X={"kind": "single-slip"})) == across | {"A>e2": D, "D>w1": D}


def test_a_double_slip_leads_from_each_leg_to_both_opposite_ones(table):
    across = {"A>e1": S, "B>e2": S, "C>w1": S, "D>w2": S}
    curved = {"A>e2": D, "B>e1": D, "C>w2": D, "D>w1": D}
    assert legs(table(*CROSS, X={"kind": "double-slip"})) == across | curved


@pytest.mark.parametrize("kind", ["single-slip", "double-slip"])
def test_a_slip_takes_one_route_at_a_time_and_its_unused_legs_are_protected(table, kind):
    rows = table(*CROSS, X={"kind": kind})
    assert set(rows["A>e1"]["conflicts"]) == set(rows) - {"A>e1"}
    assert protection(rows["A>e1"]) == ({}, ["B", "D"])
    assert protection(rows["A>e2"]) == ({}, ["B", "C"])


@pytest.mark.parametrize(
    ("kind", "leg", "wanted"),
    [
        ("single-slip", "b1", ({"X": D}, [])),
        ("single-slip", "b2", ({}, ["B", "C"])),
        ("double-slip", "b1", ({}, ["B", "C"])),
    ],
)
def test_a_slip_protects_only_a_leg_that_one_of_its_positions_cuts_off(table, kind, leg, wanted):
    spare = "b2" if leg == "b1" else "b1"
    main = ("west A> 1.straight", "1.toe east", f"X.{leg} 1.diverging")
    rows = table(*main, "w1 B> X.a1", "w2 C> X.a2", f"X.{spare} spur", X={"kind": kind})
    assert protection(rows["A>east"]) == wanted


def test_parallel_routes_protect_each_other_with_the_crossover_and_do_not_conflict(table):
    rows = table(*CROSSOVER)
    assert protection(rows["A>e1"]) == ({"2": S}, [])
    assert protection(rows["B>e2"]) == ({"1": S}, [])
    assert rows["A>e1"]["conflicts"] == rows["B>e2"]["conflicts"] == ["A>e2"]


def test_a_hand_point_is_no_protection_so_the_signal_behind_it_is_held(table):
    assert protection(table(*CROSSOVER, **{"1": {"worked": "hand"}})["B>e2"]) == ({}, ["A"])


def test_a_point_met_at_its_toe_is_no_protection_so_both_its_legs_are_searched(table):
    sidings = ("2.toe 1.diverging", "s1 B> 2.straight", "s2 C> 2.diverging")
    assert protection(table("west A> 1.straight", "1.toe east", *sidings)["A>east"]) == ({}, ["B", "C"])


def test_a_point_wanted_both_ways_gives_way_to_the_protection_behind_it(table):
    #        yard B> 3
    #               / \
    # west A> -----1---2-- east
    main = ("west A> 1.straight", "1.toe 2.straight", "2.toe east")
    yard = ("yard B> 3.toe", "3.straight 2.diverging", "3.diverging 1.diverging")
    assert protection(table(*main, *yard)["A>east"]) == ({}, ["B"])


@pytest.mark.parametrize("siding", ["siding B> Ks 1.diverging", "siding Ks B> 1.diverging"])
def test_a_derailer_is_on_to_protect_the_main_line_whichever_side_its_signal_stands(table, siding):
    rows = table("west A> 1.straight", "1.toe east", siding, Ks={"kind": "derailer"})
    assert protection(rows["A>east"]) == ({"Ks": "on"}, [])
    assert rows["A>east"]["conflicts"] == ["B>east"]


def test_a_point_that_its_derailer_needs_one_way_is_not_wanted_the_other_way_too(tmp_path):
    # The route leaves its track at 1 and comes back at 3, so it is open to 2 from both sides.
    runs = ("west A> 1.toe", "1.straight 2.toe", "2.straight 3.straight", "2.diverging KS siding")
    runs += ("1.diverging loop 3.diverging", "3.toe east")
    site = write_site(tmp_path, *runs, KS={"kind": "derailer", "works_with": "2"})
    assert control_table(site, "--all")["A>east~1,3"]["flank"] == {"KS": "on", "2": S}


def test_a_route_over_a_derailer_takes_it_off(table):
    runs = ("west A> 1.straight", "1.toe east", "siding B> Ks 1.diverging")
    row = table(*runs, Ks={"kind": "derailer"}, B={"kind": "shunt"})["B>east"]
    assert (row["kind"], row["points"]) == ("shunt", {"Ks": "off", "1": D})


def test_a_distant_signal_neither_begins_nor_ends_a_route(table):
    rows = table("west A> one Be> two B> east", Be={"kind": "distant"})
    assert {name: row["to"] for name, row in rows.items()} == {"A>two": ["B", "two"], "B>east": ["east"]}
    assert rows["A>two"]["sections"] == ["one", "two"]


def test_a_distant_signal_is_no_flank_protection(table):
    runs = ("west A> 1.straight", "1.toe east", "far B> near Be> 1.diverging")
    assert protection(table(*runs, Be={"kind": "distant"})["A>east"]) == ({}, ["B"])


def test_block_signals_divide_a_line_into_routes_that_may_follow_one_another(table):
    block = {"kind": "block"}
    rows = table("west A> one T1> two T2> east", T1=block, T2=block, line={"between": ["one", "east"]})
    kinds = {name: row["kind"] for name, row in rows.items()}
    assert kinds == {"A>one": "train", "T1>two": "block", "T2>east": "block"}
    assert [row["conflicts"] for row in rows.values()] == [[], [], []]


def test_opposed_routes_into_one_track_conflict(table):
    rows = table("west A> <C I D> <B east")
    assert rows["A>I"]["conflicts"] == ["B>I"]


def test_routes_over_pieces_that_share_a_section_conflict(table):
    rows = table("w1 A> e1", "w2 B> e2", e1={"section": "both"}, e2={"section": "both"})
    assert (rows["A>e1"]["sections"], rows["A>e1"]["conflicts"]) == (["both"], ["B>e2"])


@pytest.mark.parametrize(("short", "long"), [(S, D), (D, S)])
def test_an_overlap_is_measured_by_the_shorter_of_two_ways_that_join_again(tmp_path, short, long):
    runs = ("west A> I V> 1.toe", f"1.{short} 2.{short}", f"1.{long} loop 2.{long}", "2.toe near far")
    site = build(tmp_path, *runs, practice={"overlap": 250}, loop={"length": 150}, near={"length": 100})
    assert set(route_table(site).routes["A>I"].overlap) == {"1", "loop", "2", "near", "far"}
