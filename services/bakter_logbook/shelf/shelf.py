"""Keeps the index up with the log, and answers readers from it. `sites` are those that a reader may see."""

import asyncio
import sqlite3
import time
from collections.abc import AsyncGenerator, Callable, Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import aclosing, closing
from datetime import date, datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import TypeVar
from zoneinfo import ZoneInfo

import structlog
from google.protobuf.message import DecodeError

from bakter.errors import UserError
from bakter.names import find, print_language
from bakter.runtime import metrics
from bakter.runtime.errors import NotFound, Unavailable
from bakter.runtime.feed import Feed
from bakter.site.books import choose_book
from bakter.v1 import books_pb2 as api
from bakter.v1.text_pb2 import Text
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.export import CONTENT_TYPES, export
from bakter_logbook.shelf.history import earlier_heads, set_aside, still_has
from bakter_logbook.shelf.index import Index, Period
from bakter_logbook.shelf.layout import Layout
from bakter_logbook.shelf.verifying import verify
from bakter_logbook.shelf.words import terms
from bakter_logbook.volume import utc

T = TypeVar("T")
_USUAL_PAGE, _LARGEST_PAGE = 100, 500
_CATCHES_UP_WITHIN, _RETRY_SECONDS = 3.0, 1.0
_EXPORTS_AT_ONCE = 4
_log = structlog.get_logger()

Stated = Callable[[str, str], tuple[int, str] | None]
"""For a site and a book, the count and head that the logbook service has recorded, if that is known."""


class Shelf:
    def __init__(self, path: Path, covers: Iterable[Cover], feed: Feed, stated: Stated) -> None:
        self._path, self._covers, self._feed, self._stated = path, list(covers), feed, stated
        self._exports = 0
        self._is_of_this_log = False
        Index.prepare(path, self._covers)

    async def run(self) -> None:
        failing = False
        while True:
            try:
                await self.follow(for_ever=True)
            except Unavailable as error:
                if not failing:
                    _log.error("the books' index cannot follow the log", cause=str(error))
                failing = True
                await asyncio.sleep(_RETRY_SECONDS)

    async def follow(self, for_ever: bool) -> None:
        feed, loop, lag = self._feed, asyncio.get_running_loop(), metrics.CONSUMER_LAG.labels("books")
        try:
            with closing(Index(self._path)) as index, ThreadPoolExecutor(1, "books") as thread:
                mark = await loop.run_in_executor(thread, index.mark)
                if mark and not await still_has(feed, mark):
                    self._is_of_this_log, mark = False, None
                    kept = await loop.run_in_executor(thread, set_aside, index, self._path)
                    _log.warning("the log has another history; the books' old index is kept", file=str(kept))
                self._is_of_this_log, cursor = True, mark.cursor if mark else {}
                async with aclosing(feed.follow(cursor)) as batches:
                    async for batch in batches:
                        if entries := [event.entry for event in batch.events if event.HasField("entry")]:
                            await loop.run_in_executor(thread, index.add, entries, feed.name, cursor)
                        cursor = batch.cursor
                        lag.set(batch.waiting)
                        if not (batch.waiting or for_ever):
                            return
        except (sqlite3.Error, OSError) as error:
            raise _unreadable(error) from None

    async def list_books(
        self, request: api.ListBooksRequest, sites: Collection[str]
    ) -> api.ListBooksResponse:
        covers = self._fitting(sites, request.site, "")
        return api.ListBooksResponse(books=await self._read(lambda index: [_book(index, c) for c in covers]))

    async def read_book(self, request: api.ReadBookRequest, sites: Collection[str]) -> api.ReadBookResponse:
        cover = self._choose(sites, request.site, request.place, request.book)
        period, layout = _period(cover, request.first_day, request.last_day), Layout(cover)
        limit, behind = min(request.limit or _USUAL_PAGE, _LARGEST_PAGE), not await self._catch_up(cover)

        def read(index: Index) -> api.ReadBookResponse:
            page = api.ReadBookResponse(book=_book(index, cover), columns=layout.columns, behind=behind)
            found = list(
                islice(index.latest_rows(cover, period, terms(request.search), request.before), limit)
            )
            for _, row in found:
                cells = (
                    api.Cell(
                        column=c.column, text=Text(en=c.en, hu=c.hu), position=c.position, struck=c.struck
                    )
                    for c in layout.cells(row)
                )
                page.rows.add(cells=cells, free=layout.is_free(row), entries=(entry for entry, _ in row))
            page.next = found[-1][0] if len(found) == limit else 0
            return page

        return await self._read(read)

    async def export_book(
        self, request: api.ExportBookRequest, sites: Collection[str]
    ) -> AsyncGenerator[api.ExportBookResponse, None]:
        cover = self._choose(sites, request.site, request.place, request.book)
        kind = find("format", request.format, CONTENT_TYPES)
        language = print_language(request.language)
        period = _period(cover, request.first_day, request.last_day)
        if not await self._catch_up(cover) and self._stated(cover.site, cover.name):
            raise Unavailable(
                "the books' index is behind the log; if that lasts, run `bakter book verify`",
                "a könyvek mutatója még nem érte utol a naplót",
            )
        if self._exports >= _EXPORTS_AT_ONCE:
            raise Unavailable("other exports are under way; try again soon", "más exportálások futnak")
        name = "-".join(filter(None, (cover.place, cover.book, request.first_day, request.last_day)))
        first = api.ExportBookResponse(file_name=f"{name}.{kind}", content_type=CONTENT_TYPES[kind])
        self._exports += 1
        try:
            async with aclosing(export(self._path, cover, period, kind, language)) as pieces:
                async for first.data in pieces:
                    yield first
                    first = api.ExportBookResponse()
        finally:
            self._exports -= 1

    async def verify_books(
        self, request: api.VerifyBooksRequest, sites: Collection[str]
    ) -> api.VerifyBooksResponse:
        covers = self._fitting(sites, request.site, request.place)
        if request.book:
            covers = [self._choose(sites, request.site, request.place, request.book)]
        heads = list(request.heads)
        for head in request.heads:
            cover = self._choose(sites, head.site, "", f"{head.place}/{head.book}")
            head.site, head.place, head.book = cover.site, cover.place, cover.book
            covers += [cover] * (cover not in covers)
        for cover in covers:
            count, last = self._stated(cover.site, cover.name) or (0, "")
            heads.append(
                api.Head(site=cover.site, place=cover.place, book=cover.book, entries=count, hash=last)
            )
        # The index has read the same feed, so all that was stated is then there to be found.
        await asyncio.gather(*map(self._catch_up, covers), return_exceptions=True)
        try:
            earlier = await asyncio.to_thread(earlier_heads, self._path, covers)
            with closing(Index(self._path)) as index:
                verdicts = await verify(self._feed, index, covers, heads, earlier)
            return api.VerifyBooksResponse(verdicts=verdicts)
        except (sqlite3.Error, DecodeError) as error:
            raise _unreadable(error) from None

    def _fitting(self, sites: Collection[str], site: str, place: str) -> list[Cover]:
        covers = [cover for cover in self._covers if cover.site in sites]
        if site:
            chosen = _known("site", site, {cover.site for cover in covers})
            covers = [cover for cover in covers if cover.site == chosen]
        if place:
            chosen = _known("place", place, {each for cover in covers for each in cover.places})
            covers = [cover for cover in covers if chosen in cover.places]
            covers = [cover for cover in covers if cover.place == chosen] or covers
        return covers

    def _choose(self, sites: Collection[str], site: str, place: str, book: str) -> Cover:
        """A place that keeps no such book has its entries in the site's."""
        fitting = dict.fromkeys(
            cover.site for cover in self._fitting(sites, site, place or book.rpartition("/")[0])
        )
        if len(fitting) != 1:
            choices = ", ".join(fitting)
            raise UserError(
                f"say which site's book is meant: add --site with one of {choices}",
                f"adja meg a helyszínt (--site): {choices}",
            )
        covers = {cover.name: cover for cover in self._covers if cover.site in fitting}
        places = next(iter(covers.values())).places
        return covers[choose_book(covers, book, find("place", place, places) if place else "")]

    async def _catch_up(self, cover: Cover) -> bool:
        """Whoever has just written an entry expects to read it."""
        stated, deadline = self._stated(cover.site, cover.name), time.monotonic() + _CATCHES_UP_WITHIN
        while stated and not (
            self._is_of_this_log and (await self._read(lambda index: index.head(cover))).entries >= stated[0]
        ):
            if time.monotonic() > deadline:
                return False
            await asyncio.sleep(0.02)
        return stated is not None

    async def _read(self, work: Callable[[Index], T]) -> T:
        def read() -> T:
            with closing(Index(self._path)) as index:
                index.freeze()
                return work(index)

        try:
            return await asyncio.to_thread(read)
        except (sqlite3.Error, DecodeError) as error:
            raise _unreadable(error) from None


