"""`bakter run`: runs a site's timetable on a virtual clock."""

import argparse
import gc
import sys
from datetime import datetime, timedelta

from bakter.acts.grammar import RUNNER
from bakter.acts.parsing import parse_act, service_for
from bakter.document import parse_time_of_day
from bakter.drill.chaos import USUAL_PACE
from bakter.drill.day import Day
from bakter.drill.loading import OPERATOR
from bakter.errors import UserError
from bakter.site.calendar import clock_face, local_time, parse_start
from bakter.site.loading import load_site
from bakter.site.model import Site
from bakter.site.timetable import load_timetable
from bakter.site.timetabling.made_up import about_made_up_trains
from bakter.v1.acts_pb2 import Act
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_cli.proving import require_proved
from bakter_cli.wiring import SERVICES

_MOST_HOURS = 24 * 366
_LEAST_PACE = 0.1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--hours", type=float, default=24, metavar="H", help="default: 24")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed repeats a run")
    parser.add_argument("--start", default="10:00", metavar="TIME", help="default: 10:00 on a working day")
    parser.add_argument("--faults", action="store_true", help="add random operators, faults and crashes")
    parser.add_argument(
        "--pace", type=float, metavar="S", help=f"mean seconds between those; default: {USUAL_PACE:g}"
    )
    parser.add_argument(
        "--do", action="append", default=[], metavar="'TIME ACT'", help="such as '12:00 line close 90a'"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    if not 0 < args.hours <= _MOST_HOURS:
        raise UserError(f"--hours must be above 0 and at most {_MOST_HOURS}")
    if args.pace is not None and not (args.faults and _LEAST_PACE <= args.pace <= 86_400):
        raise UserError(f"--pace goes with --faults, and is from {_LEAST_PACE:g} seconds to a day")
    site = load_site(args.site)
    start = parse_start(args.start, site.zone)
    end = start + args.hours * 3600
    acts = sorted((_timed_act(site, start, end, given) for given in args.do), key=lambda timed: timed[0])
    if acts and args.faults:
        raise UserError("--do and --faults do not go together")
    require_proved([site])
    timetable = load_timetable(site)
    if not site.spec.timetable:
        print(about_made_up_trains(site), file=sys.stderr)
    # Or the collector would walk the compiled rules again and again.
    gc.set_threshold(50_000, 20, 100)
    day = Day(site, SERVICES, start, args.seed, (args.pace or USUAL_PACE) if args.faults else None)
    for moment, act in acts:
        day.system.wait(moment - day.system.now)
        if reasons := day.system.do(act, OPERATOR).reasons:
            raise UserError(f"'{act.line}' was refused: {'; '.join(reason.text.en for reason in reasons)}")
    outcome = day.finish(end)
    hazards = [f"{clock_face(site.zone, event.time)} {event.hazard.text.en}" for event in outcome.hazards]
    summary = {
        "trains": len(outcome.due),
        "completed": len(outcome.delays),
        "faults": outcome.faults,
        "hazards": len(hazards),
        "broken_promises": len(outcome.broken_promises),
        "overruns": outcome.overruns,
        "longest_delay": round(max(outcome.delays.values(), default=0)),
        "digest": outcome.digest,
    }
    if args.json:
        print_json(
            summary
            | {
                "made_up": timetable.made_up,
                "unfinished": outcome.unfinished,
                "hazard_list": hazards,
                "promise_list": outcome.broken_promises,
            }
        )
    else:
        for key, value in summary.items():
            print(f"{key.replace('_', ' '):16}{value}{' s' if key == 'longest_delay' else ''}")
        for problem in [
            *(f"hazard: {text}" for text in hazards),
            *map("broken promise: {}".format, outcome.broken_promises),
            *map("unfinished: {}".format, outcome.unfinished),
        ]:
            print(problem)
    # Faults may keep a train out for longer than the run waits.
    stuck = outcome.unfinished and not args.faults
    return status.FAILED if hazards or outcome.broken_promises or stuck else status.DONE


def _timed_act(site: Site, start: float, end: float, given: str) -> tuple[float, Act]:
    """At the first such time of day in the run."""
    time, _, line = given.strip().partition(" ")
    try:
        seconds = parse_time_of_day(time)
    except ValueError as error:
        raise UserError(f"--do: {error}") from None
    today = datetime.fromtimestamp(start, site.zone).date()
    moment = next(
        m for days in (0, 1) if (m := local_time(site.zone, today + timedelta(days), seconds)) >= start
    )
    act = parse_act(site, line)
    if moment > end or service_for(act) == RUNNER:
        raise UserError(f"--do: '{given}' cannot be done within this run")
    return moment, act
