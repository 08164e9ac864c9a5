"""`history.sqlite`: each site's events cut into blocks, with the state at the start of each. Calls block.

The events stay in the log, and a block only says where. Any moment is then one keyframe and some hundreds of
events away, however long the log is. Deleted, the file is built again from as much as the log still holds.
"""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from bakter.runtime.core import LOGBOOK
from bakter.v1.events_pb2 import Event
from bakter.v1.history_pb2 import Period, Silence
from bakter.v1.log_pb2 import Record
from bakter_gateway.history.fold import Fold, is_reset

_FORMAT_VERSION = 1
_BLOCK_EVENTS, _BLOCK_SECONDS = 400, 3600.0
_TABLES = f"""
PRAGMA journal_mode = WAL;
CREATE TABLE IF NOT EXISTS blocks (site TEXT, number INTEGER, period INTEGER, start REAL, until REAL,
    after INTEGER, skip INTEGER, count INTEGER, first TEXT, last TEXT, at_rest INTEGER, reset_by TEXT,
    PRIMARY KEY (site, number)) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS by_time ON blocks (site, period, start);
CREATE TABLE IF NOT EXISTS keyframes (site TEXT, number INTEGER, body BLOB, PRIMARY KEY (site, number));
CREATE TABLE IF NOT EXISTS heads (site TEXT PRIMARY KEY, number INTEGER, period INTEGER, body BLOB);
CREATE TABLE IF NOT EXISTS place (id INTEGER PRIMARY KEY, next INTEGER, after INTEGER, first TEXT);
CREATE TABLE IF NOT EXISTS silences (site TEXT, service TEXT, start REAL, until REAL,
    PRIMARY KEY (site, service, start));
CREATE TABLE IF NOT EXISTS site_files (site TEXT PRIMARY KEY, path TEXT);
PRAGMA user_version = {_FORMAT_VERSION};
"""


def identity(event: Event) -> str:
    return f"{event.site} {event.service} {event.number} {event.time!r}"


@dataclass
class Block:
    site: str
    number: int
    period: int
    start: float
    until: float
    after: int
    skip: int
    """Its events follow this many of the site's, from the log's place `after`."""
    count: int
    first: str
    last: str
    """By these a reader sees that the log no longer has what it had."""
    at_rest: bool
    reset_by: str


@dataclass
class Place:
    """How far the log has been read, and one event before that, by which the log is known again."""

    next: int = 0
    after: int = 0
    first: str = ""


_BLOCK = ", ".join(field.name for field in fields(Block))


class Index:
    def __init__(self, path: Path) -> None:
        self._path = path

    def prepare(self) -> None:
        self._path.touch(0o600)
        with self._open() as db:
            if db.execute("PRAGMA user_version").fetchone()[0] not in (0, _FORMAT_VERSION):
                raise sqlite3.DatabaseError("it has another format")
            db.executescript(_TABLES)

    def delete(self) -> None:
        for ending in ("", "-wal", "-shm"):
            Path(f"{self._path}{ending}").unlink(missing_ok=True)

    def clear(self) -> None:
        with self._open() as db:
            for table in ("blocks", "keyframes", "heads", "place"):
                db.execute(f"DELETE FROM {table}")

    def place(self) -> Place:
        with self._open() as db:
            return Place(*db.execute("SELECT next, after, first FROM place").fetchone() or ())

    def add(self, pages: list[tuple[int, list[Event]]], place: Place, rest: Callable[[], None]) -> None:
        """Each page comes with the place in the log from which it was read.

        It uses the pages up, since freeing them all at once would hold up the process.
        """
        with self._open() as db:
            heads: dict[str, _Head] = {}
            while pages:
                after, events = pages.pop(0)
                seen: Counter[str] = Counter()
                for event in events:
                    if (site := event.site) not in heads:
                        heads[site] = _Head(db, site)
                    heads[site].add(event, after, seen[site])
                    seen[site] += 1
                    rest()
            while heads:
                heads.popitem()[1].save()
                rest()
            db.execute("REPLACE INTO place VALUES (1, ?, ?, ?)", astuple(place))

    def begin_from(self, summaries: Iterable[Record]) -> None:
        """For an empty index of a log that has been pruned."""
        folds: dict[str, Fold] = defaultdict(Fold)
        for summary in summaries:
            if summary.pruned.epoch:
                folds[summary.site].begin_from(summary)
        with self._open() as db:
            heads = [(site, fold.packed()) for site, fold in folds.items()]
            db.executemany("REPLACE INTO heads VALUES (?, 0, 0, ?)", heads)

    def periods(self, site: str) -> list[Period]:
        query = """SELECT period, min(start), max(until), max(at_rest), max(reset_by) FROM blocks
                   WHERE site = ? GROUP BY period ORDER BY period"""
        with self._open() as db:
            return [
                Period(number=number, start=start, until=until, whole=bool(at_rest), reset_by=by)
                for number, start, until, at_rest, by in db.execute(query, (site,))
            ]

    def numbers(self, site: str) -> range:
        query = "SELECT coalesce(min(number), 0), coalesce(max(number) + 1, 0) FROM blocks WHERE site = ?"
        with self._open() as db:
            return range(*db.execute(query, (site,)).fetchone())

    def block(self, site: str, number: int) -> Block | None:
        with self._open() as db:
            return _block(db, site, number)

    def block_at(self, site: str, period: int, time: float) -> Block | None:
        query = f"""SELECT {_BLOCK} FROM blocks WHERE site = ? AND period = ? AND start <= ?
                    ORDER BY start DESC LIMIT 1"""
        with self._open() as db:
            row = db.execute(query, (site, period, time)).fetchone()
        return Block(*row) if row else None

    def keyframe(self, block: Block) -> Fold | None:
        query = "SELECT body FROM keyframes WHERE site = ? AND number = ?"
        with self._open() as db:
            row = db.execute(query, (block.site, block.number)).fetchone()
        return Fold(row[0]) if row else None

    def drop_before(self, site: str, number: int) -> None:
        with self._open() as db:
            for table in ("blocks", "keyframes"):
                db.execute(f"DELETE FROM {table} WHERE site = ? AND number < ?", (site, number))
            earliest = "SELECT min(start) FROM blocks WHERE site = ?1"
            db.execute(f"DELETE FROM silences WHERE site = ?1 AND until < ({earliest})", (site,))

    def note_silences(self, silences: Sequence[tuple[str, str, float, float]]) -> None:
        with self._open() as db:
            db.executemany("REPLACE INTO silences VALUES (?, ?, ?, ?)", silences)

    def silences(self, site: str, start: float, until: float) -> list[Silence]:
        query = "SELECT service, start, until FROM silences WHERE site = ? AND until >= ? AND start <= ?"
        with self._open() as db:
            rows = db.execute(query, (site, start, until))
            return [Silence(service=service, start=began, until=ended) for service, began, ended in rows]

    def note_site_files(self, files: dict[str, str]) -> None:
        with self._open() as db:
            db.executemany("REPLACE INTO site_files VALUES (?, ?)", files.items())

    def site_files(self) -> dict[str, str]:
        """For each site that the log has, where its file last was, or else its id."""
        query = "SELECT site, coalesce(path, site) FROM heads LEFT JOIN site_files USING (site) ORDER BY site"
        with self._open() as db:
            return dict(db.execute(query))

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        with closing(sqlite3.connect(self._path)) as db, db:
            db.execute("PRAGMA synchronous = NORMAL")
            yield db


