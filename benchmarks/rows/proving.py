"""Compiling and proving a generated line, and one with ten times its routes."""

import json
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from generated_line import write_railway
from proof import cold

from rows import Row

STATIONS, TURNS = (1, 12), 3
SMALLEST = "mester-utca"
"""Proving it costs little more than starting the command."""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s and {self.megabytes:.0f} MB"

    def less(self, other: "Cost") -> "Cost":
        return Cost(self.seconds - other.seconds, self.megabytes - other.megabytes)


def costs(*sites: str) -> Iterator[Cost]:
    turns = [[cold("prove", site, "--json") for site in sites] for _ in range(TURNS)]
    for runs in zip(*turns, strict=True):
        yield Cost(statistics.median(run.processor for run in runs), max(run.megabytes for run in runs))


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        lines = [Path(folder, f"{stations}.yaml") for stations in STATIONS]
        for path, stations in zip(lines, STATIONS, strict=True):
            write_railway(path, stations)
        few, many = (len(json.loads(cold("routes", str(p), "--all", "--json").out)["routes"]) for p in lines)
        floor, small, large = costs(SMALLEST, *map(str, lines))
    for what, base, cost in (
        (f"Compiling and proving {many:,} routes", small, large),
        (f"The same, less the {floor} of the smallest site", small.less(floor), large.less(floor)),
    ):
        times, memory = cost.seconds / base.seconds, cost.megabytes / base.megabytes
        yield Row(
            what,
            f"{cost}, {times:.1f} and {memory:.1f} times",
            f"{few} routes: {base}",
            "At most 15 times",
            max(times, memory) <= 15,
        )
