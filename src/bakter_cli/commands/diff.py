"""`bakter diff`: tells what routes and conflicts a change to a site alters."""

import argparse

from bakter.site.loading import load_site
from bakter_cli import status
from bakter_cli.client import print_json
from bakter_cli.control_table.changes import compare, describe
from bakter_interlocking.table.cache import route_table


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="a bundled site's id, or a path")
    parser.add_argument("new", metavar="NEW", help="the same site after the change")
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    changes = compare(*(route_table(load_site(given)) for given in (args.old, args.new)))
    if args.json:
        print_json({"same": changes.same, **vars(changes)})
    else:
        print("\n".join(describe(changes)))
    return status.DONE
