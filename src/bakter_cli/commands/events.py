"""`bakter events`: what the log holds, oldest first."""

import argparse
import sys
import time
from collections.abc import Iterator

from bakter.errors import UserError
from bakter_cli.client import Client, Json, add_client_options, print_json
from bakter_cli.status import DONE

_PAGE = 500
_POLL_SECONDS = 0.2


def configure(parser: argparse.ArgumentParser) -> None:
    add_client_options(parser)
    parser.add_argument("--site", default="", metavar="S", help="only this site")
    parser.add_argument("-f", "--follow", action="store_true", help="go on printing events as they happen")


def run(args: argparse.Namespace) -> int:
    if args.json and args.follow:
        raise UserError("--follow prints JSON lines without end, so it cannot take --json")
    events = _events(Client(args.data), args.site, args.follow)
    if args.json:
        print_json({"events": list(events)})
    else:
        for event in events:
            print_json(event)
    return DONE


def _events(client: Client, site: str, follow: bool) -> Iterator[Json]:
    after = "0"
    while True:
        page = client.call("ListEvents", site=site, after=after, limit=_PAGE)
        yield from page["events"]
        after = page["next"]
        if len(page["events"]) < _PAGE:
            if not follow:
                return
            sys.stdout.flush()
            time.sleep(_POLL_SECONDS)
