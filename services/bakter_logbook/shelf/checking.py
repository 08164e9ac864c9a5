"""Checks an exported file by itself, and finds the head that it carries."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TextIO

from google.protobuf import json_format

from bakter.errors import BadFile, UserError
from bakter.v1.books_pb2 import Head, Verdict
from bakter.v1.entries_pb2 import Entry
from bakter_logbook.chain import FORMAT_VERSION, Audit

_HEAD = re.compile(r"([^\s/;,\"]{1,200})/([^\s/]{1,200})/([a-z]+):(\d{1,9}):([0-9a-f]{64}|(?<=:0:))")
_SPOILT = "this is not a whole JSON export of a book"
_TAIL = 64 * 1024
LARGEST_PIECE = 100_000_000
"""The characters that are read at once: a line, or the whole of a file that another program has saved."""
_OPENING = '"entries": ['


def read_head(text: str) -> Head:
    if not (found := _HEAD.findall(text)):
        raise UserError("a head reads SITE/PLACE/BOOK:COUNT:HASH, as at the foot of an export")
    site, place, book, count, last = found[-1]
    return Head(site=site, place=place, book=book, entries=int(count), hash=last)


def check_export(path: Path) -> tuple[Head, Verdict | None]:
    """Only JSON has all that is hashed. Of a CSV, only the head is read."""
    with path.open("rb") as file:
        start = file.read(_TAIL)
        file.seek(max(0, path.stat().st_size - _TAIL))
        tail = file.read()
    if start.startswith(b"%PDF"):
        raise BadFile(
            path, None, "a PDF cannot be checked; give the head at the foot of its pages with --head"
        )
    encoding = json.detect_encoding(start)
    if start.decode(encoding, "ignore").lstrip().startswith("{"):
        try:
            with path.open(encoding=encoding) as text:
                verdict = _check(*_parts(text))
        except json.JSONDecodeError as error:
            raise BadFile(path, error.lineno, f"{_SPOILT}: {error.msg}") from None
        except KeyError as error:
            raise BadFile(path, None, f"{_SPOILT}: it lacks {error}") from None
        except (
            ValueError,
            TypeError,
            AttributeError,
            OverflowError,
            RecursionError,
            json_format.Error,
        ) as error:
            raise BadFile(path, None, f"{_SPOILT}: {error!s:.200}") from None
        return verdict.head, verdict
    try:
        return read_head(tail.replace(b"\0", b"").decode(errors="replace")), None
    except UserError:
        raise BadFile(path, None, "it does not end with a chain's head, so it is no whole export") from None


def _parts(text: TextIO) -> tuple[dict[str, Any], Iterable[dict[str, Any]]]:
    """As Bakter wrote it, it is read line by line. One that another program has saved is read whole."""
    first = _within_limit(text.readline(LARGEST_PIECE + 1))
    if first.startswith("{") and first.rstrip().endswith(_OPENING):
        return json.loads(f"{first}]}}"), _lines(text)
    whole = json.loads(_within_limit(first + text.read(LARGEST_PIECE + 1 - len(first))))
    return whole, whole["entries"]


def _within_limit(piece: str) -> str:
    if len(piece) > LARGEST_PIECE:
        raise ValueError(
            f"past {LARGEST_PIECE // 10**6} MB it needs an entry on each line, as Bakter writes it"
        )
    return piece


def _lines(text: TextIO) -> Iterator[dict[str, Any]]:
    lines = iter(lambda: _within_limit(text.readline(LARGEST_PIECE + 1)), "")
    for number, line in enumerate(map(str.strip, lines), start=2):
        try:
            if line not in ("", "]}"):
                yield json.loads(line.removesuffix(","))
        except json.JSONDecodeError as error:
            error.lineno = number
            raise


def _whole(fields: dict[str, Any], key: str) -> int:
    value = fields[key]
    if not (isinstance(value, int) or (isinstance(value, float) and value.is_integer())):
        raise ValueError(f"{key} is {json.dumps(value)}, and not a whole number")
    return int(value)


def _check(about: dict[str, Any], entries: Iterable[dict[str, Any]]) -> Verdict:
    if _whole(about, "format_version") > FORMAT_VERSION:
        raise ValueError(f"it has format {about['format_version']}; upgrade Bakter")
    head = Head(site=about["site"], place=about["place"], book=about["book"])
    head.entries, head.hash = _whole(about["head"], "entries"), about["head"]["hash"]
    audit, stretch = Audit(), about["stretch"]
    if stretch:
        audit = Audit(_whole(stretch, "after"), stretch["previous"])
        stretch["last"] = _whole(stretch, "last")
    for fields in entries:
        audit.take(entry := json_format.ParseDict(fields, Entry()))
        if (entry.site, entry.place, entry.book) != (head.site, head.place, head.book):
            at = entry.position
            audit.object(f"entry {at} is of another book", f"másik könyvből való bejegyzés: {at}.")
    audit.ends_at(*((stretch["last"], stretch["hash"]) if stretch else (head.entries, head.hash)))
    if stretch and stretch["last"]:
        head.entries, head.hash = stretch["last"], stretch["hash"]
    return Verdict(head=head, problems=audit.problems)
