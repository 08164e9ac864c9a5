"""`bakter show`: the state words of one element, or a list of many."""

import argparse
import sys

from bakter_cli.client import Client, add_client_options, print_json
from bakter_cli.status import DONE
from bakter_cli.wording import in_columns


def configure(parser: argparse.ArgumentParser) -> None:
    add_client_options(parser)
    parser.add_argument("--site", default="", metavar="S", help="needed where more than one site fits")
    parser.add_argument("--place", default="", metavar="P", help="only this place")
    kinds = "such as signal, point, track, line, route, train or alarm; by default all"
    parser.add_argument("kind", nargs="?", default="", metavar="KIND", help=kinds)
    parser.add_argument("name", nargs="?", default="", metavar="NAME")


def run(args: argparse.Namespace) -> int:
    answer = Client(args.data).call("Show", site=args.site, place=args.place, kind=args.kind, name=args.name)
    elements = answer["elements"]
    if "log" in answer["silentServices"]:
        print("bakter: the log is down, so this is the state that was last recorded", file=sys.stderr)
    if args.json:
        print_json(elements[0] if args.name else {"elements": elements})
    elif args.name:
        print(*elements[0]["words"])
    else:
        for line in in_columns([[e["site"], e["kind"], e["name"], " ".join(e["words"])] for e in elements]):
            print(line)
    return DONE
