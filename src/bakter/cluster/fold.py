"""How every reader reads one partition of a log topic. The fence against an old owner is here.

Anyone can append to a Kafka partition, so it is the readers who decide what is in the log: only the
entries of the latest claim before them, each once and in order. This does no I/O.
"""

from collections import deque
from dataclasses import replace
from typing import Self

from google.protobuf.message import DecodeError

from bakter.errors import UserError
from bakter.runtime.log import FORMAT_VERSION, Recovered
from bakter.v1.log_pb2 import LogEntry, LogSnapshot, SiteSnapshot, UnpublishedEvents


class Fold:
    def __init__(self) -> None:
        self.offset = 0
        """The next to read."""
        self.claim = self.sequence = self.epoch = 0
        self.unpublished: deque[UnpublishedEvents] = deque()
        self._sites: dict[str, Recovered] = {}

    def apply(self, offset: int, entry: LogEntry) -> None:
        if self.admits(offset, entry):
            for record in entry.records:
                self._sites.setdefault(record.site, Recovered()).apply(record)
            self.mark_published(entry.published)
            if events := [event for record in entry.records for event in record.events]:
                self.unpublished.append(UnpublishedEvents(offset=offset, events=events))

    def admits(self, offset: int, entry: LogEntry) -> bool:
        """Moves past the entry, and says whether its records are in the log."""
        _check_version(entry.format_version)
        self.offset = offset + 1
        if not entry.sequence:
            self.claim, self.sequence, self.epoch = offset, 0, max(self.epoch + 1, entry.epoch)
        elif self.epoch and (entry.claim, entry.sequence) == (self.claim, self.sequence + 1):
            self.sequence += 1
            return True
        return False

    def mark_published(self, before: int) -> None:
        while self.unpublished and self.unpublished[0].offset < before:
            self.unpublished.popleft()

    @property
    def published(self) -> int:
        return self.unpublished[0].offset if self.unpublished else self.offset

    def recovered(self, site: str) -> Recovered:
        found = self._sites.get(site, Recovered())
        return replace(found, epoch=self.epoch, facts=dict(found.facts))

    def snapshot(self) -> LogSnapshot:
        """It is a true account of a prefix, so it is valid even if its writer has been replaced."""
        return LogSnapshot(
            format_version=FORMAT_VERSION,
            offset=self.offset,
            claim=self.claim,
            sequence=self.sequence,
            epoch=self.epoch,
            sites=[
                SiteSnapshot(site=site, facts=found.facts, last_event=found.last_event, time=found.time)
                for site, found in self._sites.items()
            ],
            unpublished=self.unpublished,
        )

    @classmethod
    def at_cut(cls, offset: int, first: LogEntry) -> Self:
        """Only a fence. A pruned partition begins with a claim, or with an entry that is in the log."""
        fold = cls()
        fold.offset = offset
        if offset and first.sequence:
            fold.claim, fold.sequence, fold.epoch = first.claim, first.sequence - 1, 1
        return fold

    @classmethod
    def restore(cls, snapshot: LogSnapshot) -> Self:
        _check_version(snapshot.format_version)
        fold = cls()
        fold.offset, fold.claim, fold.sequence = snapshot.offset, snapshot.claim, snapshot.sequence
        fold.epoch, fold.unpublished = snapshot.epoch, deque(snapshot.unpublished)
        for each in snapshot.sites:
            fold._sites[each.site] = Recovered(snapshot.epoch, dict(each.facts), each.last_event, each.time)
        return fold


def entry_in(message: bytes) -> LogEntry:
    """One that does not parse has no version, and so is refused as not ours."""
    try:
        return LogEntry.FromString(message)
    except DecodeError:
        return LogEntry()


def _check_version(version: int) -> None:
    if not version:
        raise UserError("a log topic holds a message that is not Bakter's; choose another BAKTER_PREFIX")
    if version > FORMAT_VERSION:
        raise UserError(
            f"the log has format {version}, and this Bakter reads up to {FORMAT_VERSION}; upgrade it"
        )
