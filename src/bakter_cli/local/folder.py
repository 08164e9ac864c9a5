"""The folder of a local cluster. It is also the gateway's data folder, so it works as `--data`.

`cluster.json` outlives a run, and its version is the folder's. `env`, `targets.json` and `pids/` are
written at each start, and Bakter reads nothing of an earlier run's.
"""

import fcntl
import json
import operator
import shlex
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from bakter.cluster.identity import Secrets
from bakter.errors import BadFile, UserError, refuse_later_format
from bakter.runtime.addresses import LOOPBACK
from bakter.runtime.data_folder import DataFolder, write_private
from bakter.site.calendar import parse_start

FORMAT_VERSION = 1
_ZONE = ZoneInfo("Europe/Budapest")


class AlreadyRunning(UserError):
    pass


class ClusterFolder:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self.data = DataFolder(self.path)
        self.secrets = Secrets(self.path / "secrets")
        self.kafka, self.redis = self.path / "kafka", self.path / "redis"
        self.env = self.path / "env"
        self.targets = self.path / "targets.json"

    def log(self, name: str) -> Path:
        return self.path / "logs" / f"{name}.log"

    def pid_file(self, name: str) -> Path:
        return self.path / "pids" / f"{name}.pid"

    @contextmanager
    def held(self) -> Iterator[None]:
        """The gateway's lock would not do: it is free whenever the gateway is down."""
        if self.path.exists() and not self.path.is_dir():
            raise BadFile(self.path, None, "is not a folder")
        self.data.refuse_if_in_use()
        if self.data.log.exists():
            raise UserError(f"{self.path} holds the data of `bakter up`; choose another folder")
        self.data.refuse_if_half_restored()
        # A later format is refused before anything is changed.
        self.clock_offset()
        self.path.mkdir(0o700, parents=True, exist_ok=True)
        with (self.path / "cluster.lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise AlreadyRunning(f"a cluster is already running on {self.path}; stop it first") from None
            self.forget_pids()
            yield

    def link_secret(self) -> None:
        """A link, so that it follows `bakter init --renew-secret`."""
        link = self.path / self.secrets.login.name
        link.unlink(missing_ok=True)
        link.symlink_to(self.secrets.login.relative_to(self.path))

    def clock_offset(self) -> int:
        """Seconds by which site time is ahead, or 0 if none has been chosen."""
        file = self.data.cluster
        try:
            kept = json.loads(file.read_bytes())
            refuse_later_format("the cluster's folder", kept["format_version"], FORMAT_VERSION, file)
            return operator.index(kept["clock_offset"])
        except FileNotFoundError:
            return 0
        except (ValueError, KeyError, TypeError):
            cause = "is damaged: it needs a format_version and a clock_offset, which is also in `env`"
            raise BadFile(file, None, cause) from None

    def choose_clock_offset(self, simulated: bool) -> int:
        """Only once, as site time must never run backwards over a history."""
        if not self.data.cluster.exists():
            offset = parse_start("10:00", _ZONE, datetime.now(_ZONE).date()) - time.time()
            self.keep_clock_offset(round(offset) if simulated else 0)
        return self.clock_offset()

    def keep_clock_offset(self, seconds: int) -> None:
        kept = {"format_version": FORMAT_VERSION, "clock_offset": seconds}
        write_private(self.data.cluster, json.dumps(kept) + "\n")

    def note_pid(self, name: str, pid: int) -> None:
        self.pid_file(name).parent.mkdir(exist_ok=True)
        write_private(self.pid_file(name), f"{pid}\n")

    def forget_pids(self) -> None:
        """A stale id may come to name some other process."""
        for file in self.path.glob("pids/*.pid"):
            file.unlink()

    def write_env(self, variables: Mapping[str, str]) -> None:
        lines = (f"export {name}={shlex.quote(value)}\n" for name, value in sorted(variables.items()))
        write_private(self.env, "".join(lines))

    def read_env(self) -> dict[str, str]:
        try:
            words = shlex.split(self.env.read_text("utf-8"))
        except ValueError as error:
            raise BadFile(self.env, None, f"cannot be read: {error}") from None
        return dict(word.split("=", 1) for word in words if "=" in word)

    def write_targets(self, ports: Mapping[str, int]) -> None:
        """In the form of Prometheus's `file_sd_configs`."""
        targets = [
            {"targets": [f"{LOOPBACK}:{port}"], "labels": {"instance": name}} for name, port in ports.items()
        ]
        write_private(self.targets, json.dumps(targets, indent=2) + "\n")
