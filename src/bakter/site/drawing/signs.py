"""Signs for what has no one spot on the ground: lines, circuits, master keys, and breaks between strips."""

from collections.abc import Iterator
from string import ascii_lowercase

from bakter.names import short
from bakter.site.drawing.geometry import Geometry
from bakter.site.drawing.labels import add_element
from bakter.site.drawing.shapes import DOWN, UP, Box, heading, length
from bakter.site.drawing.sheet import (
    FAINT,
    INK,
    Sheet,
    add,
    add_anchor,
    add_box,
    add_path,
    add_text,
    text_width,
)
from bakter.site.model import Site

_ARROW = (-15 - 2.5j, 4 - 2.5j, 4 - 7j, 15, 4 + 7j, 4 + 2.5j, -15 + 2.5j, -15 - 2.5j)
_BOLT = (2 - 8j, -4 + 1j, 1j, -2 + 8j, 4 - 1j, -1j, 2 - 8j)
_KEY = (-4, 13, 13 + 6j, 13, 8, 8 + 5j)


def draw_breaks(sheet: Sheet, geometry: Geometry) -> None:
    """The two loose ends of a track that goes on in another strip get the same letter."""
    from_the_top = sorted(geometry.continued, key=lambda name: geometry.lines[name][-1].imag)
    for index, name in enumerate(from_the_top):
        for line in (geometry.lines[name], geometry.continued[name][::-1]):
            centre = line[-1] + heading(line) * 14
            mark = add(sheet.lineside, "g", "break", data_of=name)
            add(mark, "circle", cx=centre.real, cy=centre.imag, r=9, fill="none", stroke=FAINT)
            add_text(mark, "letter", ascii_lowercase[index % len(ascii_lowercase)], centre - 1j, 13)
            sheet.take(Box.at(centre, 20, 20))


def _around(spot: complex) -> Iterator[complex]:
    return (spot + side * away + x for away in (20, 40, 60) for x in (0, -40, 40) for side in (UP, DOWN))


def draw_lines(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    """Each arrow is drawn the way that even trains run, and turned round while the direction is odd."""
    for name, line in site.lines.items():
        step = max(line.even, key=lambda step: length(geometry.longest_part(step.piece)))
        middle = geometry.middle(step.piece)
        box = sheet.take_best(geometry.given(line.spec.draw) or _around(middle), 34, 16)
        group = add_element(sheet.lineside, "line", name, line.spec.label)
        add_box(group, "target", box.grown(3, 3), fill="none", rx=4)
        even = geometry.leaving((step.piece, step.exit))[1]
        arrow = add_path(add_anchor(group, "sign", box.centre), "arrow", [even * z for z in _ARROW], fill=INK)
        if line.spec.rests == "odd":
            arrow.set("transform", "rotate(180)")
        away = DOWN if box.centre.imag > middle.imag else UP
        add_anchor(group, "tags", sheet.take(Box.at(box.centre + away * 17, 40, 10)).centre)


def draw_keys(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    for place, points in site.key_places.items():
        before_the_name = [spot - 34 for spot in geometry.given(site.places[place].draw)]
        box = sheet.take_best(before_the_name or _around(geometry.middle(points[0])), 32, 16)
        group = add_element(sheet.lineside, "keys", place)
        add_box(group, "target", box.grown(3, 3), fill="none", rx=4)
        sign = add_anchor(group, "sign", box.centre)
        add(sign, "circle", "key", cx=-9, r=5, fill="none", stroke=INK, stroke_width=2)
        add_path(sign, "key", _KEY, stroke=INK, stroke_width=2)
        add_anchor(group, "tags", sheet.take(Box.at(box.centre + 19j, 40, 10)).centre)


def draw_circuits(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    for name, circuit in site.circuits.items():
        text = ", ".join(map(short, circuit.tracks))
        spots = geometry.given(circuit.draw) or _around(geometry.middle(circuit.tracks[0]))
        box = sheet.take_best(spots, text_width(text, 13) + 18, 18)
        group = add_element(sheet.lineside, "circuit", name)
        group.set("data-tracks", " ".join(circuit.tracks))
        add_box(group, "target", box.grown(3, 2), fill="none", rx=4)
        add_path(add_anchor(group, "mark", complex(box.left + 6, box.centre.imag)), "bolt", _BOLT, fill=FAINT)
        add_text(group, "name", text, box.centre + 8, 13)
        add_anchor(group, "tags", sheet.take(Box.at(box.centre + 16j, 40, 10)).centre)
