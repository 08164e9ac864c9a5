"""Keeps the history's index up with the log, and reads blocks back from the log."""

import asyncio
import sqlite3
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import ParamSpec, Protocol, TypeVar

from bakter.runtime.errors import Unavailable
from bakter.runtime.turns import Leisure
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record
from bakter_gateway.history.index import Block, Index, Place, identity

P = ParamSpec("P")
T = TypeVar("T")
_PAGE, _FEWEST_PAGES, _MOST_PAGES = 1000, 10, 100


class Events(Protocol):
    async def events(self, sites: frozenset[str], after: int, limit: int) -> tuple[list[Event], int]: ...


class IndexedLog:
    def __init__(
        self,
        path: Path,
        log: Events,
        site_files: Mapping[str, Path],
        summaries: Callable[[], list[Record]] = list,
    ) -> None:
        """`summaries` blocks, and gives the records that stand for what has been pruned."""
        self.index, self._log, self._summaries = Index(path), log, summaries
        self._site_files = {site: str(file.resolve()) for site, file in site_files.items()}
        self._prepared = False
        self._one_at_a_time, self._leisure = asyncio.Lock(), Leisure()
        self._waiting: asyncio.Task[None] | None = None
        """The catching up that has not begun yet, which every caller until then can share."""

    async def ask(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """Runs one of the index's methods. A damaged index is thrown away."""
        try:
            return await asyncio.to_thread(work, *args, **kwargs)
        except (sqlite3.Error, zlib.error, OSError) as error:
            self._prepared = False
            if not isinstance(error, sqlite3.OperationalError | OSError):
                with suppress(OSError):
                    self.index.delete()
            raise Unavailable(
                f"the history's index cannot be used ({error}); try again",
                f"az előzmények mutatója nem használható ({error}); próbálja újra",
            ) from None

    async def catch_up(self, patience: float | None = None) -> None:
        """At full speed. A caller who runs out of patience leaves the work going on."""
        with self._leisure.hurried():
            await self.keep_up(patience)

    async def keep_up(self, patience: float | None = None) -> None:
        """At leisure, so that commands stay quick."""
        work = self._waiting = self._waiting or asyncio.create_task(self._catch_up())
        work.add_done_callback(lambda task: self._leisure.end() if task.cancelled() else task.exception())
        if not (await asyncio.wait([work], timeout=patience))[0]:
            raise Unavailable(
                "the history is still being indexed; try again shortly",
                "az előzmények mutatója még készül; próbálja újra kicsit később",
            )
        work.result()

    async def note_silences(self, silences: Sequence[tuple[str, str, float, float]]) -> None:
        await self.prepare()
        # Indexing holds the file's lock while it rests.
        with self._leisure.hurried():
            await self.ask(self.index.note_silences, silences)

    async def events_of(self, block: Block) -> list[Event] | None:
        """None if the log has been pruned of them."""
        events, _ = await self._log.events(frozenset([block.site]), block.after, block.skip + block.count)
        events = events[block.skip :]
        if len(events) != block.count:
            return None
        return events if (identity(events[0]), identity(events[-1])) == (block.first, block.last) else None

    async def forget_pruned(self, site: str) -> None:
        """The log is pruned from its old end, so the first block that is left can be found by halving."""
        numbers = await self.ask(self.index.numbers, site)
        if not numbers or await self._is_held(site, numbers.start):
            return
        gone, held = numbers.start, numbers.stop
        while held - gone > 1:
            middle = (gone + held) // 2
            gone, held = (gone, middle) if await self._is_held(site, middle) else (middle, held)
        async with self._one_at_a_time:
            await self.ask(self.index.drop_before, site, held)

    async def _is_held(self, site: str, number: int) -> bool:
        block = await self.ask(self.index.block, site, number)
        return bool(block and await self.events_of(block))

    async def _landmark(self, after: int) -> str:
        """The next event and where it is. A cluster's event index can be rebuilt, with other places."""
        events, following = await self._log.events(frozenset(), after, 1)
        return " ".join([*map(identity, events), str(following)])

    async def _catch_up(self) -> None:
        async with self._one_at_a_time:
            self._waiting = None
            await self.prepare()
            place = await self.ask(self.index.place)
            if place.first and place.first != await self._landmark(place.after):
                await self.ask(self.index.clear)
                place = Place()
            if not place.first:
                await self.ask(lambda: self.index.begin_from(self._summaries()))
            # Each round reads and writes the whole state of every site that it touches.
            more, at_once = True, min(max(_FEWEST_PAGES, len(self._site_files)), _MOST_PAGES)
            while more:
                pages: list[tuple[int, list[Event]]] = []
                while more and len(pages) < at_once:
                    events, following = await self._log.events(frozenset(), place.next, _PAGE)
                    more = len(events) == _PAGE
                    if more:
                        await asyncio.to_thread(self._leisure.rest)
                    if events:
                        pages.append((place.next, events))
                        place = Place(following, place.next)
                if pages:
                    place.first = await self._landmark(place.after)
                    await self.ask(self.index.add, pages, place, self._leisure.rest)

    async def prepare(self) -> None:
        if not self._prepared:
            try:
                await self.ask(self.index.prepare)
            except Unavailable:
                # A damaged file has just been deleted.
                await self.ask(self.index.prepare)
            await self.ask(self.index.note_site_files, self._site_files)
            self._prepared = True