def _block(db: sqlite3.Connection, site: str, number: int) -> Block | None:
    row = db.execute(f"SELECT {_BLOCK} FROM blocks WHERE site = ? AND number = ?", (site, number)).fetchone()
    return Block(*row) if row else None


class _Head:
    """The end of one site's history, while events are added to it."""

    def __init__(self, db: sqlite3.Connection, site: str) -> None:
        self._db, self._site = db, site
        row = db.execute("SELECT number, period, body FROM heads WHERE site = ?", (site,)).fetchone()
        number, period, packed = row or (0, 0, b"")
        self._number, self._period = int(number), int(period)
        self._fold, self._block = Fold(packed), _block(db, site, self._number)
        self._last: Event | None = None

    def add(self, event: Event, after: int, skip: int) -> None:
        block, fold, resets = self._block, self._fold, is_reset(event)
        if not self._period and event.service == LOGBOOK:
            # The books outlast the rest of the log, and say nothing of the site's state.
            fold.apply(event)
            return
        if resets:
            fold.apply(event)
        if block is None or resets or self._is_full(block, event):
            self._save_block()
            begins = resets or not self._period
            self._number, self._period = self._number + 1, self._period + begins
            at_rest, by = begins and (resets or event.number == 1), event.actor if resets else ""
            start = max(fold.time, event.time)
            place = (after, skip, 0, identity(event), "")
            block = Block(self._site, self._number, self._period, start, start, *place, at_rest, by)
            self._db.execute(
                "REPLACE INTO keyframes VALUES (?, ?, ?)", (self._site, self._number, fold.packed())
            )
        if not resets:
            fold.apply(event)
        block.count, block.until = block.count + 1, fold.time
        self._block, self._last = block, event

    def save(self) -> None:
        self._save_block()
        head = (self._site, self._number, self._period, self._fold.packed())
        self._db.execute("REPLACE INTO heads VALUES (?, ?, ?, ?)", head)

    def _is_full(self, block: Block, event: Event) -> bool:
        """One moment is never cut in two. A large site has longer blocks, as its keyframes cost more."""
        has_enough = block.count >= _BLOCK_EVENTS and block.count >= len(self._fold)
        return event.time > block.until and (has_enough or event.time > block.start + _BLOCK_SECONDS)

    def _save_block(self) -> None:
        if self._block and self._last:
            self._block.last = identity(self._last)
            marks = ", ".join("?" * len(fields(Block)))
            self._db.execute(f"REPLACE INTO blocks ({_BLOCK}) VALUES ({marks})", astuple(self._block))
