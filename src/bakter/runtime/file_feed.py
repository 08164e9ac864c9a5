"""The events in the log's SQLite file, as a feed."""

import asyncio
import sqlite3
from collections.abc import AsyncGenerator, Callable
from contextlib import suppress
from pathlib import Path

from bakter.runtime.errors import Unavailable
from bakter.runtime.feed import Batch, Cursor
from bakter.runtime.log_file import read_events

_PAGE = 500
_GATHER_SECONDS, _QUIET_SECONDS = 0.03, 1.0


class FileFeed:
    name = "log.sqlite"
    repeats = False

    def __init__(self, path: Path, service: str, news: Callable[[], asyncio.Event] = asyncio.Event) -> None:
        """`news` gives what the next commit will set."""
        self._path, self._service, self._news = path, service, news

    async def follow(self, cursor: Cursor) -> AsyncGenerator[Batch, None]:
        after = cursor.get(0, 0)
        while True:
            news = self._news()
            try:
                events, after = await asyncio.to_thread(
                    read_events, self._path, frozenset(), after, _PAGE, self._service
                )
            except sqlite3.Error as error:
                raise Unavailable(f"the log cannot be read: {error}", "a napló nem olvasható") from None
            yield Batch(events, {0: after}, waiting=int(len(events) == _PAGE))
            if len(events) < _PAGE:
                with suppress(TimeoutError):
                    async with asyncio.timeout(_QUIET_SECONDS):
                        await news.wait()
                await asyncio.sleep(_GATHER_SECONDS)
