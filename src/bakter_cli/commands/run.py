"""`bakter run`: runs a site's timetable on a virtual clock."""

import argparse

from bakter.drill.day import Day
from bakter.errors import UserError
from bakter.site.calendar import clock_face, parse_start
from bakter.site.loading import load_site
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_cli.wiring import SERVICES

_MOST_HOURS = 24 * 366


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--hours", type=float, default=24, metavar="H", help="default: 24")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed repeats a run")
    parser.add_argument("--start", default="10:00", metavar="TIME", help="default: 10:00 on a working day")
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    if not 0 < args.hours <= _MOST_HOURS:
        raise UserError(f"--hours must be above 0 and at most {_MOST_HOURS}")
    site = load_site(args.site)
    start = parse_start(args.start, site.zone)
    outcome = Day(site, SERVICES, start, args.seed).finish(start + args.hours * 3600)
    hazards = [f"{clock_face(site.zone, event.time)} {event.hazard.text.en}" for event in outcome.hazards]
    summary = {
        "trains": len(outcome.due),
        "completed": len(outcome.delays),
        "faults": outcome.faults,
        "hazards": len(hazards),
        "overruns": outcome.overruns,
        "longest_delay": round(max(outcome.delays.values(), default=0)),
        "digest": outcome.digest,
    }
    if args.json:
        print_json(summary | {"unfinished": outcome.unfinished, "hazard_list": hazards})
    else:
        for key, value in summary.items():
            print(f"{key.replace('_', ' '):14}{value}{' s' if key == 'longest_delay' else ''}")
        for problem in [
            *(f"hazard: {text}" for text in hazards),
            *map("unfinished: {}".format, outcome.unfinished),
        ]:
            print(problem)
    return status.FAILED if hazards or outcome.unfinished else status.DONE
