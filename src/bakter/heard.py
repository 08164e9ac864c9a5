"""What the interlocking and traffic have last said. While one of them is silent, none of that is known."""

from bakter.runtime.core import INTERLOCKING, TRAFFIC
from bakter.v1 import events_pb2 as events

Hold = tuple[str, str]
"""Its kind, and what is held."""


class Heard:
    """For a service that restrains with holds. Each adds what else it needs, and says which trains count."""

    def __init__(self, service: str) -> None:
        self._service = service
        self.linked: dict[str, float] = {}
        """Since when each peer has been heard in full."""
        self.trains: dict[str, events.TrainState] = {}
        self.holds: dict[tuple[str, str], list[events.Hold]] = {}
        self._words: dict[tuple[str, str], frozenset[str]] = {}

    def link(self, peer: str, up: bool, now: float) -> None:
        if up:
            self.linked[peer] = now
            return
        self.linked.pop(peer, None)
        if peer in (INTERLOCKING, TRAFFIC):
            self._forget(peer)

    def shows(self, kind: str, name: str, *words: str) -> bool:
        return self._words.get((kind, name), frozenset()).issuperset(words)

    def own_holds(self) -> set[Hold]:
        return {
            (hold.kind, name)
            for (_, name), holds in self.holds.items()
            for hold in holds
            if hold.owner == self._service
        }

    def _keep(self, element: events.ElementState) -> None:
        key = element.kind, element.name
        self._words[key] = frozenset(element.words)
        self.holds.pop(key, None)
        if element.holds:
            self.holds[key] = list(element.holds)

    def _forget(self, peer: str) -> None:
        (self.trains if peer == TRAFFIC else self.holds).clear()
        # The route setter's state is traffic's, and every other word the interlocking's.
        self._words = {k: w for k, w in self._words.items() if (k[0] == "setter") != (peer == TRAFFIC)}
