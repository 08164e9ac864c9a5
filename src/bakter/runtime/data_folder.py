"""The folder that holds one system's log and credentials, and says where that system listens."""

import fcntl
import json
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bakter.errors import BadFile, UserError

_SHORTEST_SECRET = 16


def write_private(path: Path, text: str) -> None:
    """Only the user can read the file, and a crash leaves either the old one or the new."""
    draft = path.with_name(f"{path.name}.new")
    draft.unlink(missing_ok=True)
    with os.fdopen(
        os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w", encoding="utf-8"
    ) as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    sync_folder(path.parent)


def sync_folder(path: Path) -> None:
    folder = os.open(path, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


class DataFolder:
    def __init__(self, given: str | Path | None = None) -> None:
        self.path = Path(given or os.environ.get("BAKTER_DATA") or ".bakter")
        self.log = self.path / "log.sqlite"
        self.book_index = self.path / "books.sqlite"
        self.event_index = self.path / "events.sqlite"
        self.history_index = self.path / "history.sqlite"
        self.accounts = self.path / "accounts.sqlite"
        self.training = self.path / "training"
        self.certificate = self.path / "tls-certificate.pem"
        self.key = self.path / "tls-key.pem"
        self.restoring = self.path / "restoring"
        self.cluster = self.path / "cluster.json"
        """Only in a folder of `make cluster`."""
        self.secret_file = self.path / "secret"
        self._lock = self.path / "lock"
        self._running = self.path / "running.json"

    def in_use(self) -> bool:
        """The lock dies with its process, so what `kill -9` leaves behind misleads nobody."""
        try:
            with self._lock.open() as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except (FileNotFoundError, NotADirectoryError):
            pass
        except OSError as error:
            raise self._unusable(error) from None
        return False

    def refuse_if_in_use(self) -> None:
        if self.in_use():
            running = self.running()
            where = f" (process {running['pid']}, at {running['url']})" if running else ""
            raise UserError(
                f"Bakter is already running on {self.path}{where}; stop it, or use another --data"
            )

    def refuse_if_half_restored(self) -> None:
        if self.restoring.exists():
            raise UserError(
                f"a restore into {self.path} has not finished; delete the folder, and restore again"
            )

    @contextmanager
    def held(self, by_cluster: bool = False) -> Iterator[None]:
        """Makes the folder if need be, and keeps any other system out of it."""
        try:
            if self.cluster.exists() and not by_cluster:
                raise UserError(
                    f"{self.path} holds a cluster; start it with `make cluster DATA={self.path}`,"
                    " or use another --data"
                )
            self.path.mkdir(0o700, parents=True, exist_ok=True)
            if not any(self.path.iterdir()) and self.path.stat().st_uid == os.getuid():
                self.path.chmod(0o700)
            lock = os.open(self._lock, os.O_RDWR | os.O_CREAT, 0o600)
        except OSError as error:
            raise self._unusable(error) from None
        with os.fdopen(lock):
            while not _try_lock(lock):
                # A client that only looks holds the lock for an instant.
                self.refuse_if_in_use()
                time.sleep(0.01)
            self.refuse_if_half_restored()
            self._running.unlink(missing_ok=True)
            try:
                yield
            finally:
                self._running.unlink(missing_ok=True)

    def announce(self, url: str, grpc: str) -> None:
        """It needs no format version: it is read only while this process holds the folder."""
        write_private(self._running, json.dumps({"url": url, "grpc": grpc, "pid": os.getpid()}) + "\n")

    def running(self) -> dict[str, str] | None:
        """What the system that now holds the folder has announced."""
        try:
            return dict(json.loads(self._running.read_text())) if self.in_use() else None
        except (OSError, ValueError):
            return None

    def secret(self, make: bool = False) -> str:
        try:
            if make and not self.secret_file.exists():
                write_private(self.secret_file, secrets.token_hex(24) + "\n")
            elif make and self.secret_file.stat().st_mode & 0o077:
                # A copy or a restore from a backup may have opened it to others.
                self.secret_file.chmod(0o600)
            secret = self.secret_file.read_text(errors="replace").strip()
        except OSError as error:
            raise BadFile(self.secret_file, None, f"the secret cannot be used: {error.strerror}") from None
        if len(secret) < _SHORTEST_SECRET or not (secret.isascii() and secret.isprintable()):
            raise BadFile(
                self.secret_file, None, "the secret is damaged; delete it, and `bakter up` makes another"
            )
        return secret

    def adopt_secret(self, file: Path) -> None:
        try:
            secret = file.read_text(errors="replace")
            if not self.secret_file.exists() or self.secret_file.read_text(errors="replace") != secret:
                write_private(self.secret_file, secret)
        except OSError as error:
            raise BadFile(file, None, f"cannot be used ({error.strerror}); `bakter init` makes it") from None

    def _unusable(self, error: OSError) -> BadFile:
        return BadFile(self.path, None, f"cannot be used as the data folder: {error.strerror}")


def _try_lock(lock: int) -> bool:
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
