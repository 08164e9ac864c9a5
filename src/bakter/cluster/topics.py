"""Bakter's topics, their settings, and which partition holds a site."""

import zlib
from collections.abc import Iterable
from dataclasses import dataclass

from bakter.v1.events_pb2 import Event

PARTITIONS = 16
"""Part of the stored format: with another number, a site's history would be looked for elsewhere."""
LARGEST_ENTRY = 16 << 20
EVENT_DAYS = 30
"""For which the public events are kept, and within which the logbook can catch up."""

_SAFE = {"unclean.leader.election.enable": "false", "max.message.bytes": str(LARGEST_ENTRY)}
_FOR_EVER = _SAFE | {"cleanup.policy": "delete", "retention.ms": "-1", "retention.bytes": "-1"}
_LATEST = _SAFE | {"cleanup.policy": "compact", "segment.bytes": str(4 * LARGEST_ENTRY)}
_A_MONTH = _SAFE | {"cleanup.policy": "delete", "retention.ms": str(EVENT_DAYS * 24 * 3600 * 1000)}


def partition_of(site: str) -> int:
    return zlib.crc32(site.encode()) % PARTITIONS


@dataclass(frozen=True)
class Topics:
    prefix: str

    def log(self, service: str) -> str:
        return f"{self.prefix}.log.{service}"

    def snapshots(self, service: str) -> str:
        return f"{self.prefix}.snapshots.{service}"

    @property
    def events(self) -> str:
        return f"{self.prefix}.v1.events"

    @property
    def alarms(self) -> str:
        return f"{self.prefix}.v1.alarms"

    @property
    def restoring(self) -> str:
        """It exists from the start of a restore to its end, and holds nothing."""
        return f"{self.prefix}.restoring"

    def of_event(self, event: Event) -> list[str]:
        """The public topics that it goes to."""
        what = event.WhichOneof("what")
        return [
            self.events,
            *[self.alarms] * (what in ("alarm", "hazard")),
            *[self.books] * (what == "entry"),
        ]

    def logs_among(self, topics: Iterable[str]) -> list[str]:
        """A further dot would make it a topic of some longer prefix."""
        start = self.log("")
        return sorted(name for name in topics if name.startswith(start) and "." not in name[len(start) :])

    @property
    def books(self) -> str:
        return f"{self.prefix}.v1.books"

    @property
    def accounts(self) -> str:
        return f"{self.prefix}.accounts"

    def partitions(self, topic: str) -> int:
        """The accounts' changes have one order."""
        return 1 if topic == self.accounts else PARTITIONS

    def settings(self, services: Iterable[str]) -> dict[str, dict[str, str]]:
        """Of every topic that these services need."""
        topics = {self.events: _A_MONTH, self.alarms: _A_MONTH}
        topics |= {self.books: _FOR_EVER, self.accounts: _FOR_EVER}
        for service in services:
            topics |= {self.log(service): _FOR_EVER, self.snapshots(service): _LATEST}
        return topics
