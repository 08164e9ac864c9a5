"""What happens as a train's front runs onto a piece and its tail runs off one. Hazards are seen here."""

from bakter.names import short
from bakter.site.graph import Step
from bakter_simulator.crew_texts import TEXTS
from bakter_simulator.lineside import Lineside
from bakter_simulator.motion import PERFORMANCE
from bakter_simulator.train import Train
from bakter_simulator.world import World

_AT = 1e-7


class Movement:
    def __init__(self, world: World, lineside: Lineside) -> None:
        self._world, self._graph, self._lineside = world, world.graph, lineside
        self._able = PERFORMANCE[world.site.spec.kind]

    def next_joint(self, train: Train) -> float:
        """The odometer at which the front or the tail next passes from one piece to another."""
        tail = train.marks[1] + train.length
        return min(tail, train.marks[-1]) if train.x < train.marks[-1] - _AT else tail

    def catch_up(self, train: Train) -> bool:
        """Passes the joints that the train has reached. False once it has left the site."""
        if train.x >= train.marks[-1] - _AT and train.v > 0:
            self._run_on(train)
        while train.x - train.length >= train.marks[1] - _AT:
            if len(train.body) == 1:
                return False
            del train.marks[0]
            left = train.body.pop(0)
            self.vacate(left.piece, train)
            self._lineside.detectors.run_off(left, train)
        return True

    def occupy(self, piece: str, train: Train) -> None:
        self._world.occupants[piece].append(train)
        self._world.changed.add(piece)
        self._lineside.detection.update(self._graph.section_of(piece))

    def vacate(self, piece: str, train: Train) -> None:
        self._world.occupants[piece].remove(train)
        self._world.changed.add(piece)
        self._lineside.points.run_off(piece)
        self._lineside.detection.update(self._graph.section_of(piece))

    def _run_on(self, train: Train) -> None:
        steps = self._graph.after(train.head)
        if not steps:
            if self._world.site.tracks[train.head.piece].end == "buffer":
                self._collide(train.head.piece, [train])
            return
        step = self._lineside.points.as_it_lies(steps)
        self._pass_post(train, step)
        ahead = (step.piece, self._graph.signal_ending(step) or "")
        train.station_distance = train.cautious and any(map(self._lineside.lines.has_failed_at, ahead))
        others = self._world.others_on(step.piece, train)
        train.body.append(step)
        train.marks.append(train.marks[-1] + self._graph.pieces[step.piece].length)
        train.at_call = train.button_pressed = False
        self.occupy(step.piece, train)
        self._lineside.points.run_onto(step, train)
        self._lineside.crossings.run_onto(step.piece, train)
        if struck := [other for other in others if self._strikes(train, step, other)]:
            self._collide(step.piece, [train, *struck])

    def _pass_post(self, train: Train, step: Step) -> None:
        world, post = self._world, self._world.site.ends_routes(train.head)
        if post and post == train.duty.authority:
            train.authority_spent = True
        signal = self._graph.signal_ending(train.head)
        if signal and signal in world.site.route_signals and (post or train.shunting):
            train.shunting, train.from_neighbour = self._lineside.signals.aspect(signal) == "shunt", False
        if train.way and train.way[0] == step:
            del train.way[0]
            train.cautious |= train.way_cautious
            train.way_begun, train.signalled = True, False
            if post and post in world.site.fixed_signals:
                en, hu = (
                    text.format(train=train.number, name=short(post)) for text in TEXTS["passed-on-order"]
                )
                world.out.notice("passed-on-order", post, en, hu, train.number)
        elif post in world.site.signals and self._lineside.signals.aspect(post or "") == "proceed":
            train.signalled, train.cautious, train.signal_passed = True, False, world.now
        elif post or not train.signalled:
            world.changed.update(claimed.piece for claimed in train.way)
            train.way, train.signalled, train.cautious, train.halting = [], False, True, True
            if post and post in world.site.signals:
                en = f"{train.number} could not stop before {short(post)}"
                hu = f"{train.number} nem tudott megállni {short(post)} előtt"
                world.out.notice("overrun", post, en, hu, train.number)

    def _strikes(self, train: Train, step: Step, other: Train) -> bool:
        if train.signalled or step.piece not in self._world.site.tracks:
            return True
        return train.v**2 / (2 * self._able.emergency) > other.near_end(step, self._world.now)

    def _collide(self, piece: str, trains: list[Train]) -> None:
        self._world.hazard("collision", piece, trains)
        for train in trains:
            train.x, train.v, train.phase = train.front_at(self._world.now), 0.0, None
            train.broken = True
            train.watching.add(piece)
