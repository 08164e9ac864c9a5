"""Passages that are repeated, late or of no known train, and a site's own choices."""

import pytest

from bakter.site.calendar import parse_start
from bench import Bench, changed_site
from hotbox_bench import SITE, HotboxBench


def test_a_passage_sent_twice_raises_one_alarm_even_across_a_restart():
    bench = HotboxBench()
    bench.post(120)
    bench.post(120)
    bench.restart("hotbox")
    bench.post(120)
    assert list(bench.sheets()) == ["H1"]
    bench.post(121)
    assert list(bench.sheets()) == ["H1", "H2"]


@pytest.mark.parametrize(
    "odd", [{}, {"direction": ""}, {"time": float("nan")}, {"time": 9e15}, {"train": "1"}]
)
def test_a_passage_of_no_known_train_stops_the_line_until_its_train_is_named(odd):
    bench = HotboxBench()
    bench.post(120, **odd)
    bench.expect("hotbox H1", "red due=identify not due=inspect")
    bench.expect("signal 1148", "stop")
    assert "No train 77 is seen" in bench.refused("hotbox identify H1 77")
    bench.do("hotbox identify H1 77 --confirm")
    bench.expect("hotbox H1", "train=77 due=inspect")
    bench.expect("signal 1148", "stop")


def test_a_passage_finds_its_train_and_not_the_one_behind():
    bench = HotboxBench(degrees=30)
    bench.until("train 4522", "at=line-1130", step=1)
    passed = bench.system.now + 10
    bench.do("field train 4524 --at 1108 --length 300")
    bench.until("train 4524", "at=line-1130", step=1)
    bench.post(85, time=passed)
    bench.expect("hotbox H1", "train=4522")


def test_a_train_that_passed_while_the_service_was_away_is_found_and_stopped():
    bench = HotboxBench(degrees=85)
    bench.system.kill("hotbox")
    bench.until("train 4522", "at=line-1149", step=5)
    bench.system.start("hotbox")
    bench.until("hotbox H1", "stopped train=4522", step=5)
    assert bench.head() == "pirto/I"


def test_an_alarm_for_a_train_that_has_gone_has_the_neighbour_stop_it():
    bench = HotboxBench(degrees=104)
    bench.do(
        "field fail detector-link HJ", "route set kiskunhalas/A I", "route set kiskunhalas/V1 balotaszallas"
    )
    bench.until("train 4522", "none", within=1500, step=10)
    bench.do("field repair detector-link HJ")
    bench.until("hotbox H1", "red gone train=4522 due=neighbour", within=15)
    bench.expect("alarm passed-unchecked 4522", "none")
    bench.expect("signal 1148", "proceed")


def test_against_the_blocks_direction_the_next_stations_signals_are_held():
    bench = HotboxBench()
    bench.expect("line soltvadkert-pirto", "even")
    bench.post(120, direction="odd")
    for signal in ("B", "K1", "K2"):
        bench.expect(f"signal soltvadkert/{signal}", "held")
    assert bench.sheets()["H1"].stop.en == "the entry signal of Soltvadkert"


@pytest.fixture(scope="module")
def confirming(tmp_path_factory):
    return changed_site(
        SITE, tmp_path_factory.mktemp("site"), ("hotbox:\n", "hotbox:\n  confirm_yellow: true\n")
    )


@pytest.mark.parametrize("answers", [True, False])
def test_a_site_may_have_a_yellow_stop_confirmed_and_silence_counts_as_yes(confirming, answers):
    bench = HotboxBench(confirming, degrees=85)
    bench.until("hotbox H1", "confirming due=confirm", step=5)
    bench.expect("signal pirto/V1", "proceed")
    bench.do("hotbox confirm H1") if answers else bench.wait(60)
    bench.expect("signal pirto/V1", "stop held")


def test_a_red_stop_is_never_left_to_be_confirmed(confirming):
    HotboxBench(confirming, degrees=104).until("signal 1148", "stop", within=280, step=5)


@pytest.fixture(scope="module")
def three_detectors(tmp_path_factory):
    """A made-up test line, with two freight trains and a ROLA a day."""
    pattern = "  - {{line: F, first_number: {}, length: 500, rola: {}, origin: {}, destination: {},"
    pattern += " enters: [{}]}}\n"
    timetable = "version: 1\nmade_up: true\ntrains:\n" + "".join(
        pattern.format(*each)
        for each in (
            (4000, "false", "tabdi", "balotaszallas", '{first: "05:00"}'),
            (4101, "false", "balotaszallas", "tabdi", '{first: "14:00"}'),
            (4200, "true", "tabdi", "balotaszallas", '{first: "22:00"}'),
        )
    )
    more = "detectors:\n  first: {track: line-977, heartbeat: 10m, silent_after: 30m}\n"
    more += "  last: {track: line-1261, heartbeat: 10m, silent_after: 30m}\n"
    seldom = ("HJ: {", "HJ: {heartbeat: 10m, silent_after: 30m, ")
    return changed_site(
        SITE, tmp_path_factory.mktemp("site"), ("detectors:\n", more), seldom, timetable=timetable
    )


def test_the_east_palestine_series_gets_the_advisory_at_the_second_detector(three_detectors):
    bench = Bench(three_detectors, timetable=True, start="2026-05-12 04:58")
    bench.wait(60)
    for above, section in ((21, "line-997"), (57, "line-1149"), (141, "line-1296")):
        ambient = 20
        bench.do(f"field hotbox 4000 9 {ambient + above}")
        if above == 141:
            bench.until("hotbox H1", "red train=4000 axle=9", within=1800, step=10)
        else:
            bench.until("train 4000", f"at={section}", within=1800, step=10)
            bench.wait(30)
            bench.expect("alarm hot-box-advisory 4000", "open" if above == 57 else "none")
            bench.expect("hotbox H1", "none")


def test_a_week_of_healthy_trains_raises_nothing(three_detectors):
    bench = Bench(three_detectors, timetable=True, start="2026-07-06 00:00")
    bench.wait(parse_start("2026-07-13 00:00", bench.site.zone) - bench.start)
    passages = [notice.text.en for notice in bench.notices("passage")]
    assert len(passages) == 7 * 3 * 3
    assert all(text[0] == "4" and text.endswith("none") for text in passages)
    assert [event.alarm.id for event in bench.events if event.alarm.id.startswith("hotbox")] == []


@pytest.mark.parametrize("fault", ["detector", "detector-link"])
def test_a_restart_takes_no_old_heartbeat_for_the_word_of_a_silent_detector(fault):
    bench = HotboxBench()
    bench.do(f"field fail {fault} HJ")
    for service in ("hotbox", "interlocking"):
        bench.system.kill(service)
    for service in ("interlocking", "hotbox"):
        bench.system.start(service)
    bench.system.wait(5)
    bench.expect("detector HJ", "unknown")
    bench.expect("signal 1168", "stop held")
    bench.do(f"field repair {fault} HJ")
    bench.expect("signal 1168", "proceed")
