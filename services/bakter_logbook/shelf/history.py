"""Notices that the log is no longer the one that was indexed, and keeps the old index as evidence.

A restore and tampering look the same from here, so `verify` objects until a person takes the old file away.
"""

import sqlite3
from collections.abc import Sequence
from contextlib import aclosing, closing
from itertools import count
from pathlib import Path

from google.protobuf.message import DecodeError

from bakter.runtime.errors import Unavailable
from bakter.runtime.feed import Feed
from bakter.v1.books_pb2 import Head
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.index import Index, Mark


async def still_has(feed: Feed, mark: Mark) -> bool:
    if mark.feed != feed.name:
        return False
    async with aclosing(feed.follow(mark.cursor)) as batches:
        async for batch in batches:
            if any(event.entry.hash == mark.hash for event in batch.events):
                return True
            if not batch.waiting:
                break
    return False


def set_aside(index: Index, path: Path) -> Path:
    """It is copied and emptied, since readers may have it open."""
    names = (path.with_stem(f"{path.stem}-{number}") for number in count(1))
    kept, draft = next(name for name in names if not name.exists()), path.with_suffix(".part")
    try:
        draft.unlink(missing_ok=True)
        draft.touch(0o600)
        index.copy_to(draft)
        draft.replace(kept)
    finally:
        draft.unlink(missing_ok=True)
    index.empty()
    return kept


def earlier_heads(path: Path, covers: Sequence[Cover]) -> dict[str, list[Head]]:
    """By the name of each file that was set aside."""
    found = {}
    for file in sorted(path.parent.glob(f"{path.stem}-*{path.suffix}")):
        try:
            with closing(Index(file)) as index:
                found[file.name] = [index.head(cover) for cover in covers]
        except (sqlite3.Error, DecodeError) as error:
            raise Unavailable(
                f"{file.name}, an earlier index of the books, cannot be read ({error})",
                f"a könyvek korábbi mutatója nem olvasható: {file.name}",
            ) from None
    return found
