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
from bakter.cluster.settings import KafkaSettings

_EVERY_SECONDS = 3600.0
_log = structlog.get_logger()


async def keep_pruning(
    settings: KafkaSettings, kept_seconds: float, snapshots: Callable[[], dict[tuple[str, int], int]]
) -> None:
    """`snapshots` says how far the latest one reaches, for each topic and partition that is owned."""
    while True:
        await asyncio.sleep(_EVERY_SECONDS)
        for (topic, number), snapshot_at in snapshots().items():
            try:
                await prune(settings, topic, number, snapshot_at, time.time() - kept_seconds)
            except FAILURES as error:
                _log.warning("cannot prune the log", topic=topic, partition=number, cause=repr(error))


async def prune(settings: KafkaSettings, topic: str, number: int, snapshot_at: int, moment: float) -> None:
    """Deletes what was written before the moment, and is in the snapshot."""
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
        first = cut = (await reader.starts(topic, [number]))[number]
        young = await reader.first_since(topic, number, moment)
        await reader.read(
            topic, number, first, snapshot_at if young is None else min(young + 1, snapshot_at), take
        )
    finally:
        await reader.close()
    if cut > first:
        await admin.delete_before(settings, topic, number, cut)
        _log.info("pruned the log", topic=topic, partition=number, entries=cut - first)
