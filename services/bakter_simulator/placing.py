"""Puts a train on the track by hand, and joins an assisting engine to a failed train."""

from bakter.names import short
from bakter.runtime.core import Refused, reason
from bakter.site.graph import Step
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Vehicle
from bakter_simulator.fleet import Fleet
from bakter_simulator.lineside import Lineside
from bakter_simulator.train import Train, new_train
from bakter_simulator.world import World

_NEAR_CROSSING_METRES = 400.0
_COUPLING_METRES = 25.0
_PUSHING_KMH = 40.0


class Placing:
    def __init__(self, world: World, lineside: Lineside, fleet: Fleet) -> None:
        self._world, self._site, self._graph = world, world.site, world.graph
        self._lineside, self._fleet, self._driver = lineside, fleet, fleet.driver

    def place(self, number: str, post: str, vehicle: Vehicle) -> None:
        world, site, graph = self._world, self._site, self._graph
        if any(train.number == number for train in world.trains.values()):
            raise Refused(reason(("G-15",), number, f"{number} is here already", f"{number} már itt van"))
        head = graph.step_before(post)
        marks = [-graph.pieces[head.piece].length, 0.0]
        train = new_train(f"{number}@{world.now:.0f}", number, vehicle, head, marks)
        train.x = self._driver.lookout.stop_on(train, head, 0.0)
        while train.x - train.length < marks[0] and (behind := graph.after(train.body[0].reversed())):
            train.body.insert(0, self._lineside.points.as_it_lies(behind).reversed())
            marks.insert(0, marks[0] - graph.pieces[train.body[0].piece].length)
        overhangs = (
            train.x - train.length < marks[0] - 0.1 and site.tracks[train.body[0].piece].end == "buffer"
        )
        # Only its front is ever reported, so nothing would protect an undetected tail in another section.
        overhangs |= train.light and len({graph.section_of(step.piece) for step in train.body}) > 1
        for step in train.body:
            if overhangs or not self._driver.sight.is_free(step.piece, None):
                raise Refused(self._no_room(step.piece, post))
        train.at_call = head.piece in site.tracks and site.tracks[head.piece].platform
        train.shunting = post in site.signals and site.signals[post].kind == "shunt"
        # A real train would have started the warning on its way here.
        train.not_before = world.now + self._warning_ahead(head)
        self._fleet.add(train)

    def couple(self, engine: Train, train: Train) -> None:
        """The two become one, under the failed train's number, and the engine pushes."""
        shared = engine.head == train.body[0]
        behind = engine.body[: len(engine.body) - shared]
        shift = train.marks[0] - engine.marks[len(behind)]
        gap = train.x - train.length - (engine.x + shift)
        adjoins = shared or train.body[0] in self._graph.after(engine.head)
        if not (
            train.broken and engine.standing and train.standing and adjoins and 0 <= gap <= _COUPLING_METRES
        ):
            en = f"{engine.number} does not stand close behind a failed train {train.number}"
            hu = f"{engine.number} nem áll közvetlenül a szolgálatképtelen {train.number} mögött"
            raise Refused(reason(("SM-37",), train.number, en, hu))
        train.body[:0], train.marks[:0] = behind, [mark + shift for mark in engine.marks[: len(behind)]]
        train.length += gap + engine.length
        train.broken, train.top_speed = False, _PUSHING_KMH
        for step in behind:
            self._driver.movement.occupy(step.piece, train)
        self._fleet.remove(engine)
        self._fleet.drive(train)

    def _warning_ahead(self, head: Step) -> float:
        metres, ahead = 0.0, self._graph.after(head)
        while ahead and metres < _NEAR_CROSSING_METRES:
            step = self._lineside.points.as_it_lies(ahead)
            for name in self._site.crossings_over.get(step.piece, ()):
                if self._site.crossings[name].worked == "train":
                    return self._site.crossings[name].warning
            metres, ahead = metres + self._graph.pieces[step.piece].length, self._graph.after(step)
        return 0.0

    def _no_room(self, piece: str, post: str) -> Reason:
        line = self._site.single_lines.get(self._site.single_line_of.get(piece, ""))
        rules = ("G-15", *(line.rules_for("tracks") if line else ()))
        return reason(
            rules, piece, f"There is no room before {short(post)}", f"{short(post)} előtt nincs hely"
        )
