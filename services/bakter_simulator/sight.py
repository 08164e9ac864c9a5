"""Driving on sight. A driver goes on only when the way to the next stopping place can be had whole.

Other drivers leave a claimed way alone, which stands for the glances and hand signals of real ones.
"""

from bakter.site.graph import Step
from bakter_simulator.knowledge import Knowledge
from bakter_simulator.lineside import Lineside
from bakter_simulator.motion import PERFORMANCE
from bakter_simulator.train import Train
from bakter_simulator.world import World


class Sight:
    def __init__(self, world: World, lineside: Lineside, knowledge: Knowledge) -> None:
        self._world, self._site, self._graph = world, world.site, world.graph
        self._lineside, self._points, self._knowledge = lineside, lineside.points, knowledge
        self._able = PERFORMANCE[world.site.spec.kind]

    def reconsider(self, train: Train, may_leave: bool) -> None:
        """Gives up a way that no longer holds, and claims the next where one is needed."""
        train.waiting_for = ""
        if train.way and not self._still_holds(train, may_leave):
            self.give_up(train)
        needs_way = not train.signalled or self._site.ends_routes(train.head)
        if may_leave and needs_way and not train.way and self._graph.after(train.head):
            self._claim(train)

    def give_up(self, train: Train) -> None:
        self._world.changed.update(step.piece for step in train.way)
        train.way = []

    def is_free(self, piece: str, train: Train | None) -> bool:
        """No other train is on it or bound for it, nor anywhere on its single line."""
        line = self._site.single_line_of.get(piece)
        joining = line and not (train and line == self._site.single_line_of.get(train.head.piece))
        pieces = self._site.single_lines[line].tracks if line and joining else [piece]
        if train:
            train.watching.update(pieces)
        return not any(self._world.others_on(p, train) or self._is_wanted(p, train) for p in pieces)

    def _is_wanted(self, piece: str, train: Train | None) -> bool:
        others = (other for other in self._world.trains.values() if other is not train)
        return any(piece in other.sweeps or any(s.piece == piece for s in other.way) for other in others)

    def _still_holds(self, train: Train, may_leave: bool) -> bool:
        stuck = any(not (self._points.passable(s) or self._points.is_moving(s.piece)) for s in train.way)
        if train.v == 0 and stuck:
            return False
        if train.way_begun:
            return True
        too_late = train.v**2 / (2 * self._able.emergency) >= train.marks[-1] - train.x
        return too_late or (may_leave and self._may_pass_signal(train, has_stopped=True))

    def _claim(self, train: Train) -> None:
        if not self._may_pass_signal(train, has_stopped=train.v == 0):
            return
        legs = (self._leg(train, goal) for goal in self._knowledge.goals(train) or [""])
        way = next((leg for leg in legs if self._can_have(train, leg)), None)
        if way is None or not self._may_pass_board(train):
            return
        to_throw = [step for step in way if not self._points.passable(step)]
        if train.v > 0 and any(self._points.needs_hand(step.piece) for step in to_throw):
            return
        train.way, train.way_begun = way, False
        train.way_cautious = self._knowledge.obeys(train, self._graph.signal_ending(train.head))
        self._world.changed.update(step.piece for step in way)
        for step in to_throw:
            self._points.throw_for_driver(step.piece, step.position)

    def _may_pass_signal(self, train: Train, has_stopped: bool) -> bool:
        """On sight, that is. A signal that shows proceed is simply trusted."""
        signal = self._graph.signal_ending(train.head)
        if signal is None or not self._knowledge.obeys(train, signal):
            return True
        train.watching.add(signal)
        aspect, equipment = self._lineside.signals.aspect(signal), self._world.equipment_at(signal)
        if aspect in ("proceed", "call-on", "shunt"):
            return aspect != "proceed"
        if train.station_distance and self._lineside.lines.has_failed_at(signal):
            return True
        if train.duty.authority == signal and not train.authority_spent:
            return has_stopped
        unusable = "fault" if equipment == "fault" else "off"
        return has_stopped and equipment != "on" and not self._site.needs_authority(signal, unusable)

    def _may_pass_board(self, train: Train) -> bool:
        board = self._site.boards.get(self._graph.signal_ending(train.head) or "")
        if board is None:
            return True
        if (
            (wait := board.long_trains_wait)
            and train.length > wait.over
            and not self._is_expected(train, wait.indicator)
        ):
            return False
        if board.waits_for:
            train.watching.add(board.waits_for)
            lights = self._lineside.crossings.state(board.waits_for)
            if lights != "closed" and not (lights == "failed" and train.v == 0):
                train.waiting_for = board.waits_for
                return False
        return True

    def _is_expected(self, train: Train, indicator: str) -> bool:
        """Whether a long train can count on not having to stand before the indicator's signal."""
        signal = self._site.indicators[indicator].of
        train.watching.add(indicator)
        if self._knowledge.next_signal(train) != signal or self._lineside.signals.is_lit(indicator):
            return True
        beyond = [*self._knowledge.goals(train)[:1], self._graph.joints[self._graph.posts[signal]][0]]
        return self._world.equipment_at(signal) != "on" and all(self.is_free(p, train) for p in beyond)

    def _leg(self, train: Train, goal: str) -> list[Step]:
        leg: list[Step] = []
        step = self._knowledge.following(train.head, goal)
        while step and step not in leg:
            leg.append(step)
            if self._is_stopping_place(train, step):
                break
            step = self._knowledge.following(step, goal)
        return leg

    def _is_stopping_place(self, train: Train, step: Step) -> bool:
        post = self._graph.signal_ending(step)
        if post in self._site.route_signals or post in self._site.boards:
            return True
        if self._knowledge.call_made_on(train, step) is not None:
            return True
        if (
            self._site.is_railway
            and step.piece in self._site.tracks
            and self._world.others_on(step.piece, train)
        ):
            return True
        out_of_the_way = (
            step.piece not in self._site.single_line_of and step.piece not in self._site.crossings_over
        )
        piece = self._graph.pieces[step.piece]
        return piece.kind == "track" and out_of_the_way and piece.length >= train.length

    def _can_have(self, train: Train, leg: list[Step]) -> bool:
        for step in leg:
            train.watching.add(step.piece)
            if not (self.is_free(step.piece, train) or (step is leg[-1] and self._can_close_up(train, step))):
                return False
            throwable = self._points.driver_may_throw(step.piece) and not self._points.is_moving(step.piece)
            if not (self._points.passable(step) or throwable):
                return False
        return True

    def _can_close_up(self, train: Train, step: Step) -> bool:
        """Behind stabled trains if there is room, and behind any standing one when called on."""
        others = self._world.others_on(step.piece, train)
        if not others or step.piece not in self._site.tracks or self._is_wanted(step.piece, train):
            return False
        if not all(other.standing for other in others):
            return False
        room = min(other.near_end(step, self._world.now) for other in others)
        fits = room > train.length + self._able.margin
        signal = self._graph.signal_ending(train.head) or ""
        aspect = self._lineside.signals.aspect(signal) if signal in self._site.route_signals else ""
        if aspect in ("call-on", "shunt"):
            # A tram driver sees the gap, and one left on the points could not turn.
            return fits or self._site.is_railway
        if self._site.is_railway and (train.cautious or (signal and signal == train.duty.authority)):
            return True
        return fits and all(other.duty.stabled for other in others)
