"""Which trains a route may take. Trains are outside the rules, so this can only refuse."""

from collections.abc import Iterator

from bakter.names import short
from bakter.runtime.core import reason
from bakter.site.limits import track_limits
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Approach
from bakter_interlocking import bits
from bakter_interlocking.frame import Frame
from bakter_interlocking.table.route import Route


class Admission:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._approaching: dict[str, Approach] = {}

    def note(self, train: str, approach: Approach) -> None:
        if approach.signal:
            self._approaching[train] = approach
        else:
            self._approaching.pop(train, None)

    def objections(self, route: Route) -> list[Reason]:
        return [objection for train in self._bound_for(route) for objection in self._along(route, train)]

    def _bound_for(self, route: Route) -> Iterator[Approach]:
        """The trains before the route's signal, or with a clear way to it and none ahead of them."""
        nearest = [train for train in self._approaching.values() if train.signal == route.entry]
        yield from nearest[:1]
        if not nearest:
            for train in self._approaching.values():
                before = self._open_route(train.signal)
                if before and before.end_signal == route.entry:
                    yield train

    def _open_route(self, signal: str) -> Route | None:
        """The route from the signal, unless a train has taken it or it is being released."""
        route = self._frame.whole_from(signal)
        gone = (bits.entered, bits.cancelling, bits.forcing)
        return route if route and not any(kind(route.id) in self._frame.state for kind in gone) else None

    def _along(self, route: Route, train: Approach) -> Iterator[Reason]:
        yield from self._limits(route, train)
        onward = self._open_route(route.end_signal)
        waiting = any(
            other.signal == route.end_signal for other in self._approaching.values() if other != train
        )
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

    def _limits(self, route: Route, train: Approach) -> Iterator[Reason]:
        for step in route.steps:
            yield from track_limits(self._frame.site, step.piece, train.number, train.vehicle)
