"""Committed events as a stream that can be taken up again, and a reader's place in it.

A feed may say an event twice. The reader's place is recorded with whatever it makes of the events, so
each of them has its effect exactly once.
"""

import json
from collections.abc import AsyncGenerator, Iterable, Mapping
from typing import NamedTuple, Protocol

from bakter.runtime.core import Core, Decision
from bakter.runtime.facts import with_prefix
from bakter.v1.events_pb2 import Event

CURSOR_FACT, _SEEN_FACT = "#cursor", "#seen "
KEEP_PLACE_EVERY = 5000
"""At most about this many events are read again after a restart, with up to 50 sites."""

Cursor = dict[int, int]
"""How far each partition has been read."""


class Batch(NamedTuple):
    events: list[Event]
    cursor: Cursor
    waiting: int
    """How many more there are, or at least 1 where that is not known."""


class Feed(Protocol):
    name: str
    """A cursor means nothing in a feed of another name."""
    repeats: bool

    def follow(self, cursor: Cursor) -> AsyncGenerator[Batch, None]:
        """A batch at least about once a second, empty if need be. Raises Unavailable when it cannot go on."""


def cursor_from(text: str) -> Cursor:
    return {int(partition): place for partition, place in json.loads(text).items()}


def cursor_in(facts: Mapping[str, str]) -> Cursor:
    return cursor_from(facts[CURSOR_FACT]) if CURSOR_FACT in facts else {}


class Bookmark:
    def __init__(self, service: str, facts: Mapping[str, str]) -> None:
        self._service = service
        self.recovered = cursor_in(facts)
        self._seen = {source: int(number) for source, number in with_prefix(facts, _SEEN_FACT)}

    def advance(self, events: Iterable[Event], core: Core, out: Decision) -> None:
        for event in events:
            missed = event.number - self._seen.get(event.service, 0) - 1
            if missed >= 0 and event.service != self._service:
                self._seen[event.service] = event.number
                if missed:
                    core.on_events_lost(event, missed, out)
                core.on_event(event, out)

    def keep(self, cursor: Cursor, out: Decision) -> None:
        out.facts[CURSOR_FACT] = json.dumps(cursor)
        for source, number in self._seen.items():
            out.facts[_SEEN_FACT + source] = str(number)
