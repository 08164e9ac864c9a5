"""`bakter import`: makes a site from another system's layout, and says what it guessed and dropped."""

import argparse
import dataclasses
import textwrap
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from bakter.errors import BadFile, UserError
from bakter.site.importing.comparing import Derived, compare_routes
from bakter.site.importing.cutting import Plan
from bakter.site.importing.json_file import line_of, read_json
from bakter.site.importing.railjson import read_railjson
from bakter.site.importing.survey import Unreadable
from bakter.site.importing.writing import is_as_imported, site_text, with_heading, with_setting
from bakter.site.loading import load_site
from bakter.site.model import Site
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_cli.output import writer
from bakter_cli.wording import counted
from bakter_interlocking.table.cache import route_table
from bakter_interlocking.table.limits import about_lost_paths, affordable_paths, signals_losing_paths
from bakter_interlocking.table.table import RouteTable

_MOST_NAMED = 6


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a layout in OSRD's RailJSON 3.4")
    parser.add_argument(
        "-o", "--output", metavar="SITE.yaml", type=Path, required=True, help="where to write the site"
    )
    parser.add_argument(
        "--routes-end-at",
        choices=("nf", "all"),
        default="nf",
        help='the signals at which routes end: those whose Nf is "true" (the default), or all',
    )
    parser.add_argument("--replace", action="store_true", help="write over a file that has been edited")
    parser.add_argument("--json", action="store_true", help="print the whole report as one JSON value")


def run(args: argparse.Namespace) -> int:
    output: Path = args.output / "site.yaml" if args.output.is_dir() else args.output
    plan = _plan(args.file, args.routes_end_at == "all")
    if output.exists() and output.samefile(args.file):
        raise UserError(f"{output} is the file to import; give the site another name")
    text, site, table = _try_out(plan, args.file)
    if not args.replace and _holds_someones_work(output):
        cause = "is there already, and is not as an import left it"
        raise UserError(f"{output} {cause}; give another name, or --replace to write over it")
    with writer(output) as write:
        write(with_heading(text).encode())
    report = _report(plan, site, table) | {"file": str(output)}
    if args.json:
        print_json(report)
    else:
        _print(report, site)
    return status.DONE


def _holds_someones_work(path: Path) -> bool:
    try:
        text = path.read_text("utf-8", errors="replace") if path.is_file() else ""
    except OSError:
        return True
    return bool(text) and not is_as_imported(text)


def _plan(path: Path, all_end_routes: bool) -> Plan:
    data, text = read_json(path)
    try:
        survey = read_railjson(data)
        if all_end_routes:
            survey.signals = {n: dataclasses.replace(s, ends_routes=True) for n, s in survey.signals.items()}
        return Plan(survey)
    except Unreadable as error:
        raise BadFile(path, line_of(text, error.element), str(error)) from None


def _try_out(plan: Plan, source: Path) -> tuple[str, Site, RouteTable]:
    """Nothing is written that the other commands would refuse."""
    with TemporaryDirectory() as folder:
        draft, text = Path(folder, "site.yaml"), site_text(plan, source.stem)
        try:
            draft.write_text(text, "utf-8")
            site = load_site(draft)
            kept = affordable_paths(site)
            if kept != site.spec.paths_kept:
                text = with_setting(text, "paths_kept", kept)
                draft.write_text(text, "utf-8")
                site = load_site(draft)
            if signals := signals_losing_paths(site):
                plan.survey.remarks.drop(about_lost_paths(site), *signals)
            return text, site, route_table(site)
        except BadFile as error:
            raise BadFile(source, None, error.cause) from None


def _report(plan: Plan, site: Site, table: RouteTable) -> dict[str, Any]:
    counts = {key: len(getattr(site, key)) for key in ("tracks", "points", "diamonds", "signals", "sections")}
    remarks = {
        key: [{"what": what, "elements": elements} for what, elements in found.items()]
        for key, found in vars(plan.survey.remarks).items()
    }
    derived = [Derived(route.id, route.entry, route.end_signal, route.steps) for route in table]
    comparison = vars(compare_routes(plan, derived)) if plan.survey.routes else None
    return {"site": site.id, **counts, "routes": len(derived), **remarks, "comparison": comparison}


def _print(report: dict[str, Any], site: Site) -> None:
    counts = (counted(count, key[:-1]) for key, count in report.items() if isinstance(count, int))
    print(f"Wrote {report['file']}: {', '.join(counts)}.")
    for key in (key for key in ("guessed", "dropped") if report[key]):
        print(f"\n{key.capitalize()}:")
        for remark in report[key]:
            _item(remark["what"], remark["elements"])
    if comparison := report["comparison"]:
        print("\nThe file's own routes, beside ours:")
        _item(f"the same ends and points: {len(comparison['same'])}", [])
        _item(f"different: {len(comparison['different'])}", [])
        for name, cause in comparison["different"].items():
            print(_printable(f"      {name}: {cause}"))
        unsignalled, ours = comparison["not_from_a_signal"], comparison["only_ours"]
        _item(f"not compared, as they start at no signal that ends routes: {len(unsignalled)}", unsignalled)
        _item(f"only ours: {len(ours)}", ours)
    if site.signals and not site.route_signals:
        print("\nNo signal ends a route, so there are none. `--routes-end-at all` makes every signal do so.")
    elif not site.signals:
        print("\nThe file has no signals, so the site has no routes.")


def _item(what: str, elements: list[str]) -> None:
    more = f" and {len(elements) - _MOST_NAMED} more" * (len(elements) > _MOST_NAMED)
    named = f" ({', '.join(elements[:_MOST_NAMED])}{more})" if elements else ""
    print("  - " + "\n    ".join(textwrap.wrap(_printable(what + named), 106, break_on_hyphens=False)))


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in text)
