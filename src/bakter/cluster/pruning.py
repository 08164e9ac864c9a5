"""Prunes a partition of a log topic, behind a snapshot that Kafka has confirmed.

It cuts only before a claim, or before an entry that is in the log. So whoever reads from the cut knows
whose entries count, as one who had read from the start would.
"""

import asyncio
import time
from collections.abc import Callable

import structlog

from bakter.cluster import admin
from bakter.cluster.clients import Reader
from bakter.cluster.fold import Fold, entry_in
from bakter.cluster.kafka import FAILURES
from bakter.cluster.partition import latest_snapshot
from bakter.cluster.settings import KafkaSettings, Settings
from bakter.cluster.topics import EVENT_DAYS, Topics
from bakter.errors import UserError

_EVERY_SECONDS, _LOOK_EVERY = 3600.0, 60.0
_log = structlog.get_logger()

Held = tuple[str, int]
"""A service, and a partition of its log."""


def kept_in_cluster(settings: Settings) -> float | None:
    """Seconds, or None for ever."""
    if (kept := settings.kept_seconds) and kept < EVENT_DAYS * 24 * 3600:
        raise UserError(
            f"in a cluster BAKTER_KEEP_DAYS must be at least {EVENT_DAYS}:"
            " a backup has to hold every event that the logbook may still have to enter"
        )
    return kept


async def keep_pruning(settings: KafkaSettings, kept_seconds: float, held: Callable[[], list[Held]]) -> None:
    """Soon after a partition is taken, and then hourly: an owner may not last for an hour."""
    due: dict[Held, float] = {}
    while True:
        await asyncio.sleep(_LOOK_EVERY)
        for service, number in held():
            if time.monotonic() < due.get((service, number), 0):
                continue
            due[service, number] = time.monotonic() + _EVERY_SECONDS
            try:
                await prune(settings, service, number, time.time() - kept_seconds)
            except FAILURES as error:
                _log.warning("cannot prune the log", service=service, partition=number, cause=repr(error))


async def prune(settings: KafkaSettings, service: str, number: int, moment: float) -> None:
    """Deletes what was written before the moment, and is in the snapshot that a new owner would read.

    That need not be the last that this owner wrote: a replaced owner's can land after it.
    """
    topics = Topics(settings.prefix)
    topic = topics.log(service)
    fold: Fold | None = None
    cut: int

    def take(offset: int, value: bytes) -> None:
        nonlocal fold, cut
        entry = entry_in(value)
        fold = fold or Fold.at_cut(offset, entry)
        if fold.admits(offset, entry) or not entry.sequence:
            cut = offset

    # A reader of its own, so that no claim waits behind a long read.
    reader = Reader(settings)
    try:
        if not (snapshot := await latest_snapshot(reader, topics.snapshots(service), number)):
            return
        first = cut = (await reader.starts(topic, [number]))[number]
        young = await reader.first_since(topic, number, moment)
        end = snapshot.offset if young is None else min(young + 1, snapshot.offset)
        await reader.read(topic, number, first, end, take)
    finally:
        await reader.close()
    if cut > first:
        await admin.delete_before(settings, topic, number, cut)
        _log.info("pruned the log", service=service, partition=number, entries=cut - first)
