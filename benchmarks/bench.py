"""Measures Bakter's speed and memory, each row beside its baseline, and prints the table."""

import argparse
import importlib
import multiprocessing
import os
import platform
import sys
import traceback
from concurrent.futures import ProcessPoolExecutor

from rows import Row

# A name on the command line, and its module in `rows/`, in the table's order.
MEASUREMENTS: dict[str, str] = {
    "decision": "decision",
    "command": "command",
    "kafka": "on_kafka",
    "reports": "reports",
    "day": "simulated_day",
    "proof": "proving",
    "stations": "stations",
    "history": "history",
    "spread": "spread",
}


def rows_of(module: str) -> list[Row]:
    return list(importlib.import_module(f"rows.{module}").measure())


def measured_apart(module: str) -> list[Row]:
    """In a new process, so that no row inherits another's memory, threads or warm caches."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(rows_of, module).result()


def print_line(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="ROW", help=f"{', '.join(MEASUREMENTS)} (default: all)")
    names = parser.parse_args().names or list(MEASUREMENTS)
    if unknown := [name for name in names if name not in MEASUREMENTS]:
        parser.error(f"there is no row '{unknown[0]}'; choose from {', '.join(MEASUREMENTS)}")
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}\n")
    print_line("What", "Measured", "Baseline", "Target", "Met")
    print("|---|---|---|---|---|")
    broke_off = False
    for name in names:
        try:
            for *cells, met in measured_apart(MEASUREMENTS[name]):
                print_line(*cells, "yes" if met else "**no**")
        except Exception as error:
            traceback.print_exc()
            print_line(name, f"not measured: {error}", "", "", "**no**")
            broke_off = True
    return int(broke_off)


if __name__ == "__main__":
    sys.exit(main())
