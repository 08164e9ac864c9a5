"""What the interlocking and traffic have last said. While one of them is silent, none of that is known."""

from bakter.names import place_of
from bakter.runtime.core import INTERLOCKING, PROCEDURES, TRAFFIC
from bakter.site.model import Site
from bakter.v1 import events_pb2 as events
from bakter.view import stands

Hold = tuple[str, str]
"""Its kind, and what is held."""
_WORDS_THAT_MATTER = {"failed", "unusable", "attended", "closed", "on", "in", "out", "normal"}


class Picture:
    def __init__(self, site: Site) -> None:
        self._site = site
        self.linked: set[str] = set()
        self.trains: dict[str, events.TrainState] = {}
        self.holds: dict[tuple[str, str], list[events.Hold]] = {}
        self.alarms: dict[str, events.Alarm] = {}
        self.failed: set[tuple[str, str]] = set()
        """The lines and crossings that have."""
        self._words: dict[tuple[str, str], frozenset[str]] = {}

    @property
    def is_whole(self) -> bool:
        return {INTERLOCKING, TRAFFIC} <= self.linked

    def link(self, peer: str, up: bool) -> None:
        (self.linked.add if up else self.linked.discard)(peer)
        if not up and peer in (INTERLOCKING, TRAFFIC):
            self.alarms = {key: alarm for key, alarm in self.alarms.items() if not key.startswith(peer)}
            for known in (self.trains,) if peer == TRAFFIC else (self.holds, self.failed):
                known.clear()
            # The route setter's state is traffic's, and every other word the interlocking's.
            self._words = {k: w for k, w in self._words.items() if (k[0] == "setter") != (peer == TRAFFIC)}

    def apply(self, event: events.Event) -> bool:
        """True if a procedure may care."""
        match event.WhichOneof("what"):
            case "train":
                train, before = event.train, self.trains.pop(event.train.id, None)
                if train.phase < events.TRAIN_PHASE_COMPLETED:
                    self.trains[train.id] = train
                return before is None or self._outline(before) != self._outline(train)
            case "element" if event.service == INTERLOCKING or event.element.kind == "setter":
                return self._note(event.element)
            case "alarm":
                self.alarms.pop(event.alarm.id, None)
                if event.alarm.open:
                    self.alarms[event.alarm.id] = event.alarm
        return False

    def shows(self, kind: str, name: str, *words: str) -> bool:
        return self._words.get((kind, name), frozenset()).issuperset(words)

    def held_by(self, kind: str, owner: str | None = None) -> dict[str, events.Hold]:
        return {
            name: hold
            for (_, name), holds in self.holds.items()
            for hold in holds
            if hold.kind == kind and owner in (None, hold.owner)
        }

    def own_holds(self) -> set[Hold]:
        return {
            (h.kind, name) for (_, name), holds in self.holds.items() for h in holds if h.owner == PROCEDURES
        }

    def line_under(self, train: events.TrainState) -> str:
        line = self._site.line_of.get(train.section)
        return line.name if line else ""

    def _outline(self, train: events.TrainState) -> tuple[object, ...]:
        line = self.line_under(train)
        where = line or place_of(train.section)
        signal = "" if line and not stands(train) else train.next_signal
        return train.phase, train.number, train.failed, train.destination, len(train.calls), where, signal

    def _note(self, element: events.ElementState) -> bool:
        key, words = (element.kind, element.name), frozenset(element.words)
        changed = words ^ self._words.get(key, frozenset())
        self._words[key], before = words, self.holds.pop(key, [])
        (self.failed.discard if words.isdisjoint(("failed", "unusable")) else self.failed.add)(key)
        if element.holds:
            self.holds[key] = list(element.holds)
        cleared = element.kind == "line" and "clear" in changed
        return cleared or before != self.holds.get(key, []) or not changed.isdisjoint(_WORDS_THAT_MATTER)
