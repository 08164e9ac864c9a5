"""A cluster's events for `ListEvents`: a local SQLite file that follows the public topic.

It is only an index. Deleted, it is built again from as much as the topic still holds.
"""

import asyncio
import sqlite3
import time
from contextlib import aclosing, closing, suppress
from pathlib import Path

import structlog
from google.protobuf.message import DecodeError

from bakter.cluster.clients import Reader
from bakter.cluster.kafka import FAILURES
from bakter.cluster.kafka_log import wait_for_topics
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import PARTITIONS, Topics
from bakter.errors import BadFile
from bakter.runtime import metrics
from bakter.runtime.errors import Unavailable
from bakter.runtime.log_file import AT_SITES, at_sites
from bakter.v1.events_pb2 import Event

_FORMAT_VERSION = 1
_LOOK_EVERY = 1.0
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
                except (*FAILURES, sqlite3.Error) as error:
                    if self.healthy:
                        _log.error("cannot follow the events", cause=repr(error))
                    self._report(healthy=False)
                    await asyncio.sleep(_LOOK_EVERY / 2)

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
        partitions = range(PARTITIONS)
        offsets = await self._reader.starts(self._topic, partitions)
        ends = await self._reader.ends(self._topic, partitions)
        stored = db.execute("SELECT topic, partition, next FROM offsets").fetchall()
        if any(topic != self._topic or offset > ends[partition] for topic, partition, offset in stored):
            # The file is of another topic.
            db.executescript("BEGIN; DELETE FROM events; DELETE FROM offsets; COMMIT;")
        else:
            offsets |= {partition: max(offset, offsets[partition]) for _, partition, offset in stored}
        looked = 0.0
        async with aclosing(self._reader.follow(self._topic, dict(offsets))) as batches:
            async for batch in batches:
                offsets |= {partition: offset + 1 for partition, offset, _ in batch}
                self._store(db, batch, offsets)
                if time.monotonic() > looked + _LOOK_EVERY:
                    ends, looked = await self._reader.ends(self._topic, partitions), time.monotonic()
                    self._lag.set(
                        sum(max(0, ends[partition] - offsets[partition]) for partition in partitions)
                    )
                    self._report(healthy=True)

    def _store(
        self, db: sqlite3.Connection, batch: list[tuple[int, int, bytes]], offsets: dict[int, int]
    ) -> None:
        rows = []
        for _, _, body in batch:
            with suppress(DecodeError):
                event = Event.FromString(body)
                rows.append((event.site, event.service, event.number, body))
        with db:
            db.executemany("INSERT OR IGNORE INTO events VALUES (NULL, ?, ?, ?, ?)", rows)
            moved = [
                (self._topic, partition, offsets[partition]) for partition in {each[0] for each in batch}
            ]
            db.executemany("REPLACE INTO offsets VALUES (?, ?, ?)", moved)
            if rows:
                latest = "SELECT max(position) FROM events"
                db.execute(f"DELETE FROM events WHERE position <= ({latest}) - ?", (_EVENTS_KEPT,))
