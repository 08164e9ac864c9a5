"""A site's state as its log tells it.

The live view hears from its links that a service has gone. Here only the events can say so: a new epoch is a
restart, and a jump in the numbers is a part of the log that is missing.
"""

import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from bakter.runtime.core import GATEWAY
from bakter.v1.events_pb2 import Event
from bakter.v1.history_pb2 import Break, Keyframe, KeyframeSource
from bakter.v1.log_pb2 import Record
from bakter.view import Standing

_RESET_TAKES = 30.0


def is_reset(event: Event) -> bool:
    return event.act.verb == "simulation reset"


@dataclass
class _Source:
    epoch: int
    number: int
    started: float
    """Zero from a reset until it speaks again, which is then no restart."""
    whole: bool
    standing: Standing = field(default_factory=Standing)


class Fold:
    def __init__(self, packed: bytes = b"") -> None:
        frame = Keyframe.FromString(zlib.decompress(packed)) if packed else Keyframe()
        self.time = frame.time
        """It never goes back within a period, though services' clocks differ and events can come late."""
        self._sources = {s.service: _Source(s.epoch, s.number, s.started, s.whole) for s in frame.sources}
        self._faults: dict[tuple[str, str], Event] = {}
        for event in frame.events:
            self._keep(event)

    def packed(self) -> bytes:
        frame = Keyframe(time=self.time, events=self.events())
        frame.sources.extend(
            KeyframeSource(service=name, epoch=s.epoch, number=s.number, started=s.started, whole=s.whole)
            for name, s in self._sources.items()
        )
        return zlib.compress(frame.SerializeToString(), 1)

    def __len__(self) -> int:
        return sum(len(source.standing.latest) for source in self._sources.values())

    @property
    def partial_services(self) -> list[str]:
        return sorted(name for name, source in self._sources.items() if not source.whole)

    def events(self) -> Iterator[Event]:
        for source in self._sources.values():
            yield from source.standing.events()
        yield from self._faults.values()

    def begin_from(self, summary: Record) -> None:
        """Takes up what one service's pruned records came to."""
        pruned, self.time = summary.pruned, max(self.time, summary.time)
        self._sources[summary.service] = _Source(pruned.epoch, pruned.last_event, summary.time, whole=True)
        for event in pruned.standing:
            self._keep(event)

    def apply(self, event: Event) -> Break | None:
        service, number, time = event.service, event.number, event.time
        source, found = self._sources.get(service), None
        if is_reset(event):
            self._reset(event)
            return None
        self.time = max(self.time, time)
        if not (source and source.started and number == source.number + 1 and event.epoch == source.epoch):
            lost = number != (source.number if source else 0) + 1
            if source and source.started:
                found = Break(service=service, time=self.time, lost=lost)
            source = self._sources[service] = _Source(event.epoch, number, time, whole=not lost)
        source.number = number
        self._keep(event)
        return found

    def _reset(self, event: Event) -> None:
        """In a cluster each service resets by itself, and some have done so before one records the act."""
        self.time = event.time
        self._faults.clear()
        for name, source in self._sources.items():
            if event.service == GATEWAY or source.started < event.time - _RESET_TAKES:
                self._sources[name] = _Source(0, source.number, 0, whole=True)
        self._sources[event.service] = _Source(0, event.number, 0, whole=True)

    def _keep(self, event: Event) -> None:
        if not event.HasField("act"):
            self._sources[event.service].standing.apply(event)
            return
        # No state says why a point is lost or a track occupied, and a drill must break them again.
        verb, args = event.act.verb, event.act.args
        if verb == "field fail":
            self._faults[args["kind"], args["name"]] = event
        elif verb == "field trail":
            self._faults["point", args["point"]] = event
        elif verb == "field occupy":
            self._faults["occupation", args["section"]] = event
        elif verb == "field repair":
            self._faults.pop((args["kind"], args["name"]), None)
        elif verb == "field clear":
            self._faults.pop(("occupation", args["section"]), None)
