"""The trains of a site: those due at its edge, those on it, and those that have just left."""

import zlib
from collections.abc import Mapping

from bakter.runtime.core import TRAFFIC, Refused, unknown_name
from bakter.runtime.facts import from_fact, to_fact, with_prefix
from bakter.site.graph import Step
from bakter.v1.field_pb2 import Clearance, Duty, Report, Sighting
from bakter_simulator.bearings import Bearings
from bakter_simulator.driver import FACT, TIMER, Driver
from bakter_simulator.lineside import Lineside
from bakter_simulator.train import Train, new_train, train_from_fact
from bakter_simulator.world import World

ARRIVALS_TIMER = "arrivals"
_DUTY, _GONE, _CLEARANCE = "duty ", "gone ", "clearance "
_MOST_LATE = 45.0
_MOST_LOOKS = 1000


class Fleet:
    def __init__(self, world: World, lineside: Lineside, bearings: Bearings, seed: int) -> None:
        self._world, self._lineside, self._seed = world, lineside, seed
        self.driver = Driver(world, lineside)
        self.bearings = bearings
        self._due: dict[str, Duty] = {}
        self._planned: dict[str, Duty] = {}
        """Trains that are not sent for yet. Traffic names them again after a restart."""
        self._gone: dict[str, str] = {}
        """Where each train left, so that a duty said again cannot bring it back."""

    def restore(self, facts: Mapping[str, str]) -> None:
        for key, fact in with_prefix(facts, _CLEARANCE):
            self._world.clearances[key] = from_fact(fact, Clearance())
        world = self._world
        self.bearings.restore(facts)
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
        self._planned.pop(key, None)
        if duty.withdrawn:
            if train is None:
                self.bearings.forget(key)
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
            self._planned[key] = duty
            return
        if train:
            train.authority_spent &= duty.authority == train.duty.authority
            train.duty, train.number = duty, duty.number or train.number
            world.changed.update(step.piece for step in train.body)
            self.drive(train)

    def permit(self, key: str, clearance: Clearance) -> None:
        world, wanted = self._world, clearance if clearance.stays or clearance.waits_at else None
        if world.clearances.pop(key, None) != wanted:
            world.out.facts[_CLEARANCE + key] = wanted and to_fact(wanted)
        if wanted:
            world.clearances[key] = wanted
        if (train := world.trains.get(key)) and train.standing:
            self.drive(train)

    def drive(self, train: Train, phase_over: bool = False) -> None:
        if not self.driver.drive(train, phase_over):
            self.remove(train)

    def settle(self) -> None:
        """Lets in the trains that are due, and has each driver look again at what has changed."""
        world = self._world
        self._let_in()
        for _ in range(_MOST_LOOKS):
            if not world.changed:
                return
            changed, world.changed = world.changed, set()
            for train in list(world.trains.values()):
                if not train.watching.isdisjoint(changed):
                    self.drive(train)
            self._let_in()
        raise RuntimeError(f"the drivers never make up their minds about {', '.join(sorted(world.changed))}")

    def numbered(self, number: str) -> Train:
        for train in self._world.trains.values():
            if train.number == number:
                return train
        en, hu = f"No train {number} is here", f"Nincs itt {number} számú jármű"
        raise Refused(unknown_name(number, [train.number for train in self._world.trains.values()], en, hu))

    def here_or_due(self, number: str) -> tuple[str, float, float]:
        """The train's id, its length, and how far it has run."""
        known = {
            duty.number: (key, duty.vehicle.length, 0.0) for key, duty in (self._planned | self._due).items()
        }
        known |= {
            t.number: (t.id, t.length, t.metres_run(self._world.now)) for t in self._world.trains.values()
        }
        if number not in known:
            en, hu = f"No train {number} is here or due", f"Nincs itt, és nem is várható {number} számú vonat"
            raise Refused(unknown_name(number, known, en, hu))
        return known[number]

    def add(self, train: Train) -> None:
        self._world.trains[train.id] = train
        for step in train.body:
            self.driver.movement.occupy(step.piece, train)
        self.drive(train)

    def remove(self, train: Train) -> None:
        self.driver.tell(train, left=True)
        del self._world.trains[train.id]
        for step in train.body:
            self.driver.movement.vacate(step.piece, train)
        self._forget(train.id, train.head.piece if train.duty.number else None)

    def _fits_site(self, duty: Duty) -> bool:
        named = [duty.origin, duty.destination, *(track for call in duty.calls for track in call.tracks)]
        return all(name in self._world.site.tracks for name in named if name)

    def _appears(self, key: str) -> float:
        lateness = zlib.crc32(f"{self._seed} {key}".encode()) / 2**32 * _MOST_LATE
        return self._due[key].enters + lateness

    def _let_in(self) -> None:
        world, lines = self._world, self._lineside.lines
        offered: dict[str, str] = {}
        for key in sorted(self._due, key=self._appears):
            duty, wait = self._due[key], self._appears(key) - world.now
            if wait > 1e-3:
                world.out.timers[ARRIVALS_TIMER] = wait
                break
            line = world.site.line_of.get(duty.origin)
            accepted = line is None or lines.is_accepted(line.name, key)
            if accepted and all(self.driver.sight.is_free(piece, None) for piece in self._way_in(duty)):
                self._enter(key, self._due.pop(key))
            elif line and (accepted or line.name not in offered):
                offered[line.name] = key
        lines.offer(offered)

    def _way_in(self, duty: Duty) -> list[str]:
        """The track that must be free. A train, unlike a tram, trusts it as far as the first signal."""
        site, step = self._world.site, self._first_step(duty)
        pieces = [step.piece]
        while (site.is_railway or step.piece in site.line_of) and not site.ends_routes(step):
            ahead = site.graph.after(step)
            if not ahead or (step := self._lineside.points.as_it_lies(ahead)).piece in pieces:
                break
            pieces.append(step.piece)
        return pieces

    def _first_step(self, duty: Duty) -> Step:
        graph = self._world.graph
        if duty.heading:
            return graph.entering((duty.origin, duty.heading))[0].reversed()
        return graph.step_in_from_end(duty.origin)

    def _enter(self, key: str, duty: Duty) -> None:
        world = self._world
        marks = [0.0, world.graph.pieces[duty.origin].length]
        head = self._first_step(duty)
        train = new_train(key, duty.number, duty.vehicle, head, marks)
        train.duty, train.signal_passed, train.from_neighbour = duty, world.now, True
        train.cautious = train.station_distance = self._lineside.lines.has_failed_at(duty.origin)
        train.signalled = world.site.is_railway and not train.cautious
        if not world.site.tracks[duty.origin].is_edge:
            train.x, train.from_neighbour = self.driver.lookout.stop_on(train, head, marks[-1]), False
        else:
            self.driver.run_in(train)
        self.add(train)

    def _forget(self, key: str, left_by: str | None) -> None:
        out = self._world.out
        self.bearings.forget(key)
        out.facts[FACT + key] = out.facts[_DUTY + key] = out.timers[TIMER + key] = None
        if left_by is not None:
            self._gone[key] = out.facts[_GONE + key] = left_by
