"""`bakter drill`: plays drills, and says where each one fails."""

import argparse
import dataclasses
from typing import Any

from bakter.drill.loading import Drill, DrillReader
from bakter.drill.runner import VirtualStage, play
from bakter_cli import status
from bakter_cli.client import Client, add_client_options, print_json
from bakter_cli.live_stage import LiveStage, unfit_for_live
from bakter_cli.proving import require_proved
from bakter_cli.wiring import SERVICES


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "drills", nargs="+", metavar="FILE_OR_SITE", help="a drill, a folder of them, or a site"
    )
    parser.add_argument("--live", action="store_true", help="reset the running simulation, and play on it")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="another order of messages")
    parser.add_argument("--unproved", action="store_true", help="play on a site that fails its proof")
    add_client_options(parser)


def run(args: argparse.Namespace) -> int:
    reader = DrillReader([service.name for service in SERVICES])
    drills = [drill for given in args.drills for drill in reader.find(given)]
    if not (args.live or args.unproved):
        require_proved(list({drill.site.digest: drill.site for drill in drills}.values()))
    results = []
    for drill in drills:
        results.append(_play(drill, args))
        if not args.json:
            print(_in_words(results[-1]), flush=True)
    counts = {word: sum(r["result"] == word for r in results) for word in ("passed", "failed", "skipped")}
    if args.json:
        print_json(counts | {"drills": results})
    else:
        print(", ".join(f"{count} {word}" for word, count in counts.items() if count))
    return status.DONE if counts["passed"] and not counts["failed"] else status.FAILED


def _play(drill: Drill, args: argparse.Namespace) -> dict[str, Any]:
    result = {
        "file": str(drill.path),
        "title": drill.title,
        "rules": drill.rules,
    }
    if args.live and (why := unfit_for_live(drill)):
        return result | {"result": "skipped", "why": why}
    if args.live:
        with LiveStage(drill, Client(args.data)) as stage:
            failure = play(drill, stage)
    else:
        failure = play(drill, VirtualStage(drill, SERVICES, args.seed))
    if failure:
        return result | {"result": "failed", "failure": dataclasses.asdict(failure)}
    return result | {"result": "passed"}


def _in_words(result: dict[str, Any]) -> str:
    rules = f" [{', '.join(result['rules'])}]" if result["rules"] else ""
    words = f"{result['result']:8}{result['title']}{rules}"
    if failure := result.get("failure"):
        words += f"\n  {result['file']}:{failure['line']}: step {failure['step']}: {failure['what']}"
        words += f"\n    expected: {failure['expected']}\n    found:    {failure['found']}"
    return words + (f": {result['why']}" if "why" in result else "")
