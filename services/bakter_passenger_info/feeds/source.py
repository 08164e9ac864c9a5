"""What the feeds are made from: a site as the gateway sees it now, and its schedule."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from bakter.runtime.core import FIELD, INTERLOCKING, TRAFFIC
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event, TrainState
from bakter.view import SiteView
from bakter_passenger_info.feeds.schedule import Schedule, fingerprint


class Live(Protocol):
    site: Site
    view: SiteView
    silent: set[str]
    cancelled: deque[TrainState]

    @property
    def cursor(self) -> str: ...

    @property
    def lacks_adapter(self) -> bool: ...


@dataclass(frozen=True)
class Source:
    live: Live
    schedule: Schedule
    simulated: bool
    fresh: bool
    """False while the log is down, and the view is only the last one recorded."""

    @cached_property
    def _lacks_adapter(self) -> bool:
        return self.live.lacks_adapter

    def hears(self, *services: str) -> bool:
        if TRAFFIC in services and self._lacks_adapter:
            return False
        return self.fresh and self.live.silent.isdisjoint(services)

    def heard(self, kind: str) -> list[Event]:
        return [event for event in self.live.view.of_kind(kind) if self.hears(event.service)]

    def trains(self) -> list[TrainState]:
        return [event.train for event in self.heard("train")]

    def sighted_trains(self) -> list[TrainState]:
        """Traffic follows them by the interlocking's word on the field's detection."""
        seeing = self.hears(TRAFFIC, INTERLOCKING, FIELD)
        return [train for train in self.trains() if seeing and train.section]

    @property
    def caveats(self) -> list[str]:
        return ["simulated"] * self.simulated + ["made-up timetable"] * self.schedule.made_up


def feed_version(sources: Sequence[Source]) -> str:
    version = fingerprint(source.schedule.fingerprint for source in sources)
    return with_caveats(version, sources)


def with_caveats(name: str, sources: Sequence[Source]) -> str:
    caveats = ", ".join(dict.fromkeys(caveat for source in sources for caveat in source.caveats))
    return f"{name} ({caveats})" if caveats else name
