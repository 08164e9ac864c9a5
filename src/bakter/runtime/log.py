"""What a shell asks of a log, and what every log gives back after a restart."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

from bakter.v1.log_pb2 import Record

FORMAT_VERSION = 1


@dataclass
class Recovered:
    """One service's records for one site, folded."""

    epoch: int = 0
    facts: dict[str, str] = field(default_factory=dict)
    last_event: int = 0
    time: float = 0.0

    def apply(self, record: Record) -> None:
        self.epoch = max(self.epoch, record.epoch)
        self.time = record.time
        self.facts.update(record.kept)
        for key in record.dropped:
            self.facts.pop(key, None)
        if record.events:
            self.last_event = record.events[-1].number
        elif record.HasField("pruned"):
            self.last_event = record.pruned.last_event


class Superseded(Exception):
    """A later claim has taken over, so this writer may commit nothing more."""


class Writer(Protocol):
    """Hears what became of the records of one site and service."""

    def committed(self, sequence: int) -> None:
        """Every record up to this one is durable. Also says that a failed log is back."""

    def log_failed(self) -> None:
        """The records not yet committed may still commit, later."""

    def superseded(self) -> None:
        """A later claim has taken over. Nothing more will commit."""


class Log(Protocol):
    async def claim(self, service: str, writers: Mapping[str, Writer]) -> dict[str, Recovered]:
        """Takes over a service's records for each site, under a higher epoch that is already durable."""

    def append(self, record: Record) -> None:
        """Returns at once. Records commit in order, and none is skipped."""
