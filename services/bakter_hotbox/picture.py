"""What the interlocking and traffic have last said. While one of them is silent, none of that is known."""

from bakter.runtime.core import HOTBOX, INTERLOCKING, TRAFFIC
from bakter.v1 import events_pb2 as events

Hold = tuple[str, str]
"""Its kind, and what is held."""


class Picture:
    def __init__(self) -> None:
        self.linked: dict[str, float] = {}
        """Since when each peer has been heard in full."""
        self.trains: dict[str, events.TrainState] = {}
        """Those on the site."""
        self._cleared: dict[str, str] = {}
        self._words: dict[tuple[str, str], tuple[str, ...]] = {}
        self._holds: dict[tuple[str, str], list[Hold]] = {}

    @property
    def sees_trains(self) -> bool:
        return TRAFFIC in self.linked

    @property
    def own_holds(self) -> set[Hold] | None:
        if INTERLOCKING not in self.linked:
            return None
        return {hold for holds in self._holds.values() for hold in holds}

    def link(self, peer: str, up: bool, now: float) -> None:
        if up:
            self.linked[peer] = now
            return
        self.linked.pop(peer, None)
        if peer == TRAFFIC:
            self.trains.clear()
        elif peer == INTERLOCKING:
            for known in (self._cleared, self._words, self._holds):
                known.clear()

    def apply(self, event: events.Event) -> None:
        train, element, route = event.train, event.element, event.route
        if train.section and train.phase < events.TRAIN_PHASE_COMPLETED:
            self.trains[train.id] = train
        elif train.id:
            self.trains.pop(train.id, None)
        elif route.phase == events.ROUTE_PHASE_CLEARED:
            self._cleared[route.id] = route.entry
        elif route.id:
            self._cleared.pop(route.id, None)
        elif element.kind and event.service == INTERLOCKING:
            key = element.kind, element.name
            self._words[key] = tuple(element.words)
            self._holds.pop(key, None)
            if own := [(hold.kind, element.name) for hold in element.holds if hold.owner == HOTBOX]:
                self._holds[key] = own

    def shows(self, kind: str, name: str, word: str) -> bool:
        return word in self._words.get((kind, name), ())

    def may_be_clear(self, signal: str) -> bool:
        """For a controlled signal."""
        return INTERLOCKING not in self.linked or signal in self._cleared.values()

    def numbered(self, number: str) -> events.TrainState | None:
        return next((train for train in self.trains.values() if train.number == number), None)
