"""Restoring into empty topics.

A topic marks the restore from its start to its end, and no service starts while that exists. The events
are published here, block by block: left to its owner, a partition's whole history would wait in memory.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import AsyncExitStack

from bakter.backup.contents import Contents
from bakter.backup.file import BackupFile
from bakter.backup.fresh_start import FreshStart
from bakter.cluster import account_topic, admin
from bakter.cluster.clients import Message, Producer, Reader
from bakter.cluster.fold import Fold
from bakter.cluster.kafka_log import refuse_if_half_restored
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import Topics, partition_of
from bakter.errors import UserError
from bakter.runtime.log import FORMAT_VERSION
from bakter.v1.log_pb2 import LogEntry, Record

_PATIENCE = 60.0


async def restore(
    backup: BackupFile,
    contents: Contents,
    start: FreshStart,
    settings: KafkaSettings,
    services: Collection[str],
) -> None:
    topics, services = Topics(settings.prefix), sorted({*services, *contents.services})
    await admin.reach(settings)
    async with AsyncExitStack() as opened:
        reader, producer = Reader(settings), Producer(settings)
        opened.push_async_callback(reader.close)
        opened.push_async_callback(producer.close)
        await _refuse_unless_empty(reader, settings, services)
        await admin.create_topics(settings, services)
        if not await admin.create_mark(settings, topics.restoring):
            refuse_if_half_restored(topics.prefix, [topics.restoring])
        await account_topic.write_changes(settings, contents.head.accounts)
        logs = _Logs(producer, topics, start.epoch)
        for block in backup.blocks():
            await logs.add(block.records)
        await logs.add(start.records)
        await logs.close()
        await admin.delete_mark(settings, topics.restoring)


async def _refuse_unless_empty(reader: Reader, settings: KafkaSettings, services: Collection[str]) -> None:
    """A service that runs has made a claim, so its topic is not empty either."""
    topics, found = Topics(settings.prefix), await admin.partition_counts(settings)
    refuse_if_half_restored(topics.prefix, found)
    for topic in (*topics.logs_among(found), *sorted(found.keys() & topics.settings(services))):
        if any((await reader.ends(topic, range(found[topic]))).values()):
            raise UserError(f"the topic {topic} is not empty; restore under a new BAKTER_PREFIX")


class _Logs:
    def __init__(self, producer: Producer, topics: Topics, epoch: int) -> None:
        self._producer, self._topics, self._epoch = producer, topics, epoch
        self._folds: dict[tuple[str, int], Fold] = {}

    async def add(self, records: Sequence[Record]) -> None:
        entries: dict[tuple[str, int], list[Record]] = defaultdict(list)
        public: dict[tuple[str, int], list[Message]] = defaultdict(list)
        for record in records:
            number = partition_of(record.site)
            entries[record.service, number].append(record)
            for event in record.events:
                for topic in self._topics.of_event(event):
                    public[topic, number].append((event.site.encode(), event.SerializeToString()))
        for (service, number), own in entries.items():
            await self._append(service, number, own)
        for (topic, number), messages in public.items():
            await self._producer.send(topic, number, messages, _PATIENCE)

    async def close(self) -> None:
        """With a snapshot, an owner need not read the history to start."""
        for (service, number), fold in self._folds.items():
            await self._append(service, number, [])
            message = (b"latest", fold.snapshot().SerializeToString())
            await self._producer.send(self._topics.snapshots(service), number, [message], _PATIENCE)

    async def _append(self, service: str, number: int, records: Sequence[Record]) -> None:
        if (service, number) not in self._folds:
            self._folds[service, number] = Fold()
            await self._send(service, number, LogEntry(owner="restore", epoch=self._epoch))
        fold = self._folds[service, number]
        entry = LogEntry(claim=fold.claim, sequence=fold.sequence + 1, records=records, published=fold.offset)
        await self._send(service, number, entry)

    async def _send(self, service: str, number: int, entry: LogEntry) -> None:
        entry.format_version = FORMAT_VERSION
        topic, fold = self._topics.log(service), self._folds[service, number]
        offset = await self._producer.send(topic, number, [(b"", entry.SerializeToString())], _PATIENCE)
        if offset != fold.offset:
            advice = "stop every service, and restore again under a new BAKTER_PREFIX"
            raise UserError(f"something else has written to {topic} during the restore; {advice}")
        fold.apply(offset, entry)
