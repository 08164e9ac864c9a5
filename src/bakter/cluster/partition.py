"""One claim on one partition of a service's log topic, for as long as it lasts.

One entry is on its way at a time, and what gathers meanwhile goes into the next. After a failure the
same entry is sent again until it is confirmed. Readers drop the repeats, so nothing is skipped, and an
owner never has to claim again, which could take the partition from its rightful successor.
"""

import asyncio
import time
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

import structlog

from bakter.cluster.clients import Message, Producer, Reader
from bakter.cluster.fold import Fold, entry_in
from bakter.cluster.kafka import FAILURES
from bakter.cluster.topics import LARGEST_ENTRY, Topics
from bakter.errors import UserError
from bakter.runtime import metrics
from bakter.runtime.log import FORMAT_VERSION, Superseded, Writer
from bakter.v1.log_pb2 import LogEntry, LogSnapshot, Record

RETRY_SECONDS = 0.25
_COMMITS_WITHIN, _PUBLISHES_WITHIN = 2.0, 10.0
_SNAPSHOT_EVERY = 2000
_ENTRIES_PUBLISHED_AT_ONCE = 100
_GATHER_SECONDS, _REST_SECONDS = 0.02, 0.08
_log = structlog.get_logger()


@dataclass(frozen=True)
class Channels:
    topics: Topics
    reader: Reader
    committer: Producer
    publisher: Producer
    """Apart from the committer, so that no commit waits behind events."""


