"""Drives each train from one event to the next, and tells traffic what its crew would."""

import math

from bakter.runtime.core import TRAFFIC
from bakter.v1.field_pb2 import Report, Sighting
from bakter_simulator.crew import Crew
from bakter_simulator.knowledge import Knowledge
from bakter_simulator.lineside import Lineside
from bakter_simulator.lookout import Lookout
from bakter_simulator.motion import PERFORMANCE, Target, next_phase
from bakter_simulator.movement import Movement
from bakter_simulator.sight import Sight
from bakter_simulator.train import Train
from bakter_simulator.world import World

TIMER = FACT = "train "


class Driver:
    def __init__(self, world: World, lineside: Lineside) -> None:
        self._world, self._site, self._lineside = world, world.site, lineside
        self._able = PERFORMANCE[world.site.spec.kind]
        self._knowledge = Knowledge(world, lineside)
        self.sight = Sight(world, lineside, self._knowledge)
        self.lookout = Lookout(world, lineside, self._knowledge)
        self._crew = Crew(world, lineside, self._knowledge)
        self.movement = Movement(world, lineside)
        self._crew_reports_on = {
            step.piece
            for line in world.site.lines.values()
            if line.spec.trains_turn_back
            for step in line.even
        }
        self._told: dict[str, Sighting] = {}

    def drive(self, train: Train, phase_over: bool = False) -> bool:
        """Brings the train up to now, and decides what it does next. False once it has left the site."""
        world, was_standing = self._world, train.standing
        if train.phase:
            train.x, train.v = train.phase.at(math.inf if phase_over else world.now)
            train.phase = None
        if not self.movement.catch_up(train):
            return False
        if train.at_call and self._knowledge.ends_on(train, train.head) and self._may_leave(train):
            return False
        swept, train.watching = train.sweeps, set()
        if train.v == 0:
            train.halting = False
            self._face_the_right_way(train, just_arrived=False)
        self._plan(train)
        if train.standing and not train.broken and not self._stand(train):
            return False
        may_leave = self._may_leave(train)
        while train.standing and not train.broken and self._crew.work(train, may_leave):
            self._plan(train)
        world.changed |= swept ^ train.sweeps
        if train.standing != was_standing:
            world.changed.update(step.piece for step in train.body)
        waits = self._knowledge.leaves_at(train) - world.now
        if train.errand and train.errand_until > world.now + 1e-3:
            waits = train.errand_until - world.now
        wake = train.phase.seconds if train.phase else waits if 0 < waits < math.inf else None
        world.out.timers[TIMER + train.id] = wake
        world.out.facts[FACT + train.id] = train.to_fact()
        self.tell(train)
        return True

    def run_in(self, train: Train) -> None:
        """Gives a train at the site's edge the speed from which it can still obey what lies ahead."""
        curves = [v**2 + 2 * self._able.braking * (x - train.x) for x, v in self.lookout.targets(train, True)]
        train.v = math.sqrt(max(0.0, min([self.lookout.limit(train) ** 2, *curves])))

    def tell(self, train: Train, left: bool = False) -> None:
        """Between signals the describer follows a train, so its crew says nothing of each piece."""
        sighting = Sighting(
            number=train.number,
            vehicle=train.vehicle,
            failed=train.broken,
            next_signal=self._knowledge.next_signal(train),
            standing=train.standing,
            calls_reached=train.calls_reached,
            at_call=train.at_call,
            waiting_for=train.waiting_for,
            left=left,
        )
        if train.standing or not train.signalled or train.head.piece in self._crew_reports_on:
            sighting.piece, sighting.heading = train.head.piece, train.head.exit
        if self._told.get(train.id) != sighting:
            self._told[train.id] = sighting
            report = Report(element=train.id, sighting=sighting)
            report.sighting.piece, report.sighting.heading = train.head.piece, train.head.exit
            self._world.out.reports.append((TRAFFIC, report))
        if left:
            del self._told[train.id]

    def _may_leave(self, train: Train) -> bool:
        return self._knowledge.leaves_at(train) <= self._world.now + 1e-3

    def _plan(self, train: Train) -> None:
        now, lookout = self._world.now, self.lookout
        may_leave = self._may_leave(train) or (train.v > 0 and not train.at_call)
        train.sweeps = set()
        if train.broken or train.halting:
            self.sight.give_up(train)
            targets: list[Target] = [(train.x, 0.0)]
        else:
            calls = not train.at_call and self._knowledge.call_made_on(train, train.head) is not None
            blocked = lookout.train_ahead(train, train.head, train.marks[-2]) is not None
            self.sight.reconsider(train, may_leave and not calls and not blocked)
            targets = lookout.targets(train, may_leave)
        # Other drivers see it coming, though it has lost its signal or given up its way.
        train.sweeps |= lookout.cannot_stop_before(train)
        for_the_crew = self._crew.stops(train)
        # On the open line the crew gets down at the crossing, so the train must draw up to that.
        barring = targets if train.head.piece in self._site.line_of else targets + for_the_crew
        if train.v == 0 and train.at_call and any(v == 0 and x < train.marks[-1] for x, v in barring):
            # It waits at the platform, rather than creep up to the signal.
            return
        targets, until = targets + for_the_crew, self.movement.next_joint(train)
        train.phase = next_phase(now, train.x, train.v, lookout.limit(train), targets, until, self._able)

    def _stand(self, train: Train) -> bool:
        reached = None if train.at_call else self._knowledge.call_made_on(train, train.head)
        if reached is not None and not self._must_draw_up(train):
            train.calls_reached, train.at_call, train.arrived = reached, True, self._world.now
            train.cautious = False
            self._face_the_right_way(train, just_arrived=True)
            self._plan(train)
        signal = self._world.graph.signal_ending(train.head) or ""
        if signal in self._site.signals and self._site.signals[signal].button and not train.button_pressed:
            train.button_pressed = True
            if self._lineside.signals.aspect(signal) == "stop":
                self._lineside.signals.press(signal)
        return not self._reverses_away(train)

    def _must_draw_up(self, train: Train) -> bool:
        """Another train keeps it from coming wholly in, so it has not arrived yet."""
        blocked = self.lookout.train_ahead(train, train.head, train.marks[-2]) is not None
        return blocked and self._knowledge.overhangs_a_signal(train)

    def _face_the_right_way(self, train: Train, just_arrived: bool) -> None:
        idle = (
            self._site.is_railway
            and not train.duty.destination
            and train.head.piece in self._site.station_tracks
        )
        if (
            (train.at_call or idle)
            and not train.broken
            and self._knowledge.should_change_ends(train, just_arrived)
        ):
            self.sight.give_up(train)
            train.change_ends()

    def _reverses_away(self, train: Train) -> bool:
        """It leaves the site by the other leg of a point, once that point is back at rest."""
        track, points = self._site.tracks.get(train.head.piece), self._lineside.points
        point = track.reverse_behind if track and not self._world.graph.after(train.head) else None
        if not point or not train.at_call:
            return False
        train.watching.add(point)
        rest = self._site.rest_of(point)
        if points.lies(point, rest):
            return self._may_leave(train)
        free = not self._world.occupants[point] and self.sight.is_free(point, train)
        if points.driver_may_throw(point) and free and not points.is_moving(point):
            points.throw_for_driver(point, rest)
        return False
