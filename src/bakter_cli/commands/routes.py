"""`bakter routes`: prints the control table that the site's track graph gives."""

import argparse
import json
import sys
from pathlib import Path

from bakter.errors import UserError
from bakter.site.loading import load_site
from bakter.site.model import Site
from bakter_cli import status
from bakter_cli.control_table.page import printable_page
from bakter_cli.control_table.rows import in_words, rows_of
from bakter_cli.control_table.sheet import spreadsheet
from bakter_cli.output import writer
from bakter_cli.wording import counted
from bakter_interlocking.table.cache import route_table
from bakter_interlocking.table.limits import note_on_lost_paths, signals_losing_paths

_FORMS = ("json", "csv", "html")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument("--all", action="store_true", help="add the paths that are not defaults")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON value")
    form.add_argument("--csv", action="store_true", help="for a spreadsheet: semicolons, UTF-8 with a BOM")
    form.add_argument("--html", action="store_true", help="a page to print, with the diagram")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write it here; a name such as x.csv gives the form"
    )


def run(args: argparse.Namespace) -> int:
    site = load_site(args.site)
    if args.output and args.output.exists() and args.output.samefile(site.path):
        raise UserError(f"{args.output} is the site file itself; give the table another name")
    by_name = args.output.suffix.lower().removeprefix(".") if args.output else ""
    form = next((form for form in _FORMS if getattr(args, form)), by_name)
    text = _written(site, args.all, form)
    if args.output:
        with writer(args.output) as write:
            write(text.encode())
    else:
        sys.stdout.write(text)
    return status.DONE


def _written(site: Site, with_variants: bool, form: str) -> str:
    table = route_table(site)
    rows = rows_of(table, with_variants)
    match form:
        case "json":
            whole = {"routes": rows, "paths_left_out": signals_losing_paths(site)}
            return json.dumps(whole, ensure_ascii=False) + "\n"
        case "html":
            return printable_page(site, rows, len(table.routes) - len(rows))
        case "csv":
            return spreadsheet(site, rows)
    count = counted(len(rows), "route")
    return "\n".join(filter(None, (*map(in_words, rows), count, note_on_lost_paths(site)))) + "\n"