class Partition:
    def __init__(self, channels: Channels, service: str, number: int, writers: Mapping[str, Writer]) -> None:
        self._channels, self._service, self.number, self._writers = channels, service, number, writers
        self._topic, self._snapshots = channels.topics.log(service), channels.topics.snapshots(service)
        self.fold = Fold()
        self._claim = self._end = self._snapshot_at = 0
        self._pending: list[Record] = []
        self._committed = dict.fromkeys(writers, 0)
        self._work, self._news = asyncio.Event(), asyncio.Event()
        self.healthy = True

    @property
    def is_drained(self) -> bool:
        return not self._pending

    async def claim(self, owner: str) -> None:
        reader = self._channels.reader
        snapshot = await latest_snapshot(reader, self._snapshots, self.number)
        self.fold = Fold.restore(snapshot) if snapshot else Fold()
        self._snapshot_at = self.fold.offset
        first, end = [
            (await ask(self._topic, [self.number]))[self.number] for ask in (reader.starts, reader.ends)
        ]
        if not first <= self.fold.offset <= end:
            raise UserError(f"partition {self.number} of {self._topic} has lost records; restore the topic")
        # Before the claim, so that a log that cannot be read is not taken from an owner who can.
        await self._read_up_to(end)
        self._claim = await self._send(LogEntry(format_version=FORMAT_VERSION, owner=owner))
        await self._read_up_to(self._claim + 1)

    def append(self, record: Record) -> None:
        self._pending.append(record)
        self._work.set()

    def ends_at(self, offset: int) -> None:
        """Kafka has answered. An owner with nothing to write learns in this way that it has been replaced."""
        self._end = offset
        if offset > self.fold.offset or not self.healthy:
            self._work.set()

    def fail(self, cause: Exception) -> None:
        if self.healthy:
            self.healthy = False
            text = "the log has failed; only stop orders are taken"
            _log.error(text, service=self._service, partition=self.number, cause=repr(cause))
            metrics.LOG_FAILURES.inc()
        # Even a writer with nothing pending must refuse what is permissive.
        for writer in self._writers.values():
            writer.log_failed()

    async def keep_committing(self) -> None:
        try:
            while await self._work.wait():
                self._work.clear()
                if self._pending:
                    await self._commit(self._next_entry())
                else:
                    await self._catch_up()
        except Superseded:
            _log.warning("replaced by a later claim", service=self._service, partition=self.number)
            self._pending.clear()
            for writer in self._writers.values():
                writer.superseded()

    async def keep_publishing(self) -> None:
        """Only what is committed goes on. A new owner begins at the last entry's mark."""
        self._news.set()
        while await self._news.wait():
            await asyncio.sleep(_GATHER_SECONDS)
            self._news.clear()
            try:
                await self._publish()
            except FAILURES:
                await asyncio.sleep(RETRY_SECONDS)
                self._news.set()
            else:
                # Each round sets Kafka and every consumer to work, so a flood goes out in fewer.
                await asyncio.sleep(_REST_SECONDS)

    def _next_entry(self) -> LogEntry:
        entry = LogEntry(format_version=FORMAT_VERSION, claim=self._claim, sequence=self.fold.sequence + 1)
        entry.published, room = self.fold.published, LARGEST_ENTRY // 4
        for record in self._pending:
            entry.records.append(record)
            if (room := room - record.ByteSize()) < 0:
                break
        return entry

    async def _commit(self, entry: LogEntry) -> None:
        while True:
            try:
                began = time.perf_counter()
                offset = await self._send(entry)
                metrics.LOG_SECONDS.observe(time.perf_counter() - began)
                if offset < self.fold.offset:
                    # Kafka has lost what it confirmed. Only a new claim can tell what is left.
                    raise Superseded
                await self._read_up_to(offset)
                break
            except FAILURES as error:
                self.fail(error)
                await asyncio.sleep(RETRY_SECONDS)
        self._check_claim()
        self.fold.apply(offset, entry)
        del self._pending[: len(entry.records)]
        reached = {record.site: record.sequence for record in entry.records}
        self._committed.update(reached)
        self._news.set()
        if self._pending:
            self._work.set()
        self._confirm(reached)

    async def _catch_up(self) -> None:
        try:
            await self._read_up_to(self._end)
        except FAILURES as error:
            self.fail(error)
        else:
            self._check_claim()
            self._confirm({})

    def _confirm(self, reached: Mapping[str, int]) -> None:
        if not self.healthy:
            self.healthy, reached = True, self._committed
            _log.info("the log is back", service=self._service, partition=self.number)
        for site, sequence in list(reached.items()):
            self._writers[site].committed(sequence)

    def _check_claim(self) -> None:
        if self.fold.claim != self._claim:
            raise Superseded

    async def _send(self, entry: LogEntry) -> int:
        message = (b"", entry.SerializeToString())
        return await self._channels.committer.send(self._topic, self.number, [message], _COMMITS_WITHIN)

    async def _read_up_to(self, end: int) -> None:
        def take(offset: int, value: bytes) -> None:
            self.fold.apply(offset, entry_in(value))

        if self.fold.offset < end:
            await self._channels.reader.read(self._topic, self.number, self.fold.offset, end, take)

    async def _publish(self) -> None:
        topics, send, fold = self._channels.topics, self._channels.publisher.send, self.fold
        while entries := list(islice(fold.unpublished, _ENTRIES_PUBLISHED_AT_ONCE)):
            messages: dict[str, list[Message]] = defaultdict(list)
            for event in (event for entry in entries for event in entry.events):
                for topic in topics.of_event(event):
                    messages[topic].append((event.site.encode(), event.SerializeToString()))
            for topic, batch in messages.items():
                await send(topic, self.number, batch, _PUBLISHES_WITHIN)
            fold.mark_published(entries[-1].offset + 1)
        if fold.offset >= self._snapshot_at + _SNAPSHOT_EVERY:
            snapshot = fold.snapshot()
            await send(
                self._snapshots, self.number, [(b"latest", snapshot.SerializeToString())], _PUBLISHES_WITHIN
            )
            self._snapshot_at = snapshot.offset


async def latest_snapshot(reader: Reader, topic: str, number: int) -> LogSnapshot | None:
    found: list[bytes] = []
    if end := (await reader.ends(topic, [number]))[number]:
        await reader.read(topic, number, end - 1, end, lambda _, value: found.append(value))
    return LogSnapshot.FromString(found[0]) if found else None
