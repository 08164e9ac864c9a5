"""Starts what the rows measure, each in a process of its own, and reads what it has used."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

BAKTER = (sys.executable, "-m", "bakter_cli")


@dataclass(frozen=True)
class Up:
    pid: int
    url: str
    grpc: str
    secret: str
    seconds_to_ready: float


@contextmanager
def first_line_of(*command: str) -> Iterator[tuple[int, str]]:
    """The process's id and what it printed first. It is stopped afterwards."""
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, text=True) as process,
    ):
        try:
            assert process.stdout
            if not (line := process.stdout.readline()):
                errors.seek(0)
                raise RuntimeError(f"{' '.join(command[1:4])} ended: {errors.read()[-1000:]}")
            yield process.pid, line.strip()
        finally:
            process.terminate()


@contextmanager
def echo_server() -> Iterator[str]:
    with first_line_of(sys.executable, str(Path(__file__).with_name("echo.py"))) as (_, port):
        yield f"127.0.0.1:{port}"


@contextmanager
def bakter_up(data: Path | str, *arguments: str) -> Iterator[Up]:
    began = time.perf_counter()
    command = (*BAKTER, "up", "--json", "--data", str(data), "--port", "0", "--grpc-port", "0", *arguments)
    with first_line_of(*command) as (pid, line):
        said = json.loads(line)
        if "error" in said:
            raise RuntimeError(said["error"])
        secret = said["ready"].partition("token=")[2]
        yield Up(pid, said["url"], said["grpc"], secret, time.perf_counter() - began)


def peak_megabytes(pid: int) -> float:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) * 1024 / 1e6


def processor_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
