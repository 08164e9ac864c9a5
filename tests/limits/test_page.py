"""docs/limits.md gives the figures that the code keeps."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

from bakter.acts.grammar import STOP_VERBS

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "limits.md").read_text("utf-8")
ROWS = dict(re.findall(r"(?m)^\| (.+?) \| (.+) \|$", PAGE)[1:])
UNITS = {"MB": 10**6, "GB": 10**9, "KiB": 1 << 10, "MiB": 1 << 20, "GiB": 1 << 30, "hours": 3600}

_GTFS, _IMPORT, _GATEWAY = "bakter.site.timetabling.gtfs", "bakter.site.importing", "bakter_gateway"
# A module, and then its constants, in the order of the row's figures.
KEPT_IN = {
    "Site, timetable, drill or exercise file": "bakter.yaml_limits:"
    " LARGEST_FILE MOST_VALUES DEEPEST LONGEST_VALUE",
    "Quantity in such a file": "bakter.document: MOST_DAYS bakter.site.spec: MOST_KILOMETRES",
    "Point in a site": "bakter.site.point_shapes: MOST_LEGS MOST_POSITIONS",
    "Routes of a site": "bakter.site.spec: MOST_PATHS_KEPT"
    " bakter_interlocking.table.limits: MOST_SECTIONS_IN_A_ROUTE MOST_PAIRS",
    "Timetable's patterns": "bakter.site.timetable: MOST_REPEATED",
    "Table of readings": "bakter.table: LARGEST_TABLE MOST_LINES LONGEST_LINE",
    "Table of trains": "bakter.site.timetabling.csv_trains: _MOST_BYTES",
    "File of a GTFS feed": f"{_GTFS}.files: _MOST_BYTES _CHUNK _MOST_ROWS _MOST_STOP_TIMES",
    "Zipped GTFS feed": f"{_GTFS}.files: _SMALL _MOST_RATIO",
    "Listed routes of a GTFS feed": f"{_GTFS}.schedule: _MOST_TRIPS _MOST_STOP_TIMES _MOST_RUNS"
    f" {_GTFS}.workings: _MOST_TRAINS",
    "RailJSON file": f"{_IMPORT}.json_file: MOST_MEGABYTES MOST_NESTING {_IMPORT}.survey: MOST_ELEMENTS",
    "Backup": "bakter.backup.file: LARGEST_BLOCK",
    "Book's export to verify": "bakter_logbook.shelf.checking: LARGEST_PIECE",
    "Book's export as PDF": "bakter_logbook.shelf.pages: MOST_ENTRIES",
    "Exports of books": "bakter_logbook.shelf.shelf: _EXPORTS_AT_ONCE",
    "Search of a book": "bakter_logbook.shelf.words: _MOST_TERMS",
    "Page of an answer": f"{_GATEWAY}.operations: _LARGEST_PAGE bakter_logbook.shelf.shelf: _LARGEST_PAGE",
    "Act": "bakter.acts.parsing: _LONGEST_ACT _LONGEST_PROSE",
    "Name or id in a request": f"{_GATEWAY}.api: _LONGEST_NAME",
    "Account": "bakter.accounts.checks: LONGEST_NAME bakter.accounts.passwords: LONGEST",
    "Wrong passwords": "bakter.accounts.attempts: BY_NAME BY_ADDRESS"
    " bakter.accounts.passwords: _MOST_WAITING",
    "Detector's passage": f"{_GATEWAY}.hotbox: _MOST_AXLES",
    "Report of tracked trains": f"{_GATEWAY}.tracking: _MOST_TRAINS _MOST_DEPARTURES",
    "Message to passengers": "bakter_passenger_info.messages: _LONGEST _MOST_OPEN",
    "Open at a site": "bakter_procedures.permits: _MOST bakter_hotbox.possessions: _MOST",
    "Stretch of history": f"{_GATEWAY}.history.service: _LONGEST_DRILL _MOST_DRILL_EVENTS _LONGEST_GRAPH",
    "Trains in a site's running plan": "bakter_traffic.additions: _MOST_PLANNED",
    "Saving a stretch as a drill": "bakter_cli.rehearsing: _PATIENCE"
    f" {_GATEWAY}.history.service: _MOST_DRILLS_WAITING",
    "Printing a hot-box sheet or a written order": f"{_GATEWAY}.printing: _MOST_WAITING",
    "Calls under way in a training copy": f"{_GATEWAY}.training.roster: _MOST_CALLS",
    "HTTP request": f"{_GATEWAY}.http_limits: LARGEST_HEAD {_GATEWAY}.http_api: _LARGEST_BODY"
    f" {_GATEWAY}.http_limits: ARRIVES_WITHIN",
    "gRPC request, or an adapter's message": "bakter.runtime.grpc_server: LARGEST_REQUEST",
    "Calls of one caller": f"{_GATEWAY}.overload: EACH_SECOND BURST_SECONDS",
    "Calls under way at a gateway": f"{_GATEWAY}.overload: SHED_AT",
    "Streams at a gateway": f"{_GATEWAY}.overload: MOST_STREAMS",
    "Adapter's stream": "bakter_simulator.external.door: _OPENS_WITHIN LEASE_SECONDS",
    "Adapter's report": "bakter_simulator.external.elements: _MOST_WORDS _LONGEST_TEXT"
    " bakter_simulator.external.positions: _LONGEST_ID _LONGEST_TRAIN",
    "Link between services": "bakter.runtime.streams: LARGEST_MESSAGE _BACKLOG",
    "Kafka record": "bakter.cluster.topics: LARGEST_ENTRY",
    "Answer of a live feed": f"{_GATEWAY}.feeds_in.fetching: MOST_BYTES"
    f" {_GATEWAY}.feeds_in.reader: _MOST_ITEMS"
    f" {_GATEWAY}.feeds_in.fetching: PATIENCE {_GATEWAY}.feeds_in.reader: _MOST_MEMORY",
}


def figures_kept(names):
    for module, constants in re.findall(r"([\w.]+:)((?: [A-Z_]+\b)+)", names):
        for constant in constants.split():
            value = resolve_name(module + constant)
            value = value * 10**6 if constant.endswith("MEGABYTES") else value
            parts = (
                value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else [value]
            )
            yield from (part for part in parts if not isinstance(part, str))


@pytest.mark.parametrize("row", ROWS | KEPT_IN)
def test_a_rows_figures_are_those_of_the_code(row):
    stated = re.findall(rf"(\d+(?:,\d{{3}})*)(?: ({'|'.join(UNITS)}))?", ROWS[row])
    figures = [int(figure.replace(",", "")) * UNITS.get(unit, 1) for figure, unit in stated]
    assert figures == list(figures_kept(KEPT_IN[row]))


def test_the_stop_orders_are_listed():
    listed = re.search(r"only restrict\s+These are ([^.]+)", (DOCS / "acts.md").read_text("utf-8"))[1]
    assert set(re.findall("`(.+?)`", listed)) == STOP_VERBS
