"""Prunes the history in the log of `bakter up`.

A service's oldest records give way to their summary in one transaction, so at every moment the records that
are left come to what they all did. The logbook's records are the books, and are never touched. Nor is a
record that the logbook has yet to read.
"""

import asyncio
import sqlite3
import time
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import TypeVar

import structlog
from google.protobuf.message import DecodeError

from bakter.runtime.core import LOGBOOK
from bakter.runtime.errors import Unavailable
from bakter.runtime.feed import CURSOR_FACT, cursor_from
from bakter.runtime.log_file import EVENT_BITS
from bakter.runtime.pruned import summary_of
from bakter.runtime.sqlite_log import SqliteLog
from bakter.v1.log_pb2 import Record

T = TypeVar("T")
_EVERY_SECONDS = 600.0
_RECORDS_AT_ONCE = 1000
_log = structlog.get_logger()


class FilePruner:
    def __init__(self, log: SqliteLog, path: Path) -> None:
        self._log, self._path = log, path
        self._old_before = 0
        """Every record before this position has been found old enough."""
        self._found_for = 0.0

    async def run(self, oldest_kept: Callable[[], float], prepare: Callable[[], Awaitable[object]]) -> None:
        """`prepare` lets an index take what it needs first."""
        while True:
            try:
                moment = oldest_kept()
                await prepare()
                if count := await self.prune(moment):
                    _log.info("pruned the log", records=count)
            except (sqlite3.Error, OSError, DecodeError, Unavailable) as error:
                _log.warning("cannot prune the log", cause=str(error))
            await asyncio.sleep(_EVERY_SECONDS)

    async def prune(self, moment: float) -> int:
        """Up to the first record that is not before this site time. Says how many records went."""
        if moment < self._found_for:
            # The clock has been set back.
            self._old_before = 0
        self._found_for = moment
        while await self._reading(self._pass_old_records, moment):
            pass
        count = 0
        for site, service, unread in await self._reading(_prunable_owners):
            before = min(self._old_before, unread)
            while summary := await self._reading(_next_summary, site, service, before):
                count += await self._log.replace_up_to(summary)
        return count

    async def _reading(self, work: Callable[..., T], *given: object) -> T:
        """It rests for as long as it has worked, since it shares the interpreter with the services."""

        def read() -> T:
            with closing(sqlite3.connect(self._path)) as db:
                return work(db, *given)

        began = time.perf_counter()
        found = await asyncio.to_thread(read)
        await asyncio.sleep(time.perf_counter() - began)
        return found

    def _pass_old_records(self, db: sqlite3.Connection, moment: float) -> bool:
        """True if there may be more."""
        query = "SELECT position, body FROM records WHERE position >= ? AND service != ? LIMIT ?"
        rows = db.execute(query, (self._old_before, LOGBOOK, _RECORDS_AT_ONCE)).fetchall()
        for position, body in rows:
            if Record.FromString(body).time >= moment:
                return False
            self._old_before = position + 1
        return bool(rows)


def _prunable_owners(db: sqlite3.Connection) -> list[tuple[str, str, int]]:
    """Each site and service, with the first position that the site's logbook would read after a restart."""
    query = """SELECT owners.site, owners.service, fact FROM owners
               JOIN facts ON facts.site = owners.site AND facts.service = ?1 AND key = ?2
               WHERE owners.service != ?1"""
    return [
        (site, service, cursor_from(cursor).get(0, 0) >> EVENT_BITS)
        for site, service, cursor in db.execute(query, (LOGBOOK, CURSOR_FACT))
    ]


def _next_summary(db: sqlite3.Connection, site: str, service: str, before: int) -> Record | None:
    query = (
        "SELECT position, body FROM records WHERE site = ? AND service = ? ORDER BY epoch, sequence LIMIT ?"
    )
    records = []
    for position, body in db.execute(query, (site, service, _RECORDS_AT_ONCE)):
        if position >= before:
            break
        records.append(Record.FromString(body))
    return summary_of(records) if any(not record.HasField("pruned") for record in records) else None


def read_summaries(path: Path) -> list[Record]:
    """One for each site and service that has been pruned."""
    query = """SELECT (SELECT body FROM records WHERE site = owners.site AND service = owners.service
                       ORDER BY epoch, sequence LIMIT 1) FROM owners"""
    found = []
    with closing(sqlite3.connect(path)) as db:
        for (body,) in db.execute(query):
            # A damaged record shows as a gap, as it does among the events.
            with suppress(DecodeError, TypeError):
                if (record := Record.FromString(body)).HasField("pruned"):
                    found.append(record)
    return found
