"""What stands beside the track: signals, boards, indicators, detectors, roads and the names of places."""

from xml.etree.ElementTree import Element

from bakter.names import place_of, short
from bakter.site.drawing.geometry import Geometry
from bakter.site.drawing.labels import add_element, caption
from bakter.site.drawing.shapes import DOWN, UP, Box
from bakter.site.drawing.sheet import (
    INK,
    PAPER,
    ROAD,
    Sheet,
    add,
    add_anchor,
    add_box,
    add_path,
    add_text,
    text_width,
)
from bakter.site.model import Site

_ASIDE, _LAMP, _MAST = 18, 9, 9
_HEXAGON = (11, 5.5 + 9.5j, -5.5 + 9.5j, -11, -5.5 - 9.5j, 5.5 - 9.5j, 11, 5.5 + 9.5j)


def draw_signals(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    for name, signal in site.signals.items():
        group = add_element(sheet.lineside, "signal", name, at=signal.at)
        piece, port = site.graph.joints[site.graph.posts[name]]
        group.set("data-guards", piece)
        group.set("data-guards-port", port)
        group.set("data-type", signal.kind)
        abilities = (("auto", signal.automatic), ("call-on", signal.call_on), ("button", signal.button))
        group.set("data-can", " ".join(word for word, able in abilities if able))
        _draw_signal(sheet, site, group, name, *geometry.leaving(site.graph.posts[name]))
    for name, board in site.boards.items():
        group = add_element(sheet.lineside, "board", name, at=board.at)
        _draw_board(sheet, group, *geometry.leaving(site.graph.posts[name]))


def _draw_signal(sheet: Sheet, site: Site, group: Element, name: str, joint: complex, ahead: complex) -> None:
    """It lies on its back beside the track, head first, on the driver's right if there is room.

    Away from a station's own tracks, a railway's signals keep to the outside of a double line.
    """
    text, width = caption(group, 14)
    keeps_outside = site.is_railway and site.graph.posts[name][0] not in site.station_tracks

    def parts(side: complex, back: float) -> tuple[complex, complex, complex, Box]:
        head = joint + side * _ASIDE - ahead * (_LAMP + back)
        foot = head - ahead * (_LAMP + _MAST)
        label = foot - ahead * (4 + abs(ahead.real) * width / 2 + abs(ahead.imag) * 7)
        boxes = (Box.at(head, 2 * _LAMP, 2 * _LAMP), Box.at(label, width, 14))
        return head, foot, label, Box.around(corner for box in boxes for corner in box.corners)

    def awkwardness(stand: tuple[complex, float]) -> tuple[float, bool]:
        beyond = Box.at(joint + stand[0] * 2 * _ASIDE - ahead * 2 * _LAMP, 16, 16)
        return sheet.crowding(parts(*stand)[3]), keeps_outside and sheet.crowding(beyond) > 0

    side, back = min(((ahead * side, back) for back in (5, -8, 20) for side in (1j, -1j)), key=awkwardness)
    head, foot, label, box = parts(side, back)
    add_box(group, "target", sheet.take(box).grown(3, 3), fill="none", rx=6)
    # Between close tracks, the foot reaches for the one that the signal governs.
    base = [foot - side * (_ASIDE - 4 if site.is_railway else 6), foot + side * 6]
    add_path(group, "mast", base, [foot, head], stroke=INK, stroke_width=2)
    _draw_head(add_anchor(group, "lamp", head), site.signals[name].kind)
    add_text(group, "name", text, label, 14, strong=True)
    tags = sheet.take(Box.at(box.centre + (DOWN if side.imag >= 0 else UP) * (box.height / 2 + 7), 40, 10))
    add_anchor(group, "tags", tags.centre)


def _draw_head(lamp: Element, kind: str) -> None:
    look: dict[str, str | float] = {"fill": PAPER, "stroke": INK, "stroke_width": 2}
    if kind == "distant":
        add_path(lamp, "lens", [11, 11j, -11, -11j, 11, 11j], **look)
    elif kind == "shunt":
        add_path(lamp, "lens", [-11 + 7j, -11j, 11 + 7j, -11 + 7j, -11j], **look)
    elif kind == "bar":
        add_box(lamp, "lens", Box.at(0, 2 * _LAMP, 2 * _LAMP), rx=3, **look)
    else:
        add(lamp, "circle", "lens", r=_LAMP, **look)
    if kind == "block":
        add(lamp, "circle", "ring", r=_LAMP + 2.5, fill="none", stroke=INK)


def _draw_board(sheet: Sheet, group: Element, joint: complex, ahead: complex) -> None:
    spots = [joint + ahead * (side * 17 - 12) for side in (1j, -1j)]
    box = sheet.take_best(spots, 20, 14)
    add_box(group, "target", box.grown(3, 3), fill="none", rx=4)
    foot = box.centre - ahead * 9
    add_path(group, "mast", [foot - ahead * 4j, foot + ahead * 4j], [foot, box.centre], stroke=INK)
    add_box(group, "plate", Box.at(box.centre + ahead * 3, 8, 12), fill=PAPER, stroke=INK, stroke_width=1.5)


def draw_crossings(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    for name, crossing in site.crossings.items():
        group = add_element(sheet.roads, "crossing", name, crossing.label, crossing.at)
        group.set("data-worked", crossing.worked)
        crossed = Box.around(geometry.middle(piece) for piece in crossing.over)
        road = sheet.take(Box.at(crossed.centre, 26, crossed.height + 64))
        add_box(group, "road", road, fill=ROAD)
        top, bottom = (complex(road.centre.real, y) for y in (road.top, road.bottom))
        add_path(group, "lane", [top, bottom], stroke=PAPER, stroke_width=1.5, stroke_dasharray="6 5")
        gates = ([end - 13, end + 13] for end in (top + 5j, bottom - 5j))
        add_path(group, "gate", *gates, stroke=INK, stroke_width=1.5)
        text, width = caption(group, 13)
        box = sheet.take_best(
            [end + away for away in (0, -16j, 16j) for end in (top - 13j, bottom + 13j)], width + 24, 18
        )
        add_box(group, "target", box.grown(3, 2), fill="none", rx=4)
        lamp = add_anchor(group, "lamp", complex(box.left + 8, box.centre.imag))
        add_box(lamp, "lens", Box.at(0, 16, 16), rx=2, fill=PAPER, stroke=INK, stroke_width=1.5)
        add_text(group, "name", text, box.centre + 11, 13)
        if site.is_railway:
            away = DOWN if box.centre.imag > road.centre.imag else UP
            add_anchor(group, "tags", sheet.take(Box.at(box.centre + away * 17, 40, 10)).centre)


def draw_indicators(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    for name, indicator in site.indicators.items():
        width = text_width(short(name), 11) + 18
        spots = geometry.given(indicator.draw)
        if not spots:
            of = indicator.of
            near = (
                geometry.leaving(site.graph.posts[of])[0]
                if indicator.shows == "proceed"
                else geometry.middle(of)
            )
            spots = [near + side * away + x for away in (20, 38) for x in (0, -40, 40) for side in (DOWN, UP)]
        box = sheet.take_best(spots, width, 14)
        group = add_element(sheet.lineside, "indicator", name)
        lamp = add_anchor(group, "lamp", complex(box.left + 6, box.centre.imag))
        add(lamp, "circle", "lens", r=6, fill=PAPER, stroke=INK)
        add_text(group, "name", short(name), box.centre + 8, 11)


def draw_detectors(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    """A hexagon on a stalk, so that it is not taken for a signal."""
    for name, detector in site.detectors.items():
        group = add_element(sheet.lineside, "detector", name, detector.label, detector.at)
        foot, (text, width) = geometry.middle(detector.track), caption(group, 13)
        box = sheet.take_best([foot + side * 35 for side in (UP, DOWN)], max(width, 24), 38)
        away = DOWN if box.centre.imag > foot.imag else UP
        head = foot + away * 26
        add_box(group, "target", box.grown(3, 2), fill="none", rx=4)
        add_path(group, "mast", [foot + away * 5, head], stroke=INK, stroke_width=2)
        add_path(add_anchor(group, "lamp", head), "lens", _HEXAGON, fill=PAPER, stroke=INK, stroke_width=2)
        add_text(group, "name", text, head + away * 20, 13, strong=True)
        add_anchor(group, "tags", sheet.take(Box.at(head + away * 36, 40, 10)).centre)


def draw_place_names(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    for place_id, place in site.places.items():
        width = text_width(place.name, 17) * 1.1
        own = [spot for name, line in geometry.lines.items() if place_of(name) == place_id for spot in line]
        if given := geometry.given(place.draw):
            spots = [given[0] + width / 2]
        elif own:
            area = Box.around(own)
            spots = [complex(area.centre.real, area.top - away) for away in (50, 75, 100)]
        else:
            continue
        group = add(sheet.lineside, "g", "place", data_kind="place", data_name=place_id)
        add_text(group, "name", place.name, sheet.take_best(spots, width, 20).centre, 17, strong=True)
