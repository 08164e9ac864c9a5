"""A training's report, to print and sign."""

from collections.abc import Sequence
from datetime import datetime
from io import BytesIO
from zoneinfo import ZoneInfo

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from bakter.paper import BOLD, PLAIN, load_fonts, wrapped
from bakter.site.calendar import clock_face
from bakter.training.report_words import WORDS
from bakter.v1.text_pb2 import Text
from bakter.v1.training_pb2 import Training, TrainingNote, TrainingTally, TrainingTask

_MARGIN, _SIZE, _LEADING, _PAD = 48.0, 9.5, 12.0, 3.0
_WIDTH, _TOP = A4[0] - 2 * _MARGIN, A4[1] - _MARGIN
_COUNTS = ("done", "late", "missed", "refused", "needless", "hazards")


def report_pdf(training: Training, language: str) -> bytes:
    load_fonts()
    out = BytesIO()
    _Report(training, language, out).fill()
    return out.getvalue()


class _Report:
    def __init__(self, training: Training, language: str, out: BytesIO) -> None:
        self._training, self._language, self._zone = training, language, ZoneInfo(training.timezone)
        self._words = {key: hu if language == "hu" else en for key, (en, hu) in WORDS.items()}
        self._canvas = Canvas(out, A4, lang=language)
        self._canvas.setTitle(f"{self._words['report']}: {training.trainee}")
        self._begin_page()

    def fill(self) -> None:
        training, words = self._training, self._words
        self._heading(self._said(training.exercise.title), 15)
        span = f"{self._time(training.begins)}–{self._time(training.ended)}"
        facts = {
            "result": words["clean" if training.clean else "not-clean"],
            "trainee": training.trainee,
            "set-by": training.started_by,
            "site": training.site_name,
            "date": datetime.fromtimestamp(training.started, self._zone).strftime(words["day"]),
            "hints": words["yes" if training.hints else "no"],
            "ending": f"{words[training.ending]} ({span})",
            "brief": self._said(training.exercise.brief),
        }
        for key, value in facts.items():
            self._row((words[key], value), (1, 5), BOLD if key == "result" else PLAIN)
        rules = [self._tally(tally) for tally in (*training.rules, training.total)]
        self._table("by-rule", ("rule", *_COUNTS), (1,) * 7, rules)
        tasks = [self._task(task) for task in training.tasks]
        self._table("tasks", ("task", "rule", "due", "done-at", "result"), (10, 2.2, 2.2, 2.2, 3), tasks)
        self._table(
            "log", ("time", "what", "who", "details"), (2, 3, 3, 12), [*map(self._note, training.log)]
        )
        self._sign()
        self._canvas.save()

    def _tally(self, tally: TrainingTally) -> list[str]:
        return [tally.rule or self._words["total"], *(str(getattr(tally, key) or "–") for key in _COUNTS)]

    def _task(self, task: TrainingTask) -> list[str]:
        result = self._words[task.result]
        if task.result == "late":
            result += f" (+{max(1, round(task.done - task.due - task.within))} s)"
        return [
            self._said(task.title),
            ", ".join(task.rules),
            self._time(task.due),
            self._time(task.done),
            result,
        ]

    def _note(self, note: TrainingNote) -> list[str]:
        reasons = (f"{self._said(why.text)} [{', '.join(why.rules)}]" for why in note.reasons)
        details = "\n".join(filter(None, (self._said(note.text), note.act, *reasons)))
        return [self._time(note.time), self._words[f"note.{note.kind}"], note.actor, details]

    def _table(
        self, title: str, heads: Sequence[str], shares: Sequence[float], rows: list[list[str]]
    ) -> None:
        self._make_room(6 * _LEADING)
        self._heading(self._words[title], 12)
        self._row([self._words[head] for head in heads], shares, BOLD)
        for row in rows:
            self._row(row, shares)

    def _heading(self, text: str, size: float) -> None:
        self._y -= size / 2
        self._canvas.setFont(BOLD, size)
        for line in wrapped(text, _WIDTH, size, BOLD):
            self._y -= size * 1.3
            self._canvas.drawString(_MARGIN, self._y, line)
        self._y -= 2 * _PAD

    def _row(self, cells: Sequence[str], shares: Sequence[float], font: str = PLAIN) -> None:
        widths = [_WIDTH * share / sum(shares) for share in shares]
        columns = [
            wrapped(cell, width - 2 * _PAD, _SIZE, font) for cell, width in zip(cells, widths, strict=True)
        ]
        for index in range(max(map(len, columns))):
            self._make_room(_LEADING)
            self._y -= _LEADING
            self._canvas.setFont(font, _SIZE)
            for column, lines in enumerate(columns):
                if index < len(lines):
                    self._canvas.drawString(_MARGIN + sum(widths[:column]), self._y, lines[index])
        self._y -= _PAD + 1
        self._canvas.line(_MARGIN, self._y, _MARGIN + _WIDTH, self._y)

    def _sign(self) -> None:
        self._make_room(6 * _LEADING)
        y = self._y - 5 * _LEADING
        self._canvas.setFont(PLAIN, _SIZE)
        for who, middle in (("trainee", _MARGIN + _WIDTH / 4), ("note.instructor", _MARGIN + _WIDTH * 3 / 4)):
            self._canvas.line(middle - _WIDTH / 5, y, middle + _WIDTH / 5, y)
            self._canvas.drawCentredString(middle, y - _LEADING, self._words[who])

    def _make_room(self, height: float) -> None:
        if self._y - height < _MARGIN:
            self._canvas.showPage()
            self._begin_page()

    def _begin_page(self) -> None:
        canvas, words = self._canvas, self._words
        canvas.setFont(PLAIN, _SIZE)
        canvas.setStrokeGray(0.7)
        canvas.setLineWidth(0.4)
        canvas.drawString(
            _MARGIN, _TOP, f"{words['report']}  ·  {words['simulated']}  ·  {self._training.id}"
        )
        canvas.drawRightString(_MARGIN + _WIDTH, _TOP, words["page"].format(canvas.getPageNumber()))
        self._y = _TOP - _LEADING

    def _said(self, text: Text) -> str:
        return str(getattr(text, self._language) or text.en)

    def _time(self, moment: float) -> str:
        return clock_face(self._zone, moment) if moment else "–"
