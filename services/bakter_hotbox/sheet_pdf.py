"""HB-09: an alarm's sheet, as a form to print and sign."""

from collections.abc import Sequence
from datetime import datetime
from io import BytesIO
from itertools import accumulate, pairwise

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from bakter.names import short
from bakter.paper import BOLD, PLAIN, load_fonts, wrapped
from bakter.site.model import Site
from bakter.site.wording import Wording
from bakter.v1.readings_pb2 import HotboxSheet, Task
from bakter.v1.text_pb2 import Text
from bakter_hotbox.defect_texts import degrees
from bakter_hotbox.judging import ambient_of
from bakter_hotbox.sheet_words import words_in
from bakter_hotbox.train_drawing import TrainDrawing

_MARGIN, _SIZE, _SMALL, _LEADING, _PAD = 36.0, 8.5, 6.5, 10.5, 3.0
_WIDTH, _TOP = A4[0] - 2 * _MARGIN, A4[1] - _MARGIN
_ROW, _TITLE, _SIGNATURES = _LEADING + 2 * _PAD, 22.0, 56.0
_NOTHING = "–"
_OWN_BOXES = {"inspect": "findings", "ready": "conditions"}
"""The notes of these tasks are printed by themselves."""


def sheet_pdf(site: Site, sheet: HotboxSheet, field: str, language: str) -> bytes:
    """`field` is "simulated", "external" or "observed", and `language` "hu" or "en"."""
    load_fonts()
    out = BytesIO()
    _Form(site, sheet, field, language, out).fill()
    return out.getvalue()


