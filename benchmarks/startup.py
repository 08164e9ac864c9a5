"""How long `bakter up` and `bakter --help` take to answer, beside a bare start of Python."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BAKTER = [sys.executable, "-m", "bakter_cli"]


def to_exit(command: list[str], env: dict[str, str]) -> float:
    began = time.perf_counter()
    subprocess.run(command, env=env, stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began


def up(env: dict[str, str]) -> tuple[float, float, float]:
    """Seconds to the ready line, seconds for one `show`, and peak resident megabytes."""
    with tempfile.TemporaryDirectory() as data:
        command = [*BAKTER, "up", "--data", data, "--port", "0", "--grpc-port", "0"]
        began = time.perf_counter()
        with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            assert process.stdout and process.stderr
            if not any(line.startswith(b"ready") for line in process.stdout):
                sys.exit(f"bakter up ended:\n{process.stderr.read().decode()}")
            ready = time.perf_counter() - began
            try:
                show = to_exit([*BAKTER, "show", "--data", data], env)
            finally:
                process.terminate()
            peak = os.wait4(process.pid, 0)[2].ru_maxrss
    return ready, show, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as caches:
        # Caches of its own: the first run is then truly cold, and the rest truly warm.
        env = {key: value for key, value in os.environ.items() if not key.startswith("BAKTER_")}
        env |= {"XDG_CACHE_HOME": caches, "PYTHONPYCACHEPREFIX": str(Path(caches, "bytecode"))}
        env.pop("PYTHONDONTWRITEBYTECODE", None)
        cold = up(env)[0]
        # Interleaved, so that a busy machine slows the baseline too.
        rows = [
            (to_exit([sys.executable, "-c", "pass"], env), to_exit([*BAKTER, "--help"], env), *up(env))
            for _ in range(runs)
        ]
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    print(f"{'':28} median  (least to most of {runs})")
    names = ("python -c pass, s", "bakter --help, s", "bakter up to ready, s", "bakter show, s", "peak, MB")
    for name, values in zip(names, zip(*rows, strict=True), strict=True):
        print(f"{name:28} {statistics.median(values):6.2f}  ({min(values):.2f} to {max(values):.2f})")
    print(f"{'bakter up, cold, once, s':28} {cold:6.2f}")


if __name__ == "__main__":
    main()
