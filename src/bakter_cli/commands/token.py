"""`bakter token`: named tokens for people and programs."""

import argparse
import sys

from bakter.errors import UserError
from bakter_cli.client import Client, add_client_options, print_json
from bakter_cli.status import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    add_client_options(parser)
    parser.add_argument("action", nargs="?", default="list", choices=("create", "list", "revoke"))
    parser.add_argument("name", nargs="?", metavar="NAME", help="acts done with the token carry this name")


def run(args: argparse.Namespace) -> int:
    if (args.action == "list") != (args.name is None):
        raise UserError("say `bakter token create NAME`, `bakter token list` or `bakter token revoke NAME`")
    client = Client(args.data)
    if args.action == "create":
        answer = client.call("CreateToken", name=args.name)
        lines = [answer["token"]]
    elif args.action == "revoke":
        answer = client.call("RevokeToken", name=args.name)
        lines = [f"revoked {args.name}"]
    else:
        answer = client.call("ListTokens")
        lines = [token["name"] for token in answer["tokens"]]
    if args.json:
        print_json(answer)
    elif lines:
        print(*lines, sep="\n")
    else:
        print("bakter: there are no tokens; make one with `bakter token create NAME`", file=sys.stderr)
    return DONE
