"""A written order, as a form to print and sign."""

from datetime import datetime
from io import BytesIO

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from bakter.paper import BOLD, PLAIN, load_fonts, wrapped
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event

_MARGIN, _SIZE, _LEADING, _GAP, _SIGNATURES = 56.0, 12.0, 16.0, 7.0, 80.0
_WIDTH, _TOP = A4[0] - 2 * _MARGIN, A4[1] - _MARGIN
_WORDS = {
    "valid": ("Valid", "Érvényes"),
    "withdrawn": ("WITHDRAWN: do not run on it", "VISSZAVONVA: nem hajtható végre"),
    "pending": (
        "Valid only once it is handed over, or read back correctly",
        "Csak kézbesítés vagy helyes visszaolvasás után érvényes",
    ),
    "simulated": ("Simulation: not for a real train", "Szimuláció: valódi vonatra nem érvényes"),
    "giver": ("Given by", "A rendelkezést adta"),
    "driver": ("Received by the driver", "Átvette a mozdonyvezető"),
    "page": ("Page {}", "{}. oldal"),
    "time": ("%Y-%m-%d %H:%M", "%Y.%m.%d. %H:%M"),
}


def order_pdf(site: Site, event: Event, language: str) -> bytes:
    """`event` is the order's latest, and `language` "hu" or "en"."""
    load_fonts()
    out = BytesIO()
    _Form(site, event, language, out).fill()
    return out.getvalue()


class _Form:
    def __init__(self, site: Site, event: Event, language: str, out: BytesIO) -> None:
        self._site, self._event, self._language = site, event, language
        self._words = {key: hu if language == "hu" else en for key, (en, hu) in _WORDS.items()}
        self._title: str = getattr(event.matter.title, language)
        self._canvas = Canvas(out, A4, lang=language)
        self._canvas.setTitle(self._title)
        self._begin_page()

    def fill(self) -> None:
        canvas = self._canvas
        for paragraph in self._event.matter.lines:
            for line in wrapped(getattr(paragraph, self._language), _WIDTH, _SIZE):
                self._make_room(_LEADING)
                self._y -= _LEADING
                canvas.setFont(PLAIN, _SIZE)
                canvas.drawString(_MARGIN, self._y, line)
            self._y -= _GAP
        self._make_room(_SIGNATURES)
        canvas.setFont(PLAIN, 10)
        canvas.setDash(1, 2)
        y = self._y - _SIGNATURES + _LEADING
        for who, middle in (("giver", _MARGIN + _WIDTH / 4), ("driver", _MARGIN + _WIDTH * 3 / 4)):
            canvas.line(middle - _WIDTH / 5, y, middle + _WIDTH / 5, y)
            canvas.drawCentredString(middle, y - _LEADING, self._words[who])
        givers = (
            word.removeprefix("giver=") for word in self._event.matter.words if word.startswith("giver=")
        )
        canvas.drawCentredString(_MARGIN + _WIDTH / 4, y - 2 * _LEADING, next(givers, ""))
        canvas.save()

    def _make_room(self, height: float) -> None:
        if self._y - height < _MARGIN:
            self._canvas.showPage()
            self._begin_page()

    def _begin_page(self) -> None:
        """Every page says whether the order counts."""
        canvas, words, event = self._canvas, self._words, self._event
        stage = event.matter.words[0]
        changed = datetime.fromtimestamp(event.time, self._site.zone).strftime(words["time"])
        particulars = [self._site.spec.name, changed, *[words["simulated"]] * (event.field == "simulated")]
        canvas.setFont(BOLD, 16)
        canvas.drawString(_MARGIN, _TOP - 12, self._title)
        canvas.setFont(PLAIN, 10)
        canvas.drawString(_MARGIN, _TOP - 30, "  ·  ".join(particulars))
        canvas.drawRightString(_MARGIN + _WIDTH, _TOP - 30, words["page"].format(canvas.getPageNumber()))
        canvas.rect(_MARGIN, _TOP - 66, _WIDTH, 24)
        canvas.setFont(BOLD, _SIZE)
        canvas.drawString(_MARGIN + 8, _TOP - 58, words.get(stage, words["pending"]))
        self._y = _TOP - 74
