"""The log of `bakter up`. What gathers during one commit goes into the next, on a thread of its own."""

import asyncio
import sqlite3
import time
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeVar

import structlog

from bakter.runtime import metrics
from bakter.runtime.errors import Unavailable
from bakter.runtime.file_feed import FileFeed
from bakter.runtime.log import Recovered, Writer
from bakter.runtime.log_file import LogFile, read_events
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record

T = TypeVar("T")
_RETRY_SECONDS = 0.25
_HUNG_SECONDS = 3.0
_POLL_SECONDS = 0.005
_log = structlog.get_logger()


class SqliteLog:
    def __init__(self, file: LogFile, now: Callable[[], float]) -> None:
        """`now` is real time, by which a write that hangs counts as failed. Keep `run` running."""
        self._file, self._now = file, now
        self._thread = ThreadPoolExecutor(1, "log")
        self._writers: dict[tuple[str, str], Writer] = {}
        self._committed: dict[tuple[str, str], int] = {}
        self._pending: list[Record] = []
        self._site_time: float | None = None
        self._work = asyncio.Event()
        self._drained = asyncio.Event()
        self._drained.set()
        self._news: dict[str, asyncio.Event] = {}
        self._commits_begun = self._last_to_succeed = 0
        self._began: list[float] = []
        """For each attempt that is under way."""
        self._watch: asyncio.TimerHandle | None = None
        self.healthy = True
        metrics.LOG_UP.set(1)

    @property
    def idle(self) -> bool:
        return self._drained.is_set()

    async def claim(self, service: str, writers: Mapping[str, Writer]) -> dict[str, Recovered]:
        await self.drain()
        while (claimed := await self._attempt(partial(self._file.claim, service, writers))) is None:
            await asyncio.sleep(_RETRY_SECONDS)
        self._recover()
        for site, writer in writers.items():
            self._writers[site, service], self._committed[site, service] = writer, 0
        return claimed

    def append(self, record: Record) -> None:
        self._pending.append(record)
        self._wake()

    def keep_site_time(self, moment: float) -> None:
        self._site_time = moment
        self._wake()

    async def try_writing(self, moment: float) -> None:
        """Returns once this site time is kept, or the log is known to be down."""
        due = self._commits_begun + 1
        self.keep_site_time(moment)
        while self.healthy and self._last_to_succeed < due:
            await asyncio.sleep(_POLL_SECONDS)

    async def site_time(self, sites: Collection[str]) -> float | None:
        return await asyncio.wrap_future(self._thread.submit(self._file.site_time, sites))

    async def replace_up_to(self, summary: Record) -> int:
        return await asyncio.wrap_future(self._thread.submit(self._file.replace_up_to, summary))

    async def events(self, sites: frozenset[str], after: int, limit: int) -> tuple[list[Event], int]:
        try:
            return await asyncio.to_thread(read_events, self._file.path, sites, after, limit)
        except sqlite3.Error as error:
            raise Unavailable(f"the log cannot be read: {error}", "a napló nem olvasható") from None

    def feed(self, service: str = "") -> FileFeed:
        """The committed events of one service, or of all."""
        return FileFeed(self._file.path, service, lambda: self._news.setdefault(service, asyncio.Event()))

    async def drain(self) -> None:
        await self._drained.wait()

    async def run(self) -> None:
        while await self._work.wait():
            self._work.clear()
            if not await self._commit():
                await asyncio.sleep(_RETRY_SECONDS)
                self._work.set()
            elif not self._work.is_set():
                self._drained.set()

    def close(self) -> None:
        self._thread.shutdown()
        self._file.close()

    def _wake(self) -> None:
        self._drained.clear()
        self._work.set()

    async def _commit(self) -> bool:
        group, site_time = list(self._pending), self._site_time
        self._commits_begun += 1

        def write() -> float:
            began = time.perf_counter()
            self._file.write(group, site_time)
            return time.perf_counter() - began

        if (seconds := await self._attempt(write)) is None:
            return False
        metrics.LOG_SECONDS.observe(seconds)
        self._last_to_succeed = self._commits_begun
        del self._pending[: len(group)]
        if self._site_time == site_time:
            self._site_time = None
        reached = {(record.site, record.service): record.sequence for record in group}
        self._committed.update(reached)
        for service in {name for record in group if record.events for name in ("", record.service)}:
            if news := self._news.pop(service, None):
                news.set()
        if self.healthy:
            for owner, sequence in reached.items():
                self._writers[owner].committed(sequence)
        self._recover()
        return True

    async def _attempt(self, work: Callable[[], T]) -> T | None:
        loop, began = asyncio.get_running_loop(), self._now()
        self._began.append(began)
        self._watch = self._watch or loop.call_later(_RETRY_SECONDS, self._look)
        try:
            return await loop.run_in_executor(self._thread, work)
        except (sqlite3.Error, OSError) as error:
            self._fail(str(error))
            return None
        finally:
            self._began.remove(began)

    def _look(self) -> None:
        """One timer watches every attempt: setting one for each would slow every commit."""
        self._watch = None
        if self._began:
            self._watch = asyncio.get_running_loop().call_later(_RETRY_SECONDS, self._look)
            if self._now() - min(self._began) > _HUNG_SECONDS:
                self._fail("the disk does not answer")

    def _fail(self, cause: str) -> None:
        if self.healthy:
            self.healthy = False
            _log.error("the log has failed; only stop orders are taken", cause=cause)
            metrics.LOG_UP.set(0)
            metrics.LOG_FAILURES.inc()
            # Even a writer with nothing pending must refuse what is permissive.
            for writer in self._writers.values():
                writer.log_failed()

    def _recover(self) -> None:
        if not self.healthy:
            self.healthy = True
            _log.info("the log is back")
            metrics.LOG_UP.set(1)
            for owner, writer in self._writers.items():
                writer.committed(self._committed[owner])
