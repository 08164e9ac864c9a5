"""Checks the books in the log itself, and then that the index, which people read, says the same."""

import asyncio
from collections.abc import Iterable, Mapping, Sequence
from contextlib import aclosing, suppress

from google.protobuf.message import DecodeError

from bakter.runtime.feed import Feed
from bakter.v1.books_pb2 import Head, Verdict
from bakter.v1.entries_pb2 import Entry
from bakter.v1.text_pb2 import Text
from bakter_logbook.chain import Audit
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.index import Index

_BETWEEN_PAUSES = 100

Earlier = Mapping[str, Iterable[Head]]
"""The heads in each index that was set aside, by its file's name."""


class _Check:
    def __init__(self, cover: Cover, index: Index, heads: Iterable[Head], earlier: Earlier) -> None:
        self._cover, self._index, self._audit = cover, index, Audit()
        self._heads = [head for head in heads if _key(head) == _key(cover) and head.entries]
        self._unmet = {
            file: head
            for file in earlier
            for head in earlier[file]
            if _key(head) == _key(cover) and head.entries
        }
        self._heads += self._unmet.values()
        self._indexed = index.head(cover).entries

    def take(self, entry: Entry, may_repeat: bool) -> None:
        audit, at, shown = self._audit, entry.position, False
        with suppress(DecodeError, TypeError):
            shown = at > self._indexed or self._index.holds(self._cover, entry)
        if may_repeat and at <= audit.entries and shown:
            return
        known = len(audit.problems)
        audit.take(entry)
        if not shown and len(audit.problems) == known:
            audit.object(
                f"entry {at} is not shown as the log has it; deleting books.sqlite has it built again",
                f"a megjelenített bejegyzés eltér a naplótól: {at}. A books.sqlite törlés után újraépül",
            )
        if any(head.entries == at and head.hash != entry.hash for head in self._heads):
            audit.differs_at(at)
        self._unmet = {file: head for file, head in self._unmet.items() if head.hash != entry.hash}

    def verdict(self) -> Verdict:
        audit, cover = self._audit, self._cover
        if (known := max([self._indexed, *(head.entries for head in self._heads)])) > audit.entries:
            audit.lacks(audit.entries + 1, known)
        for file in self._unmet:
            en = f"{file} has this book as it was; if the log was replaced on purpose, move that file away"
            hu = f"a könyv korábbi állapota: {file}. Ha a naplót szándékosan cserélték, helyezze át a fájlt"
            audit.problems.append(Text(en=en, hu=hu))
        head = Head(
            site=cover.site, place=cover.place, book=cover.book, entries=audit.entries, hash=audit.head
        )
        return Verdict(head=head, problems=audit.problems)


async def verify(
    feed: Feed, index: Index, covers: Sequence[Cover], heads: Sequence[Head], earlier: Earlier
) -> list[Verdict]:
    """Each head is one that its chain once had, so a book that no longer reaches it has been shortened."""
    index.freeze()
    checks = {_key(cover): _Check(cover, index, heads, earlier) for cover in covers}
    async with aclosing(feed.follow({})) as batches:
        async for batch in batches:
            for count, event in enumerate(batch.events):
                if check := checks.get(_key(event.entry)):
                    check.take(event.entry, feed.repeats)
                if count % _BETWEEN_PAUSES == 0:
                    await asyncio.sleep(0)
            if not batch.waiting:
                break
    return [check.verdict() for check in checks.values()]


def _key(book: Cover | Head | Entry) -> tuple[str, str, str]:
    return book.site, book.place, book.book
