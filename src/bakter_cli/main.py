"""The `bakter` command. A command's module is imported only when it runs, so `--help` is quick."""

import argparse
import importlib
import io
import json
import keyword
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from bakter.errors import BadFile, UserError
from bakter_cli.status import BAD_USAGE, FAILED, NO_ANSWER, NoAnswer, Unproved

# Each is a module in `commands`, with `configure(parser)` and `run(args) -> int`.
_COMMANDS = {
    "up": "run everything in one process, and print the console's link",
    "init": "make and renew the certificates, secrets and topics of a cluster",
    "serve": "run services on Kafka and Redis, as set by BAKTER_* variables",
    "do": "send one act to the running system",
    "show": "print the state of elements",
    "events": "print events as JSON lines",
    "replay": "print the state and events at a past time, or save a stretch as a drill",
    "account": "make, list, change and disable people's accounts",
    "token": "make, list and revoke tokens",
    "backup": "write all that a system has recorded to one file",
    "restore": "restore a backup into an empty folder or an empty Kafka",
    "book": "export and verify the books",
    "hotbox": "judge a table of axle temperatures",
    "drill": "run drills on a virtual clock",
    "run": "run a site's timetable on a virtual clock",
    "sites": "list the bundled sites",
    "import": "make a site from a layout in RailJSON",
    "check": "validate a site, and list what it assumes",
    "timetable": "list a site's trains on one day",
    "routes": "print a site's control table",
    "diff": "tell what routes and conflicts a change to a site alters",
    "draw": "draw a site's track diagram",
    "prove": "prove a site's locking rules safe",
    "schema": "print the JSON Schema of a file format",
}


class _BadUsage(Exception):
    pass


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.print_usage(sys.stderr)
        print(f"{self.prog}: error: {message}", file=sys.stderr)
        raise _BadUsage(message)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        # Imported late: it is slow to load.
        from importlib.metadata import version

        print(f"bakter {version('bakter')}")
        parser.exit()


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        args = _parse(words)
    except _BadUsage as error:
        if "--json" in words:
            print(json.dumps({"error": str(error)}))
        return BAD_USAGE
    _prepare_output(args)
    return _run(args)


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="bakter",
        description="Runs tram termini and railway lines from their operating instructions.",
        epilog="Exit status: 0 done; 1 refused, failed or unsafe; 2 bad usage or file; 3 no sure answer.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if words[:1] == [name]:
            module = importlib.import_module(f"bakter_cli.commands.{name}{'_' * keyword.iskeyword(name)}")
            module.configure(command)
            command.set_defaults(run=module.run)
    if not words:
        parser.print_help(sys.stderr)
        raise _BadUsage("no command was given")
    args, unparsed = parser.parse_known_args(words)
    if hasattr(args, "act"):
        # An act's words and options have a grammar of their own.
        args.act = unparsed
    elif unparsed:
        parser.error(f"unrecognized arguments: {' '.join(unparsed)}")
    return args


def _prepare_output(args: argparse.Namespace) -> None:
    """JSON, CSV and HTML are always UTF-8. Other text loses the letters that the terminal lacks."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        for_programs = any(getattr(args, form, False) for form in ("json", "csv", "html"))
        sys.stdout.reconfigure(encoding="utf-8" if for_programs else None, errors="replace")


def _dispatch(args: argparse.Namespace) -> int:
    try:
        status: int = args.run(args)
    except OSError as error:
        if not isinstance(error.filename, str):
            raise
        raise BadFile(Path(error.filename), None, str(error.strerror)) from None
    return status


def _run(args: argparse.Namespace) -> int:
    try:
        status = _dispatch(args)
        sys.stdout.flush()
    except (UserError, NoAnswer, Unproved) as error:
        print(f"bakter: {error}", file=sys.stderr)
        if getattr(args, "json", False):
            print(json.dumps({"error": str(error)}, ensure_ascii=False))
        if isinstance(error, Unproved):
            return FAILED
        return BAD_USAGE if isinstance(error, UserError) else NO_ANSWER
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again on closing stdout.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    return status
