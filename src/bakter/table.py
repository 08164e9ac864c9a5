"""Reads a table as people and spreadsheets save it. Every mistake is told with its file and line."""

import csv
import difflib
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from pathlib import Path

from bakter.errors import BadFile
from bakter.names import fold
from bakter.text_files import decode_text, read_bytes

LARGEST_TABLE, MOST_LINES, LONGEST_LINE = 50_000_000, 1_000_000, 10_000
_LONGEST_HEADING = 100
_DELIMITERS = ",;\t|"
_MOST_TITLE_LINES = 200
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\u202f": " ", "\u200b": None, "\ufeff": None})
_UNIT = re.compile(r"\(.*\)|\[.*\]|°\s*\w$")
_UNIT_CELL = re.compile(r"-?|\(\D*\)|\[\D*\]|°\s*\w")
_COMMENT = re.compile(r"#(\s|$)|```")
_DECIMAL = re.compile(r"[-+]?(?:\d+([.,])?\d*|([.,])\d+)(?:[eE][-+]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]([.,])\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ .,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_YES = {"1", "yes", "y", "true", "t", "x", "igen", "i", "igaz"}
_NO = {"0", "no", "n", "false", "f", "-", "nem", "hamis"}


@dataclass(frozen=True)
class Row:
    line: int
    cells: Mapping[str, str]

    def __getitem__(self, column: str) -> str:
        """Empty where the cell is blank, or the table lacks the column."""
        return self.cells.get(column, "")


@dataclass(frozen=True)
class Table:
    path: Path
    line: int
    """That of the header."""
    headings: dict[str, str]
    """Each column that was found, with its heading as written, and what a row of units has under it."""
    ignored: list[str]
    """The other headings."""
    rows: list[Row]

    def error(self, row: Row, cause: str) -> BadFile:
        return BadFile(self.path, row.line, cause)

    def number(self, row: Row, column: str, units: Sequence[str] = ()) -> float | None:
        """None if the cell is blank, or no number. One of `units`, in any case, may follow the number."""
        text = fold(row[column])
        unit = next((unit for unit in map(fold, units) if text.endswith(unit)), "")
        text = text.removesuffix(unit).strip()
        if (doubtful := _MAYBE_THOUSANDS.fullmatch(text)) and doubtful[1] not in self._decimal_marks:
            if not self._decimal_marks:
                whole = text.replace(doubtful[1], "")
                raise self.error(
                    row, f"{column} '{row[column]}' may be {whole} or a fraction; write {whole}, or add a 0"
                )
        elif _DECIMAL.fullmatch(text):
            return float(text.replace(",", "."))
        grouped = _GROUPED.fullmatch(text)
        return float(text.replace(grouped[1], "").replace(",", ".")) if grouped else None

    def yes_or_no(self, row: Row, column: str) -> bool | None:
        """None if the cell is blank. The column's own name means yes."""
        word = re.sub(r"[.,]0+$", "", fold(row[column]))
        if word and word not in {*_YES, *_NO, column}:
            raise self.error(row, f"{column} is '{row[column]}'; write yes or no")
        return word not in _NO if word else None

    @cached_property
    def _decimal_marks(self) -> set[str]:
        cells = (cell for row in self.rows for cell in row.cells.values())
        matches = (_DECIMAL.fullmatch(cell) for cell in cells if not _MAYBE_THOUSANDS.fullmatch(cell))
        return {
            mark for match in matches if match and match[0][-1].isdigit() for mark in match.groups() if mark
        }


def read_table(
    path: Path,
    columns: Mapping[str, Collection[str]],
    required: Collection[str],
    largest: int = LARGEST_TABLE,
) -> Table:
    """`columns` gives each column's other names. The header is the first line with all that are required."""
    lines = _lines(path, largest)
    names = {_key(name): column for column, others in columns.items() for name in (column, *others)}
    line, delimiter, header = _find_header(path, lines, names, required)
    places: dict[str, int] = {}
    for place, heading in enumerate(header):
        if (column := names.get(_key(heading))) and places.setdefault(column, place) != place:
            raise BadFile(path, line, f"there are two columns for '{column}'")
    ignored = [heading for heading in header if heading and _key(heading) not in names]
    _refuse_misspelt(
        path, line, ignored, {key: column for key, column in names.items() if column not in places}
    )
    width = max(place for place, heading in enumerate(header, start=1) if heading)
    rows: list[Row] = []
    for number, cells in _records(path, lines, line, delimiter):
        if any(cells[width:]):
            hint = "; put a number with a decimal comma in quotes" if delimiter == "," else ""
            raise BadFile(path, number, f"the row has more cells than the header's {width}{hint}")
        if number == line + 1 and all(map(_UNIT_CELL.fullmatch, cells)):
            header = [
                f"{heading} {unit}".strip() for heading, unit in zip_longest(header, cells, fillvalue="")
            ]
            continue
        row = Row(number, {column: cells[place] for column, place in places.items() if place < len(cells)})
        # Tables that have been joined repeat their header.
        if not all(names.get(_key(row[column])) == column for column in required):
            rows.append(row)
    return Table(path, line, {column: header[place] for column, place in places.items()}, ignored, rows)


def _lines(path: Path, largest: int) -> list[str]:
    raw = read_bytes(path, largest)
    if raw.startswith(_WORKBOOKS):
        raise BadFile(path, 1, "this is a workbook or an archive; save the table as CSV")
    # Old Windows programs end a file with Ctrl-Z.
    text = decode_text(path, raw).translate(_PLAIN).rstrip("\x1a\0")
    if not text.strip():
        raise BadFile(path, 1, "the file is empty")
    if text.count("\n", 0, -1) >= MOST_LINES:
        raise BadFile(path, None, f"the file has more than {MOST_LINES:,} lines")
    lines = [f"{line}\n" for line in text.split("\n")]
    for number, line in enumerate(lines, start=1):
        if len(line) > LONGEST_LINE + 1:
            raise BadFile(path, number, f"the line has more than {LONGEST_LINE:,} characters")
    return lines


def _key(heading: str) -> str:
    return re.sub(r"[\W_]", "", _UNIT.sub("", fold(heading[:_LONGEST_HEADING])))


def _find_header(
    path: Path, lines: list[str], names: Mapping[str, str], required: Collection[str]
) -> tuple[int, str, list[str]]:
    best_line, fewest_missing = 1, list(required)
    for number, line in enumerate(lines[:_MOST_TITLE_LINES], start=1):
        for delimiter in _DELIMITERS:
            reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
            header = [cell.strip() for cell in next(reader)]
            found = {names.get(_key(heading)) for heading in set(header)}
            if not (missing := [column for column in required if column not in found]):
                return number, delimiter, header
            if len(missing) < len(fewest_missing):
                best_line, fewest_missing = number, missing
    if len(fewest_missing) < len(required):
        raise BadFile(path, best_line, f"the header lacks the column {', '.join(fewest_missing)}")
    wanted = ", ".join(required)
    raise BadFile(path, 1, f"no header names the columns {wanted}, parted by commas, semicolons or tabs")


def _refuse_misspelt(path: Path, line: int, ignored: list[str], absent: Mapping[str, str]) -> None:
    """An optional column would otherwise be left out for a slip of the pen."""
    for heading in ignored:
        if near := difflib.get_close_matches(_key(heading), absent, 1, 0.75):
            raise BadFile(path, line, f"the column '{heading}' is unknown; is it '{absent[near[0]]}'?")


def _records(path: Path, lines: list[str], header: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Blank rows and comments are left out."""
    # A space after a closing quote would be an error to a strict reader.
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    rest = (padding.sub('"', line) for line in lines[header:])
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = header + 1
    try:
        for record in reader:
            cells = [cell.strip() for cell in record]
            if any(cells) and not _COMMENT.match(cells[0]):
                yield number, cells
            number = header + reader.line_num + 1
    except csv.Error as error:
        raise BadFile(path, number, f"a quotation mark is misplaced or never closed ({error})") from None
