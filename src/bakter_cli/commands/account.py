"""`bakter account`: people's accounts."""

import argparse
import getpass
import sys

from bakter.errors import UserError
from bakter_cli.access import access_given, add_access_options, listed, print_answer
from bakter_cli.client import Client, add_client_options
from bakter_cli.status import DONE

_ACTIONS = ("list", "create", "change", "disable", "enable", "password")
_LONGEST_LINE = 4096


def configure(parser: argparse.ArgumentParser) -> None:
    add_client_options(parser)
    parser.add_argument("action", nargs="?", default="list", choices=_ACTIONS)
    parser.add_argument("name", nargs="?", metavar="NAME", help="the person's acts and entries carry it")
    add_access_options(parser)
    parser.epilog = "`create` and `password` ask for the password, or read a line of standard input."


def run(args: argparse.Namespace) -> int:
    action, name, access = args.action, args.name, access_given(args)
    if (action == "list") != (name is None):
        raise UserError(f"say `bakter account {action}{' NAME' * (name is None)}`")
    if access and action not in ("create", "change"):
        raise UserError("--role, --sites and --until go with `create` and `change`")
    if action == "create" and not (args.role and args.sites and args.until):
        raise UserError("an account needs --role, --sites and --until")
    client = Client(args.data)
    if action == "list":
        answer = client.call("ListAccounts")
        lines = listed(answer["accounts"])
    elif action == "password":
        answer = client.call("SetPassword", name=name, password=_password(client))
        lines = [f"set the password of {name}"]
    elif action == "create":
        answer = client.call("CreateAccount", name=name, password=_password(client), **access)
        lines = listed([answer["account"]])
    else:
        disabled = {"disable": True, "enable": False}.get(action)
        answer = client.call("ChangeAccount", name=name, disabled=disabled, **access)
        lines = listed([answer["account"]])
    print_answer("account", answer if args.json else lines)
    return DONE


def _password(client: Client) -> str:
    """Never an argument, which other users and the shell's history would see."""
    try:
        if not sys.stdin.isatty():
            return sys.stdin.buffer.readline(_LONGEST_LINE).decode().rstrip("\r\n")
        # Nobody should type it twice, only to learn that nothing runs or that they are no admin.
        client.call("ListAccounts")
        password = getpass.getpass("Password: ")
        if password != getpass.getpass("The same again: "):
            raise UserError("the two passwords differ")
    except EOFError:
        raise UserError("no password was given") from None
    except UnicodeError:
        raise UserError("the password is not UTF-8 text") from None
    return password
