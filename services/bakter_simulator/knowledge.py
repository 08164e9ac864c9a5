"""What a driver knows without looking: where the duty leads, where to call, and when to leave."""

import math

from bakter.names import place_of
from bakter.site.graph import Step
from bakter.site.paths import Wayfinder, serves
from bakter_simulator.lineside import Lineside
from bakter_simulator.motion import PERFORMANCE
from bakter_simulator.train import Train
from bakter_simulator.world import World


class Knowledge:
    def __init__(self, world: World, lineside: Lineside) -> None:
        self._world, self._site, self._lineside = world, world.site, lineside
        self._ways = Wayfinder(world.site)
        self._able = PERFORMANCE[world.site.spec.kind]

    def goals(self, train: Train) -> list[str]:
        """The tracks that will do next, best first. Empty for a train with no duty."""
        calls = train.duty.calls[train.calls_reached :]
        return list(calls[0].tracks) if calls else [train.duty.destination] * bool(train.duty.destination)

    def following(self, step: Step, goal: str) -> Step | None:
        """The next step: the way to the goal where the driver works the point, else the way it lies."""
        steps, points = self._world.graph.after(step), self._lineside.points
        if len(steps) > 1 and goal and points.driver_may_throw(steps[0].piece):
            path = self._ways.path(step, goal)
            if path:
                return path[0]
        return points.as_it_lies(steps) if steps else None

    def next_signal(self, train: Train) -> str:
        goal, claimed = next(iter(self.goals(train)), ""), iter(train.way)
        step: Step | None = train.head
        seen: set[Step] = set()
        while step and step not in seen:
            post = self._world.graph.signal_ending(step)
            if post and self.obeys(train, post):
                return post
            seen.add(step)
            step = next(claimed, None) or self.following(step, goal)
        return ""

    def obeys(self, train: Train, post: str | None) -> bool:
        """A shunt signal speaks only to shunting moves."""
        signal = self._site.route_signals.get(post or "")
        return signal is not None and (signal.kind != "shunt" or train.shunting)

    def call_made_on(self, train: Train, step: Step) -> int | None:
        """How many calls the train has reached once it stops on this step. None if it runs through."""
        track = self._site.tracks.get(step.piece)
        if track is None:
            return None
        if train.shunting and (self._site.ends_shunting(step) or self._site.ends_routes(step)):
            return train.calls_reached
        for index in range(train.calls_reached, len(train.duty.calls)):
            tracks = train.duty.calls[index].tracks
            if any(serves(self._site, booked, step.piece) for booked in tracks):
                return index + 1
            if self._ways.reaches(step, tracks):
                break
        if self.ends_on(train, step):
            return train.calls_reached
        if not self._world.graph.after(step):
            return train.calls_reached if track.end == "buffer" or track.reverse_behind else None
        turns_here = track.platform and self._site.spec.kind == "tramway" and not train.duty.destination
        return train.calls_reached if turns_here and not self._cleared(train, step) else None

    def ends_on(self, train: Train, step: Step) -> bool:
        """A made-up train whose run ends within the site is taken off the track there."""
        if step.piece != train.duty.destination or train.calls_reached < len(train.duty.calls):
            return False
        end = self._site.tracks[step.piece].end
        return end is None or (end == "buffer" and not self._world.graph.after(step))

    def leaves_at(self, train: Train) -> float:
        duty = train.duty
        if clearance := self._world.clearances.get(train.id):
            in_station = train.at_call or train.head.piece in self._site.station_tracks
            here = place_of(train.head.piece)
            # A move to another call at the same place is shunting, and leaves nothing.
            leaves = not train.at_call or here not in map(place_of, self.goals(train)[:1])
            if clearance.stays or (in_station and leaves and here in clearance.waits_at):
                return math.inf
        if (duty.held or duty.stabled) and (train.at_call or train.calls_reached >= len(duty.calls)):
            return math.inf
        if not train.at_call:
            return train.not_before
        booked = (
            duty.calls[train.calls_reached - 1].departure if 0 < train.calls_reached <= len(duty.calls) else 0
        )
        return max(booked, train.arrived + self._able.dwell, train.not_before)

    def overhangs_a_signal(self, train: Train) -> bool:
        """Its rear cab is beyond a signal for the way back."""
        return any(self.obeys(train, self._world.graph.signal_ending(s.reversed())) for s in train.body[1:])

    def should_change_ends(self, train: Train, just_arrived: bool) -> bool:
        if train.errand in self._site.points or self.ends_on(train, train.head):
            return False
        if self.overhangs_a_signal(train):
            # It would start with no signal before it, over points that nothing locks.
            return False
        forward, backward = train.head, train.body[0].reversed()
        track, goals = self._site.tracks.get(forward.piece), self.goals(train)
        if train.shunting and (self._site.ends_shunting(forward) or self._site.ends_shunting(backward)):
            # At the limit of shunting the only way is back in, wherever its duty leads.
            return not self._site.ends_shunting(backward)
        if self._cleared(train, backward, ("shunt",)) and not self._cleared(train, forward):
            return True
        if self._cleared(train, forward, ("shunt",)):
            return False
        if self._ways.reaches(forward, goals) or (track and track.reverse_behind):
            return False
        dead_end = track is not None and track.end == "buffer" and not self._world.graph.after(forward)
        if dead_end or self._ways.reaches(backward, goals):
            return True
        # With no duty to go by, a tram turns at a platform, and any train goes where a signal lets it.
        return just_arrived or (self._cleared(train, backward) and not self._cleared(train, forward))

    def _cleared(
        self, train: Train, step: Step, aspects: tuple[str, ...] = ("proceed", "call-on", "shunt")
    ) -> bool:
        signal = self._world.graph.signal_ending(step)
        if signal is None or signal not in self._site.route_signals:
            return False
        train.watching.add(signal)
        return self._lineside.signals.aspect(signal) in aspects
