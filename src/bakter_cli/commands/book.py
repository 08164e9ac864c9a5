"""`bakter book`: exports and verifies the books, of a running system or of a stopped one's folder."""

import argparse
import os
import sys
from pathlib import Path

from bakter.errors import UserError
from bakter_cli import status
from bakter_cli.client import Client, Json, add_client_options, print_json
from bakter_cli.output import writer

_FORMATS = ("csv", "json", "pdf")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Entries are written with acts: `bakter do book write BOOK TEXT`."
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)
    export = actions.add_parser("export", help="write a book as CSV, JSON or PDF", allow_abbrev=False)
    verify = actions.add_parser("verify", help="check that no entry has been touched", allow_abbrev=False)
    export.add_argument(
        "book", metavar="BOOK", help="train, telephone, fault, incident, orders or electrical"
    )
    verify.add_argument("given", nargs="*", metavar="BOOK_OR_FILE", help="one book, or earlier exports")
    for action in (export, verify):
        add_client_options(action)
        action.add_argument("--site", default="", metavar="S")
        action.add_argument("--place", default="", metavar="P", help="whose book, where several keep one")
    export.add_argument("--format", type=str.lower, choices=_FORMATS, help="default: by -o, or else csv")
    export.add_argument("--language", type=str.lower, choices=("hu", "en"), default="hu")
    export.add_argument("--from", dest="first_day", default="", metavar="DAY", help="such as 2026-03-04")
    export.add_argument("--to", dest="last_day", default="", metavar="DAY")
    export.add_argument("-o", "--output", type=Path, metavar="FILE")
    verify.add_argument("--head", action="append", default=[], help="from the foot of a printed book")


def run(args: argparse.Namespace) -> int:
    return _export(args) if args.action == "export" else _verify(args)


def _export(args: argparse.Namespace) -> int:
    ending = args.output.suffix.lower().lstrip(".") if args.output else ""
    kind = args.format or ("json" if args.json else ending if ending in _FORMATS else "csv")
    if args.json and kind != "json" and not args.output:
        raise UserError(f"--json cannot print a {kind.upper()} file; add -o FILE")
    if kind == "pdf" and not args.output and sys.stdout.isatty():
        raise UserError("a terminal cannot show a PDF; add -o FILE")
    keys = ("site", "place", "book", "language", "first_day", "last_day")
    client, request = Client(args.data), {key: getattr(args, key) for key in keys} | {"format": kind}
    with writer(args.output) as write:
        if folder := client.stopped_folder:
            from bakter_cli.shelves import export_stopped

            export_stopped(folder, request, write)
        else:
            for piece in client.download("ExportBook", **request):
                write(piece)
    if args.json and args.output:
        print_json({"file": str(args.output)})
    return status.DONE


def _verify(args: argparse.Namespace) -> int:
    from google.protobuf.json_format import MessageToDict

    from bakter_logbook.shelf.checking import check_export, read_head

    files = [Path(given) for given in args.given if Path(given).is_file() or "." in given]
    books = [given for given in args.given if Path(given) not in files]
    if len(books) > 1:
        raise UserError("name one book, or none for all of them")
    heads, verdicts, unchecked = [read_head(text) for text in args.head], [], []
    for file in files:
        head, verdict = check_export(file)
        heads.append(head)
        if verdict:
            verdicts.append(MessageToDict(verdict, True) | {"file": str(file)})
        else:
            unchecked.append(str(file))
    only_json = bool(verdicts) and len(verdicts) == len(heads) + len(books)
    if not only_json or args.data or os.environ.get("BAKTER_URL"):
        request = {"site": args.site, "place": args.place, "book": "".join(books)}
        verdicts += _ask(Client(args.data), request | {"heads": list(map(MessageToDict, heads))})
    whole = not any(verdict["problems"] for verdict in verdicts)
    if args.json:
        print_json({"whole": whole, "verdicts": verdicts, "rowsUnchecked": unchecked})
    else:
        notes = [f"{file}: only its head was checked, and not its rows" for file in unchecked]
        print(*map(_in_words, verdicts), *notes, sep="\n")
    return status.DONE if whole else status.FAILED


def _ask(client: Client, request: Json) -> list[Json]:
    if folder := client.stopped_folder:
        from bakter_cli.shelves import verify_stopped

        return list(verify_stopped(folder, request)["verdicts"])
    return list(client.call("VerifyBooks", **request)["verdicts"])


def _in_words(verdict: Json) -> str:
    head, problems = verdict["head"], verdict["problems"]
    name = f"{head['site']}/{head['place']}/{head['book']}"
    where = f" in {verdict['file']}" if "file" in verdict else ""
    if problems:
        return "\n  ".join([f"BROKEN {name}{where}", *(problem["en"] for problem in problems)])
    return f"whole  {name}:{head['entries']}:{head['hash']}{where}"
