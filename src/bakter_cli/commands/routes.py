"""`bakter routes`: prints the control table that the site's track graph gives."""

import argparse
import csv
import sys
from typing import Any

from bakter.names import place_of
from bakter.site.loading import load_site
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_interlocking.table.cache import route_table
from bakter_interlocking.table.route import Route
from bakter_interlocking.table.table import RouteTable

_COLUMNS = (
    *("id", "kind", "default", "entry", "to", "points", "flank", "flank_signals", "excludes"),
    *("overlap", "crossings", "sections", "conflicts"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--all", action="store_true", help="add the paths that are not defaults")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON value")
    form.add_argument("--csv", action="store_true", help="for a spreadsheet: semicolons, UTF-8 with a BOM")


def run(args: argparse.Namespace) -> int:
    table = route_table(load_site(args.site))
    listed = [route for route in table if route.default or args.all]
    names = {route.id for route in listed}
    rows = [_row(table, route, names) for route in listed]
    if args.json:
        print_json({"routes": rows})
    elif args.csv:
        sys.stdout.write("\ufeff")
        cells = ([_as_text(_words(row[column])) for column in _COLUMNS] for row in rows)
        csv.writer(sys.stdout, delimiter=";").writerows([_COLUMNS, *cells])
    else:
        print("\n".join(map(_in_words, rows)) + f"\n{len(rows)} routes")
    return status.DONE


def _row(table: RouteTable, route: Route, listed: set[str]) -> dict[str, Any]:
    return {
        "id": route.id,
        "kind": route.kind,
        "default": route.default,
        "entry": route.entry,
        "to": list(route.to),
        "points": route.points,
        "flank": {claim.element: claim.how for claim in route.claimed("point", "flank")},
        "flank_signals": [claim.element for claim in route.claimed("signal", "flank")],
        "excludes": [claim.element for claim in route.claimed("signal", "exclusion")],
        "overlap": {claim.element: claim.how for claim in route.claimed("point", "overlap")},
        "crossings": [claim.element for claim in route.claimed("crossing")],
        "sections": list(route.sections),
        "conflicts": [other for other in table.conflicts(route) if other in listed],
    }


def _words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} {position}" for name, position in value.items())
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(value) if isinstance(value, list) else str(value)


def _as_text(cell: str) -> str:
    """A spreadsheet would take a name that starts like a formula for one."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def _in_words(row: dict[str, Any]) -> str:
    place = place_of(row["entry"])
    lines = [f"{row['id']}  ({row['kind']}{'' if row['default'] else ', not the default'})"]
    for column in _COLUMNS[4:]:
        if row[column]:
            words = _words(row[column]).replace(f"{place}/", "") if place else _words(row[column])
            lines.append(f"  {column.replace('_', ' '):14}{words}")
    return "\n".join(lines)
