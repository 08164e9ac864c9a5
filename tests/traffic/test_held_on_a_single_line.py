"""The route setter on a single line with loops, around a train that is held at a signal."""

import random

import pytest

from bakter.drill.mender import Mender
from bakter.v1.events_pb2 import TRAIN_PHASE_COMPLETED
from bench import Bench

SITE = "kiskoros-kiskunhalas"
EVEN, ODD = "--from tabdi --to balotaszallas", "--from balotaszallas --to tabdi"


def until(bench, subject, words):
    bench.until(subject, words, within=2400, step=2)


@pytest.fixture
def bench():
    bench = Bench(SITE)
    bench.do("setter on", f"train add 2 {EVEN} --length 500")
    yield bench
    assert bench.hazards() == []


def test_a_train_runs_in_up_to_a_held_exit_and_books_nothing_beyond(bench):
    bench.do("signal hold soltvadkert/V1", "signal hold soltvadkert/V2")
    until(bench, "train 2", "standing at=soltvadkert/I")
    bench.do(f"train add 1 {ODD}")
    until(bench, "train 1", "at=tabdi")
    bench.expect("train 2", "standing at=soltvadkert/I")
    bench.do("signal release soltvadkert/V1")
    until(bench, "train 2", "at=line-1072")


def test_a_route_from_a_held_signal_is_taken_back_once_the_train_stands_and_set_again(bench):
    until(bench, "signal soltvadkert/V1", "proceed")
    bench.do("signal hold soltvadkert/V1")
    bench.wait(30)
    bench.expect("point soltvadkert/1", "locked")
    bench.do(f"train add 1 {ODD}")
    until(bench, "train 1", "at=tabdi")
    bench.expect("train 2", "standing at=soltvadkert/I")
    bench.do("signal release soltvadkert/V1")
    until(bench, "train 2", "at=line-1072")


def test_the_way_in_is_not_kept_for_a_train_that_stands_in_a_stopped_block(bench):
    until(bench, "signal soltvadkert/A", "proceed")
    bench.do("block stop kiskoros-soltvadkert")
    until(bench, "point soltvadkert/1", "free")
    bench.expect("train 2", "standing at=line-1017")
    bench.do("block release kiskoros-soltvadkert --confirm")
    until(bench, "train 2", "at=line-1072")


def test_no_train_follows_a_held_one_while_the_other_track_waits_for_the_line(bench):
    bench.do("signal hold soltvadkert/V1")
    bench.do(f"train add 1 {ODD} --track soltvadkert/II --leaves 10:30", f"train add 4 {EVEN} --at 10:25")
    until(bench, "train 1", "at=kiskoros/II")


@pytest.mark.parametrize(
    ("signal", "hold"),
    [("1148", "block stop 1148"), ("pirto/V1", "signal hold V1"), ("pirto/V1", "block stop 1220")],
)
@pytest.mark.parametrize("equipment", ["on", "off"])
def test_no_driver_is_sent_past_a_hold_for_a_hot_box(signal, hold, equipment):
    bench = Bench(SITE, "pirto")
    bench.do(f"field fail signal {signal}", f"field train 2 --at {signal}")
    bench.do("route set V1 1220" if equipment == "on" else "equipment pirto off --confirm")
    bench.do(hold)
    bench.wait(10)
    assert "HB-07" not in bench.refused("train authorise 2")
    bench.do(hold, by="hotbox")
    assert "HB-07" in bench.refused("train authorise 2 --confirm")


def test_a_hold_for_a_hot_box_withdraws_an_authority_that_is_not_used_yet():
    bench = Bench(SITE)
    bench.do("field fail signal 1148", "field train 2 --at 1148", "field fail train 2")
    bench.wait(1)
    bench.do("train authorise 2 --confirm")
    bench.do("block stop 1148", by="hotbox")
    bench.do("field repair train 2")
    bench.wait(60)
    bench.expect("train 2", "standing at=line-1130")


def test_with_nothing_held_the_timetable_crosses_its_trains_on_time():
    bench = Bench(SITE, timetable=True, start="06:00")
    bench.wait(2.1 * 3600)
    done = [event.train for event in bench.events if event.train.phase == TRAIN_PHASE_COMPLETED]
    assert {train.number: train.delay for train in done} == dict.fromkeys(
        ["7902", "7903", "790", "791", "45203"], 0
    )
    assert (bench.hazards(), bench.notices("overrun")) == ([], [])


def test_the_operator_of_a_run_with_faults_gets_a_hot_train_going_again(bench):
    Mender(bench.system, random.Random(0), bench.ask)
    bench.do("field hotbox 2 3 105")
    bench.wait(20 * 60)
    bench.expect("hotbox H1", "red")
    until(bench, "train 2", "at=line-1261")
