"""A book as a PDF: ruled and numbered pages, each with the book's title and the head of its chain."""

from collections import defaultdict
from itertools import accumulate, groupby
from typing import BinaryIO

from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from bakter.errors import UserError
from bakter.paper import BOLD, PLAIN, load_fonts, width_of, wrapped
from bakter_logbook.shelf.cover import Cover
from bakter_logbook.shelf.files import FIELDS, head_line
from bakter_logbook.shelf.index import Index, Period, StoredRow
from bakter_logbook.shelf.layout import Filled, Layout

MOST_ENTRIES = 50_000
"""The library keeps every page until the last is drawn."""
_MARGIN, _SIZE, _SMALL, _LEADING, _PAD = 36.0, 8.5, 6.5, 10.5, 3.0
_EMPTY_ROW = _LEADING + 2 * _PAD

Line = list[tuple[str, bool]]
"""Pieces of text, each with whether it is struck."""


def write_pdf(index: Index, cover: Cover, period: Period, language: str, out: BinaryIO) -> None:
    first, last = index.ends(cover, period)
    if (count := last.position - first.position + 1) > MOST_ENTRIES:
        raise UserError(
            f"a PDF holds at most {MOST_ENTRIES} entries, and these are {count}; choose fewer days",
            f"egy PDF legfeljebb {MOST_ENTRIES} bejegyzés lehet, ez {count}; válasszon kevesebb napot",
        )
    load_fonts()
    field = FIELDS[first.field][language] if first.field else ""
    pages = _Pages(cover, language, field, head_line(index.head(cover), language), out)
    for row in index.rows(cover, period):
        pages.add(row)
    pages.finish()


