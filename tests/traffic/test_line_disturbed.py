"""The route setter on the main line, with trains late and things failing."""

import pytest

from line_bench import HOUR, LineBench


def test_a_freight_waits_for_the_late_fast_train_that_is_to_overtake_it():
    bench = LineBench()
    bench.do("train delay 710 7")
    bench.wait(HOUR / 2)
    assert bench.order_over("right-78", "45104", "710") == ["710", "45104"]


def test_a_late_freight_is_looped_and_goes_on_once_it_is_overtaken():
    bench = LineBench("11:00")
    bench.do("train delay 47222 45")
    bench.wait(1.75 * HOUR)
    assert bench.order_over("right-42", "47222", "714") == ["47222", "714"]
    assert bench.order_over("right-78", "47222", "45106", "714")[0] == "714"
    assert "47222" in bench.completed()


def test_overlong_trains_pass_each_other_on_single_tracks_without_stopping_in_the_station():
    bench = LineBench()
    bench.do("line close tiszatenyo-ketpo-right", "line close szajol-tiszatenyo-left")
    bench.do("train add 900 --from szajol-right --to mezotur-right --at 10:15 --length 950")
    bench.do("train add 901 --from mezotur-left --to szajol-left --at 10:08 --length 950")
    bench.see_all_through(within=2 * HOUR)
    assert not any("tiszatenyo/" in stop for stop in bench.stops("900") | bench.stops("901"))


@pytest.mark.parametrize("failure", ["block tiszatenyo-ketpo-right", "train 710"])
def test_trains_use_the_other_track_round_a_failure(failure):
    bench = LineBench("10:05")
    bench.wait(11 * 60 if "train" in failure else 20 * 60)
    bench.do(f"field fail {failure}")
    bench.wait(1.25 * HOUR)
    assert {"7412", "712", "7413", "713"} <= set(bench.completed())
    assert "left-110" in bench.sections("7412") & bench.sections("712")
    assert bench.hazards() == []


@pytest.mark.parametrize("line", ["tiszatenyo-ketpo-right", "ketpo-mezotur-right"])
def test_the_setter_crosses_trains_over_where_automatic_working_cannot(line):
    bench = LineBench()
    bench.do(*(f"signal auto ketpo/{signal} on" for signal in "ABCD"))
    bench.wait(15 * 60)
    bench.do(f"line close {line}")
    bench.see_all_through(within=2 * HOUR)


def test_the_setter_keeps_out_of_a_station_in_local_mode():
    bench = LineBench("10:20")
    bench.do("attendant tiszatenyo on Kiss", "control tiszatenyo local --confirm")
    bench.wait(25 * 60)
    assert {event.act.args["entry"][:6] for event in bench.events if event.act.verb == "route set"} == {
        "ketpo/"
    }
    bench.do("control tiszatenyo remote --confirm")
    bench.see_all_through(within=2 * HOUR)


def test_single_track_working_survives_restarts_of_traffic():
    bench = LineBench()
    bench.do("line close tiszatenyo-ketpo-right")
    for count in range(12):
        bench.wait(7 * 60)
        bench.restart("traffic", after=count % 4 * 10)
    bench.see_all_through(within=2 * HOUR)


def test_the_timetable_goes_on_after_a_restart_of_the_simulator():
    bench = LineBench()
    bench.do("line close tiszatenyo-ketpo-right")
    bench.wait(26 * 60)
    bench.restart("simulator", after=5)
    bench.see_all_through(within=2 * HOUR)
