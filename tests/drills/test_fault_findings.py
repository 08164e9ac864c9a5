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
