"""Situations that other interlockings and simulators have got wrong, tried on a small railway."""

import pytest

from bakter.errors import BadFile
from bakter.runtime.core import FIELD, INTERLOCKING
from bakter_interlocking.table.cache import route_table
from bench import Bench
from layouts import build

STATION = (
    "west A> street neck 1.toe",
    "1.straight <K1 I V1> 2.straight",
    "1.diverging 3.toe",
    "3.straight <K2 II V2> 2.diverging",
    "3.diverging KS <T siding",
    "2.toe <B near b1> <b2 far",
)
EQUIPMENT = {
    "practice": {"overlap": 50},
    "street": {"length": 20},
    "neck": {"length": 100},
    "siding": {"length": 200, "end": "buffer"},
    "KS": {"kind": "derailer", "works_with": "3"},
    "T": {"kind": "shunt"},
    "b1": {"kind": "block"},
    "b2": {"kind": "block"},
    "road": {"kind": "barrier", "over": ["street"]},
    "branch": {"between": ["near", "far"]},
}


@pytest.fixture
def station(tmp_path):
    return build(tmp_path, *STATION, **EQUIPMENT)


def ask_for(bench, route):
    if route.line and not bench.shows(f"line {route.line}", route.way):
        bench.do(f"line turn {route.line} {route.way}")
    if route.kind != "block":
        bench.do(f"route set {route.entry} {route.to[0]}")


def cleared(site, route):
    bench = Bench(site)
    ask_for(bench, route)
    bench.until(f"signal {route.entry}", "proceed", within=40)
    return bench


def test_a_vehicle_on_a_route_or_its_overlap_drops_the_signal_in_the_same_step(station):
    routes = list(route_table(station))
    assert {route.kind for route in routes} == {"train", "shunt", "block"}
    for route in routes:
        # A shunting move may close up to vehicles in its last section.
        for section in route.sections[:-1] if route.kind == "shunt" else route.sections + route.overlap:
            bench = cleared(station, route)
            bench.do(f"field occupy {section}")
            bench.expect(f"signal {route.entry}", "stop")


def test_a_point_lost_on_a_path_a_flank_or_an_overlap_drops_the_signal_and_keeps_the_lock(station):
    claims = [(r, claim) for r in route_table(station) for claim in r.claims if claim.kind == "point"]
    assert {claim.role for _, claim in claims} == {"path", "flank", "overlap"}
    for route, claim in claims:
        bench = cleared(station, route)
        bench.do(f"field fail point {claim.element}")
        bench.expect(f"signal {route.entry}", "stop")
        bench.wait(300)
        bench.expect(f"point {claim.element}", "lost locked")


def test_a_detector_that_has_not_reported_since_the_start_is_neither_clear_nor_a_train(station):
    bench = Bench(station)
    bench.system.kill(FIELD)
    bench.restart(INTERLOCKING)
    for section in station.sections:
        bench.expect(f"track {section}", "unknown not clear")
    bench.expect("signal b1", "not proceed")
    for route in route_table(station).locking:
        assert "G-14" in bench.refused(f"route set {route.entry} {route.to[0]}")


@pytest.mark.parametrize("next_route", ["A I", "B I"])
@pytest.mark.parametrize("release", ["route cancel A", "route release A --confirm"])
def test_the_delayed_release_of_an_old_route_leaves_a_new_lock_alone(station, release, next_route):
    bench = Bench(station)
    bench.do("route set A I")
    bench.until("signal A", "proceed")
    bench.do("field occupy west", release)
    # The train goes after all, and frees the route before the delay is over.
    for behind, ahead in (("west", "street"), ("street", "neck"), ("neck", "1"), ("1", "I")):
        bench.do(f"field occupy {ahead}", f"field clear {behind}")
    bench.do("field occupy 2", "field clear I", "field clear 2")
    bench.wait(95)
    bench.expect("track I", "free")
    bench.do(f"route set {next_route} --confirm")
    bench.wait(300)
    bench.expect("track I", "locked")
    bench.expect(f"route {next_route}", "cleared")


@pytest.mark.parametrize("fails_after", [0, 10, 40], ids=["open", "coming down", "down"])
def test_no_signal_clears_over_barriers_that_are_not_down(station, fails_after):
    routes = route_table(station).claiming("crossing", "road")
    assert {route.entry for route in routes} == {"A", "K1", "K2", "T"}
    for route in routes:
        bench = Bench(station)
        ask_for(bench, route)
        bench.wait(fails_after)
        bench.expect(f"signal {route.entry}", "proceed" if fails_after == 40 else "stop")
        bench.do("field fail crossing road")
        for _ in range(30):
            bench.expect(f"signal {route.entry}", "stop")
            bench.wait(4)


def open_line(folder, before, outer=3000, **road):
    """A crossing that trains work, with a section of `before` metres between it and its signal."""
    return build(
        folder,
        "start A> outer b1> middle b2> before street beyond",
        outer={"length": outer},
        middle={"length": 300},
        before={"length": before},
        street={"length": 20},
        beyond={"length": 3000},
        b1={"kind": "block"},
        b2={"kind": "block"},
        road={"kind": "barrier", "worked": "train", "over": ["street"], **road},
        main={"between": ["outer", "beyond"]},
    )


@pytest.mark.parametrize("warning", [30, 60])
@pytest.mark.parametrize("before", [30, 400, 800, 1000, 2500])
def test_the_warning_starts_earlier_where_the_section_before_a_crossing_is_short(tmp_path, before, warning):
    bench = Bench(open_line(tmp_path, before, warning=warning))
    bench.do("field train 1 --at A", "route set A b1")
    bench.until("crossing road", "not open")
    assert bench.until("track street", "occupied") >= warning
    bench.expect("crossing road", "closed")
    assert bench.hazards() == []


@pytest.mark.parametrize("runs", ["edge street far", "far street edge"])
def test_a_crossing_with_no_room_for_its_warning_is_refused(tmp_path, runs):
    road = {"kind": "barrier", "worked": "train", "over": ["street"]}
    with pytest.raises(BadFile, match="road is too near the end of edge"):
        build(tmp_path, runs, edge={"length": 800}, far={"length": 3000}, road=road)


@pytest.mark.parametrize("headway", [0, 15, 30])
def test_a_crossing_is_closed_for_each_of_two_trains_and_opens_behind_the_last(tmp_path, headway):
    bench = Bench(open_line(tmp_path, 400, outer=1000))
    bench.do("field train 1 --at b2 --length 200")
    bench.wait(headway)
    bench.do("field train 2 --at b1 --length 200")
    for _ in range(2):
        bench.until("track street", "occupied")
        while bench.shows("track street", "occupied"):
            bench.expect("crossing road", "closed")
            bench.wait(0.5)
        if bench.shows("track before", "occupied"):
            bench.expect("crossing road", "closed")
    bench.until("crossing road", "open", within=30)
    assert bench.hazards() == []


def test_a_closure_that_a_second_train_draws_out_raises_an_alarm(tmp_path):
    bench = Bench(open_line(tmp_path, 400, disturbed_after="5m"))
    bench.do("field train 1 --at b2", "field train 2 --at b1")
    bench.until("track street", "occupied")
    bench.do("field occupy before")
    bench.wait(120)
    bench.expect("alarm crossing-disturbed road", "none")
    bench.wait(240)
    bench.expect("alarm crossing-disturbed road", "open")
