"""A train on paper, seen from above, with a bar for each temperature. It needs no colour."""

import math
from dataclasses import dataclass

from reportlab.pdfgen.canvas import Canvas

from bakter.paper import BOLD, PLAIN
from bakter.v1.readings_pb2 import HotboxSheet
from bakter_hotbox.judging import ALARMS, Part, reading_of

_MOST_IN_A_STRIP, _WIDEST_PITCH, _UPRIGHT_PITCH = 68, 56.0, 15.0
_NAMES, _LIMITS, _BARS, _BRAKE_BARS, _FIGURES, _TRAIN, _GAP = 44.0, 26.0, 40.0, 32.0, 16.0, 26.0, 5.0
_SIZE = 6.5
_PARTS = {
    "left": {"en": "Left", "hu": "Bal"},
    "right": {"en": "Right", "hu": "Jobb"},
    "brake": {"en": "Brake", "hu": "Fék"},
    "axle": {"en": "Axle", "hu": "Tengely"},
}


@dataclass(frozen=True)
class _Strip:
    numbers: range
    left: float
    pitch: float

    @property
    def right(self) -> float:
        return self.left + self.pitch * len(self.numbers)

    def middle(self, number: int) -> float:
        return self.left + self.pitch * (number - self.numbers.start + 0.5)


class TrainDrawing:
    """A long train is cut into strips of equal length, which may go on different pages."""

    def __init__(self, canvas: Canvas, sheet: HotboxSheet, language: str, left: float, width: float) -> None:
        self._canvas, self._sheet, self._language, self._left = canvas, sheet, language, left
        self._has_brakes = any(axle.HasField("brake") for axle in sheet.passage.axles)
        self._alarming = {(defect.axle, defect.part) for defect in sheet.defects if defect.level in ALARMS}
        self._alarming_axles = {axle for axle, _ in self._alarming}
        self.height = (
            2 * (_GAP + _FIGURES + _BARS) + _TRAIN + self._has_brakes * (_FIGURES + _BRAKE_BARS + _GAP)
        )
        self.strips: list[_Strip] = []
        if count := len(sheet.passage.axles):
            length = math.ceil(count / math.ceil(count / _MOST_IN_A_STRIP))
            pitch = min(_WIDEST_PITCH, (width - _NAMES - _LIMITS) / length)
            for first in range(1, count + 1, length):
                self.strips.append(_Strip(range(first, min(first + length, count + 1)), left + _NAMES, pitch))

    def draw(self, strip: _Strip, top: float) -> None:
        """The train heads for the left of the page, so its right side is the upper one."""
        upper = top - _GAP - _FIGURES - _BARS
        lower = upper - _TRAIN
        self._canvas.saveState()
        self._draw_bars(strip, "right", upper, _BARS)
        self._draw_axles(strip, upper, lower)
        self._draw_bars(strip, "left", lower, -_BARS)
        if self._has_brakes:
            base, depth = lower - _BARS - _FIGURES - _GAP, _BRAKE_BARS + _FIGURES + 2
            self._canvas.setFillGray(0.94)
            self._canvas.rect(strip.left, base - depth, strip.right - strip.left, depth, stroke=0, fill=1)
            self._canvas.setFillGray(0)
            self._draw_bars(strip, "brake", base, -_BRAKE_BARS)
        self._canvas.restoreState()

    def _draw_axles(self, strip: _Strip, upper: float, lower: float) -> None:
        canvas, middle, wheel = self._canvas, (upper + lower) / 2, min(strip.pitch * 0.75, 14)
        self._draw_name("axle", middle)
        if strip.numbers.start == 1:
            nose = ((strip.left, upper), (strip.left - 9, middle), (strip.left, lower))
            canvas.lines([(*nose[0], *nose[1]), (*nose[1], *nose[2])])
        if strip.numbers[-1] == len(self._sheet.passage.axles):
            canvas.line(strip.right, upper, strip.right, lower)
        for number in strip.numbers:
            x, alarms = strip.middle(number), number in self._alarming_axles
            for y in (upper - 4.5, lower + 2):
                canvas.roundRect(x - wheel / 2, y, wheel, 2.5, 1, stroke=0, fill=1)
            if alarms:
                half = min(strip.pitch, 16) / 2
                canvas.rect(x - half, lower + 6, 2 * half, _TRAIN - 12, stroke=0, fill=1)
                canvas.setFillGray(1)
            self._draw_figure(strip, x, middle, str(number), alarms)
            canvas.setFillGray(0)

    def _draw_bars(self, strip: _Strip, part: Part, base: float, reach: float) -> None:
        """Bars grow from 0 °C at `base`, downwards if `reach` is negative, and end there at the latest."""
        canvas, limits = self._canvas, self._sheet.limits
        is_brake = part == "brake"
        warm, hot = (
            (limits.brake_warm, limits.brake_hot) if is_brake else (limits.bearing_warm, limits.bearing_hot)
        )
        full_scale, width = max(warm, hot, 1) * 1.12, min(strip.pitch * 0.6, 12)
        self._draw_name(part, base + reach / 2)
        for number in strip.numbers:
            x, value = strip.middle(number), reading_of(self._sheet.passage.axles[number - 1], part)
            alarms = self._alarms(number, part)
            if value is not None:
                canvas.setFillGray(0 if alarms else 0.8)
                canvas.rect(x - width / 2, base, width, reach * min(max(value / full_scale, 0), 1), fill=1)
                canvas.setFillGray(0)
            # Rounded down, so that no figure seems to reach a limit that the reading does not.
            figure = "?" if value is None else str(math.floor(value))
            self._draw_figure(strip, x, base + reach + math.copysign(_FIGURES / 2, reach), figure, alarms)
        canvas.line(strip.left, base, strip.right, base)
        canvas.setFont(PLAIN, 6)
        for limit, dash in ((warm, (2, 2)), (hot, ())):
            y = base + reach * limit / full_scale
            canvas.setDash(dash)
            canvas.line(strip.left, y, strip.right + 2, y)
            canvas.drawString(strip.right + 4, y - 2, f"{limit:g} °C")

    def _alarms(self, number: int, part: Part) -> bool:
        """A difference is shown on the warmer bearing."""
        axle = self._sheet.passage.axles[number - 1]
        is_warmer = part == ("left" if axle.left > axle.right else "right")
        return (number, part) in self._alarming or (is_warmer and (number, "difference") in self._alarming)

    def _draw_name(self, part: str, middle: float) -> None:
        self._canvas.setFont(BOLD, 7.5)
        self._canvas.drawString(self._left + 3, middle - 2.5, _PARTS[part][self._language])

    def _draw_figure(self, strip: _Strip, x: float, y: float, text: str, is_bold: bool) -> None:
        canvas, is_upright = self._canvas, strip.pitch >= _UPRIGHT_PITCH
        size = 8 if strip.pitch >= 1.5 * _UPRIGHT_PITCH else _SIZE
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(0 if is_upright else 90)
        canvas.setFont(BOLD if is_bold else PLAIN, size)
        canvas.drawCentredString(0, -size / 3, text)
        canvas.restoreState()
