"""The control table as CSV, for a spreadsheet."""

import csv
import io
import re

from bakter.site.model import Site
from bakter.spreadsheets import as_text
from bakter_cli.control_table.rows import COLUMNS, Row, words
from bakter_interlocking.table.limits import note_on_lost_paths


def spreadsheet(site: Site, rows: list[Row]) -> str:
    text = io.StringIO()
    sheet = csv.writer(text, delimiter=";")
    sheet.writerow(COLUMNS)
    sheet.writerows([_cell(words(row[column])) for column in COLUMNS] for row in rows)
    if note := note_on_lost_paths(site):
        # With no id, so that nothing takes it for a route.
        sheet.writerow(["", note.replace("`", ""), *[""] * (len(COLUMNS) - 2)])
    return "\ufeff" + text.getvalue()


def _cell(text: str) -> str:
    """A spreadsheet keeps the name 7 as it is, but not 07 or 3-4."""
    return as_text(text, typed=not re.fullmatch(r"[1-9]\d{0,9}", text))
