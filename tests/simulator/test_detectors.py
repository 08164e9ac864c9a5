"""What a simulated hot-box detector sends, with the simulator alone."""

from datetime import datetime

import pytest

from bakter.acts.parsing import parse_act
from bakter.errors import UserError
from bakter.runtime.core import HOTBOX, Decision, Options, Refused
from bakter.v1 import field_pb2 as field
from bakter_simulator.bearings import Bearings, ambient_at
from bakter_simulator.core import Simulator
from bakter_simulator.train import new_train
from bakter_simulator.world import World
from bench import Bench, bundled

SITE = "kiskoros-kiskunhalas"


class Field:
    """Signal 1108 or 1149 is cleared by hand, and a train runs from it over the detector."""

    def __init__(self):
        self.site, self.now, self.epoch = bundled(SITE), 1.78e9, 0
        self.facts, self.reports = {}, []
        self.restart()

    def restart(self):
        self.core, self.timers, self.epoch = Simulator(self.site, Options()), {}, self.epoch + 1
        self._decide(self.core.start, dict(self.facts))

    def do(self, *lines):
        for line in lines:
            self._decide(self.core.on_act, parse_act(self.site, line))

    def order(self, element, **wanted):
        self._decide(self.core.on_order, "", field.Order(element=element, **wanted))

    def run_from(self, signal):
        self.order(signal, signal=field.SignalOrder(aspect=field.ASPECT_PROCEED))
        self.wait(200)

    def wait(self, seconds):
        end = self.now + seconds
        while self.timers and self.timers[name := min(self.timers, key=self.timers.get)] <= end:
            self.now = self.timers.pop(name)
            self._decide(self.core.on_timer, name)
        self.now = end

    @property
    def passages(self):
        return list(self.reports[-1].passages)

    def _decide(self, handle, *args):
        handle(*args, out := Decision(self.now, self.epoch))
        self.reports += [report.detector for peer, report in out.reports if peer == HOTBOX]
        timers = {name: wait if wait is None else self.now + wait for name, wait in out.timers.items()}
        self.timers = {name: due for name, due in (self.timers | timers).items() if due is not None}
        self.facts = {key: fact for key, fact in (self.facts | out.facts).items() if fact is not None}


@pytest.mark.parametrize(("signal", "way", "flag"), [("1108", "even", ""), ("1149", "odd", "--rola")])
def test_a_passage_has_axles_by_length_a_direction_and_no_number(signal, way, flag):
    site = Field()
    site.do(f"field train 1 --at {signal} --length 300 {flag}")
    site.run_from(signal)
    (passage,) = site.passages
    assert (len(passage.axles), passage.direction, passage.train, passage.rola) == (80, way, "", bool(flag))
    assert 90 < passage.speed <= 100
    assert passage.HasField("ambient")


def test_a_passage_is_sent_with_every_heartbeat_and_across_a_restart_until_it_is_recorded():
    site = Field()
    site.do("field train 1 --at 1108")
    site.run_from("1108")
    first = site.passages
    site.restart()
    site.reports.clear()
    site.wait(30)
    assert [list(report.passages) for report in site.reports] == [first] * 3
    site.order("HJ", detector=field.DetectorOrder(recorded=[first[0].id, "never sent"]))
    site.restart()
    assert site.passages == []


def test_hot_boxes_read_as_given_also_after_a_restart():
    site = Field()
    site.do("field train 1 --at 1108", "field hotbox 1 1 90", "field hotbox 1 1 79,99")
    site.do("field hotbox 1 2 101 --right", "field hotbox 1 3 85 --both", "field hotbox 1 40 400 --brake")
    site.do("field hotbox 1 4 41 --per-km 10")
    site.restart()
    site.run_from("1108")
    axles = site.passages[0].axles
    assert (axles[0].left, axles[1].right, axles[39].brake) == (79.99, 101, 400)
    assert (axles[2].left, axles[2].right) == (85, 85)
    assert max(axles[0].right, axles[1].left, axles[39].left) < 65
    assert axles[3].left == pytest.approx(41 + 10 * 2.21, abs=0.1)


@pytest.mark.parametrize("words", ["1 0 90", "1 41 90", "2 1 90"])
def test_a_hot_box_needs_a_train_that_has_the_axle(words):
    site = Field()
    site.do("field train 1 --at 1108")
    with pytest.raises(Refused, match=r"axles 1 to 40|No train 2"):
        site.do(f"field hotbox {words}")


@pytest.mark.parametrize("words", ["1 x 90", "1 1 nan", "1 1 1e999", "1 1 90 --per-km -2"])
def test_a_hot_box_that_is_no_number_is_a_mistake(words):
    with pytest.raises(UserError):
        parse_act(bundled(SITE), f"field hotbox {words}")


@pytest.mark.parametrize(("fault", "measured"), [("detector", 0), ("detector-link", 1)])
def test_a_silent_detector_has_the_passage_afterwards_only_if_it_lived(fault, measured):
    site = Field()
    site.do(f"field fail {fault} HJ", "field train 1 --at 1108")
    site.reports.clear()
    site.restart()
    site.run_from("1108")
    assert site.reports == []
    site.do(f"field repair {fault} HJ")
    assert len(site.passages) == measured


def test_a_failed_sensor_gives_missing_and_impossible_readings():
    site = Field()
    site.do("field fail detector-sensor HJ", "field train 1 --at 1108")
    site.run_from("1108")
    assert {axle.left if axle.HasField("left") else None for axle in site.passages[0].axles} == {None, -200}


@pytest.mark.parametrize("rola", [False, True])
@pytest.mark.parametrize("moment", [datetime(2026, 1, 19, 3), datetime(2026, 7, 20, 15)])
def test_healthy_trains_stay_under_their_limits_and_read_alike_twice(rola, moment):
    world, ambient, hottest = World(bundled(SITE)), ambient_at(moment), 0
    bearings, step = Bearings(world, seed=0), world.graph.step_before("1108")
    for number in map(str, range(20)):
        train = new_train(number, number, field.Vehicle(length=300, rola=rola), step, [0, 1])
        first = bearings.read(train, ambient)
        world.out.now += 600
        second = bearings.read(train, ambient)
        assert 0 < max(abs(a.left - b.left) for a, b in zip(first, second, strict=True)) <= 3.1
        hottest = max(hottest, *(max(axle.left, axle.right) for axle in first))
    assert hottest + max(0, 20 - ambient) < (100 if rola else 80)
    assert (hottest > 80) == (rola and moment.month == 7)


def test_a_train_that_is_only_planned_keeps_its_hot_box_until_it_comes():
    bench = Bench(SITE)
    bench.do("setter on", "train add 2 --from tabdi --to balotaszallas --at 10:05 --rola")
    bench.do("field hotbox 2 7 105 --both")
    bench.restart("simulator")
    bench.do("field hotbox 2 40 60")
    assert "axles 1 to 40" in bench.refused("field hotbox 2 41 90")
    bench.wait(20 * 60)
    bench.expect("hotbox H1", "orange train=2 axle=7")