class _Form:
    def __init__(self, site: Site, sheet: HotboxSheet, field: str, language: str, out: BytesIO) -> None:
        self._site, self._sheet, self._field, self._language = site, sheet, field, language
        self._words = words_in(language)
        self._canvas = Canvas(out, A4, lang=language)
        self._canvas.setTitle(f"{self._words['title']}: {sheet.id}")
        self._begin_page()

    def fill(self) -> None:
        sheet, words = self._sheet, self._words
        self._draw_particulars()
        defects = [
            (
                words[each.level],
                self._said(each.text),
                degrees(each.limit, self._language) if each.limit else "",
            )
            for each in sheet.defects
        ]
        self._draw_table("defects", {"level": 15, "defect": 74, "limit": 11}, defects)
        self._draw_train()
        measures = [(self._time(each.time), self._said(each.text)) for each in sheet.measures]
        self._draw_table("measures", {"time": 17, "measure": 83}, measures)
        tasks = [self._task_row(task) for task in sheet.tasks]
        self._draw_table("tasks", {"time": 17, "task": 37, "done by": 15, "note": 31}, tasks)
        self._draw_outcome()
        self._draw_signatures()
        self._canvas.save()

    def _said(self, text: Text | Wording) -> str:
        return (text.hu or text.en) if self._language == "hu" else text.en

    def _time(self, seconds: float) -> str:
        form = "%Y.%m.%d. %H:%M:%S" if self._language == "hu" else "%Y-%m-%d %H:%M:%S"
        try:
            return datetime.fromtimestamp(seconds, self._site.zone).strftime(form) if seconds else _NOTHING
        except (OverflowError, OSError, ValueError):
            # A detector's clock may say anything.
            return self._words["unknown"]

    def _task_row(self, task: Task) -> tuple[str, ...]:
        if not task.done_by:
            return "", self._said(task.title), self._words["not done"], ""
        note = "" if task.id in _OWN_BOXES else task.note
        return self._time(task.done_at), self._said(task.title), task.done_by, note

    def _draw_particulars(self) -> None:
        sheet, passage, words = self._sheet, self._sheet.passage, self._words
        ambient, spec = ambient_of(passage), self._site.detectors.get(sheet.detector)
        detector = [short(sheet.detector)]
        if spec:
            detector += filter(None, (self._said(spec.label) if spec.label else "", spec.at))
        self._draw_boxes(
            ("train", 22, sheet.train or words["unknown"]),
            ("level", 22, words[sheet.level].upper()),
            ("passed", 28, self._time(passage.time)),
            ("raised", 28, self._time(sheet.raised)),
            size=13,
            font=BOLD,
        )
        self._draw_boxes(
            ("detector", 44, ", ".join(detector)),
            ("direction", 14, words.get(passage.direction, words["unknown"])),
            ("axles", 14, f"{len(passage.axles)}{', ROLA' if passage.rola else ''}"),
            ("speed", 14, f"{passage.speed:.0f} km/h" if passage.speed > 0 else _NOTHING),
            ("ambient", 14, _NOTHING if ambient is None else degrees(ambient, self._language)),
        )
        self._draw_boxes(
            ("stop", 72, self._said(sheet.stop) or _NOTHING),
            ("stage", 28, words.get(sheet.stage, sheet.stage)),
        )

    def _draw_boxes(self, *boxes: tuple[str, int, str], size: float = 9.5, font: str = PLAIN) -> None:
        """Each has a caption, a share of the width in per cent, and a value."""
        canvas, spans = self._canvas, _spans([share for _, share, _ in boxes])
        values = [wrapped(value, _WIDTH * share / 100 - 2 * _PAD, size, font) for _, share, value in boxes]
        height = _SMALL + max(map(len, values)) * (size + 2) + 2 * _PAD + 1
        for (caption, _, _), (left, right), lines in zip(boxes, spans, values, strict=True):
            canvas.rect(left, self._y - height, right - left, height)
            canvas.setFont(PLAIN, _SMALL)
            canvas.drawString(left + _PAD, self._y - _SMALL - 1.5, self._words[caption])
            canvas.setFont(font, size)
            for number, line in enumerate(lines, start=1):
                canvas.drawString(left + _PAD, self._y - _SMALL - 2 - number * (size + 2), line)
        self._y -= height

    def _draw_train(self) -> None:
        drawing = TrainDrawing(self._canvas, self._sheet, self._language, _MARGIN, _WIDTH)
        if not drawing.strips:
            return
        lines = wrapped(self._words["legend"], _WIDTH, _SMALL)
        self._draw_title("drawing", drawing.height + len(lines) * _LEADING)
        self._canvas.setFont(PLAIN, _SMALL)
        for line in lines:
            self._canvas.drawString(_MARGIN, self._y - _SMALL + 1, line)
            self._y -= _LEADING - 1
        for strip in drawing.strips:
            self._make_room(drawing.height)
            self._canvas.rect(_MARGIN, self._y - drawing.height, _WIDTH, drawing.height)
            drawing.draw(strip, self._y)
            self._y -= drawing.height

    def _draw_table(self, title: str, columns: dict[str, int], rows: Sequence[Sequence[str]]) -> None:
        spans, headings = _spans(list(columns.values())), [[self._words[column]] for column in columns]
        self._draw_title(title, 3 * _ROW)
        self._draw_cells(spans, headings, is_heading=True)
        for row in rows or [[""] * len(columns)]:
            cells = [
                wrapped(text, right - left - 2 * _PAD, _SIZE)
                for text, (left, right) in zip(row, spans, strict=True)
            ]
            self._draw_row(spans, cells, headings)

    def _draw_outcome(self) -> None:
        """Empty boxes have room for handwriting."""
        spans, headings = _spans([50, 50]), [[self._words[title]] for title in _OWN_BOXES.values()]
        notes = ("\n".join(task.note for task in self._sheet.tasks if task.id == each) for each in _OWN_BOXES)
        cells = [wrapped(note, _WIDTH / 2 - 2 * _PAD, _SIZE) for note in notes]
        # The signatures stay with what they vouch for.
        self._draw_title("outcome", 4 * _ROW + _SIGNATURES)
        self._draw_cells(spans, headings, is_heading=True)
        self._draw_row(spans, [lines + [""] * (4 - len(lines)) for lines in cells], headings)

    def _draw_row(
        self, spans: list[tuple[float, float]], cells: list[list[str]], headings: list[list[str]]
    ) -> None:
        """A short row stays whole, and a long one runs on to further pages."""
        needed = max(1, *map(len, cells))
        while needed > 0:
            if self._make_room(min(needed, 3) * _LEADING + 2 * _PAD):
                self._draw_cells(spans, headings, is_heading=True)
            count = max(1, int((self._y - _MARGIN - 2 * _PAD) // _LEADING))
            self._draw_cells(spans, [lines[:count] for lines in cells])
            cells, needed = [lines[count:] for lines in cells], needed - count

    def _draw_cells(
        self, spans: list[tuple[float, float]], cells: list[list[str]], is_heading: bool = False
    ) -> None:
        canvas, height = self._canvas, max(1, *map(len, cells)) * _LEADING + 2 * _PAD
        canvas.setFont(BOLD if is_heading else PLAIN, _SIZE)
        for (left, right), lines in zip(spans, cells, strict=True):
            canvas.setFillGray(0.87 if is_heading else 1)
            canvas.rect(left, self._y - height, right - left, height, fill=1)
            canvas.setFillGray(0)
            for number, line in enumerate(lines, start=1):
                canvas.drawString(left + _PAD, self._y - _PAD - number * _LEADING + 2.5, line)
        self._y -= height

    def _draw_title(self, title: str, room_below: float) -> None:
        self._make_room(_TITLE + room_below)
        self._y -= _TITLE
        self._canvas.setFont(BOLD, 10)
        self._canvas.drawString(_MARGIN, self._y + 4, self._words[title])

    def _draw_signatures(self) -> None:
        self._make_room(_SIGNATURES)
        canvas, y = self._canvas, self._y - _SIGNATURES + _LEADING
        canvas.setFont(PLAIN, _SIZE)
        canvas.setDash(1, 2)
        for who, (left, right) in zip(
            ("controller", "inspector", "operator"), _spans([100 / 3] * 3), strict=True
        ):
            canvas.line(left + 12, y, right - 12, y)
            canvas.drawCentredString((left + right) / 2, y - _LEADING, self._words[who])

    def _make_room(self, height: float) -> bool:
        """Says whether it has turned the page."""
        if is_full := self._y - height < _MARGIN:
            self._canvas.showPage()
            self._begin_page()
        return is_full

    def _begin_page(self) -> None:
        canvas, words, sheet, spec = self._canvas, self._words, self._sheet, self._site.spec
        canvas.setLineWidth(0.4)
        canvas.setFont(BOLD, 15)
        canvas.drawString(_MARGIN, _TOP - 10, f"{words['title']}: {sheet.id}")
        canvas.setFont(BOLD, 11)
        canvas.drawRightString(_MARGIN + _WIDTH, _TOP - 10, words["page"].format(canvas.getPageNumber()))
        canvas.setFont(PLAIN, 9.5)
        canvas.drawString(_MARGIN, _TOP - 24, "  ·  ".join((spec.name, spec.timezone, words[self._field])))
        self._y = _TOP - 32


def _spans(shares: Sequence[float]) -> list[tuple[float, float]]:
    return list(pairwise(accumulate((_WIDTH * share / 100 for share in shares), initial=_MARGIN)))
