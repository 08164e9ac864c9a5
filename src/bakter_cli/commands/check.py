"""`bakter check`: validates a site and its timetable, and lists what is assumed or left out."""

import argparse
from datetime import date, datetime
from typing import Any

from bakter.document import Model
from bakter.site.assumptions import assumptions
from bakter.site.loading import load_site
from bakter.site.timetable import Source, load_timetable
from bakter.site.timetabling.days import FIRST_DAY, LAST_DAY
from bakter.site.timetabling.made_up import about_made_up_trains
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_cli.wording import counted
from bakter_interlocking.table.cache import route_table
from bakter_interlocking.table.limits import note_on_lost_paths, signals_losing_paths
from bakter_passenger_info.texts import Texts


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    site = load_site(args.site)
    timetable = load_timetable(site)
    Texts(site).check()
    counts = {
        "signals": len(site.signals),
        "points": len(site.points),
        "sections": len(site.sections),
        "crossings": len(site.crossings),
        "routes": len(route_table(site).routes),
        "trips": len(timetable.trips),
    }
    assumed = [{"of": name, "key": key, "value": _plain(value)} for name, key, value in assumptions(site)]
    if args.json:
        found = {
            "made_up": timetable.made_up,
            "assumed": assumed,
            "paths_left_out": signals_losing_paths(site),
        }
        sources = [_source_as_json(source) for source in timetable.sources]
        print_json({"site": site.id, "valid": True, **counts, **found, "sources": sources})
        return status.DONE
    amounts = (counted(count, what.removesuffix("s")) for what, count in counts.items())
    print(f"{site.id} is valid: {', '.join(amounts)}")
    if note := note_on_lost_paths(site):
        print(note)
    if not site.spec.timetable:
        print(about_made_up_trains(site))
    elif timetable.made_up:
        print("Its timetable is made up.")
    for source in timetable.sources:
        _print_source(source, datetime.now(site.zone).date())
    for entry in assumed:
        print(f"assumed: {entry['of']} {entry['key']}: {entry['value']}")
    return status.DONE


def _period(source: Source) -> tuple[date | None, date | None]:
    """None for an open end. A weekly train's own first and last days lie within a week of the calendar's."""
    days = source.days
    return (
        days.first if days and (days.first - FIRST_DAY).days >= 7 else None,
        days.last if days and (LAST_DAY - days.last).days >= 7 else None,
    )


def _source_as_json(source: Source) -> dict[str, Any]:
    first, last = _period(source)
    return {
        "file": source.file,
        "taken": source.taken,
        "first_day": first and str(first),
        "last_day": last and str(last),
        "left_out": [vars(remark) for remark in source.left_out],
        "assumed": [vars(remark) for remark in source.assumed],
    }


def _print_source(source: Source, today: date) -> None:
    first, last = _period(source)
    period = (f" from {first}" if first else "") + (f" until {last}" if last else "")
    over = ", which is past" if last and last < today else ""
    print(f"{source.file}: took {counted(source.taken, 'trip')}{period}{over}")
    for label, remarks in (("left out", source.left_out), ("assumed", source.assumed)):
        for remark in remarks:
            which = f" ({counted(remark.trips, 'trip')}, such as {remark.example})" if remark.trips else ""
            print(f"  {label}: {remark.what}{which}")


def _plain(value: object) -> str:
    if isinstance(value, Model):
        return _plain(value.model_dump(exclude_defaults=True))
    if value is None or isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list | tuple):
        return ", ".join(map(_plain, value))
    if isinstance(value, dict):
        return ", ".join(f"{key} {_plain(item)}" for key, item in value.items())
    return f"{value:g}" if isinstance(value, float) else str(value)
