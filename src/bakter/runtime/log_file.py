"""The log's SQLite file. Every call blocks.

`records` is the history. `owners` and `facts` are its snapshot, brought up to date in the transaction
that adds the records, so a restart reads no history and the two cannot disagree.
"""

import json
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path

from google.protobuf.message import DecodeError

from bakter.errors import BadFile
from bakter.runtime.log import FORMAT_VERSION, Recovered, Superseded
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record

APPLICATION_ID = int.from_bytes(b"Bakt")
_BUSY_SECONDS = 0.5
EVENT_BITS = 20
"""A place in the log is a record's position, then how many of its events have been read."""
_TABLES = (
    """records (position INTEGER PRIMARY KEY, site TEXT, service TEXT, epoch INTEGER, sequence INTEGER,
                body BLOB, UNIQUE (site, service, epoch, sequence))""",
    """owners (site TEXT, service TEXT, epoch INTEGER DEFAULT 0, last_event INTEGER DEFAULT 0,
               time REAL DEFAULT 0, PRIMARY KEY (site, service)) WITHOUT ROWID""",
    "facts (site TEXT, service TEXT, key TEXT, fact TEXT, PRIMARY KEY (site, service, key)) WITHOUT ROWID",
    "clock (id INTEGER PRIMARY KEY, time REAL)",
)
_OWNER = "site = ? AND service = ?"
_FORGET = "DELETE FROM facts WHERE (site, service, key) IN (SELECT * FROM ({}))"
_ADVANCE = """INSERT INTO owners {} ON CONFLICT (site, service) DO UPDATE SET epoch = excluded.epoch,
              time = excluded.time, last_event = max(last_event, excluded.last_event)"""
_ROWS_AT_ONCE = 190
"""An older SQLite takes 999 parameters."""
AT_SITES = "(? OR site IN (SELECT value FROM json_each(?)))"


def at_sites(sites: frozenset[str]) -> tuple[bool, str]:
    """The parameters of AT_SITES."""
    return not sites, json.dumps(list(sites))


class LogFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            path.touch(0o600)
            self._db = sqlite3.connect(path, _BUSY_SECONDS, isolation_level=None, check_same_thread=False)
        except (OSError, sqlite3.Error) as error:
            raise BadFile(path, None, f"the log cannot be opened: {error}") from None
        try:
            with self._reporting_damage():
                self._prepare()
        except (BadFile, sqlite3.Error) as error:
            self._db.close()
            if isinstance(error, BadFile):
                raise
            raise BadFile(path, None, f"the log cannot be opened: {error}") from None

    def close(self) -> None:
        self._db.close()

    def claim(self, service: str, sites: Collection[str]) -> dict[str, Recovered]:
        claimed = {}
        with self._reporting_damage(), self._transaction():
            for site in sites:
                owner = (site, service)
                self._db.execute("INSERT OR IGNORE INTO owners (site, service) VALUES (?, ?)", owner)
                self._db.execute(f"UPDATE owners SET epoch = epoch + 1 WHERE {_OWNER}", owner)
                query = f"SELECT epoch, last_event, time FROM owners WHERE {_OWNER}"
                epoch, last_event, time = self._db.execute(query, owner).fetchone()
                facts = dict(self._db.execute(f"SELECT key, fact FROM facts WHERE {_OWNER}", owner))
                claimed[site] = Recovered(epoch, facts, last_event, time)
        return claimed

    def write(self, records: Sequence[Record], site_time: float | None = None) -> None:
        """All or none. A write that seemed to fail may be repeated."""
        with self._transaction():
            self._add(records, "epoch = excluded.epoch")
            if site_time is not None:
                self._db.execute("REPLACE INTO clock VALUES (1, ?)", (site_time,))

    def adopt(self, records: Sequence[Record]) -> None:
        """Takes records of another log, each under the epoch that it had there."""
        with self._transaction():
            self._add(records, "1")

    def replace_up_to(self, summary: Record) -> int:
        """Puts it in the place of the last record that it stands for. Says how many others went."""
        where = f"WHERE {_OWNER} AND (epoch, sequence)"
        with self._transaction():
            body = summary.SerializeToString()
            self._db.execute(f"UPDATE records SET body = ? {where} = (?, ?)", (body, *_identity(summary)))
            return self._db.execute(f"DELETE FROM records {where} < (?, ?)", _identity(summary)).rowcount

    def site_time(self, sites: Collection[str]) -> float | None:
        """Where the clock stood, or None in a new log. It is never before a record of these sites."""
        with self._reporting_damage():
            times = [time for (time,) in self._db.execute("SELECT time FROM clock")]
            owners = self._db.execute("SELECT site, time FROM owners")
            return max(times + [time for site, time in owners if site in sites and time], default=None)

    def _add(self, records: Sequence[Record], is_own: str) -> None:
        """In a few statements however many they are, since each waits its turn for the interpreter."""
        rows = [(*_identity(record), record.SerializeToString()) for record in records]
        insert = "INSERT OR IGNORE INTO records (site, service, epoch, sequence, body) {}"
        if (added := self._with_rows(insert, rows)) < len(records):
            latest = "SELECT site, service, epoch, sequence FROM records ORDER BY position DESC LIMIT ?"
            new = set(self._db.execute(latest, (added,)))
            records = [record for record in records if _identity(record) in new]
        facts: dict[tuple[str, str, str], str | None] = {}
        owners: dict[tuple[str, str, int], tuple[int, float]] = {}
        for record in records:
            site, service, kept, events = record.site, record.service, record.kept, record.events
            for key in kept:
                facts[site, service, key] = kept[key]
            for key in record.dropped:
                facts[site, service, key] = None
            owner = (site, service, record.epoch)
            last_event = events[-1].number if events else record.pruned.last_event
            owners[owner] = last_event or owners.get(owner, (0,))[0], record.time
        self._with_rows(
            "REPLACE INTO facts {}", [(*key, fact) for key, fact in facts.items() if fact is not None]
        )
        self._with_rows(_FORGET, [key for key, fact in facts.items() if fact is None])
        reached = [(*owner, *latest) for owner, latest in owners.items()]
        if self._with_rows(f"{_ADVANCE} WHERE {is_own}", reached) < len(reached):
            raise Superseded(f"a later claim has taken over from one of {sorted(owners)}")

    def _with_rows(self, statement: str, rows: Sequence[tuple[object, ...]]) -> int:
        """Puts the rows into the statement as its VALUES, and says how many it changed."""
        changed = 0
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            some = rows[first : first + _ROWS_AT_ONCE]
            values = "VALUES " + ",".join([f"({','.join('?' * len(some[0]))})"] * len(some))
            changed += self._db.execute(statement.format(values), [*chain.from_iterable(some)]).rowcount
        return changed

    def _prepare(self) -> None:
        # Nothing is written until the file is known to be ours, and of a format that we know.
        is_new = not self._one("SELECT count(*) FROM sqlite_master")
        if not is_new and self._one("PRAGMA application_id") != APPLICATION_ID:
            raise BadFile(self.path, None, "this is not a Bakter log; choose another folder with --data")
        if (version := self._one("PRAGMA user_version")) > FORMAT_VERSION:
            cause = f"the log has format {version}, and this Bakter reads up to {FORMAT_VERSION}"
            raise BadFile(self.path, None, f"{cause}; upgrade Bakter, or choose another folder with --data")
        self._db.execute("PRAGMA journal_mode = WAL")
        self._db.execute("PRAGMA synchronous = FULL")
        # Without this, macOS leaves a commit in the drive's cache.
        self._db.execute("PRAGMA fullfsync = ON")
        with self._transaction():
            for table in _TABLES:
                self._db.execute(f"CREATE TABLE IF NOT EXISTS {table}")
            self._db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            self._db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")

    def _one(self, query: str) -> int:
        return int(self._db.execute(query).fetchone()[0])

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        try:
            self._db.execute("BEGIN IMMEDIATE")
            yield
            self._db.execute("COMMIT")
        finally:
            if self._db.in_transaction:
                self._db.execute("ROLLBACK")

    @contextmanager
    def _reporting_damage(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF in (
                sqlite3.SQLITE_CORRUPT,
                sqlite3.SQLITE_NOTADB,
            ):
                advice = "`bakter restore` a backup, or choose another folder with --data"
                raise BadFile(self.path, None, f"the log is damaged ({error}); {advice}") from None
            raise


def _identity(record: Record) -> tuple[str, str, int, int]:
    return record.site, record.service, record.epoch, record.sequence


def read_events(
    path: Path, sites: frozenset[str], after: int, limit: int, service: str = ""
) -> tuple[list[Event], int]:
    """A page of events, and the place after it. No sites, or no service, means all."""
    position, skip = divmod(after, 1 << EVENT_BITS)
    found: list[Event] = []
    query = f"""SELECT position, body FROM records
               WHERE position >= ? AND {AT_SITES} AND ? IN ('', service) ORDER BY position"""
    # A connection of its own: under WAL, a reader never holds up the writer.
    with closing(sqlite3.connect(path)) as db:
        for at, body in db.execute(query, (position, *at_sites(sites), service)):
            first = skip if at == position else 0
            events = _events_in(body)[first : first + limit - len(found)]
            found += events
            after = (at << EVENT_BITS) + first + len(events)
            if len(found) == limit:
                break
    return found, after


def _events_in(body: bytes) -> Sequence[Event]:
    """A damaged record shows as a gap in the events' numbers."""
    try:
        return Record.FromString(body).events
    except (DecodeError, TypeError):
        return ()


def read_facts(path: Path, site: str, service: str) -> dict[str, str]:
    with closing(sqlite3.connect(path)) as db:
        return dict(db.execute(f"SELECT key, fact FROM facts WHERE {_OWNER}", (site, service)))


def sites_with_facts(path: Path, service: str) -> set[str]:
    with closing(sqlite3.connect(path)) as db:
        return {
            site for (site,) in db.execute("SELECT DISTINCT site FROM facts WHERE service = ?", (service,))
        }
