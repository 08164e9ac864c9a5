"""Searches and exports a train log of made-up entries, beside a plain scan of the same text."""

import argparse
import asyncio
import json
import os
import random
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

from bakter.runtime.core import Decision
from bakter.runtime.file_feed import FileFeed
from bakter.site.loading import load_site
from bakter.v1.books_pb2 import ReadBookRequest
from bakter.v1.entries_pb2 import Entry
from bakter.v1.events_pb2 import TrainTime
from bakter.v1.text_pb2 import Text
from bakter_logbook.shelf.cover import covers_of
from bakter_logbook.shelf.index import Index, Period
from bakter_logbook.shelf.shelf import Shelf
from bakter_logbook.volume import Draft, Volume
from bakter_logbook.wording import time_text

SITE = load_site("szajol-mezotur")
_START, _SECONDS_APART = 1_700_000_000, 100
_JOURNEY = [
    ("entered", "", "szajol-right"),
    ("arrived", "tiszatenyo", "tiszatenyo/III"),
    ("departed", "tiszatenyo", "tiszatenyo/III"),
    ("passed", "ketpo", ""),
    ("left", "", "mezotur-right"),
]
_SEARCHES = {
    "The latest page": {},
    "A word in every other entry": {"search": "tiszatenyo"},
    "A train's number": {"search": "47222"},
    "Part of a word, only in the first entry": {"search": "AKADALY"},
    "A word in no entry": {"search": "kisiklás"},
    "Two common words that never meet": {"search": "megérkezett kétpó"},
    "A word, on one day long ago": {"search": "kétpó", "first_day": "2023-11-20", "last_day": "2023-11-20"},
}


def made_up(count: int) -> Iterator[Entry]:
    volume, draw = Volume(SITE, "szajol/train", "simulated"), random.Random(0)
    first = Text(en="Pályaakadály", hu="Pályaakadály")
    yield volume.add(Draft(_START, "note", first), Decision(0, 0))
    for position in range(1, count):
        kind, place, track = _JOURNEY[(position - 1) % len(_JOURNEY)]
        if kind == "entered":
            number, row = str(47000 + 2 * draw.randrange(150)), 0
        text = time_text(SITE, TrainTime(number=number, kind=kind, place=place, track=track))
        draft = Draft(_START + position * _SECONDS_APART, kind, text, "", number, {"at": place})
        entry = volume.add(draft, Decision(0, 0), row)
        row = entry.row
        yield entry


def search(path: Path, count: int) -> None:
    shelf = Shelf(path, covers_of(SITE), FileFeed(path, ""), lambda site, book: None)
    with closing(Index(path)) as index:
        entries = made_up(count)
        while batch := list(islice(entries, 20_000)):
            index.add(batch, "made up", {})
    with closing(sqlite3.connect(path)) as db:
        began = time.perf_counter()
        db.execute("SELECT count(*) FROM entries WHERE instr(body, CAST('kisiklás' AS BLOB))").fetchone()
        print(f"A scan that minds case and accents, for comparison: {time.perf_counter() - began:.3f} s")
    for title, fields in _SEARCHES.items():
        times = []
        for _ in range(5):
            began = time.perf_counter()
            page = asyncio.run(shelf.read_book(ReadBookRequest(book="train", **fields), [SITE.id]))
            times.append(time.perf_counter() - began)
        print(f"{title}: {statistics.median(times):.3f} s, {len(page.rows)} rows")


def export(path: Path, kind: str, period: Period, title: str) -> None:
    job = json.dumps([str(path), vars(next(covers_of(SITE))), vars(period), kind, "hu"])
    command = [sys.executable, "-m", "bakter_logbook.shelf.export", job]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        size = peak = 0
        while process.stdout and (piece := process.stdout.read(1 << 20)):
            # The kernel's own figure for a child would count this process, from before the exec.
            status = Path(f"/proc/{process.pid}/status").read_text().partition("VmHWM:")[2]
            size, peak = size + len(piece), max(peak, int(status.split()[0]) if status else 0)
        seconds = os.wait4(process.pid, 0)[2].ru_utime
    print(f"{kind}, {title}: {size / 1e6:.0f} MB in {seconds:.1f} s of CPU, peak {peak / 1024:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=1_000_000)
    count = parser.parse_args().entries
    with tempfile.TemporaryDirectory() as folder:
        search(path := Path(folder) / "books.sqlite", count)
        for kind in ("csv", "json", "pdf"):
            export(path, kind, Period(end="2024-01-10"), "the first 48,000")
            if kind != "pdf":
                export(path, kind, Period(), "all")


if __name__ == "__main__":
    main()
