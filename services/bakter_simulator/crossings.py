"""Road signals and barriers as they physically are."""

import dataclasses
import json
from collections.abc import Mapping
from dataclasses import dataclass

from bakter.runtime.core import CROSSINGS
from bakter.v1 import field_pb2 as field
from bakter_simulator.train import Train
from bakter_simulator.world import World

TIMER = "crossing "
_STATES = {
    "open": field.CROSSING_STATE_OPEN,
    "closing": field.CROSSING_STATE_CLOSING,
    "closed": field.CROSSING_STATE_CLOSED,
    "failed": field.CROSSING_STATE_FAILED,
}


@dataclass
class _Crossing:
    state: str = "open"
    since: float = 0.0
    wanted: bool = False
    sound_since: float = 0.0


class Crossings:
    def __init__(self, world: World) -> None:
        self._world = world
        self._crossings = {name: _Crossing() for name in world.site.crossings}
        self._serials: dict[str, int] = {}

    def start(self, facts: Mapping[str, str]) -> None:
        for name in self._crossings:
            if fact := facts.get(TIMER + name):
                self._crossings[name] = _Crossing(**json.loads(fact))
            if self.state(name) == "closing":
                self._world.out.timers[TIMER + name] = self._world.site.closing_time(name)
            self._world.out.state("crossing", name, self.state(name))
            self._report(name)

    def state(self, name: str) -> str:
        return self._crossings[name].state

    def order(self, order: field.Order) -> None:
        name = order.element
        crossing = self._crossings[name]
        self._serials[name] = order.serial
        wanted = order.crossing.demand != field.CROSSING_DEMAND_DEACTIVATE
        if wanted != crossing.wanted:
            crossing.wanted = wanted
            self._become(name, "failed" if crossing.state == "failed" else "closing" if wanted else "open")
        else:
            self._report(name)

    def finish_closing(self, name: str) -> None:
        self._become(name, "closed")

    def set_failed(self, name: str, failed: bool) -> None:
        crossing = self._crossings[name]
        if failed != (crossing.state == "failed"):
            crossing.sound_since = self._world.now
            self._become(name, "failed" if failed else "closing" if crossing.wanted else "open")

    def run_onto(self, piece: str, train: Train) -> None:
        """A driver on sight looks at the road. Nor can a signal answer for a failure that came after it."""
        for name in self._world.site.crossings_over.get(piece, ()):
            crossing = self._crossings[name]
            trusted = train.signalled and crossing.sound_since < train.signal_passed
            if (
                trusted
                and crossing.state != "closed"
                and self._world.site.crossings[name].worked != "request"
            ):
                self._world.hazard("unwarned-crossing", name, [train])

    def _become(self, name: str, state: str) -> None:
        world, crossing = self._world, self._crossings[name]
        if state != crossing.state:
            crossing.state, crossing.since = state, world.now
            world.out.timers[TIMER + name] = world.site.closing_time(name) if state == "closing" else None
            world.out.state("crossing", name, state)
            world.changed.add(name)
        world.out.facts[TIMER + name] = json.dumps(dataclasses.asdict(crossing))
        self._report(name)

    def _report(self, name: str) -> None:
        found = field.CrossingReport(state=_STATES[self.state(name)])
        report = field.Report(element=name, serial=self._serials.get(name, 0), crossing=found)
        self._world.out.reports.append((CROSSINGS, report))
