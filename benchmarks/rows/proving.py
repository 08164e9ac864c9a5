"""Compiling and proving a generated line, and one with ten times its routes."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from generated_line import write_railway
from proof import Run, cold

from rows import Row

STATIONS = (1, 12)


def proved(stations: int) -> tuple[int, Run]:
    with tempfile.TemporaryDirectory() as folder:
        write_railway(path := Path(folder, "site.yaml"), stations)
        routes = len(json.loads(cold("routes", str(path), "--all", "--json").out)["routes"])
        return routes, cold("prove", str(path), "--json")


def measure() -> Iterator[Row]:
    (few, small), (many, large) = map(proved, STATIONS)
    times, memory = large.processor / small.processor, large.megabytes / small.megabytes
    yield Row(
        f"Compiling and proving {many:,} routes",
        f"{large.processor:.1f} s and {large.megabytes:.0f} MB, {times:.1f} and {memory:.1f} times",
        f"{few} routes: {small.processor:.1f} s and {small.megabytes:.0f} MB",
        "At most 15 times",
        max(times, memory) <= 15,
    )
