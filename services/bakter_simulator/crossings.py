"""Road signals, lights and barriers as they physically are."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from bakter.runtime.core import CROSSINGS
from bakter.runtime.facts import as_fact
from bakter.v1 import field_pb2 as field
from bakter_simulator.train import Train
from bakter_simulator.world import World

TIMER = _FACT = "crossing "
_STATES = {
    "open": field.CROSSING_STATE_OPEN,
    "closing": field.CROSSING_STATE_CLOSING,
    "closed": field.CROSSING_STATE_CLOSED,
    "failed": field.CROSSING_STATE_FAILED,
}
_DARK = {field.CROSSING_DEMAND_DISTURB: "disturbed", field.CROSSING_DEMAND_ISOLATE: "isolated"}


@dataclass
class _Crossing:
    state: str = "open"
    warning_since: float = 0.0
    wanted: bool = False
    broken: bool = False
    dark: str = ""
    sound_since: float = 0.0
    flagged: bool = False


class Crossings:
    def __init__(self, world: World) -> None:
        self._world = world
        self._crossings = {name: _Crossing() for name in world.site.crossings}
        self._serials: dict[str, int] = {}
        self._shown: dict[str, tuple[str, ...]] = {}

    def start(self, facts: Mapping[str, str]) -> None:
        for name in self._crossings:
            if fact := facts.get(_FACT + name):
                self._crossings[name] = _Crossing(**json.loads(fact))
            if self.state(name) == "closing":
                closed = self._crossings[name].warning_since + self._world.site.closing_time(name)
                self._world.out.timers[TIMER + name] = max(0.0, closed - self._world.now)
            self._report(name)

    def state(self, name: str) -> str:
        return self._crossings[name].state

    def order(self, order: field.Order) -> None:
        name, demand = order.element, order.crossing.demand
        crossing = self._crossings[name]
        self._serials[name] = order.serial
        crossing.wanted, crossing.dark = demand != field.CROSSING_DEMAND_DEACTIVATE, _DARK.get(demand, "")
        self._follow(name)

    def close_unsupervised(self) -> None:
        """With nobody to order it, a crossing that trains work falls closed."""
        for name, crossing in self._crossings.items():
            if self._world.site.crossings[name].worked == "train":
                crossing.wanted = True
                self._follow(name)

    def wind(self, name: str, down: bool) -> None:
        self._crossings[name].wanted = down
        self._follow(name)

    def flag(self, name: str, flagged: bool) -> None:
        self._crossings[name].flagged = flagged
        self._follow(name)

    def is_flagged(self, name: str) -> bool:
        return self._crossings[name].flagged

    def finish_closing(self, name: str) -> None:
        self._become(name, "closed")

    def set_failed(self, name: str, failed: bool) -> None:
        self._crossings[name].broken = failed
        self._follow(name)

    def is_distrusted(self, name: str, train: Train) -> bool:
        """Whether the driver has been cautioned, and so creeps over it."""
        spec = self._world.site.crossings[name]
        ordered = spec.worked == "train" and (train.light or train.station_distance)
        return spec.kind != "road-signal" and (ordered or self.state(name) == "failed")

    def run_onto(self, piece: str, train: Train) -> None:
        """A driver on sight looks at the road. Nor can a signal answer for a failure that came after it."""
        for name in self._world.site.crossings_over.get(piece, ()):
            crossing, spec = self._crossings[name], self._world.site.crossings[name]
            answered_for = train.signalled and crossing.sound_since < train.signal_passed
            cautioned = self.is_distrusted(name, train) and (train.light or train.from_neighbour)
            needed = 0 if spec.kind == "road-signal" else spec.warning
            warned = crossing.state == "closed" and self._world.now - crossing.warning_since >= needed - 1e-6
            # A barrier that a crew has wound down stays down, whatever breaks after that.
            covered = crossing.flagged or (crossing.wanted and crossing.state != "closing")
            uncovered = spec.is_left_to_crews and not covered
            if uncovered or (answered_for and spec.is_interlocked and not (warned or cautioned)):
                self._world.hazard("unwarned-crossing", name, [train])

    def _follow(self, name: str) -> None:
        crossing = self._crossings[name]
        if crossing.broken or crossing.dark:
            self._become(name, "failed")
        elif crossing.flagged or self._was_left_down(name):
            self._become(name, "closed")
        else:
            self._become(
                name, ("closed" if crossing.state == "closed" else "closing") if crossing.wanted else "open"
            )

    def _was_left_down(self, name: str) -> bool:
        """Mending a barrier that a crew has wound down does not raise it."""
        site, crossing = self._world.site, self._crossings[name]
        is_mended = site.crossings[name].is_left_to_crews and crossing.state == "failed"
        was_down = crossing.warning_since + site.closing_time(name) <= crossing.sound_since
        return is_mended and crossing.wanted and was_down

    def _become(self, name: str, state: str) -> None:
        world, crossing = self._world, self._crossings[name]
        if state != crossing.state:
            if "failed" in (state, crossing.state):
                crossing.sound_since = world.now
                world.changed.add(name)
            if state == "closing":
                crossing.warning_since = world.now
            crossing.state = state
            world.out.timers[TIMER + name] = world.site.closing_time(name) if state == "closing" else None
            if world.site.crossings[name].worked == "request":
                world.changed.add(name)
        world.out.facts[_FACT + name] = as_fact(crossing)
        self._report(name)

    def _report(self, name: str) -> None:
        crossing = self._crossings[name]
        found = field.CrossingReport(state=_STATES[crossing.state])
        report = field.Report(element=name, serial=self._serials.get(name, 0), crossing=found)
        self._world.out.reports.append((CROSSINGS, report))
        words = (crossing.state, *crossing.dark.split(), *["flagged"] * crossing.flagged)
        if self._shown.get(name) != words:
            self._shown[name] = words
            self._world.out.state("crossing", name, *words)
