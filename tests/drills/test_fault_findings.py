"""What runs with faults have found, each brought down to its cause."""

import pytest

from bakter.drill.unreliable import UnreliableSystem
from bench import Bench


@pytest.mark.parametrize("peer", ["interlocking", "simulator"])
def test_a_crossing_that_fell_closed_opens_when_its_link_is_back(peer):
    bench = Bench("szajol-mezotur", system=UnreliableSystem)
    bench.system.cut("crossings", peer, noticed_after=1, seconds=40)
    bench.wait(35)
    bench.expect("crossing AS152", "closed unusable")
    bench.wait(10)
    bench.expect("crossing AS152", "open not unusable")
    bench.expect("signal 146a", "proceed")


def test_timers_that_let_no_time_pass_are_an_error():
    system = Bench("mester-utca").system

    def again():
        system.after(0, again)

    again()
    with pytest.raises(RuntimeError, match="time stands still"):
        system.wait(1)


def test_a_train_shunted_to_the_limit_waits_there_though_its_duty_leads_on():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("train add 1 --from martfu --to szajol-right --track III --length 45", "setter on")
    bench.do("train hold 1")
    bench.until("train 1", "standing at=III", within=1800, step=10)
    bench.do("setter off")
    bench.wait(180)
    bench.do("train release 1", "route set K3 neck-A --shunt")
    bench.wait(600)
    bench.do("train hold 1", "train release 1")
    bench.wait(60)
    bench.expect("train 1", "standing at=neck-A")
    bench.do("route set T2 II --shunt")
    bench.until("train 1", "at=II", step=10)


def test_no_driver_throws_a_point_in_front_of_a_tram_that_cannot_stop():
    def starting_from_b():
        bench = Bench("mester-utca")
        bench.do("train add 1 --from from-haller --to haller --track II --length 27")
        bench.until("train 1", "standing at=alighting")
        bench.do("field train 2 --at B", "route set B haller")
        return bench

    to_v3 = starting_from_b().until("track V3", "occupied", step=0.05)
    bench = starting_from_b()
    bench.wait(to_v3 - 0.15)
    bench.do("equipment mester-utca off")
    bench.until("train 1", "at=II")
    assert [notice.train for notice in bench.notices("overrun")] == ["2"]
    assert bench.hazards() == []


@pytest.mark.parametrize(("length", "stands_at"), [(14, "II"), (27, "alighting")])
def test_a_tram_that_is_called_on_enters_only_if_it_can_clear_the_points(length, stands_at):
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("field train 1 --at K --length 34", "route set K II --confirm")
    bench.until("train 1", "standing at=II")
    bench.do(f"field train 2 --at K --length {length}", "route set K II --call-on --confirm")
    bench.wait(5)
    bench.do("signal call-on K --confirm")
    bench.wait(80)
    bench.expect("train 2", f"standing at={stands_at}")
    bench.expect("track V3", "clear")


def test_a_tram_whose_rear_cab_is_beyond_the_signal_does_not_drive_back():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("equipment ferde-utca off", "field train 1 --at K --length 45")
    bench.until("track I", "occupied")
    bench.do("equipment ferde-utca on --confirm")
    bench.wait(300)
    bench.expect("train 1", "standing at=I")
