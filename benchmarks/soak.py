"""Runs each site under its timetable with random acts and faults, and counts hazards and broken promises.

A step is one random act or fault. The trains, the route setter's acts and the messages between the
services come on top, and are not counted.
"""

import argparse
import gc
import itertools
import math
import multiprocessing
import signal
import sys
import time
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from bakter.drill.day import Day
from bakter.runtime.core import LOGBOOK, PASSENGER_INFO, PROCEDURES, Service
from bakter.site.calendar import parse_start
from bakter.site.loading import bundled_sites, load_site
from bakter.site.model import Site
from bakter.site.timetable import load_timetable
from bakter_cli.wiring import SERVICES

# Seconds between steps, and hours. Dense faults meet each other, and sparse ones meet more trains.
_KINDS_OF_RUN = ((1, 1), (1, 1), (2, 2), (1, 1), (1, 1), (2, 2), (4, 2), (1, 1), (1, 1), (15, 3))
_STARTS = ("06:00", "10:00", "14:30", "17:00", "20:00", "04:00", "08:15")
_ALL_SERVICES_EVERY = 11
_PATIENCE = 600.0
"""Seconds of processor time for one run, so that a busy machine fails none."""
_RUNS_BETWEEN_REPORTS = 30
_SUMMARY = (
    "{steps} steps in {runs} runs, {faults} of them faults; {completed} of {trains} trains completed; "
    "{hazards} hazards, {promises} broken promises, {errors} errors; {seconds} s of processor time"
)

_site = cache(load_site)


class Run(NamedTuple):
    site: str
    seed: int
    pace: float
    hours: float
    start: str
    all_services: bool

    def __str__(self) -> str:
        if not self.all_services:
            return f'make soak ARGS="{self.site} --seed {self.seed} --steps 1"'
        when = f"--start {self.start} --hours {self.hours}"
        return f"bakter run {self.site} --faults --pace {self.pace} --seed {self.seed} {when}"


def hours_of_a_trip(site: Site) -> int:
    """A shorter run would see no train to its end."""
    return math.ceil(min((trip.lasts for trip in load_timetable(site).trips), default=1) / 3600)


def runs(site: str, steps: int, first_seed: int, all_services: bool) -> Iterator[Run]:
    """Steps are drawn, and some find nothing to act on, so a little more is planned than was asked for."""
    planned, stretch = 0.0, hours_of_a_trip(_site(site))
    for seed in itertools.count(first_seed):
        pace, hours = _KINDS_OF_RUN[seed % len(_KINDS_OF_RUN)]
        start, hours = _STARTS[seed % len(_STARTS)], hours * stretch
        yield Run(site, seed, pace, hours, start, all_services or seed % _ALL_SERVICES_EVERY == 0)
        planned += hours * 3600 / pace
        if planned >= 1.01 * steps + 4 * steps**0.5:
            return


def needed_for_moving(site: Site) -> list[Service]:
    """The others cost up to 40% of a run, and can at most hold a train back."""
    gives_sections = any(section.one_train for section in site.spec.procedures.sections.values())
    spared = [LOGBOOK, PASSENGER_INFO, *[PROCEDURES] * (not gives_sections)]
    return [service for service in SERVICES if service.name not in spared]


def _give_up(*_: object) -> None:
    raise RuntimeError("the run does not end")


def play(run: Run) -> tuple[Counter[str], list[str]]:
    site, began = _site(run.site), time.process_time()
    start = parse_start(run.start, site.zone)
    signal.signal(signal.SIGPROF, _give_up)
    signal.setitimer(signal.ITIMER_PROF, _PATIENCE)
    try:
        services = SERVICES if run.all_services else needed_for_moving(site)
        outcome = Day(site, services, start, run.seed, run.pace).finish(start + run.hours * 3600)
    except Exception as error:
        return Counter(errors=1), [repr(error)]
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    counts = Counter(
        runs=1,
        steps=outcome.steps,
        faults=outcome.faults,
        trains=len(outcome.due),
        completed=len(outcome.delays),
        hazards=len(outcome.hazards),
        promises=len(outcome.broken_promises),
        seconds=round(time.process_time() - began),
    )
    return counts, [*(event.hazard.text.en for event in outcome.hazards), *outcome.broken_promises]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", nargs="*", metavar="SITE", default=list(bundled_sites()))
    parser.add_argument("--steps", type=int, default=1_000_000, help="for each site")
    parser.add_argument("--seed", type=int, default=0, help="of the first run")
    parser.add_argument("--all-services", action="store_true", help="in every run, not in one of eleven")
    parser.add_argument("--jobs", type=int, help="default: one for each core")
    args = parser.parse_args()
    failed = False
    # Or the collector would walk the compiled rules again and again.
    gc.set_threshold(50_000, 20, 100)
    with multiprocessing.Pool(args.jobs) as pool:
        for site in args.sites:
            planned, total = list(runs(site, args.steps, args.seed, args.all_services)), Counter[str]()
            for run, (counts, problems) in zip(planned, pool.imap(play, planned), strict=True):
                total.update(counts)
                if total["runs"] % _RUNS_BETWEEN_REPORTS == 0:
                    print(f"{site}, so far: {_SUMMARY.format_map(total)}", file=sys.stderr, flush=True)
                if problems:
                    failed = True
                    print(run, *problems[:3], sep="\n  ", flush=True)
            print(f"{site}: {_SUMMARY.format_map(total)}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
