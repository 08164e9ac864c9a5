"""The SQLite file in which the books are looked up. It is only a copy of the log, and every call blocks.

An entry's id is its book's id above its position, so a book is a range of ids, for the search too.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from bakter.errors import BadFile
from bakter.runtime.feed import Cursor, cursor_from
from bakter.v1.books_pb2 import Head
from bakter.v1.entries_pb2 import Entry
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.words import matches, searchable

_FORMAT_VERSION = 1
_LAST = (1 << 32) - 1
_TABLES = f"""
PRAGMA journal_mode = WAL;
CREATE TABLE IF NOT EXISTS books (id INTEGER PRIMARY KEY, site TEXT, name TEXT, cover TEXT,
                                  UNIQUE (site, name));
CREATE TABLE IF NOT EXISTS entries (id INTEGER PRIMARY KEY, row INTEGER, time TEXT, strikes INTEGER,
                                    body BLOB);
CREATE INDEX IF NOT EXISTS by_row ON entries (row);
CREATE INDEX IF NOT EXISTS by_time ON entries (id >> 32, time);
CREATE INDEX IF NOT EXISTS by_struck ON entries (strikes) WHERE strikes IS NOT NULL;
CREATE VIRTUAL TABLE IF NOT EXISTS words
    USING fts5 (text, content = '', tokenize = 'trigram', columnsize = 0);
