"""`bakter token`: named tokens for programs."""

import argparse

from bakter.errors import UserError
from bakter_cli.access import access_given, add_access_options, listed, print_answer
from bakter_cli.client import Client, add_client_options
from bakter_cli.status import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    add_client_options(parser)
    parser.add_argument("action", nargs="?", default="list", choices=("create", "list", "revoke"))
    parser.add_argument("name", nargs="?", metavar="NAME", help="acts done with the token carry this name")
    add_access_options(parser)
    parser.epilog = "By default a token is an instructor's, has all your sites, and does not expire."


def run(args: argparse.Namespace) -> int:
    if (args.action == "list") != (args.name is None):
        raise UserError("say `bakter token create NAME`, `bakter token list` or `bakter token revoke NAME`")
    access = access_given(args)
    if access and args.action != "create":
        raise UserError("--role, --sites and --until go with `bakter token create`")
    client = Client(args.data)
    if args.action == "create":
        answer = client.call("CreateToken", name=args.name, **access)
        lines = [answer["token"]]
    elif args.action == "revoke":
        answer = client.call("RevokeToken", name=args.name)
        lines = [f"revoked {args.name}"]
    else:
        answer = client.call("ListTokens")
        lines = listed(answer["tokens"])
    print_answer("token", answer if args.json else lines)
    return DONE
