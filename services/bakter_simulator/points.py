"""Points as they physically are. The machine reports its own position, which the blades may not share."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

from bakter.runtime.core import POINTS
from bakter.runtime.facts import as_fact
from bakter.site.graph import Step
from bakter.v1 import field_pb2 as field
from bakter_simulator.train import Train
from bakter_simulator.world import World

TIMER = _FACT = "point "
_SECONDS_BY_HAND = 10.0
_STATES = {
    "moving": field.POINT_STATE_MOVING,
    "lost": field.POINT_STATE_NO_END_POSITION,
    "trailed": field.POINT_STATE_TRAILED,
}


@dataclass
class _Point:
    machine: str
    blades: str
    moving_to: str = ""
    failed: bool = False
    trailed: bool = False
    blades_stuck: bool = False
    clamped: bool = False
    key_free: bool = False

    @property
    def word(self) -> str:
        if self.trailed or self.failed:
            return "trailed" if self.trailed else "lost"
        return "moving" if self.moving_to else self.machine


class Points:
    def __init__(self, world: World) -> None:
        self._world, self._site = world, world.site
        self._points = {n: _Point(self._site.rest_of(n), self._site.rest_of(n)) for n in self._site.points}
        self._serials: dict[str, int] = {}
        self._shown: dict[tuple[str, str], tuple[str, ...]] = {}

    def start(self, facts: Mapping[str, str]) -> None:
        for name in self._points:
            if fact := facts.get(_FACT + name):
                self._points[name] = _Point(**json.loads(fact))
            if self._points[name].moving_to:
                self._world.out.timers[TIMER + name] = self._site.practice.point_throw
            self._report(name)

    def order(self, order: field.Order) -> None:
        name, position = order.element, order.point.move_to
        point = self._points[name]
        self._serials[name] = order.serial
        if order.point.clamped_in and not (
            self.lies(name, order.point.clamped_in) or self._world.occupants[name]
        ):
            point.blades_stuck = False
            self.put(name, order.point.clamped_in)
        # An order to rest does not stop a throw that has begun.
        if (
            position
            and not (point.failed or point.trailed)
            and position != (point.moving_to or point.machine)
        ):
            self._begin_throw(name, position, self._site.practice.point_throw)
        point.clamped = bool(order.point.clamped_in)
        if point.key_free != order.point.unlocked:
            point.key_free = order.point.unlocked
            self._keep(name)
        self._report(name)

    def throw_for_driver(self, name: str, position: str) -> None:
        seconds = _SECONDS_BY_HAND if self.needs_hand(name) else self._site.practice.point_throw
        self._points[name].blades_stuck = False
        self._begin_throw(name, position, seconds)
        self._report(name)

    def put(self, name: str, position: str) -> None:
        point = self._points[name]
        point.machine, point.moving_to = position, ""
        point.blades = point.blades if point.blades_stuck else position
        self._world.out.timers[TIMER + name] = None
        self._keep(name)
        self._report(name)

    def finish_throw(self, name: str) -> None:
        self.put(name, self._points[name].moving_to)

    def damage(self, name: str, how: str) -> None:
        point = self._points[name]
        point.failed |= how == "point"
        point.trailed |= how == "trailed"
        point.blades_stuck |= how == "blades"
        if how == "blades":
            self._keep(name)
        else:
            self.put(name, point.machine)

    def repair(self, name: str) -> None:
        point = self._points[name]
        point.failed = point.trailed = point.blades_stuck = False
        point.machine = point.blades
        self._keep(name)
        self._report(name)

    def is_moving(self, name: str) -> bool:
        return name in self._points and bool(self._points[name].moving_to)

    def lies(self, name: str, position: str) -> bool:
        return self._points[name].blades == position and not self._points[name].moving_to

    def is_key_locked(self, name: str) -> bool:
        """The lock engages only with the blades at rest."""
        point = self._points[name]
        engaged = self.lies(name, self._site.rest_of(name)) and not (point.key_free or point.trailed)
        return name in self._site.key_points and engaged

    def passable(self, step: Step) -> bool:
        if step.piece not in self._points:
            return True
        if self._site.needs_detection(step):
            return self.lies(step.piece, step.position)
        return not self.is_moving(step.piece)

    def as_it_lies(self, steps: tuple[Step, ...]) -> Step:
        """Which of the ways into one piece a train takes."""
        if len(steps) == 1:
            return steps[0]
        blades = self._points[steps[0].piece].blades
        return next((step for step in steps if step.position == blades), steps[0])

    def driver_may_throw(self, name: str) -> bool:
        if name in self._site.remote_points:
            return self._world.equipment_at(name) != "on" and not self._points[name].clamped
        return name in self._points and self._site.points[name].worked not in ("spring", "key")

    def needs_hand(self, name: str) -> bool:
        return self._site.points[name].worked != "driver" or self._points[name].failed

    def run_onto(self, step: Step, train: Train) -> None:
        name = step.piece
        point = self._points.get(name)
        if train.signalled and name in self._site.key_points and not self.is_key_locked(name):
            self._world.hazard("unlocked-point", name, [train])
        if point is None or self.lies(name, step.position):
            return
        if point.moving_to:
            self._world.hazard("moved-under-train", name, [train])
        elif self._site.needs_detection(step):
            self._world.hazard("run-through", name, [train])
            point.trailed = True
        point.blades = step.position
        self.put(name, step.position)

    def run_off(self, name: str) -> None:
        spec = self._site.points.get(name)
        if spec and spec.worked == "spring" and not self.lies(name, self._site.rest_of(name)):
            self.put(name, self._site.rest_of(name))

    def show_indicators(self) -> None:
        """A position indicator is wired to the machine, and needs only power."""
        for name, spec in self._site.indicators.items():
            if spec.shows == "position":
                word = self._points[spec.of].word
                dark = word in _STATES or self._world.equipment_at(name) == "de-energised"
                self._show("indicator", name, *(("dark",) if dark else ("lit", word)))

    def _begin_throw(self, name: str, position: str, seconds: float) -> None:
        if trains := self._world.others_on(name, None):
            self._world.hazard("moved-under-train", name, trains)
        self._points[name].moving_to = position
        self._world.out.timers[TIMER + name] = seconds
        self._keep(name)

    def _keep(self, name: str) -> None:
        self._world.out.facts[_FACT + name] = as_fact(self._points[name])
        self._world.changed.add(name)

    def _report(self, name: str) -> None:
        word = self._points[name].word
        state = _STATES.get(word, field.POINT_STATE_END_POSITION)
        found = field.PointReport(state=state, position="" if word in _STATES else word)
        report = field.Report(element=name, serial=self._serials.get(name, 0), point=found)
        self._world.out.reports.append((POINTS, report))
        self._show("point", name, word)
        self.show_indicators()

    def _show(self, kind: str, name: str, *words: str) -> None:
        if self._shown.get((kind, name)) != words:
            self._shown[kind, name] = words
            self._world.out.state(kind, name, *words)
