"""The accounts' SQLite file: their changes, in order. Every call blocks.

`read_changes` may be called while a system runs. With `write_changes` it makes a copy.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from google.protobuf.message import DecodeError

from bakter.accounts.register import FORMAT_VERSION
from bakter.errors import BadFile, refuse_later_format
from bakter.v1.accounts_pb2 import AccountChange

_APPLICATION_ID = int.from_bytes(b"BakA")
_BUSY_SECONDS = 3.0


def read_changes(path: Path) -> list[AccountChange]:
    """A file that does not exist yet has none."""
    if not path.exists():
        return []
    with _transaction(path, writing=False) as db:
        rows = [] if _is_new(path, db) else db.execute("SELECT body FROM changes ORDER BY position")
        changes = [AccountChange.FromString(body) for (body,) in rows]
    _check_format(path, max((change.format_version for change in changes), default=0))
    return changes


def write_changes(path: Path, changes: Iterable[AccountChange]) -> None:
    """Into a file that is missing or has none. All are written, or none."""
    with _transaction(path, writing=True) as db:
        if db.execute("SELECT 1 FROM changes").fetchone():
            raise BadFile(path, None, "already holds accounts")
        _insert(db, changes)


def append_changes(path: Path, changes: Iterable[AccountChange]) -> None:
    with _transaction(path, writing=True) as db:
        _insert(db, changes)


def _insert(db: sqlite3.Connection, changes: Iterable[AccountChange]) -> None:
    db.executemany("INSERT INTO changes VALUES (NULL, ?)", ((each.SerializeToString(),) for each in changes))


@contextmanager
def _transaction(path: Path, writing: bool) -> Iterator[sqlite3.Connection]:
    try:
        if writing:
            path.touch(0o600)
        # Closing without a commit rolls back.
        with closing(sqlite3.connect(path, _BUSY_SECONDS, isolation_level=None)) as db:
            db.execute("PRAGMA synchronous = EXTRA")
            db.execute("PRAGMA fullfsync = ON")
            db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            if writing and _is_new(path, db):
                db.execute("CREATE TABLE changes (position INTEGER PRIMARY KEY, body BLOB NOT NULL)")
                db.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            yield db
            db.execute("COMMIT")
    except (OSError, sqlite3.Error, DecodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise BadFile(
            path, None, f"the accounts cannot be {'written' if writing else 'read'}: {cause}"
        ) from None


def _is_new(path: Path, db: sqlite3.Connection) -> bool:
    if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
        return True
    if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise BadFile(path, None, "this is not a file of Bakter's accounts")
    _check_format(path, db.execute("PRAGMA user_version").fetchone()[0])
    return False


def _check_format(path: Path, version: int) -> None:
    refuse_later_format("the list of accounts", version, FORMAT_VERSION, path)