class _Pages:
    def __init__(self, cover: Cover, language: str, field: str, head: str, out: BinaryIO) -> None:
        self._cover, self._language, self._field, self._head = cover, language, field, head
        self._layout = Layout(cover)
        self._columns = columns = self._layout.columns
        self._width, self._height = size = landscape(A4) if cover.book in ("train", "fault") else A4
        unit = (self._width - 2 * _MARGIN) / sum(column.width for column in columns)
        self._edges = list(accumulate((column.width * unit for column in columns), initial=_MARGIN))
        self._place = {column.id: at for at, column in enumerate(columns)}
        self._canvas = Canvas(out, size, lang=language)
        self._canvas.setTitle(f"{getattr(cover.title, language)}: {cover.place_name}")
        self._begin_page()

    def add(self, row: StoredRow) -> None:
        cells: dict[int, list[Filled]] = defaultdict(list)
        for cell in self._layout.cells(row):
            cells[self._place[cell.column]].append(cell)
        edges = self._edges
        spans = {at: (edges[at], edges[at + 1]) for at in range(len(self._columns))}
        if free := self._layout.is_free(row):
            across = range(self._place["train"], self._place["text"])
            spans = {at: span for at, span in spans.items() if at not in across}
            spans[across.stop] = (edges[across.start], edges[across.stop + 1])
        lines = {at: self._lines(at, cells[at], right - left) for at, (left, right) in spans.items()}
        needed = max(map(len, lines.values()))
        if needed > self._room() and needed <= self._page_room:
            self._turn_page()
        while needed > 0:
            if self._room() < 1:
                self._turn_page()
            count = min(needed, self._room())
            self._draw({at: each[:count] for at, each in lines.items()}, spans, count, shaded=free)
            lines, needed = {at: each[count:] for at, each in lines.items()}, needed - count

    def finish(self) -> None:
        """What is left of the last page is struck through, so that nothing can be added by hand."""
        canvas, top, bottom = self._canvas, self._y, _MARGIN + _LEADING
        if top - bottom > _EMPTY_ROW:
            canvas.rect(_MARGIN, bottom, self._width - 2 * _MARGIN, top - bottom)
            canvas.line(_MARGIN, bottom, self._width - _MARGIN, top)
        canvas.save()

    def _lines(self, at: int, cells: list[Filled], width: float) -> list[Line]:
        width -= 2 * _PAD
        if self._columns[at].id != "number":
            texts = ((getattr(cell, self._language), cell.struck) for cell in cells)
            return [[(line, struck)] for text, struck in texts for line in wrapped(text, width, _SIZE)]
        lines: list[Line] = [[]]
        for cell in cells:
            number = cell.en if cell is cells[-1] else f"{cell.en},"
            if lines[-1] and width_of(" ".join([*(text for text, _ in lines[-1]), number]), _SMALL) > width:
                lines.append([])
            lines[-1].append((number, cell.struck))
        return lines

    def _draw(
        self, lines: dict[int, list[Line]], spans: dict[int, tuple[float, float]], count: int, shaded: bool
    ) -> None:
        canvas, height = self._canvas, count * _LEADING + 2 * _PAD
        for at, (left, right) in spans.items():
            self._box(left, right, self._y, height, 0.95 if shaded else 1)
            size = _SMALL if self._columns[at].id == "number" else _SIZE
            font = BOLD if self._columns[at].id == "train" else PLAIN
            canvas.setFont(font, size)
            for number, line in enumerate(lines[at], start=1):
                x, y = left + _PAD, self._y - _PAD - number * _LEADING + 2.5
                for text, struck in line:
                    canvas.drawString(x, y, text)
                    if struck:
                        canvas.line(x, y + size / 3, x + width_of(text, size, font), y + size / 3)
                    x += width_of(f"{text} ", size, font)
        self._y -= height

    def _box(self, left: float, right: float, top: float, height: float, grey: float) -> None:
        self._canvas.setFillGray(grey)
        self._canvas.rect(left, top - height, right - left, height, fill=1)
        self._canvas.setFillGray(0)

    def _room(self) -> int:
        """In lines."""
        return int((self._y - _MARGIN - _LEADING - 2 * _PAD) // _LEADING)

    def _turn_page(self) -> None:
        self._canvas.showPage()
        self._begin_page()

    def _begin_page(self) -> None:
        canvas, cover, language = self._canvas, self._cover, self._language
        top, right, page = self._height - _MARGIN, self._width - _MARGIN, self._canvas.getPageNumber()
        canvas.setLineWidth(0.4)
        canvas.setFont(BOLD, 15)
        canvas.drawString(_MARGIN, top - 10, getattr(cover.title, language))
        canvas.setFont(BOLD, 11)
        canvas.drawRightString(right, top - 10, f"Page {page}" if language == "en" else f"{page}. oldal")
        canvas.setFont(PLAIN, 9.5)
        about = dict.fromkeys((cover.place_name, cover.site_name, cover.timezone, self._field))
        canvas.drawString(_MARGIN, top - 24, "  ·  ".join(filter(None, about)))
        canvas.setFont(PLAIN, _SMALL)
        canvas.drawString(_MARGIN, _MARGIN - 2, self._head)
        self._y = top - 32
        self._draw_headings()
        self._page_room = self._room()

    def _draw_headings(self) -> None:
        columns, edges, top = self._columns, self._edges, self._y
        height = _EMPTY_ROW * (2 if any(column.group.en for column in columns) else 1)
        self._canvas.setFont(BOLD, _SIZE)
        for group, run in groupby(range(len(columns)), lambda at: columns[at].group.en):
            places, drop = list(run), _EMPTY_ROW * bool(group)
            if group:
                self._heading(group, edges[places[0]], edges[places[-1] + 1], top, drop)
            for at in places:
                title = getattr(columns[at].title, self._language)
                self._heading(title, edges[at], edges[at + 1], top - drop, height - drop)
        self._y -= height

    def _heading(self, text: str, left: float, right: float, top: float, height: float) -> None:
        self._box(left, right, top, height, 0.87)
        self._canvas.drawCentredString((left + right) / 2, top - height / 2 - _SIZE / 3, text)
