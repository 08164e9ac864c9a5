"""The trains of a site: those due at its edge, those on it, and those that have just left."""

import zlib
from collections.abc import Mapping

from bakter.names import short
from bakter.runtime.core import TRAFFIC, Refused, reason
from bakter.runtime.facts import from_fact, to_fact, with_prefix
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Duty, Report, Sighting
from bakter_simulator.driver import FACT, TIMER, Driver
from bakter_simulator.lineside import Lineside
from bakter_simulator.motion import PERFORMANCE
from bakter_simulator.train import Train, train_from_fact
from bakter_simulator.world import World

ARRIVALS_TIMER = "arrivals"
_DUTY, _GONE = "duty ", "gone "
_MOST_LATE = 45.0


class Fleet:
    def __init__(self, world: World, lineside: Lineside, seed: int) -> None:
        self._world, self._lineside, self._seed = world, lineside, seed
        self._driver = Driver(world, lineside)
        self._due: dict[str, Duty] = {}
        self._gone: dict[str, str] = {}
        """Where each train left, so that a duty said again cannot bring it back."""

    def restore(self, facts: Mapping[str, str]) -> None:
        world = self._world
        self._due = {key: from_fact(fact, Duty()) for key, fact in with_prefix(facts, _DUTY)}
        self._gone = dict(with_prefix(facts, _GONE))
        for key, fact in with_prefix(facts, FACT):
            duty, train = self._due.pop(key, Duty()), train_from_fact(fact, world.graph)
            if train is None:
                self._forget(key, "")
                continue
            train.duty = duty if self._fits_site(duty) else Duty()
            world.trains[key] = train
            for step in train.body:
                world.occupants[step.piece].append(train)
        self._due = {key: duty for key, duty in self._due.items() if self._fits_site(duty)}

    def resume(self) -> None:
        for train in list(self._world.trains.values()):
            self.drive(train)

    def assign(self, key: str, duty: Duty) -> None:
        world, train = self._world, self._world.trains.get(key)
        if duty.withdrawn:
            self._due.pop(key, None)
            self._gone.pop(key, None)
            world.out.facts[_DUTY + key] = world.out.facts[_GONE + key] = None
            duty = Duty()
        elif key in self._gone:
            sighting = Sighting(number=duty.number, piece=self._gone[key], left=True)
            world.out.reports.append((TRAFFIC, Report(element=key, sighting=sighting)))
        elif self._fits_site(duty) and (train or duty.enters):
            world.out.facts[_DUTY + key] = to_fact(duty)
            if train is None:
                self._due[key] = duty
        else:
            return
        if train:
            train.authority_spent &= duty.authority == train.duty.authority
            train.duty, train.number = duty, duty.number or train.number
            world.changed.update(step.piece for step in train.body)
            self.drive(train)

    def drive(self, train: Train, phase_over: bool = False) -> None:
        if not self._driver.drive(train, phase_over):
            self._remove(train)

    def settle(self) -> None:
        """Lets in the trains that are due, and has each driver look again at what has changed."""
        world = self._world
        self._let_in()
        while world.changed:
            changed, world.changed = world.changed, set()
            for train in list(world.trains.values()):
                if not train.watching.isdisjoint(changed):
                    self.drive(train)
            self._let_in()

    def numbered(self, number: str) -> Train:
        for train in self._world.trains.values():
            if train.number == number:
                return train
        raise Refused(
            reason(("G-15",), number, f"No train {number} is here", f"Nincs itt {number} számú jármű")
        )

    def place(self, number: str, post: str, length: float | None, pantographs: int) -> None:
        world, graph = self._world, self._world.graph
        if any(train.number == number for train in world.trains.values()):
            raise Refused(reason(("G-15",), number, f"{number} is here already", f"{number} már itt van"))
        length = length or PERFORMANCE[world.site.spec.kind].usual_length
        head = graph.step_before(post)
        marks = [-graph.pieces[head.piece].length, 0.0]
        train = Train(f"{number}@{world.now:.0f}", number, length, pantographs, [head], marks, 0.0)
        train.x = self._driver.lookout.stop_on(train, head, 0.0)
        while train.x - length < marks[0] and (behind := graph.after(train.body[0].reversed())):
            train.body.insert(0, self._lineside.points.as_it_lies(behind).reversed())
            marks.insert(0, marks[0] - graph.pieces[train.body[0].piece].length)
        overhangs = (
            train.x - length < marks[0] - 0.1 and world.site.tracks[train.body[0].piece].end == "buffer"
        )
        for step in train.body:
            if overhangs or not self._driver.sight.is_free(step.piece, None):
                raise Refused(self._no_room(step.piece, post))
        train.at_call = head.piece in world.site.tracks and world.site.tracks[head.piece].platform
        self._add(train)

    def _no_room(self, piece: str, post: str) -> Reason:
        site = self._world.site
        line = site.single_lines.get(site.single_line_of.get(piece, ""))
        rules = ("G-15", *(line.rules_for("tracks") if line else ()))
        return reason(
            rules, piece, f"There is no room before {short(post)}", f"{short(post)} előtt nincs hely"
        )

    def _fits_site(self, duty: Duty) -> bool:
        named = [duty.origin, duty.destination, *(track for call in duty.calls for track in call.tracks)]
        return all(name in self._world.site.tracks for name in named if name)

    def _appears(self, key: str) -> float:
        lateness = zlib.crc32(f"{self._seed} {key}".encode()) / 2**32 * _MOST_LATE
        return self._due[key].enters + lateness

    def _let_in(self) -> None:
        world = self._world
        for key in sorted(self._due, key=self._appears):
            duty, wait = self._due[key], self._appears(key) - world.now
            if wait > 1e-3:
                world.out.timers[ARRIVALS_TIMER] = wait
                return
            if self._driver.sight.is_free(duty.origin, None):
                del self._due[key]
                step, vehicle = world.graph.step_in_from_end(duty.origin), duty.vehicle
                marks = [0.0, world.graph.pieces[duty.origin].length]
                train = Train(
                    key, duty.number, vehicle.length, vehicle.pantographs, [step], marks, 0.0, duty=duty
                )
                train.signalled, train.signal_passed = world.site.spec.kind == "railway", world.now
                self._driver.run_in(train)
                self._add(train)

    def _add(self, train: Train) -> None:
        self._world.trains[train.id] = train
        for step in train.body:
            self._driver.movement.occupy(step.piece, train)
        self.drive(train)

    def _remove(self, train: Train) -> None:
        self._driver.tell(train, left=True)
        del self._world.trains[train.id]
        for step in train.body:
            self._driver.movement.vacate(step.piece, train)
        self._forget(train.id, train.head.piece if train.duty.number else None)

    def _forget(self, key: str, left_by: str | None) -> None:
        out = self._world.out
        out.facts[FACT + key] = out.facts[_DUTY + key] = out.timers[TIMER + key] = None
        if left_by is not None:
            self._gone[key] = out.facts[_GONE + key] = left_by
