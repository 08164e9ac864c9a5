"""Trams have length and speed, and obey signals."""

import pytest

from bench import Bench


@pytest.fixture
def bench():
    return Bench("hatar-ut", "ferde-utca")


def test_a_tram_stops_before_a_signal_at_stop(bench):
    bench.do("field train 1 --at S", "route set S K")
    bench.wait(600)
    bench.expect("train 1", "standing at=alighting")
    bench.expect("track V5", "clear")
    assert bench.notices("overrun") == []


def test_a_dark_signal_counts_as_stop(bench):
    bench.do("route set K I", "field fail signal K", "field train 1 --at K")
    bench.wait(600)
    bench.expect("train 1", "standing at=alighting")


def test_a_faked_occupation_is_no_vehicle(bench):
    bench.do("field occupy alighting", "route set K I")
    bench.wait(600)
    bench.expect("track I", "clear")


def test_a_failed_tram_stands_until_it_is_repaired(bench):
    bench.do("field train 1 --at K", "field fail train 1", "route set K I")
    bench.wait(600)
    bench.expect("train 1", "at=alighting")
    bench.do("field repair train 1")
    bench.until("train 1", "standing at=I")


@pytest.mark.parametrize("length", [14, 54])
def test_a_tram_holds_a_point_for_at_least_its_length_at_the_sites_speed(bench, length):
    bench.do(f"field train 1 --at M --length {length}", "route set M ady-endre")
    bench.until("point V8", "occupied")
    least = length / (bench.site.practice.speed / 3.6)
    assert least <= bench.until("point V8", "clear") <= 2 * least + 2
