"""Restart time and peak memory after ten days of a site, beside those after one."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import Options
from bakter.runtime.feed import CURSOR_FACT
from bakter.runtime.log_file import LogFile
from bakter.site.calendar import parse_start
from bakter.site.loading import load_site
from bakter.v1.log_pb2 import Record
from bakter_cli.client import Client
from bakter_cli.status import NoAnswer
from bakter_cli.wiring import SERVICES
from rows import Row
from rows.processes import Up, bakter_up, peak_megabytes

_SITE, _DAYS = "szajol-mezotur", (1, 10)
_RESTARTS, _RUNS_ON_SECONDS = 3, 2
# The kernel's own count for a child would include what this process held when it started it.
_RUN_AND_SHOW_PEAK = """
import os, sys
from bakter_cli.main import main
from rows.processes import peak_megabytes
status = main(sys.argv[1:])
print(peak_megabytes(os.getpid()))
sys.exit(status)
"""


class _Recorded(VirtualSystem):
    """A virtual run, which writes in seconds the log that `bakter up` would write in days."""

    records: list[Record]

    def append(self, record: Record) -> None:
        super().append(record)
        self.records.append(record)


def write_histories(folders: dict[int, Path]) -> None:
    site = load_site(_SITE)
    system = _Recorded(site, SERVICES, Options(traffic=True), parse_start("10:00", site.zone))
    system.records = []
    system.start_all()
    for hour in range(max(folders) * 24):
        system.wait(3600)
        records, system.records = system.records, []
        for record in records:
            # It is a place in the virtual log.
            record.kept.pop(CURSOR_FACT, None)
        for folder in (folder for days, folder in folders.items() if hour < days * 24):
            with closing(LogFile(folder / "log.sqlite")) as log:
                log.adopt(records)


def wait_for_indexes(up: Up, folder: Path) -> None:
    """A system that had really run for so long would have them."""

    def is_behind() -> bool:
        with build_opener(ProxyHandler({})).open(f"{up.url}/metrics") as page:
            lags = [
                line for line in page.read().decode().splitlines() if line.startswith("bakter_consumer_lag")
            ]
        return not all(line.endswith(" 0.0") for line in lags)

    def is_indexing() -> bool:
        with suppress(NoAnswer):
            Client(folder).call("ListPeriods", site=_SITE)
            return False
        return True

    time.sleep(1)
    while is_behind() or is_indexing():
        time.sleep(0.5)


def restart(folder: Path) -> tuple[float, float]:
    with bakter_up(folder, _SITE) as up:
        time.sleep(_RUNS_ON_SECONDS)
        return up.seconds_to_ready, peak_megabytes(up.pid)


def peak_of_run(days: int) -> float:
    command = [sys.executable, "-c", _RUN_AND_SHOW_PEAK, "run", _SITE, "--hours", str(24 * days)]
    said = subprocess.check_output(command, cwd=Path(__file__).parents[1], text=True)
    return float(said.split()[-1])


def row(what: str, unit: str, digits: int, short: float, long: float) -> Row:
    return Row(
        f"10 times the history: {what}",
        f"{long:.{digits}f} {unit}, {long / short:.2f} times",
        f"After one day: {short:.{digits}f} {unit}",
        "Within 1.5 times",
        long <= 1.5 * short,
    )


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as ten:
        folders = dict(zip(_DAYS, (Path(one), Path(ten)), strict=True))
        write_histories(folders)
        for folder in folders.values():
            with bakter_up(folder, _SITE) as up:
                wait_for_indexes(up, folder)
        turns = [[restart(folder) for folder in folders.values()] for _ in range(_RESTARTS)]
        size = (Path(ten) / "log.sqlite").stat().st_size / 1e6
    seconds, peaks = (
        [statistics.median(turn[log][which] for turn in turns) for log in (0, 1)] for which in (0, 1)
    )
    yield row(f"restart on a log of {size:.0f} MB", "s", 1, *seconds)
    yield row("peak memory of `up`", "MB", 0, *peaks)
    yield row("peak memory of `run`", "MB", 0, *map(peak_of_run, _DAYS))
