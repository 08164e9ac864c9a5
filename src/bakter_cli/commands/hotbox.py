"""`bakter hotbox judge`: judges recorded axle temperatures, with no running system."""

import argparse
import sys
from pathlib import Path

from bakter.site.hotbox_spec import HotboxLimits
from bakter.site.loading import load_site
from bakter_cli.client import print_json
from bakter_cli.status import DONE
from bakter_hotbox.judging import Verdict
from bakter_hotbox.recorded import judge_table, read_readings


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=("judge",))
    parser.add_argument("file", type=Path, metavar="FILE", help="a table in CSV, with one row to an axle")
    parser.add_argument("--site", metavar="SITE", help="take the limits of a bundled site's id, or a path")
    parser.add_argument("--json", action="store_true", help="print one JSON value")
    parser.epilog = (
        "The columns are train, axle, left and right, and optionally brake, rola and ambient. "
        "Temperatures are in degrees Celsius. An alarm is a result, so its exit status is 0."
    )


def run(args: argparse.Namespace) -> int:
    limits = HotboxLimits() if args.site is None else load_site(args.site).spec.hotbox.limits
    table = read_readings(args.file)
    verdicts = judge_table(table, limits)
    if table.ignored:
        print(f"bakter: these columns are not read: {', '.join(table.ignored)}", file=sys.stderr)
    if args.json:
        print_json({train: {"level": each.level, "axles": _axles(each)} for train, each in verdicts.items()})
    else:
        for train, verdict in verdicts.items():
            print(f"{train}: {verdict.level}")
            for defect in verdict.defects:
                print(f"  {defect.level:8}{defect.text.en}")
    return DONE


def _axles(verdict: Verdict) -> list[int]:
    return sorted({defect.axle for defect in verdict.defects if defect.axle})
