"""A cluster's events for `ListEvents`: a local SQLite file that follows the public topic.

It is only an index. Deleted, it is built again from as much as the topic still holds.
"""

import asyncio
import sqlite3
from contextlib import aclosing, closing
from pathlib import Path

import structlog

from bakter.cluster.clients import Reader
from bakter.cluster.kafka import FAILURES
from bakter.cluster.kafka_feed import KafkaFeed
from bakter.cluster.kafka_log import wait_for_topics
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import PARTITIONS, Topics
from bakter.errors import BadFile
from bakter.runtime import metrics
from bakter.runtime.errors import Unavailable
from bakter.runtime.feed import Batch
from bakter.runtime.log_file import AT_SITES, at_sites
from bakter.v1.events_pb2 import Event

_FORMAT_VERSION = 1
_RETRY_SECONDS = 0.5
_EVENTS_KEPT = 2_000_000
_TABLES = """
PRAGMA journal_mode = WAL;
CREATE TABLE IF NOT EXISTS events (position INTEGER PRIMARY KEY AUTOINCREMENT, site TEXT, service TEXT,
                                   number INTEGER, body BLOB, UNIQUE (site, service, number));
CREATE TABLE IF NOT EXISTS offsets (topic TEXT, partition INTEGER, next INTEGER, PRIMARY KEY (partition));
"""
_log = structlog.get_logger()


class EventIndex:
    def __init__(self, path: Path, settings: KafkaSettings) -> None:
        self._path, self._topic, self._reader = path, Topics(settings.prefix).events, Reader(settings)
        self._feed = KafkaFeed(settings, self._topic)
        self._lag = metrics.CONSUMER_LAG.labels("gateway")
        self.healthy = False
        try:
            path.touch(0o600)
            with closing(self._open()) as db:
                if db.execute("PRAGMA user_version").fetchone()[0] not in (0, _FORMAT_VERSION):
                    raise sqlite3.DatabaseError("it has another format")
                db.executescript(f"{_TABLES} PRAGMA user_version = {_FORMAT_VERSION};")
        except (OSError, sqlite3.Error) as error:
            raise BadFile(path, None, f"cannot be used ({error}); deleted, it is built again") from None

    async def events(self, sites: frozenset[str], after: int, limit: int) -> tuple[list[Event], int]:
        def read() -> list[tuple[int, bytes]]:
            query = f"SELECT position, body FROM events WHERE position > ? AND {AT_SITES} ORDER BY 1 LIMIT ?"
            with closing(self._open()) as db:
                return db.execute(query, (min(after, 1 << 62), *at_sites(sites), limit)).fetchall()

        try:
            rows = await asyncio.to_thread(read)
        except sqlite3.Error as error:
            raise Unavailable(f"the events cannot be read: {error}", "az események nem olvashatók") from None
        return [Event.FromString(body) for _, body in rows], rows[-1][0] if rows else after

    async def run(self) -> None:
        """Acts do not wait for this, so a gateway that starts without Kafka still takes stop orders."""
        await wait_for_topics(self._reader, [self._topic])
        with closing(self._open()) as db:
            while True:
                try:
                    await self._follow(db)
                except (*FAILURES, Unavailable, sqlite3.Error) as error:
                    if self.healthy:
                        _log.error("cannot follow the events", cause=repr(error))
                    self._report(healthy=False)
                    await asyncio.sleep(_RETRY_SECONDS)

    async def close(self) -> None:
        """Once `run` has ended."""
        await self._reader.close()

    def _open(self) -> sqlite3.Connection:
        db = sqlite3.connect(self._path)
        db.execute("PRAGMA synchronous = NORMAL")
        return db

    def _report(self, healthy: bool) -> None:
        self.healthy = healthy
        metrics.LOG_UP.set(healthy)

    async def _follow(self, db: sqlite3.Connection) -> None:
        stored = db.execute("SELECT topic, partition, next FROM offsets").fetchall()
        cursor = {partition: offset for _, partition, offset in stored}
        ends = await self._reader.ends(self._topic, range(PARTITIONS))
        if any(topic != self._topic or offset > ends[partition] for topic, partition, offset in stored):
            # The file is of another topic.
            db.executescript("BEGIN; DELETE FROM events; DELETE FROM offsets; COMMIT;")
            cursor = {}
        async with aclosing(self._feed.follow(cursor)) as batches:
            async for batch in batches:
                if batch.events:
                    self._store(db, batch)
                self._lag.set(batch.waiting)
                self._report(healthy=True)

    def _store(self, db: sqlite3.Connection, batch: Batch) -> None:
        rows = [
            (event.site, event.service, event.number, event.SerializeToString()) for event in batch.events
        ]
        with db:
            db.executemany("INSERT OR IGNORE INTO events VALUES (NULL, ?, ?, ?, ?)", rows)
            db.executemany(
                "REPLACE INTO offsets VALUES (?, ?, ?)", [(self._topic, *at) for at in batch.cursor.items()]
            )
            latest = "SELECT max(position) FROM events"
            db.execute(f"DELETE FROM events WHERE position <= ({latest}) - ?", (_EVENTS_KEPT,))