def _known(kind: str, given: str, names: Collection[str]) -> str:
    try:
        return find(kind, given, sorted(names))
    except UserError as error:
        raise NotFound(str(error), error.hungarian) from None


def _book(index: Index, cover: Cover) -> api.Book:
    head = index.head(cover)
    return api.Book(
        head=head, title=cover.title, place_name=cover.place_name, while_attended=cover.while_attended
    )


def _period(cover: Cover, first_day: str, last_day: str) -> Period:
    def midnight(day: str, later: int) -> str:
        try:
            start = datetime.combine(date.fromisoformat(day) + timedelta(later), datetime.min.time())
            return utc(max(0.0, start.replace(tzinfo=ZoneInfo(cover.timezone)).timestamp()))
        except (ValueError, OverflowError):
            raise UserError(
                f"'{day}' is not a day such as 2026-03-04", f"„{day}” nem dátum (2026-03-04)"
            ) from None

    period = Period(first_day and midnight(first_day, 0), midnight(last_day, 1) if last_day else Period.end)
    if first_day and last_day and date.fromisoformat(first_day) > date.fromisoformat(last_day):
        raise UserError(
            f"the first day, {first_day}, is after the last, {last_day}",
            f"az első nap ({first_day}) későbbi az utolsónál ({last_day})",
        )
    return period


def _unreadable(error: Exception) -> Unavailable:
    return Unavailable(
        f"the index of the books cannot be used ({error}); deleted, books.sqlite is built again",
        "a könyvek mutatója nem használható; a books.sqlite törlés után újraépül",
    )
