"""Child processes that write to a log file and never outlive this process."""

import os
import random
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path

from bakter.errors import UserError
from bakter.runtime.addresses import LOOPBACK, Address

PATIENCE = 180.0
GRACE = 30.0
_given_out: set[int] = set()


class Missing(UserError):
    """A program or a download that this machine lacks."""


class NotStarted(Exception):
    pass


def program(name: str, package: str) -> str:
    if found := shutil.which(name):
        return found
    raise Missing(f"{name} is not installed, or not on PATH; on Debian: apt install {package}")


def free_port(wanted: int = 0) -> int:
    """Below the ports of outgoing connections, one of which could take it while its server is down."""
    port = wanted
    while not (port and Address(LOOPBACK, port).is_free()):
        port = random.SystemRandom().choice([p for p in range(20000, 32000) if p not in _given_out])
    _given_out.add(port)
    return port


@cache
def _undertaker() -> subprocess.Popen[bytes]:
    """Leads the children's process group, and kills it when our end of the pipe closes, however we end.

    A group of their own also spares the children Ctrl-C, so they can be ended in order.
    """
    script = "trap '' HUP INT TERM; read -r _; kill -s KILL 0"
    quiet = subprocess.DEVNULL
    return subprocess.Popen(
        ["/bin/sh", "-c", script], stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, process_group=0
    )


class Process:
    def __init__(self, name: str, log: Path) -> None:
        self.name, self.log = name, log
        self._child: subprocess.Popen[bytes] | None = None
        self._log_start = 0

    @property
    def pid(self) -> int:
        """Of the latest start."""
        if not self._child:
            raise NotStarted(f"{self.name} has not been started")
        return self._child.pid

    @property
    def status(self) -> int | None:
        """The exit status, once it has ended."""
        return self._child.poll() if self._child else None

    @property
    def running(self) -> bool:
        return self._child is not None and self.status is None

    def output(self) -> str:
        """Since the latest start."""
        with self.log.open("rb") as log:
            log.seek(self._log_start)
            return log.read().decode(errors="replace")

    def signal(self, number: int) -> None:
        if self._child:
            self._child.send_signal(number)

    def ask_to_stop(self) -> None:
        self.signal(signal.SIGTERM)
        # A frozen process would never see it.
        self.signal(signal.SIGCONT)

    def wait(self, seconds: float = GRACE) -> int | None:
        """Kills it if it has not ended by then. Gives the exit status."""
        try:
            return self._child.wait(seconds) if self._child else None
        except subprocess.TimeoutExpired:
            return self.kill()

    def stop(self) -> int | None:
        self.ask_to_stop()
        return self.wait()

    def kill(self) -> int | None:
        self.signal(signal.SIGKILL)
        return self._child.wait() if self._child else None

    def wait_until(self, condition: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            if not self.running and not condition():
                raise self.failure(f"ended with status {self.status} before it was {what}")
            if time.monotonic() > deadline:
                raise self.failure(f"is not {what} after {PATIENCE:g} s")
            time.sleep(0.1)

    def failure(self, cause: str) -> NotStarted:
        lines = [line[:300] for line in self.output().splitlines() if not line.startswith("\t")]
        return NotStarted("\n  ".join([f"{self.name} {cause}; {self.log} ends:", *lines[-8:]]))

    def spawn(self, command: Sequence[str], environment: Mapping[str, str] = os.environ) -> None:
        if self.running:
            raise RuntimeError(f"{self.name} is already running")
        self.log.parent.mkdir(parents=True, exist_ok=True)
        with self.log.open("ab") as log:
            self._log_start = log.tell()
            self._child = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=environment,
                process_group=_undertaker().pid,
            )
