"""Which trains a route may take. Trains are outside the rules, so this can only refuse."""

from collections.abc import Collection, Iterator

from bakter.names import short
from bakter.runtime.core import reason
from bakter.site.limits import track_limits
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Approach
from bakter_interlocking import bits
from bakter_interlocking.confirming import confirmable
from bakter_interlocking.frame import Frame
from bakter_interlocking.table.route import Route


class Admission:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self.trains: dict[str, Approach] = {}
        self._confirmed: dict[str, set[str]] = {}
        """For each train, what a person has confirmed about it."""
        self._block_before = {r.end_signal: r for r in frame.table if r.kind == "block" and r.end_signal}

    def note(self, train: str, approach: Approach) -> None:
        if approach.signal:
            self.trains[train] = approach
        else:
            self.trains.pop(train, None)
            self._confirmed.pop(train, None)

    def trains_in(self, sections: Collection[str]) -> list[str]:
        """The numbers of those whose next signal ends one of the sections."""
        approach = self._frame.site.graph.approach
        return [train.number for train in self.trains.values() if approach(train.signal) in sections]

    def confirm(self, route: Route) -> None:
        bound = list(self.bound_for(route))
        for key, train in self.trains.items():
            if train in bound:
                asked = (found.text.en for found in self._along(route, train) if found.needs_confirmation)
                self._confirmed.setdefault(key, set()).update(asked)

    def unanswered(self, route: Route) -> Iterator[tuple[Approach, Reason]]:
        """What stands against a route that is set already, and that nobody has confirmed."""
        confirmed = set().union(*self._confirmed.values())
        for train in self.bound_for(route):
            yield from ((train, r) for r in self._along(route, train) if r.text.en not in confirmed)

    def objections(self, route: Route) -> list[Reason]:
        trains = list(self.bound_for(route))
        found = [objection for train in trains for objection in self._along(route, train)]
        for circuit in self._isolated(route) if not trains else ():
            en = f"the train is not electric: circuit {short(circuit)} is isolated"
            hu = f"a vonat nem villamos vontatású: a(z) {short(circuit)} áramkör feszültségmentes"
            found.append(confirmable(("SM-36",), circuit, en, hu))
        return found

    def bound_for(self, route: Route) -> Iterator[Approach]:
        """The train before the route's signal, or else those with a clear way to it."""
        if nearest := self._first_towards(route.entry):
            yield nearest
            return
        for before in self._frame.table.ending_at(route.entry):
            if self._is_open(before) and (train := self._first_towards(before.entry)):
                yield train

    def _first_towards(self, signal: str) -> Approach | None:
        while True:
            if train := next((train for train in self.trains.values() if train.signal == signal), None):
                return train
            block = self._block_before.get(signal)
            if block is None or not self._frame.has(bits.direction, block.line, block.way):
                return None
            signal = block.entry

    def _is_open(self, route: Route) -> bool:
        """It is set, and no train has taken it, nor is it being released."""
        gone = (bits.entered, bits.cancelling, bits.forcing)
        return self._frame.is_whole(route) and not any(self._frame.has(kind, route.id) for kind in gone)

    def _along(self, route: Route, train: Approach) -> Iterator[Reason]:
        yield from self._limits(route, train)
        onward = next(filter(self._is_open, self._frame.table.starting_at(route.end_signal)), None)
        waiting = any(other.signal == route.end_signal for other in self.trains.values() if other != train)
        if onward and not waiting:
            yield from self._limits(onward, train)
        track = self._frame.site.tracks.get(route.destination)
        if track and track.no_stopping_over and train.vehicle.length > track.no_stopping_over and not onward:
            signal, name, size = (
                short(route.end_signal),
                short(route.destination),
                f"{train.vehicle.length:g} m",
            )
            yield reason(
                track.rules_for("no_stopping_over") or ("G-02",),
                route.destination,
                f"{train.number} is {size}, too long to stop on {name}: set its route from {signal} first",
                f"{train.number} ({size}) nem állhat meg itt: {name}; előbb {signal} vágányútja kell",
            )
        for claim in route.claimed("crossing") if train.vehicle.light else ():
            if not self._frame.has(bits.held, "shut", claim.element):
                name = short(claim.element)
                en = f"{train.number} is too light to be detected: close {name} by hand first"
                hu = f"{train.number} nem söntöl megbízhatóan: előbb zárja le kézzel ezt: {name}"
                yield reason(("SM-27",), claim.element, en, hu)

    def _limits(self, route: Route, train: Approach) -> Iterator[Reason]:
        site = self._frame.site
        # Once on the open line, a train has to run its whole length.
        beyond = site.lines[route.line].even if route.line else ()
        for piece in dict.fromkeys(step.piece for step in (*route.steps, *beyond)):
            yield from track_limits(site, piece, train.number, train.vehicle)
        for circuit in self._isolated(route) if train.vehicle.pantographs else ():
            en = f"{train.number} is electric, and circuit {short(circuit)} is isolated"
            hu = f"{train.number} villamos vontatású, a(z) {short(circuit)} áramkör pedig feszültségmentes"
            yield reason(("SM-36",), circuit, en, hu)

    def _isolated(self, route: Route) -> list[str]:
        return [
            name
            for name, circuit in self._frame.site.circuits.items()
            if self._frame.has(bits.held, "isolated", name)
            and any(step.piece in circuit.tracks for step in route.steps)
        ]
