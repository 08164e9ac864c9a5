"""Reading a cluster's logs for a backup. It only consumes, so no service can notice it."""

import asyncio
import heapq
import time
from collections.abc import Iterator
from contextlib import aclosing, contextmanager
from itertools import chain, islice

from bakter.backup.contents import Source
from bakter.cluster.account_topic import read_changes
from bakter.cluster.admin import reach
from bakter.cluster.clients import Reader
from bakter.cluster.fold import Fold, entry_in
from bakter.cluster.kafka import FAILURES
from bakter.cluster.kafka_log import refuse_if_half_restored
from bakter.cluster.partition import latest_snapshot
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import PARTITIONS, Topics
from bakter.errors import UserError
from bakter.runtime.core import LOGBOOK
from bakter.v1.backup_pb2 import BackupHead
from bakter.v1.log_pb2 import LogSnapshot, Pruned, Record, SiteSnapshot

_CUT_WITHIN = 0.5
"""Well under a point's throw, so that no train can have moved on a route that the cut has missed."""
_TRIES, _SILENT_FOR = 10, 10.0

Cut = dict[str, dict[int, int]]
"""Each topic's partitions, with the offset at which the backup ends."""
Beginning = tuple[int, list[Record]]
"""A partition's first offset, and the records that stand for all before it."""


@contextmanager
def reading(settings: KafkaSettings, clock_offset: float, secret: str) -> Iterator[Source]:
    with asyncio.Runner() as runner:
        runner.run(reach(settings))
        reader, topics = Reader(settings), Topics(settings.prefix)
        try:
            logs = runner.run(_logs(reader, topics))
            # Before the cut, so that no snapshot is from after it.
            pruned = runner.run(_pruned(reader, topics, logs))
            cut = runner.run(_cut(reader, topics, logs))
            head = BackupHead(made=time.time(), site_time=time.time() + clock_offset, secret=secret)
            if topics.accounts in runner.run(reader.topics()):
                head.accounts.extend(runner.run(read_changes(settings)))
            partitions = [
                _records(runner, reader, topic, number, pruned.get((topic, number), (0, [])), end)
                for topic, ends in cut.items()
                for number, end in ends.items()
            ]
            # By time, so that a restored log lists the events of different services as they happened.
            records = heapq.merge(*partitions, key=lambda record: record.time)
            yield Source(head, records)
        finally:
            runner.run(reader.close())


async def _logs(reader: Reader, topics: Topics) -> list[str]:
    found = await reader.topics()
    refuse_if_half_restored(topics.prefix, found)
    if not (logs := topics.logs_among(found)):
        raise UserError(f"Kafka has no topics {topics.log('*')}; check BAKTER_PREFIX")
    return logs


async def _pruned(reader: Reader, topics: Topics, logs: list[str]) -> dict[tuple[str, int], Beginning]:
    """A snapshot stands for what is gone. Records that it also covers follow it, and end as it did."""
    pruned = {}
    for topic in logs:
        service = topic.removeprefix(topics.log(""))
        for number, first in (await reader.starts(topic, range(PARTITIONS))).items():
            if not first:
                continue
            snapshot = await latest_snapshot(reader, topics.snapshots(service), number)
            if service == LOGBOOK or not snapshot or snapshot.offset < first:
                raise UserError(f"partition {number} of {topic} has lost its first records")
            pruned[topic, number] = first, [_summary(service, site, snapshot) for site in snapshot.sites]
    return pruned


def _summary(service: str, site: SiteSnapshot, snapshot: LogSnapshot) -> Record:
    return Record(
        format_version=snapshot.format_version,
        site=site.site,
        service=service,
        time=site.time,
        kept=site.facts,
        pruned=Pruned(last_event=site.last_event),
    )


async def _cut(reader: Reader, topics: Topics, logs: list[str]) -> Cut:
    """As if every process had been killed in one instant, which is a failure that services recover from."""
    every = range(PARTITIONS)
    # The logbook goes first. Had it seen an event that the backup lacks, it would take the next one with
    # that number for a repeat.
    cut = {topic: await reader.ends(topic, every) for topic in logs if topic == topics.log(LOGBOOK)}
    others = [topic for topic in logs if topic not in cut]
    for _ in range(_TRIES):
        began = time.monotonic()
        ends = await asyncio.gather(*(reader.ends(topic, every) for topic in others))
        if time.monotonic() - began < _CUT_WITHIN:
            return dict(zip(others, ends, strict=True)) | cut
    raise TimeoutError(f"it does not tell where all the logs end within {_CUT_WITHIN} s")


def _records(
    runner: asyncio.Runner, reader: Reader, topic: str, number: int, beginning: Beginning, end: int
) -> Iterator[Record]:
    first, summaries = beginning
    records = _admitted(runner, reader, topic, number, first, end)
    oldest = list(islice(records, 1 if summaries else 0))
    for summary in summaries:
        # Its snapshot is later than the records that follow it, and the partitions are merged by time.
        summary.time = min([summary.time, *(record.time for record in oldest)])
    yield from chain(summaries, oldest, records)


def _admitted(
    runner: asyncio.Runner, reader: Reader, topic: str, number: int, first: int, end: int
) -> Iterator[Record]:
    """Without repeats, and without what a replaced owner has appended."""
    fold = Fold()
    while (start := max(fold.offset, first)) < end:
        for offset, value in runner.run(_page(reader, topic, number, start)):
            if offset >= end:
                return
            entry = entry_in(value)
            if offset == first:
                fold = Fold.at_cut(offset, entry)
            if fold.admits(offset, entry):
                yield from entry.records


async def _page(reader: Reader, topic: str, number: int, start: int) -> list[tuple[int, bytes]]:
    """As much as one fetch gives, which is about a megabyte."""
    deadline, cause = time.monotonic() + _SILENT_FOR, ""
    while time.monotonic() < deadline:
        try:
            async with aclosing(reader.follow(topic, {number: start})) as batches:
                while time.monotonic() < deadline:
                    if batch := await anext(batches):
                        return [(offset, value) for _, offset, value in batch]
        except FAILURES as error:
            cause = f": {error!r}"
            await asyncio.sleep(0.25)
    raise TimeoutError(f"it does not give offset {start} of {topic}{cause}")
