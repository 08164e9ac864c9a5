"""What has been heard of the trains, holds and faults, and which news a procedure may care about."""

from bakter.heard import Heard
from bakter.names import place_of
from bakter.runtime.core import INTERLOCKING, PROCEDURES, TRAFFIC
from bakter.site.model import Site
from bakter.v1 import events_pb2 as events
from bakter.view import stands

_WORDS_THAT_MATTER = {"failed", "unusable", "attended", "closed", "on", "in", "out", "normal"}


class Picture(Heard):
    def __init__(self, site: Site) -> None:
        super().__init__(PROCEDURES)
        self._site = site
        self.alarms: dict[str, events.Alarm] = {}
        self.failed: set[tuple[str, str]] = set()
        """The kind and name of each line or crossing that has failed."""

    @property
    def is_whole(self) -> bool:
        return {INTERLOCKING, TRAFFIC} <= self.linked.keys()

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

    def holds_of(self, kind: str) -> dict[str, events.Hold]:
        return {name: hold for (_, name), holds in self.holds.items() for hold in holds if hold.kind == kind}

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
        before = self.holds.get(key, [])
        self._keep(element)
        (self.failed.discard if words.isdisjoint(("failed", "unusable")) else self.failed.add)(key)
        cleared = element.kind == "line" and "clear" in changed
        return cleared or before != self.holds.get(key, []) or not changed.isdisjoint(_WORDS_THAT_MATTER)

    def _forget(self, peer: str) -> None:
        super()._forget(peer)
        self.alarms = {key: alarm for key, alarm in self.alarms.items() if not key.startswith(peer)}
        if peer == INTERLOCKING:
            self.failed.clear()
