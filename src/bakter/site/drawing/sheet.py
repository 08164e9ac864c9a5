"""The SVG document, and a record of the room taken on it, so that labels can find a free spot."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bakter.site.drawing.shapes import Box, Line

PAPER, INK, FAINT, ROAD, PLATFORM = "#ffffff", "#1f2933", "#616e7c", "#e9ecef", "#cfd8e3"
_LAYERS = ("roads", "tracks", "lineside", "berths")
_MARGIN, _STRIP = 14, 120
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def add(parent: Element, tag: str, css_class: str = "", **attributes: str | float) -> Element:
    """Appends an element. An underscore in an attribute's name stands for a hyphen."""
    element = SubElement(parent, tag, {"class": css_class} if css_class else {})
    for name, value in attributes.items():
        element.set(name.replace("_", "-"), value if isinstance(value, str) else _number(value))
    return element


def add_path(parent: Element, css_class: str, *lines: Line, **attributes: str | float) -> Element:
    data = "".join("M" + "L".join(_spot(spot) for spot in line) for line in lines)
    return add(parent, "path", css_class, d=data, **({"fill": "none"} | attributes))


def add_box(parent: Element, css_class: str, box: Box, **attributes: str | float) -> Element:
    return add(
        parent, "rect", css_class, x=box.left, y=box.top, width=box.width, height=box.height, **attributes
    )


def add_anchor(parent: Element, css_class: str, spot: complex, **attributes: str | float) -> Element:
    """A group with its origin at the spot. The console draws an element's state into these."""
    return add(parent, "g", css_class, transform=f"translate({_spot(spot)})", **attributes)


def add_text(
    parent: Element, css_class: str, text: str, centre: complex, size: float, *, strong: bool = False
) -> None:
    look = {"fill": INK, "font_weight": "bold"} if strong else {"fill": FAINT}
    add(
        parent, "text", css_class, x=centre.real, y=centre.imag + size * 0.35, font_size=size, **look
    ).text = text


def text_width(text: str, size: float) -> float:
    """An estimate, since the reader's font is not known."""
    return size * sum(0.34 if c in "Iijlft-. " else 0.74 if c.isupper() or c in "mw" else 0.58 for c in text)


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _spot(spot: complex) -> str:
    return f"{_number(spot.real)} {_number(spot.imag)}"


class Sheet:
    def __init__(self, title: str) -> None:
        self._root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "class": "diagram"})
        self._root.set("font-family", "Arial, 'Liberation Sans', Helvetica, sans-serif")
        self._root.set("text-anchor", "middle")
        add(self._root, "title").text = title
        self._paper = add(self._root, "g", "paper", fill=PAPER)
        self.roads, self.tracks, self.lineside, self.berths = (add(self._root, "g", name) for name in _LAYERS)
        self._taken: dict[int, list[Box]] = defaultdict(list)
        """By upright strips of the sheet, so that a long line is searched quickly."""

    def take(self, box: Box) -> Box:
        for strip in _strips(box):
            self._taken[strip].append(box)
        return box

    def take_line(self, line: Line, half_width: float) -> None:
        for start, end in pairwise(line):
            run = end - start
            steps = min(math.ceil(min(abs(run.real), abs(run.imag)) / 4), 100) or 1
            for one, other in pairwise(start + run * step / steps for step in range(steps + 1)):
                self.take(Box.around([one, other]).grown(half_width, half_width))

    def crowding(self, box: Box) -> float:
        nearby = {other for strip in _strips(box) for other in self._taken[strip]}
        return round(sum(box.overlap(other) for other in nearby), 3)

    def take_best(self, spots: Iterable[complex], width: float, height: float) -> Box:
        """Takes the first of these centres that is free, or else the least crowded."""
        return self.take(min((Box.at(spot, width, height) for spot in spots), key=self.crowding))

    def finish(self) -> str:
        corners = (corner for boxes in self._taken.values() for box in boxes for corner in box.corners)
        page = Box.around(corners).grown(_MARGIN, _MARGIN)
        add_box(self._paper, "", page)
        self._root.set("viewBox", " ".join(map(_number, (page.left, page.top, page.width, page.height))))
        self._root.set("width", _number(page.width))
        self._root.set("height", _number(page.height))
        indent(self._root, " ")
        return _NOT_XML.sub("\ufffd", tostring(self._root, encoding="unicode")) + "\n"


def _strips(box: Box) -> range:
    return range(int(box.left // _STRIP), int(box.right // _STRIP) + 1)
