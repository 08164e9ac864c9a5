"""A real `bakter up` in a process of its own, for tests.

with Running(tmp_path / "data", "hatar-ut", "--no-traffic") as up:
    up.bakter("do", "route set L ady-endre")
"""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Self, TypeVar
from urllib.parse import parse_qs, urlsplit

T = TypeVar("T")
PATIENCE = 120


def wait_for(condition: Callable[[], T], what: str = "the condition", patience: float = PATIENCE) -> T:
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


def environment(**extra: str) -> dict[str, str]:
    """The developer's own BAKTER_* settings must not steer a test to their system."""
    return {key: value for key, value in os.environ.items() if not key.startswith("BAKTER_")} | extra


def bakter(*words: str, **variables: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "bakter_cli", *words]
    env = environment(**variables)
    return subprocess.run(command, capture_output=True, text=True, env=env, timeout=PATIENCE, check=False)


class Running:
    """`link` logs a browser in, `url` is the HTTP address, and `token` is the operator's secret."""

    def __init__(self, data: Path, *arguments: str, port: int = 0, **variables: str) -> None:
        self.variables = variables
        self.data, self.arguments, self.port = data, arguments, port
        self.link = self.url = self.token = self.grpc = ""
        self.stdout = data.with_name(f"{data.name}.stdout")
        self.stderr = data.with_name(f"{data.name}.stderr")
        self.process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.kill()

    def start(self) -> Self:
        """A later start takes the port of the first, so an open console finds the system again."""
        command = [sys.executable, "-m", "bakter_cli", "up", "--data", str(self.data)]
        command += ["--port", str(self.port), "--grpc-port", "0", *self.arguments]
        with self.stdout.open("w") as stdout, self.stderr.open("a") as stderr:
            self.process = subprocess.Popen(
                command, stdout=stdout, stderr=stderr, env=environment(**self.variables)
            )
        try:
            line = wait_for(self._ready_line, "the ready line")
        except BaseException:
            self.kill()
            raise
        self.link = next(word for word in line.split() if word.startswith("http"))
        parts = urlsplit(self.link)
        self.url, self.port = f"{parts.scheme}://{parts.netloc}", parts.port or 0
        self.token = parse_qs(parts.query)["token"][0]
        self.grpc = json.loads((self.data / "running.json").read_text())["grpc"]
        return self

    def kill(self) -> None:
        """As `kill -9` does."""
        self.stop(signal.SIGKILL)

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int | None:
        """Gives the exit status."""
        if self.process is None:
            return None
        self.process.send_signal(how)
        return self.process.wait(PATIENCE)

    def bakter(self, command: str, *words: str) -> subprocess.CompletedProcess[str]:
        return bakter(command, "--data", str(self.data), *words)

    def logs(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.stderr.read_text().splitlines()]

    def _ready_line(self) -> str | None:
        assert self.process and self.process.poll() is None, f"bakter up ended:\n{self.stderr.read_text()}"
        lines = self.stdout.read_text().splitlines(keepends=True)
        return next((line for line in lines if line.startswith("ready") and line.endswith("\n")), None)
