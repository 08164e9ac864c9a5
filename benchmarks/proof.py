"""How long `bakter prove` takes with nothing cached, beside `bakter check`, which only loads the site."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from generated_line import write_railway

from bakter.site.loading import bundled_sites

BAKTER = [sys.executable, "-m", "bakter_cli"]


class Run(NamedTuple):
    processor: float
    wall: float
    megabytes: float
    out: str


def cold(*words: str) -> Run:
    """Runs `bakter` in a process of its own, with an empty cache."""
    with tempfile.TemporaryDirectory() as cache:
        env = os.environ | {"XDG_CACHE_HOME": cache}
        began = time.perf_counter()
        with subprocess.Popen(
            [*BAKTER, *words], env=env, stdout=subprocess.PIPE, encoding="utf-8"
        ) as process:
            assert process.stdout
            out = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - began
    if status:
        sys.exit(f"bakter {' '.join(words)} failed:\n{out}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Run(usage.ru_utime + usage.ru_stime, wall, megabytes, out)


def seconds(runs: list[Run]) -> str:
    processor, wall = [run.processor for run in runs], [run.wall for run in runs]
    spread = f"({min(processor):.1f} to {max(processor):.1f})"
    return f"{statistics.median(processor):6.1f} {spread:15}{statistics.median(wall):5.1f}"


def measure(name: str, site: str, runs: int) -> None:
    routes = len(json.loads(cold("routes", site, "--all", "--json").out)["routes"])
    # Interleaved, so that a busy machine slows the baseline too.
    checks, proofs = zip(
        *((cold("check", site), cold("prove", site, "--json")) for _ in range(runs)), strict=True
    )
    sizes = f"{routes:7}{json.loads(proofs[0].out)['rules']:8}"
    peak = max(run.megabytes for run in proofs)
    print(f"{name:16}{sizes} {seconds([*checks])} {seconds([*proofs])}{peak:9.0f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--stations", type=int, nargs="+", default=[12], help="12 give over 1,000 routes")
    args = parser.parse_args()
    print(f"Python {sys.version.split()[0]}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    print(f"Seconds, as medians of {args.runs}, with the least and most processor time")
    print(f"{'':16} routes   rules {'check: processor':22} wall {'prove: processor':22} wall  peak MB")
    for site in bundled_sites():
        measure(site, site, args.runs)
    with tempfile.TemporaryDirectory() as folder:
        for stations in args.stations:
            path = Path(folder, "site.yaml")
            write_railway(path, stations)
            measure(f"{stations} stations", str(path), args.runs)


if __name__ == "__main__":
    main()
