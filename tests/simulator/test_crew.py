"""The crew on the Pécsvárad line, and what the simulator finds when it or a key lock fails."""

import pytest

from bakter_simulator.crew import Crew
from bakter_simulator.crew_texts import TEXTS
from bench import Bench, bundled, weakened

SITE = "pecs-pecsvarad"
FLAGGED = ["crossing-stop", "crossing-flagged", "crossing-passed", "crossing-released"]
BARRIER = [
    *("crossing-stop", "barrier-unlocked", "barrier-lowered"),
    *("crossing-passed", "barrier-raised", "barrier-relocked"),
]
CROSSINGS = ["32+25", "50+08", "115+66", "126+19", "154+45", "199+24"]


def at_the_crossings(names, train):
    return [(train, name, kind) for name in names for kind in (BARRIER if name == "126+19" else FLAGGED)]


def told(bench):
    notices = (event.notice for event in bench.events if event.notice.kind in TEXTS)
    return [(notice.train, notice.element, notice.kind) for notice in notices]


@pytest.mark.parametrize("restarts", [False, True])
def test_an_added_trip_goes_out_and_back_with_every_step_told_once(restarts):
    bench = Bench(SITE)
    bench.do("setter on", "train add 800 --from pecs --to pecs")
    if restarts:
        bench.until("crossing 126+19", "closing", within=3600, step=10)
        bench.restart("simulator")
    bench.wait(200 * 60)
    assert told(bench) == [
        *at_the_crossings(CROSSINGS, "800"),
        ("800", "pecsvarad/A", "passed-on-order"),
        ("800", "pecsvarad/2", "route-halt"),
        ("800", "pecsvarad/2", "route-checked"),
        *at_the_crossings(CROSSINGS[::-1], "801"),
    ]
    bench.expect("train 801", "none")
    assert bench.hazards() == []
    assert restarts or [event.alarm.id for event in bench.events if event.HasField("alarm")] == []


def test_a_second_train_waits_at_felso_until_the_first_is_back():
    bench = Bench(SITE)
    bench.do(
        "setter on", "train add 800 --from pecs --to pecs", "train add 802 --from pecs --to pecs --at 10:40"
    )
    bench.wait(100 * 60)
    bench.expect("train 802", "standing at=pecs-felso/II")
    bench.wait(240 * 60)
    assert [event.train.number for event in bench.system.view.of_kind("train")] == []
    assert bench.hazards() == []


def test_a_train_turned_while_its_crew_is_at_the_barrier_leaves_it_open_and_goes_home():
    bench = Bench(SITE)
    bench.do("setter on", "train add 900 --from pecs --to pecs")
    bench.until("crossing 126+19", "closing", within=3600, step=10)
    bench.do("train turn 900")
    bench.wait(45 * 60)
    bench.expect("crossing 126+19", "open")
    bench.expect("train 900", "none")
    assert bench.hazards() == []


def test_running_over_a_road_that_nobody_covers_is_a_hazard(monkeypatch):
    monkeypatch.setattr(Crew, "stops", lambda crew, train: [])
    bench = Bench(SITE)
    bench.do("field train 801 --at stop-odd")
    bench.wait(300)
    assert bench.hazards() == [("unwarned-crossing", "126+19"), ("unwarned-crossing", "115+66")]


def test_a_signal_that_leads_over_an_unlocked_point_is_a_hazard():
    bench = Bench(SITE, "pecs-felso", rules=weakened(bundled(SITE), ("reserve", "clear"), off="unlocked"))
    bench.do("keys insert pecs-felso", "key unlock 4", "field train 800 --at A", "route set A II")
    bench.wait(200)
    assert bench.hazards() == [("unlocked-point", "pecs-felso/4")]


def test_an_undetected_vehicle_is_not_placed_with_its_tail_in_another_section():
    bench = Bench(SITE, "pecs-felso")
    assert "no room" in bench.refused("field train 800 --at K --light")
    bench.do("field train 800 --at K --light --length 20")


@pytest.mark.parametrize("after", [20, 32], ids=["coming down", "down"])
def test_a_barrier_that_fails_for_a_moment_is_still_down_when_the_train_comes(after):
    bench = Bench(SITE)
    bench.do("field train 801 --at stop-odd")
    bench.until("crossing 126+19", "closing", within=300)
    bench.wait(after)
    bench.do("field fail crossing 126+19", "field repair crossing 126+19")
    bench.wait(300)
    assert ("801", "126+19", "barrier-raised") in told(bench)
    assert bench.hazards() == []


def test_a_train_that_has_crept_up_to_a_signal_right_at_the_road_waits_for_the_whole_warning():
    bench = Bench(SITE, "pecs-felso")
    bench.do("field train 800 --at A --length 50")
    for _ in range(4):
        bench.do("route set A II")
        bench.until("signal A", "proceed", within=40, step=0.25)
        bench.wait(2)
        bench.do("crossing isolate SR2 --confirm", "crossing reset SR2")
        bench.wait(5)
    bench.do("route set A II")
    bench.wait(240)
    bench.expect("train 800", "at=pecs-felso/II")
    assert bench.hazards() == []
