"""Opens the books: beside a running gateway, or from the folder of a system that has stopped."""

import asyncio
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

from google.protobuf import json_format

from bakter.errors import UserError
from bakter.runtime.core import LOGBOOK
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.feed import Feed
from bakter.runtime.file_feed import FileFeed
from bakter.runtime.log_file import LogFile, read_facts, sites_with_facts
from bakter.site.loading import bundled_sites, load_site
from bakter.v1.books_pb2 import ExportBookRequest, VerifyBooksRequest
from bakter_cli.client import Json
from bakter_gateway.peers import Peers
from bakter_logbook.shelf.cover import covers_of
from bakter_logbook.shelf.index import Index
from bakter_logbook.shelf.shelf import Shelf
from bakter_logbook.volume import recorded_head


def live_shelf(index: Path, peers: Peers, feed: Feed) -> Shelf:
    def stated(site: str, name: str) -> tuple[int, str] | None:
        words = dict(word.partition("=")[::2] for word in peers.sites[site].view.words("book", name))
        return (int(words["entries"]), words.get("head", "")) if "entries" in words else None

    covers = [cover for live in peers.sites.values() for cover in covers_of(live.site)]
    return Shelf(index, covers, feed, stated)


def export_stopped(folder: DataFolder, request: Json, write: Callable[[bytes], object]) -> None:
    async def export(shelf: Shelf, sites: set[str]) -> None:
        async for piece in shelf.export_book(ExportBookRequest(**request), sites):
            write(piece.data)

    with _stopped_shelf(folder, request["site"]) as opened:
        asyncio.run(export(*opened))


def verify_stopped(folder: DataFolder, request: Json) -> Json:
    with _stopped_shelf(folder, request["site"]) as (shelf, sites):
        answer = asyncio.run(shelf.verify_books(json_format.ParseDict(request, VerifyBooksRequest()), sites))
    return json_format.MessageToDict(answer, always_print_fields_with_no_presence=True)


@contextmanager
def _stopped_shelf(folder: DataFolder, wanted: str) -> Iterator[tuple[Shelf, set[str]]]:
    with folder.held(), closing(LogFile(folder.log)):
        facts = cache(lambda site: read_facts(folder.log, site, LOGBOOK))
        Index.prepare(folder.book_index, [])
        with closing(Index(folder.book_index)) as index:
            covers = index.covers()
        # A folder that has not run since its index was deleted does not say where its site files are.
        unknown = sites_with_facts(folder.log, LOGBOOK) - {cover.site for cover in covers}
        covers += [c for site in bundled_sites() if site in unknown for c in covers_of(load_site(site))]
        unknown -= set(bundled_sites())
        if unknown and (not wanted or wanted in unknown):
            raise UserError(
                f"the books of {wanted or min(unknown)} need its site file;"
                " run `bakter up` with it on this folder once, or name another site with --site"
            )
        feed = FileFeed(folder.log, LOGBOOK)
        shelf = Shelf(folder.book_index, covers, feed, lambda site, name: recorded_head(facts(site), name))
        asyncio.run(shelf.follow(for_ever=False))
        yield shelf, {cover.site for cover in covers}
