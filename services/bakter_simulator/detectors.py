"""The hot-box detectors: each measures the trains that pass, and reports them until they are recorded."""

from collections.abc import Iterable, Mapping
from datetime import datetime

from bakter.runtime.core import HOTBOX
from bakter.runtime.facts import from_fact, to_fact, with_prefix
from bakter.site.graph import Step
from bakter.v1.field_pb2 import DetectorReport, Report
from bakter.v1.readings_pb2 import Passage
from bakter_simulator.bearings import Bearings, ambient_at
from bakter_simulator.train import Train
from bakter_simulator.world import World

TIMER = "heartbeat "
DEAD, CUT_OFF, BAD_SENSOR = FAULTS = ("detector", "detector-link", "detector-sensor")
_FAILED, _PASSAGE = "failed ", "passage "
_IMPOSSIBLY_COLD = -200.0


class Detectors:
    def __init__(self, world: World, bearings: Bearings) -> None:
        self._world, self._bearings, self._specs = world, bearings, world.site.detectors
        self._faults: set[tuple[str, str]] = set()
        self._unrecorded: dict[str, dict[str, Passage]] = {name: {} for name in self._specs}
        self._count = 0

    def start(self, facts: Mapping[str, str]) -> None:
        self._faults = {(f, name) for f in FAULTS for name in self._specs if f"{_FAILED}{f} {name}" in facts}
        for name in self._specs:
            kept = (from_fact(fact, Passage()) for _, fact in with_prefix(facts, _passage_fact(name, "")))
            self._unrecorded[name] = {p.id: p for p in sorted(kept, key=lambda passage: passage.time)}
            self.report(name)

    def set_failed(self, fault: str, name: str, failed: bool) -> None:
        (self._faults.add if failed else self._faults.discard)((fault, name))
        self._world.out.facts[f"{_FAILED}{fault} {name}"] = "yes" if failed else None
        self.report(name)

    def run_off(self, step: Step, train: Train) -> None:
        """The train's tail has left this step."""
        for name, spec in self._specs.items():
            if spec.track == step.piece and (DEAD, name) not in self._faults:
                passage = self._measure(name, step, train)
                self._unrecorded[name][passage.id] = passage
                self._world.out.facts[_passage_fact(name, passage.id)] = to_fact(passage)
                self.report(name)

    def forget(self, name: str, recorded: Iterable[str]) -> None:
        for key in recorded:
            if self._unrecorded[name].pop(key, None) is not None:
                self._world.out.facts[_passage_fact(name, key)] = None

    def report(self, name: str) -> None:
        out, silent = self._world.out, not self._faults.isdisjoint({(DEAD, name), (CUT_OFF, name)})
        out.timers[TIMER + name] = None if silent else self._specs[name].heartbeat
        found = DetectorReport(passages=self._unrecorded[name].values())
        # An old heartbeat would tell a restarted service that no passage is outstanding.
        (out.withdrawn if silent else out.reports).append((HOTBOX, Report(element=name, detector=found)))

    def _measure(self, name: str, step: Step, train: Train) -> Passage:
        world = self._world
        ambient = ambient_at(datetime.fromtimestamp(world.now, world.site.zone))
        axles = self._bearings.read(train, ambient)
        if (BAD_SENSOR, name) in self._faults:
            for axle in axles[::2]:
                axle.ClearField("left")
            for axle in axles[1::2]:
                axle.left = _IMPOSSIBLY_COLD
        self._count += 1
        return Passage(
            # A restart or a reset begins a new epoch, and the time tells one log from another.
            id=f"{world.now:.0f}-{world.out.epoch}-{self._count}",
            time=world.now,
            direction=world.site.line_of[step.piece].way_of(step),
            axles=axles,
            rola=train.rola,
            ambient=ambient,
            speed=round(train.v * 3.6, 1),
        )


def _passage_fact(detector: str, key: str) -> str:
    return f"{_PASSAGE}{detector}\t{key}"
