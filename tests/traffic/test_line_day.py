"""The main line's timetable, undisturbed and with tracks closed."""

import pytest

from line_bench import HOUR, LineBench


def test_an_undisturbed_day_runs_to_time_with_no_alarm():
    bench = LineBench("00:00")
    bench.wait(24 * HOUR)
    done = bench.completed()
    assert len(done) >= 150
    assert max(train.delay for train in done.values()) <= 60
    assert (bench.hazards(), bench.notices("overrun"), bench.alarms()) == ([], [], set())
    assert [n for n, train in done.items() if train.line == "IC" and bench.stops(n)] == []
    assert bench.order_over("right-42", "45104", "710") == ["45104", "710"]
    assert bench.order_over("right-78", "45104", "710") == ["710", "45104"]
    assert bench.order_over("left-78", "45107", "715") == ["45107", "715"]
    assert bench.order_over("left-42", "45107", "715") == ["715", "45107"]
    assert (done["37213"].number, bench.stops("37213")) == ("37214", {"tiszatenyo/II"})


def test_a_fresh_start_has_a_train_each_way_within_a_minute():
    bench = LineBench()
    bench.wait(60)
    bench.expect("train 45104", "running")
    bench.expect("train 711", "running")


def test_trains_cross_over_at_ketpo_while_a_track_is_closed_for_four_hours():
    bench = LineBench("06:00")
    bench.do("line close tiszatenyo-ketpo-right")
    bench.wait(4 * HOUR)
    even = [n for n, train in bench.completed().items() if train.destination == "mezotur-right"]
    assert len(even) >= 11
    for number in even:
        assert {"left-110", "ketpo/3", "ketpo/1", "right-207"} <= bench.sections(number)
    assert {"left-147", "left-166", "right-223"} <= bench.stops("7404")
    assert max(train.delay for train in bench.completed().values()) < 20 * 60
    bench.do("line open tiszatenyo-ketpo-right --confirm")
    bench.see_all_through(within=2 * HOUR)
    assert "right-110" in bench.sections("710")
    assert bench.alarms() == set()


@pytest.mark.parametrize(
    "closures",
    [
        ["line close szajol-tiszatenyo-right"],
        ["line close ketpo-mezotur-right"],
        ["track close left-110"],
        ["line close tiszatenyo-ketpo-left", "line close ketpo-mezotur-right"],
        ["line close tiszatenyo-ketpo-right", "line close ketpo-mezotur-left"],
        ["line close szajol-tiszatenyo-left", "line close tiszatenyo-ketpo-right"],
    ],
    ids=" and ".join,
)
def test_no_train_starves_or_is_walled_in(closures):
    bench = LineBench("12:00")
    bench.do(*closures)
    bench.wait(HOUR)
    bench.see_all_through(within=2.5 * HOUR)
    assert max(train.delay for train in bench.completed().values()) < HOUR
    assert bench.notices("rerouted") == []


def test_a_track_closed_before_a_train_leaves_no_route_beyond_it():
    bench = LineBench("12:00")
    bench.until("route K4 left-40", "cleared")
    bench.do("track close IV")
    bench.until("route K5 left-40", "cleared")
    bench.expect("route K4 left-40", "free")
    bench.see_all_through(within=2 * HOUR)
