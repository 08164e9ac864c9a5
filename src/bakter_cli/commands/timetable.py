"""`bakter timetable`: lists the trains of one day."""

import argparse
from datetime import date, datetime
from typing import Any

from bakter.errors import UserError
from bakter.site.loading import load_site
from bakter.site.model import Site
from bakter.site.timetable import Trip, load_timetable
from bakter.site.timetabling.days import FIRST_DAY, LAST_DAY
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_cli.wording import counted, in_columns


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--day", metavar="D", help="such as 2027-03-31; today by default")
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    site = load_site(args.site)
    day = datetime.now(site.zone).date() if args.day is None else _day(args.day)
    timetable = load_timetable(site)
    trains = [_train(site, enters, trip) for enters, trip in timetable.on(site, day)]
    if args.json:
        print_json({"site": site.id, "day": str(day), "made_up": timetable.made_up, "trains": trains})
        return status.DONE
    count = counted(len(trains), "train")
    print(f"{site.id} on {day:%A} {day}: {count}{', made up' if timetable.made_up else ''}")
    for source in timetable.sources:
        if source.days and not source.days.first <= day <= source.days.last:
            print(f"{source.file} has trains only from {source.days.first} to {source.days.last}.")
    if trains:
        rows = [["enters", "number", "line", "from", "to", "calls", "shows"], *(_row(t, day) for t in trains)]
        print(*in_columns(rows), sep="\n")
    return status.DONE


def _day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise UserError(f"'{text}' is not a date such as 2027-03-31") from None
    if not FIRST_DAY <= day <= LAST_DAY:
        raise UserError(f"{day} is not between the years {FIRST_DAY.year} and {LAST_DAY.year}")
    return day


def _train(site: Site, enters: float, trip: Trip) -> dict[str, Any]:
    def moment(after: float) -> str:
        return datetime.fromtimestamp(enters + after, site.zone).isoformat(timespec="seconds")

    pattern = trip.pattern
    return {
        "number": trip.number,
        **pattern.model_dump(include={"line", "origin", "destination", "length", "in_service"}),
        "trip_id": trip.trip_id,
        "headsign": trip.headsign,
        "enters": moment(0),
        "exits": moment(pattern.takes) if pattern.takes else None,
        "calls": [
            {"track": call.track, "arrives": moment(call.arrives), "leaves": moment(call.leaves)}
            for call in pattern.calls
        ],
    }


def _row(train: dict[str, Any], day: date) -> list[str]:
    def clock(text: str) -> str:
        moment = datetime.fromisoformat(text)
        later = (moment.date() - day).days
        return f"{moment:%H:%M:%S}".removesuffix(":00") + (f"({later:+})" if later else "")

    calls = ", ".join(f"{c['track']} {clock(c['arrives'])}-{clock(c['leaves'])}" for c in train["calls"])
    shows = train["headsign"] if train["in_service"] else "no passengers"
    names = (train[key] for key in ("number", "line", "origin", "destination"))
    return [clock(train["enters"]), *names, calls, shows]
