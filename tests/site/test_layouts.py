"""Track graphs that are hard to search, and those that must be refused."""

import pytest

from bakter.errors import BadFile
from bakter.site.graph import Graph
from bakter_interlocking.table.derive import derive_routes
from layouts import build, control_table, write_site

FORK = ("west A> 1.toe", "1.straight I", "1.diverging II")


def stations(count):
    """A single line with a passing loop at each station."""
    for n in range(count):
        yield f"line{n} A{n}> w{n}.toe"
        yield f"w{n}.straight <B{n} I{n} C{n}> e{n}.straight"
        yield f"w{n}.diverging <D{n} II{n} E{n}> e{n}.diverging"
        yield f"e{n}.toe <F{n} line{n + 1}"


def crossovers(count):
    """A double line with a pair of crossovers again and again, and no signal between them."""
    yield from ("up0 A> up1", "down0 B> down1")
    for n in range(1, count + 1):
        yield from (f"up{n} a{n}.toe", f"a{n}.straight d{n}.straight", f"d{n}.toe up{n + 1}")
        yield from (f"down{n} b{n}.straight", f"b{n}.toe c{n}.toe", f"c{n}.straight down{n + 1}")
        yield from (f"a{n}.diverging b{n}.diverging", f"c{n}.diverging d{n}.diverging")


def test_route_search_ends_on_a_turning_loop_without_signals(tmp_path):
    site = write_site(tmp_path, "line A> 1.toe", "1.straight round 1.diverging")
    assert control_table(site, "--all") == {}


def test_a_turning_loop_with_a_signal_has_a_route_in_and_a_route_out(tmp_path):
    rows = control_table(write_site(tmp_path, "line A> 1.toe", "1.straight round B> 1.diverging"), "--all")
    points = {name: row["points"] for name, row in rows.items()}
    assert points == {"A>round": {"1": "straight"}, "B>line": {"1": "diverging"}}


def test_route_search_ends_on_a_ring_and_finds_the_way_out(tmp_path):
    ring = ("1.toe north 2.toe", "2.straight south 1.straight")
    rows = control_table(write_site(tmp_path, "west A> 1.diverging", *ring, "2.diverging east"), "--all")
    assert [row["sections"] for row in rows.values()] == [["1", "north", "2", "east"]]


@pytest.mark.parametrize("chain", [stations, crossovers])
def test_the_search_grows_with_a_chain_and_does_not_double_at_each_link(tmp_path, monkeypatch, chain):
    looks = []
    after = Graph.after
    monkeypatch.setattr(Graph, "after", lambda graph, step: looks.append(step) or after(graph, step))

    def effort(count):
        site = build(tmp_path, *chain(count))
        looks.clear()
        assert derive_routes(site)
        return len(looks)

    assert effort(14) < 4 * effort(7)


def test_each_station_of_a_chain_has_its_eight_routes(tmp_path):
    assert len(control_table(write_site(tmp_path, *stations(12)), "--all")) == 12 * 8


def test_the_default_through_many_crossovers_has_the_fewest_diverging_points(tmp_path):
    rows = control_table(write_site(tmp_path, *crossovers(20)))
    turns = {name: list(row["points"].values()).count("diverging") for name, row in rows.items()}
    assert turns == {"A>up21": 0, "A>down21": 2, "B>down21": 0, "B>up21": 2}


def test_a_signal_that_faces_the_other_way_does_not_end_a_route(tmp_path):
    rows = control_table(write_site(tmp_path, "west A> one <B two C> east"))
    assert (rows["A>two"]["to"], rows["A>two"]["sections"]) == (["C", "two"], ["one", "two"])


@pytest.mark.parametrize(
    ("runs", "keys", "cause"),
    [
        (["w A> m Be> e"], {"Be": {"kind": "distant", "ends_routes": True}}, "Be is a distant signal"),
        (FORK[:2], {}, "the diverging leg of 1 is joined to nothing"),
        ([*FORK, "1.straight III"], {}, "the straight leg of 1 is joined twice"),
        ([*FORK[:2], "1.diverging 1.diverging"], {}, "the diverging leg of 1 is joined twice"),
        (["w X.a1", "X.b1 e", "n X.a2"], {"X": {"kind": "diamond"}}, "b2 leg of X is joined to nothing"),
        (["w m", "n m"], {}, "an end of m is joined twice"),
        (["w m e"], {"m": {"end": "buffer"}}, "m has an `end`, but is joined at both ends"),
        ([*FORK[:2], "1.left II"], {}, "1 has no leg 'left'; it has toe, straight, diverging"),
        (["w 1.toe e"], {}, "the leg 1.toe can only begin or end a run"),
        (["w e A>"], {}, "the signal A> needs track on both sides"),
        (["w A> m A> e"], {}, "the signal A stands in two places"),
        (["w A> B> e"], {}, "B stands where another signal faces the same way"),
        (["w A> e"], {"e": {"section": "w"}}, "A stands inside the section w"),
        (FORK, {"1": {"rest": "left"}}, "1 cannot rest 'left'"),
        (FORK, {"1": {"worked": "hand", "returns": True}}, "1 is not remote"),
        (FORK, {"A": {"flank": {"1": "left"}}}, "1 has no position 'left'"),
        (FORK, {"A": {"excludes": ["A"]}}, "A cannot exclude A"),
    ],
)
def test_a_layout_that_cannot_be_built_is_refused_with_the_element_named(tmp_path, runs, keys, cause):
    with pytest.raises(BadFile) as refusal:
        build(tmp_path, *runs, **keys)
    assert cause in refusal.value.cause
    assert refusal.value.line > 1
