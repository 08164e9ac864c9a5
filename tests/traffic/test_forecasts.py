"""Predicted times, held against what then happens."""

from statistics import mean

import pytest

from bench import Bench
from line_bench import HOUR, LineBench


def states(bench, number):
    return [event for event in bench.events if event.train.booked_number == number]


def latest(bench, number):
    return states(bench, number)[-1].train


@pytest.fixture(scope="module")
def disturbed():
    """A stopping train breaks down on the open line for twenty minutes."""
    bench = LineBench(start="10:25")
    bench.until("train 7412", "standing", within=HOUR, step=10)
    bench.until("train 7412", "running", step=10)
    bench.wait(90)
    bench.do("field fail train 7412", by="instructor")
    bench.wait(1200)
    bench.do("field repair train 7412", by="instructor")
    bench.wait(2 * HOUR)
    return bench


def misses(bench, notice):
    """For each arrival and exit: how far out the prediction was, that long before, and the timetable."""
    for number, last in bench.completed().items():
        said = states(bench, number)
        booked_exit = next(e.train_time.booked for e in reversed(bench.events) if e.train_time.id == last.id)
        moments = [(last.exits, booked_exit, lambda train: train.exits)] * bool(booked_exit)
        for index, call in enumerate(last.calls):
            moments.append((call.arrival, call.booked_arrival, lambda train, i=index: train.calls[i].arrival))
        for actual, booked, read in moments:
            if earlier := [event.train for event in said if event.time <= actual - notice]:
                yield abs(read(earlier[-1]) - actual), abs(booked - actual)


def test_predictions_beat_the_timetable_after_a_failure(disturbed):
    found = list(misses(disturbed, notice=300))
    late = [(predicted, booked) for predicted, booked in found if booked > 180]
    assert len(late) >= 4
    assert mean(predicted for predicted, _ in late) < mean(booked for _, booked in late) / 3
    assert mean(predicted for predicted, _ in found) < mean(booked for _, booked in found) * 0.7


def test_what_has_happened_has_its_actual_time(disturbed):
    last = disturbed.completed()["7412"]
    noted = [e.time for e in disturbed.events if e.train_time.id == last.id and e.train_time.booked]
    calls = [moment for call in last.calls for moment in (call.arrival, call.departure)]
    assert [last.enters, *calls, last.exits] == noted
    assert all(call.arrived and call.departed for call in last.calls)


def test_times_are_always_in_running_order(disturbed):
    for train in (event.train for event in disturbed.events if event.HasField("train")):
        calls = [moment for call in train.calls for moment in (call.arrival, call.departure)]
        moments = [train.enters, *calls, train.exits]
        assert moments == sorted(moments), train


def test_a_held_tram_keeps_slipping_without_flooding_the_log():
    bench = Bench("mester-utca", timetable=True)
    number = min((e.train for e in bench.events if e.train.in_service), key=lambda t: t.enters).number
    bench.do(f"train hold {number}")
    bench.wait(latest(bench, number).calls[0].booked_departure + 45 - bench.system.now)
    before = len(states(bench, number))
    for _ in range(30):
        assert bench.system.now < latest(bench, number).calls[0].departure <= bench.system.now + 300
        bench.wait(60)
    assert len(states(bench, number)) - before <= 15
    assert latest(bench, number).delay >= 1800


def test_a_call_that_is_taken_out_stays_listed_as_skipped():
    bench = LineBench(start="10:25")
    bench.do("train turn 7412 szajol-left")
    assert [call.skipped for call in latest(bench, "7412").calls] == [False, True, True, True]


def test_hand_setting_delays_only_what_lies_beyond_the_station():
    bench = LineBench(start="10:10")
    bench.do("equipment tiszatenyo off")
    *halts, station = latest(bench, "7413").calls
    assert all(call.departure == call.booked_departure for call in halts)
    assert station.arrival - station.booked_arrival >= 40 * 60
    assert station.departure - station.arrival >= 40 * 60
