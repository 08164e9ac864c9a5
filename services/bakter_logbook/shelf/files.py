"""A book as CSV and as JSON, written entry by entry."""

import csv
import io
import json
from collections import defaultdict
from typing import BinaryIO

from bakter.spreadsheets import as_text
from bakter.v1.books_pb2 import Head
from bakter.v1.entries_pb2 import Entry
from bakter_logbook.chain import FORMAT_VERSION, hashed_fields
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.index import Index, Period
from bakter_logbook.shelf.layout import Layout

_STRUCK = {"en": "[struck] ", "hu": "[áthúzva] "}
_HEAD = {"en": "Head of the chain", "hu": "A lánc záróértéke"}
FIELDS = {
    "simulated": {"en": "simulated", "hu": "szimuláció"},
    "external": {"en": "external equipment", "hu": "külső berendezés"},
    "observed": {"en": "observed", "hu": "megfigyelt berendezés"},
}


def head_line(head: Head, language: str) -> str:
    """`bakter book verify` reads what follows the colon."""
    return f"{_HEAD[language]}: {head.site}/{head.place}/{head.book}:{head.entries}:{head.hash}"


def write_csv(index: Index, cover: Cover, period: Period, language: str, out: BinaryIO) -> None:
    text = io.TextIOWrapper(out, "utf-8-sig", newline="")
    layout, table = Layout(cover), csv.writer(text, delimiter=";")
    titles = (f"{getattr(c.group, language)} {getattr(c.title, language)}".strip() for c in layout.columns)
    table.writerow([*map(as_text, titles), {"en": "Field", "hu": "Terep"}[language]])
    for row in index.rows(cover, period):
        cells = defaultdict(list)
        for cell in layout.cells(row):
            cells[cell.column].append(_STRUCK[language] * cell.struck + getattr(cell, language))
        # Excel would read "5, 8" as a fraction, or as a date.
        filled = (as_text(" | ".join(cells[each.id]), each.id == "text") for each in layout.columns)
        table.writerow([*filled, FIELDS[row[0][0].field][language]])
    head = head_line(index.head(cover), language)
    table.writerow([*(head if column.id == "text" else "" for column in layout.columns), ""])
    text.detach()


def write_json(index: Index, cover: Cover, period: Period, language: str, out: BinaryIO) -> None:
    """An entry has a line of its own, so that a file of any size can be checked as a stream."""
    head = index.head(cover)
    about = {
        "format_version": FORMAT_VERSION,
        **{key: getattr(cover, key) for key in ("site", "place", "book", "timezone")},
        "title": getattr(cover.title, language),
        "head": {"entries": head.entries, "hash": head.hash},
        "stretch": None if period == Period() else _stretch(*index.ends(cover, period)),
    }
    out.write(json.dumps(about, ensure_ascii=False).removesuffix("}").encode() + b', "entries": [')
    for count, entry in enumerate(index.entries(cover, period)):
        line = json.dumps(hashed_fields(entry) | {"hash": entry.hash}, ensure_ascii=False)
        out.write((b",\n" if count else b"\n") + line.encode())
    out.write(b"\n]}\n")


def _stretch(first: Entry, last: Entry) -> dict[str, int | str]:
    """Where a part of a book joins the rest."""
    after = max(0, first.position - 1)
    return {"after": after, "previous": first.previous, "last": last.position, "hash": last.hash}
