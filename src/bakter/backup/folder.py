"""Backing up and restoring the data folder of `bakter up`."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from google.protobuf.message import DecodeError

from bakter.accounts.file import read_changes, write_changes
from bakter.backup.contents import Contents, Source
from bakter.backup.file import BackupFile
from bakter.backup.fresh_start import FreshStart
from bakter.errors import BadFile, UserError, refuse_later_format
from bakter.runtime.data_folder import DataFolder, sync_folder, write_private
from bakter.runtime.log import FORMAT_VERSION
from bakter.runtime.log_file import APPLICATION_ID, LogFile
from bakter.v1.backup_pb2 import BackupHead
from bakter.v1.log_pb2 import Record

_NOT_DATA = {"lock", "lost+found"}


@contextmanager
def reading(folder: DataFolder) -> Iterator[Source]:
    """One transaction sees every service at one moment. Under WAL, it holds up no writer."""
    folder.refuse_if_half_restored()
    if not folder.log.is_file():
        advice = "for a cluster, leave out --data and set BAKTER_KAFKA"
        raise UserError(f"{folder.path} holds no log of `bakter up`; {advice}")
    try:
        with closing(_read_only(folder.log)) as db:
            db.execute("BEGIN")
            _check_format(folder.log, db)
            (site_time,) = db.execute("SELECT coalesce(max(time), 0) FROM clock").fetchone()
            secret = folder.secret() if folder.secret_file.exists() else ""
            bodies = db.execute("SELECT body FROM records ORDER BY position")
            head = BackupHead(made=time.time(), site_time=site_time, secret=secret)
            head.accounts.extend(read_changes(folder.accounts))
            yield Source(head, (Record.FromString(body) for (body,) in bodies))
    except (sqlite3.Error, DecodeError) as error:
        raise BadFile(folder.log, None, f"the log cannot be read: {error}") from None


def refuse_unless_empty(folder: DataFolder) -> None:
    folder.refuse_if_in_use()
    folder.refuse_if_half_restored()
    if found := _files(folder):
        raise UserError(f"{folder.path} is not empty (it has {found[0].name}); restore into a new folder")


def restore(backup: BackupFile, contents: Contents, start: FreshStart, folder: DataFolder) -> None:
    """A failure leaves the folder empty. After a crash it has its mark, and no system starts on it."""
    refuse_unless_empty(folder)
    with folder.held():
        if _files(folder):
            raise UserError(f"{folder.path} is no longer empty; restore into a new folder")
        try:
            write_private(folder.restoring, "")
            _fill(backup, contents, start, folder)
        except BaseException as error:
            for file in sorted(_files(folder), key=folder.restoring.__eq__):
                file.unlink()
            if isinstance(error, sqlite3.Error | OSError):
                raise BadFile(
                    folder.path, None, f"cannot be written ({error}); nothing is restored"
                ) from None
            raise
        folder.restoring.unlink()
        sync_folder(folder.path)


def _fill(backup: BackupFile, contents: Contents, start: FreshStart, folder: DataFolder) -> None:
    with closing(LogFile(folder.log)) as log:
        for block in backup.blocks():
            log.adopt(block.records)
        log.adopt(start.records)
        log.write([], contents.head.site_time or None)
    write_changes(folder.accounts, contents.head.accounts)
    if contents.head.secret:
        write_private(folder.secret_file, contents.head.secret + "\n")
    sync_folder(folder.path)


def _files(folder: DataFolder) -> list[Path]:
    found = folder.path.iterdir() if folder.path.exists() else ()
    return sorted(file for file in found if file.name not in _NOT_DATA)


def _read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True, isolation_level=None)


def _check_format(path: Path, db: sqlite3.Connection) -> None:
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise BadFile(path, None, "this is not a Bakter log")
    refuse_later_format("the log", db.execute("PRAGMA user_version").fetchone()[0], FORMAT_VERSION, path)
