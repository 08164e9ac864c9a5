"""What a train's crew gets down to do: covering a crossing (PP-13, PP-14), and checking a route (PP-05).

Each is an errand, which goes from stage to stage while the train stands, and is kept with the train.
"""

from collections.abc import Iterator

from bakter.names import place_of, short
from bakter.site.graph import Step
from bakter.site.paths import Wayfinder
from bakter_simulator.crew_texts import TEXTS
from bakter_simulator.knowledge import Knowledge
from bakter_simulator.lineside import Lineside
from bakter_simulator.motion import PERFORMANCE, Target
from bakter_simulator.train import Train
from bakter_simulator.world import World

_WALK_SECONDS, _CHECK_SECONDS = 30.0, 60.0
_LOOK_METRES = 2000.0
_NEAR_METRES = 15.0


class Crew:
    def __init__(self, world: World, lineside: Lineside, knowledge: Knowledge) -> None:
        self._world, self._site, self._graph = world, world.site, world.graph
        self._points, self._crossings, self._knowledge = lineside.points, lineside.crossings, knowledge
        self._ways, self._margin = Wayfinder(world.site), PERFORMANCE[world.site.spec.kind].margin
        site = world.site
        self._roads = {
            p: name for name, spec in site.crossings.items() if spec.is_left_to_crews for p in spec.over
        }
        unstaffed = set(map(place_of, site.fixed_signals))
        self._own_points = {point for point in site.key_points if place_of(point) in unstaffed}
        self._halts = {
            (path[-1].piece, path[-1].entry)
            for name, spec in site.fixed_signals.items()
            if spec.halt_before and (path := self._ways.path(self._graph.step_before(name), spec.halt_before))
        }

    def stops(self, train: Train) -> list[Target]:
        """Where the crew next needs the train to stand."""
        if train.errand_stage == "crossing":
            return [(self._clear_of_the_road(train), 0.0)]
        if train.errand:
            return [(train.x, 0.0)]
        found = self._next_stop(train)
        return [(found[1] - self._margin, 0.0)] if found else []

    def work(self, train: Train, may_leave: bool) -> bool:
        """For a train that stands. True if the crew has gone on to another stage."""
        before = (train.errand, train.errand_stage)
        if not train.errand and may_leave:
            self._begin(train)
        elif train.errand and train.errand_until <= self._world.now + 1e-3:
            (self._cover if train.errand in self._site.crossings else self._check)(train)
        return before != (train.errand, train.errand_stage)

    def _ahead(self, train: Train) -> Iterator[tuple[Step, Step, float]]:
        """Each step, with the one before it and the odometer at its start."""
        before, start = train.head, train.marks[-1]
        while start - train.marks[-1] < _LOOK_METRES and (steps := self._graph.after(before)):
            step = self._points.as_it_lies(steps)
            yield before, step, start
            before, start = step, start + self._graph.pieces[step.piece].length

    def _next_stop(self, train: Train) -> tuple[Step, float] | None:
        for before, step, start in (
            self._ahead(train) if self._roads or self._own_points or self._halts else ()
        ):
            if step.piece in self._roads or self._halts_before(train, step):
                return step, start
            if step.piece in self._own_points and self._wrong_points(train, before) != []:
                return step, start
        return None

    def _halts_before(self, train: Train, step: Step) -> bool:
        arrives = not (train.route_checked or self._has_called_at(train, place_of(step.piece)))
        return arrives and (step.piece, step.entry) in self._halts

    def _has_called_at(self, train: Train, place: str) -> bool:
        last = train.duty.calls[: train.calls_reached][-1:]
        return any(place_of(track) == place for call in last for track in call.tracks)

    def _goal(self, train: Train, before: Step) -> str:
        """A train with no duty takes the track to which the locked points lead."""
        if goals := self._knowledge.goals(train):
            return goals[0]
        steps = (
            self._graph.after(before)
            if before.piece not in self._site.tracks or self._is_neck(before)
            else ()
        )
        while steps and steps[0].piece in self._site.points:
            rest = self._site.rest_of(steps[0].piece)
            steps = self._graph.after(next((step for step in steps if step.position == rest), steps[0]))
        return steps[0].piece if steps else ""

    def _is_neck(self, step: Step) -> bool:
        return any((ahead.piece, ahead.entry) in self._halts for ahead in self._graph.after(step))

    def _wrong_points(self, train: Train, before: Step) -> list[str] | None:
        """Those on its way that lie wrong or, unless it shunts, are unlocked. None if no way leads on."""
        place, goal = place_of(self._graph.after(before)[0].piece), self._goal(train, before)
        path = self._ways.path(before, goal) if goal else None
        if path is None:
            return None
        shunts = place_of(goal) == place and self._has_called_at(train, place)
        own = [step for step in path if step.piece in self._own_points and place_of(step.piece) == place]
        train.watching.update(step.piece for step in own)
        return [
            step.piece
            for step in own
            if not (self._points.passable(step) and (shunts or self._points.is_key_locked(step.piece)))
        ]

    def _begin(self, train: Train) -> None:
        step, start = self._next_stop(train) or (None, 0.0)
        if step is None or start - self._margin - train.x > _NEAR_METRES:
            return
        if crossing := self._roads.get(step.piece):
            train.errand, train.errand_at = crossing, start + self._graph.pieces[step.piece].length / 2
            by_barrier = self._site.crossings[crossing].worked == "crew"
            self._next(train, "crossing-stop", "unlocking" if by_barrier else "flagging", _WALK_SECONDS)
        elif self._halts_before(train, step):
            train.errand = step.piece
            self._next(train, "route-halt", "checking", _CHECK_SECONDS)

    def _check(self, train: Train) -> None:
        before = next(before for before, step, _ in self._ahead(train) if step.piece == train.errand)
        wrong = self._wrong_points(train, before)
        if not wrong:
            train.route_checked = True
            self._next(train, "route-checked", "", what=short(self._goal(train, before)))
        elif train.errand_stage == "checking":
            self._next(train, "route-wrong", "waiting", what=", ".join(map(short, wrong)))

    def _cover(self, train: Train) -> None:
        name, crossings = train.errand, self._crossings
        match train.errand_stage:
            case "unlocking" | "lowering" if crossings.state(name) == "failed":
                crossings.wind(name, down=False)
                self._next(train, "barrier-failed", "flagging", _WALK_SECONDS)
            case "unlocking":
                crossings.wind(name, down=True)
                self._next(train, "barrier-unlocked", "lowering", self._lowering_seconds(name))
            case "lowering" if crossings.state(name) == "closing":
                # It has stuck on its way down.
                train.errand_until = self._world.now + self._lowering_seconds(name)
            case "lowering":
                self._next(train, "barrier-lowered", "crossing")
            case "flagging":
                crossings.flag(name, True)
                self._next(train, "crossing-flagged", "crossing")
            case "crossing" if train.x > self._clear_of_the_road(train) - self._margin / 2:
                self._next(train, "crossing-passed", "ending", _WALK_SECONDS)
            case "ending" if crossings.is_flagged(name):
                crossings.flag(name, False)
                self._next(train, "crossing-released", "")
            case "ending":
                crossings.wind(name, down=False)
                self._next(train, "barrier-raised", "relocking", _WALK_SECONDS)
            case "relocking":
                self._next(train, "barrier-relocked", "")

    def _lowering_seconds(self, name: str) -> float:
        return max(self._site.closing_time(name) + 1, self._site.crossings[name].warning)

    def _clear_of_the_road(self, train: Train) -> float:
        road = self._graph.pieces[self._site.crossings[train.errand].over[0]].length
        return train.errand_at + road / 2 + train.length + self._margin

    def _next(self, train: Train, notice: str, stage: str, seconds: float = 0, what: str = "") -> None:
        crossing = self._site.crossings.get(train.errand)
        name = (crossing and crossing.at) or short(train.errand)
        en, hu = (text.format(train=train.number, name=name, what=what) for text in TEXTS[notice])
        self._world.out.notice(notice, train.errand, en, hu, train.number)
        train.errand = train.errand if stage else ""
        train.errand_stage, train.errand_until = stage, self._world.now + seconds
