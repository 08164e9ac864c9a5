"""What has been heard of the trains on the site, and of the signals that could stop them."""

from bakter.heard import Heard
from bakter.runtime.core import HOTBOX, INTERLOCKING, TRAFFIC
from bakter.v1 import events_pb2 as events


class Picture(Heard):
    def __init__(self) -> None:
        super().__init__(HOTBOX)
        self._cleared: dict[str, str] = {}

    @property
    def sees_trains(self) -> bool:
        return TRAFFIC in self.linked

    @property
    def sees_holds(self) -> bool:
        return INTERLOCKING in self.linked

    def apply(self, event: events.Event) -> None:
        train, route = event.train, event.route
        if train.section and train.phase < events.TRAIN_PHASE_COMPLETED:
            self.trains[train.id] = train
        elif train.id:
            self.trains.pop(train.id, None)
        elif route.phase == events.ROUTE_PHASE_CLEARED:
            self._cleared[route.id] = route.entry
        elif route.id:
            self._cleared.pop(route.id, None)
        elif event.element.kind and event.service == INTERLOCKING:
            self._keep(event.element)

    def may_be_clear(self, signal: str) -> bool:
        """For a controlled signal."""
        return INTERLOCKING not in self.linked or signal in self._cleared.values()

    def numbered(self, number: str) -> events.TrainState | None:
        return next((train for train in self.trains.values() if train.number == number), None)

    def _forget(self, peer: str) -> None:
        super()._forget(peer)
        if peer == INTERLOCKING:
            self._cleared.clear()
