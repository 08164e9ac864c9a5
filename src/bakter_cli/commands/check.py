"""`bakter check`: validates a site and its timetable, and lists what the site only assumes."""

import argparse

from bakter.document import Model
from bakter.site.checks import assumptions
from bakter.site.loading import load_site
from bakter.site.timetable import load_timetable
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_interlocking.table.cache import route_table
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
        print_json(
            {"site": site.id, "valid": True, **counts, "made_up": timetable.made_up, "assumed": assumed}
        )
        return status.DONE
    amounts = (f"{count} {what[:-1] if count == 1 else what}" for what, count in counts.items())
    print(f"{site.id} is valid: {', '.join(amounts)}")
    if timetable.made_up:
        print("Its timetable is made up.")
    for entry in assumed:
        print(f"assumed: {entry['of']} {entry['key']}: {entry['value']}")
    return status.DONE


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
