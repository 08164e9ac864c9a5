"""Looks along the track ahead of a train, for where it must slow down and where it must stop."""

import math

from bakter.site.graph import Step
from bakter.site.limits import load_rule
from bakter_simulator.knowledge import Knowledge
from bakter_simulator.lineside import Lineside
from bakter_simulator.motion import PERFORMANCE, Target
from bakter_simulator.train import Train
from bakter_simulator.world import World

_KMH = 1 / 3.6
_LEAST_MARGIN = 0.05
_CREEPING_KMH = 15.0


class Lookout:
    def __init__(self, world: World, lineside: Lineside, knowledge: Knowledge) -> None:
        self._world, self._site, self._graph = world, world.site, world.graph
        self._points, self._signals, self._knowledge = lineside.points, lineside.signals, knowledge
        self._crossings, self._able = lineside.crossings, PERFORMANCE[world.site.spec.kind]
        fastest = max(
            [self._site.practice.speed, *(track.speed or 0 for track in self._site.tracks.values())]
        )
        self._horizon = (fastest * _KMH) ** 2 / (2 * self._able.braking) + self._able.margin

    def limit(self, train: Train) -> float:
        """The speed allowed now, which holds until the tail has left a slow piece."""
        limit = min(self._speed_on(train, step) for step in train.body)
        return min(limit, self._speed_on_sight(train)) if train.cautious else limit

    def stop_on(self, train: Train, step: Step, end: float) -> float:
        """Where the front stops before the step's end, leaving the tail on the piece if it can."""
        length, margin = self._graph.pieces[step.piece].length, self._able.margin
        if length >= train.length:
            margin = min(margin, (length - train.length) / 2)
        elif length <= margin and self._must_reach(step):
            margin = length / 2
        return end - max(_LEAST_MARGIN, margin)

    def train_ahead(self, train: Train, step: Step, start: float) -> float | None:
        """Where to stop short of another train on the step's piece."""
        train.watching.add(step.piece)
        ahead = [
            start + other.near_end(step, self._world.now)
            for other in self._world.others_on(step.piece, train)
        ]
        nearest = min((place for place in ahead if place >= train.x - _LEAST_MARGIN), default=None)
        return None if nearest is None else nearest - self._able.margin

    def targets(self, train: Train, may_leave: bool) -> list[Target]:
        """Also notes on the train what was looked at, and what it means to run over."""
        found: list[Target] = []
        step, start, end = train.head, train.marks[-2], train.marks[-1]
        trusting, claimed = train.signalled, list(train.way)
        last_signal: Target | None = None
        if claimed and train.way_cautious and not train.way_begun:
            found.append((end, self._speed_on_sight(train)))
        # Up to its next signal a train counts on the track, however far that is.
        while not last_signal or start - train.marks[-1] <= self._horizon:
            here, stop = step is train.head, (self.stop_on(train, step, end), 0.0)
            if (here or not trusting) and (place := self.train_ahead(train, step, start)) is not None:
                return [*found, (place, 0.0)]
            calls = not (here and train.at_call) and self._knowledge.call_made_on(train, step) is not None
            if calls or (here and not may_leave):
                return [*found, stop]
            steps = self._graph.after(step)
            if not steps:
                track = self._site.tracks[step.piece]
                return [*found, stop] if track.end == "buffer" or track.reverse_behind else found
            if claimed:
                train.watching.update(ahead.piece for ahead in claimed)
                if not all(map(self._points.passable, claimed[:1] if train.way_begun else claimed)):
                    return [*found, stop]
                step, trusting = claimed.pop(0), False
            else:
                if post := self._site.ends_routes(step):
                    trusting, last_signal = self._shows_proceed(train, post), stop
                if not trusting:
                    return [*found, stop]
                step = self._points.as_it_lies(steps)
                train.watching.add(step.piece)
                if last_signal and self._is_claimed(step.piece, train):
                    train.sweeps.clear()
                    return [*found, last_signal]
                train.sweeps.add(step.piece)
            start, end = end, end + self._graph.pieces[step.piece].length
            found.append((start, self._speed_on(train, step)))
            if len(found) > len(self._graph.pieces):
                break
        return found

    def cannot_stop_before(self, train: Train) -> set[str]:
        """The pieces ahead that it will run onto, however hard it brakes."""
        pieces: set[str] = set()
        step, beyond = train.head, train.x + train.v**2 / (2 * self._able.emergency) - train.marks[-1]
        while beyond > 0 and (steps := self._graph.after(step)):
            step = self._points.as_it_lies(steps)
            pieces.add(step.piece)
            beyond -= self._graph.pieces[step.piece].length
        return pieces

    def _must_reach(self, step: Step) -> bool:
        """A route ends on it, so a train that stops short never arrives, unless that is at a platform."""
        site, graph = self._site, self._graph
        behind = (other.piece for other in graph.after(step.reversed()) if other.piece in site.tracks)
        section = site.sections[graph.section_of(step.piece)]
        at_platform = any(site.tracks[piece].platform and piece in section for piece in behind)
        return not graph.after(step) or bool(site.ends_routes(step) and not at_platform)

    def _shows_proceed(self, train: Train, post: str) -> bool:
        train.watching.add(post)
        return post in self._site.signals and self._signals.aspect(post) == "proceed"

    def _is_claimed(self, piece: str, train: Train) -> bool:
        others = (other for other in self._world.trains.values() if other.way and other is not train)
        return any(step.piece == piece for other in others for step in other.way)

    def _speed_on_sight(self, train: Train) -> float:
        practice = self._site.practice
        return (practice.station_distance_speed if train.station_distance else practice.sight_speed) * _KMH

    def _speed_on(self, train: Train, step: Step) -> float:
        speed = min(self._site.speed_on(step), train.top_speed or math.inf)
        crossings = self._site.crossings_over.get(step.piece, ())
        train.watching.update(crossings)
        slow_load = train.load and load_rule(self._site, step.piece, train.load)[0] == "slow"
        if slow_load or any(self._crossings.is_distrusted(name, train) for name in crossings):
            speed = min(speed, _CREEPING_KMH)
        return speed * _KMH