CREATE TABLE IF NOT EXISTS feed (name TEXT PRIMARY KEY, cursor TEXT);
CREATE TABLE IF NOT EXISTS latest (id INTEGER PRIMARY KEY, hash TEXT);
PRAGMA user_version = {_FORMAT_VERSION};
"""
_WITH_STRIKES = "SELECT row, body, (SELECT min(id) FROM entries WHERE strikes = e.id) FROM entries e"

StoredRow = list[tuple[Entry, int]]
"""Each entry with the position of the correction that strikes it, or zero."""


@dataclass(frozen=True)
class Period:
    """From one UTC time up to another."""

    start: str = ""
    end: str = "~"


@dataclass(frozen=True)
class Mark:
    """The hash of the entry that was added last, and a place shortly before it in its feed."""

    feed: str
    cursor: Cursor
    hash: str


class Index:
    def __init__(self, path: Path) -> None:
        self._db = sqlite3.connect(path, timeout=30, check_same_thread=False)
        self._db.execute("PRAGMA synchronous = NORMAL")
        self._ids: dict[tuple[str, str], int] = {}

    @staticmethod
    def prepare(path: Path, covers: Iterable[Cover]) -> None:
        try:
            path.touch(0o600)
            index = Index(path)
            try:
                index._prepare(covers)
            finally:
                index.close()
        except (OSError, sqlite3.Error) as error:
            raise BadFile(path, None, f"cannot be used ({error}); deleted, it is built again") from None

    def close(self) -> None:
        self._db.close()

    def freeze(self) -> None:
        """All that is read from now on is of one moment."""
        self._db.execute("BEGIN")

    def covers(self) -> list[Cover]:
        found = self._db.execute("SELECT cover FROM books WHERE cover IS NOT NULL ORDER BY id")
        return [Cover(**json.loads(cover)) for (cover,) in found]

    def mark(self) -> Mark | None:
        found = self._db.execute("SELECT name, cursor, hash FROM feed, latest").fetchone()
        return Mark(found[0], cursor_from(found[1]), found[2]) if found else None

    def copy_to(self, path: Path) -> None:
        with closing(sqlite3.connect(path)) as copy:
            self._db.backup(copy)

    def empty(self) -> None:
        self._db.executescript(
            "BEGIN; DELETE FROM entries; DELETE FROM feed; DELETE FROM latest;"
            "INSERT INTO words (words) VALUES ('delete-all'); COMMIT;"
        )

    def add(self, entries: Sequence[Entry], feed: str, cursor: Cursor) -> None:
        """`cursor` is from before them. An entry that is there already stays as it is."""
        try:
            with self._db:
                for entry in entries:
                    base = self._register(entry.site, f"{entry.place}/{entry.book}") << 32
                    strikes, key = base + entry.strikes if entry.strikes else None, base + entry.position
                    row = (key, base + entry.row, entry.time, strikes, entry.SerializeToString())
                    if self._db.execute("INSERT OR IGNORE INTO entries VALUES (?, ?, ?, ?, ?)", row).rowcount:
                        words = (key, searchable(entry))
                        self._db.execute("INSERT INTO words (rowid, text) VALUES (?, ?)", words)
                self._db.execute("REPLACE INTO feed VALUES (?, ?)", (feed, json.dumps(cursor)))
                self._db.execute("REPLACE INTO latest VALUES (1, ?)", (entries[-1].hash,))
        except sqlite3.Error:
            self._ids.clear()
            raise

    def head(self, cover: Cover) -> Head:
        base = self._base(cover)
        query = "SELECT id, body FROM entries WHERE id BETWEEN ? AND ? ORDER BY id DESC LIMIT 1"
        key, body = self._db.execute(query, (base, base + _LAST)).fetchone() or (base, b"")
        last = Entry.FromString(body)
        return Head(site=cover.site, place=cover.place, book=cover.book, entries=key - base, hash=last.hash)

    def holds(self, cover: Cover, entry: Entry) -> bool:
        """Whether it is stored as it is, and filed where it belongs."""
        base = self._base(cover)
        query = "SELECT row, time, strikes, body FROM entries WHERE id = ?"
        found = self._db.execute(query, (base + entry.position,)).fetchone()
        filed = (base + entry.row, entry.time, base + entry.strikes if entry.strikes else None)
        return found is not None and found[:3] == filed and Entry.FromString(found[3]) == entry

    def entries(self, cover: Cover, period: Period) -> Iterator[Entry]:
        """An unbroken stretch of the chain, from the period's first entry to its last."""
        query = "SELECT body FROM entries WHERE id BETWEEN ? AND ? ORDER BY id"
        return (Entry.FromString(body) for (body,) in self._db.execute(query, self._span(cover, period)))

    def ends(self, cover: Cover, period: Period) -> tuple[Entry, Entry]:
        """The first and the last of that stretch. Both are blank if it is empty."""
        query = "SELECT body FROM entries WHERE id IN (?1, ?2) AND ?1 <= ?2 ORDER BY id"
        found = [Entry.FromString(body) for (body,) in self._db.execute(query, self._span(cover, period))]
        return (found[0], found[-1]) if found else (Entry(), Entry())

    def rows(self, cover: Cover, period: Period) -> Iterator[StoredRow]:
        """Those that begin in the period, oldest first."""
        query = f"{_WITH_STRIKES} WHERE row BETWEEN ? AND ? ORDER BY row, id"
        for _, found in groupby(self._db.execute(query, self._span(cover, period)), lambda each: each[0]):
            row = _stored(found)
            if period.start <= row[0][0].time < period.end:
                yield row

    def latest_rows(
        self, cover: Cover, period: Period, wanted: list[str], before: int
    ) -> Iterator[tuple[int, StoredRow]]:
        """Newest first, each with the `before` that would go on after it."""
        (first, last), base = self._span(cover, period), self._base(cover)
        span = (first, min(last, base + (before or _LAST) - 1), period.start, period.end)
        if wanted:
            query = """SELECT id, row FROM words CROSS JOIN entries ON id = words.rowid
                       WHERE words.rowid BETWEEN ? AND ? AND time >= ? AND time < ? AND words MATCH ?
                       ORDER BY words.rowid DESC"""
            found = self._db.execute(query, (*span, " ".join(f'"{term}"' for term in wanted)))
        else:
            query = """SELECT id, row FROM entries NOT INDEXED
                       WHERE id BETWEEN ? AND ? AND time >= ? AND time < ? AND id = row ORDER BY id DESC"""
            found = self._db.execute(query, span)
        for key, row_id in found:
            row = _stored(self._db.execute(f"{_WITH_STRIKES} WHERE row = ? ORDER BY id", (row_id,)))
            later = (entry for entry, _ in row if key - base < entry.position and entry.time < period.end)
            if not (wanted and any(matches(entry, wanted) for entry in later)):
                yield key - base, row

    def _span(self, cover: Cover, period: Period) -> tuple[int, int]:
        base = self._base(cover)
        if period == Period():
            return base + 1, base + self.head(cover).entries
        query = """SELECT min(id), max(id) FROM entries INDEXED BY by_time
                   WHERE id >> 32 = ? AND time >= ? AND time < ?"""
        first, last = self._db.execute(query, (base >> 32, period.start, period.end)).fetchone()
        return (first, last) if first else (base + 1, base)

    def _base(self, cover: Cover) -> int:
        return self._register(cover.site, cover.name) << 32

    def _register(self, site: str, name: str) -> int:
        if (site, name) not in self._ids:
            found = self._db.execute(
                "SELECT id FROM books WHERE site = ? AND name = ?", (site, name)
            ).fetchone()
            add = "INSERT INTO books (site, name) VALUES (?, ?) RETURNING id"
            self._ids[site, name] = (found or self._db.execute(add, (site, name)).fetchone())[0]
        return self._ids[site, name]

    def _prepare(self, covers: Iterable[Cover]) -> None:
        if self._db.execute("PRAGMA user_version").fetchone()[0] not in (0, _FORMAT_VERSION):
            raise sqlite3.DatabaseError("it has another format")
        self._db.executescript(_TABLES)
        with self._db:
            for cover in covers:
                row = (json.dumps(vars(cover)), self._register(cover.site, cover.name))
                self._db.execute("UPDATE books SET cover = ?1 WHERE id = ?2 AND cover IS NOT ?1", row)


def _stored(found: Iterable[tuple[int, bytes, int | None]]) -> StoredRow:
    return [(Entry.FromString(body), (by or 0) & _LAST) for _, body, by in found]
