"""Tracks, points and diamonds, with their ends, platforms and names."""

from itertools import pairwise
from xml.etree.ElementTree import Element

from bakter.names import short
from bakter.site.drawing.geometry import Geometry
from bakter.site.drawing.labels import add_element, caption, track_role
from bakter.site.drawing.shapes import DOWN, UP, Box, Line, cut, heading, length, unit, widest_stretch
from bakter.site.drawing.sheet import (
    INK,
    PLATFORM,
    Sheet,
    add,
    add_anchor,
    add_box,
    add_path,
    add_text,
    text_width,
)
from bakter.site.graph import Piece, Port
from bakter.site.model import Site

_BLADE, _JOINT_GAP, _OVERLAP, _PADLOCK, _BRIDGE = 17, 1.5, 0.6, 11, 11
_TRAIN_NUMBER_HEIGHT, _EDGE_NAME = 18, 44


def draw_pieces(sheet: Sheet, site: Site, geometry: Geometry) -> dict[str, Element]:
    groups = {}
    for name, piece in site.graph.pieces.items():
        kind = "point" if name in site.points else piece.kind
        ways = ";".join(" ".join(way).strip() for way in piece.ways)
        label = site.tracks[name].label if name in site.tracks else None
        groups[name] = group = add_element(sheet.tracks, kind, name, label)
        group.attrib |= {"class": "piece", "data-section": piece.section, "data-ways": ways}
        if line := site.line_of.get(name):
            group.set("data-line", line.name)
        if point := site.points.get(name):
            group.set("data-worked", point.worked)
            group.set("data-positions", " ".join(piece.positions))
        for port in piece.ports:
            _draw_leg(sheet, site, geometry, group, (name, port))
        if piece.kind == "derailer":
            _draw_derailer(sheet, geometry, group, name)
        elif piece.kind.endswith("slip"):
            _draw_slip_curves(geometry, group, piece)
    return groups


def _draw_leg(sheet: Sheet, site: Site, geometry: Geometry, group: Element, port: Port) -> None:
    line = geometry.legs[port]
    sheet.take_line(line, 5)
    leg = add(group, "g", "leg", data_port=port[1], stroke=INK, stroke_width=4, stroke_linejoin="round")
    if joint := site.graph.joints.get(port):
        leg.set("data-joins", joint[0])
        leg.set("data-joins-port", joint[1])
        if site.graph.section_of(joint[0]) != site.graph.section_of(port[0]):
            line = cut(line, max(length(line) - _JOINT_GAP, 0))[0]
    else:
        _draw_end(sheet, site, geometry, group, port)
    if port[0] in site.points and port[1] != "toe":
        # A short leg is all blade, since the crumb that would be left reads as dirt.
        blade, line = cut(line, _BLADE if length(line) > 1.7 * _BLADE else length(line))
        add_path(leg, "rail blade", _overlapping(blade))
    if length(line):
        add_path(leg, "rail", *_under_bridges(_overlapping(line), geometry.bridges))


def _under_bridges(line: Line, bridges: list[complex]) -> list[Line]:
    """Where two tracks cross with no diamond, the one that is not level is broken."""
    along = 0.0
    for start, end in pairwise(line):
        on = (
            abs(spot - start)
            for spot in bridges
            if abs(spot - start) + abs(end - spot) < abs(end - start) + 0.1
        )
        if abs((end - start).imag) > 1 and (distance := min(on, default=None)) is not None:
            before = cut(line, max(0, along + distance - _BRIDGE))[0]
            rest = cut(line, along + distance + _BRIDGE)[1]
            return [before, *_under_bridges(rest, bridges)]
        along += abs(end - start)
    return [line]


def _overlapping(line: Line) -> Line:
    """Starts a little early: strokes that merely touch show a seam."""
    return [line[0] + heading(line[::-1]) * _OVERLAP, *line[1:]]


def _draw_end(sheet: Sheet, site: Site, geometry: Geometry, group: Element, port: Port) -> None:
    spot, out = geometry.leaving(port)
    end = site.tracks[port[0]].end
    if end == "buffer":
        shapes = [[5 - 9j, -9j, 9j, 5 + 9j]]
    else:
        inward, outward = [13 - 6j, 6, 13 + 6j], [6 - 6j, 13, 6 + 6j]
        shapes = {"in": [inward], "out": [outward]}.get(end or "", [inward, [z + 12 for z in outward]])
    lines = [[spot + out * z for z in shape] for shape in shapes]
    add_path(group, "end", *lines, stroke=INK, stroke_width=2.5)
    sheet.take(Box.around(z for line in lines for z in line).grown(2, 2))


def _draw_derailer(sheet: Sheet, geometry: Geometry, group: Element, name: str) -> None:
    centre = geometry.middle(name)
    along = unit(geometry.legs[name, "b"][1] - centre)
    wedge = [centre + along * z for z in (-7 - 4j, 7 - 14j, 7 - 4j, -7 - 4j)]
    add_path(group, "wedge", wedge, fill=INK)
    sheet.take(Box.around(wedge))


def _draw_slip_curves(geometry: Geometry, group: Element, piece: Piece) -> None:
    for *ports, position in piece.ways:
        if position in piece.diverging:
            ends = [cut(geometry.legs[piece.name, port], _BLADE * 1.5)[0][-1] for port in ports]
            add_path(group, "curve", ends, stroke=INK, stroke_width=1.5, data_position=position)


def name_pieces(sheet: Sheet, site: Site, geometry: Geometry, groups: dict[str, Element]) -> None:
    for name in site.points:
        _name_point(sheet, geometry.middle(name), groups[name], short(name))
    # Whoever draws a site knows its diamonds. Elsewhere the name tells one from a bridge.
    for name in (name for name, diamond in site.diamonds.items() if not diamond.draw):
        _name_diamond(sheet, geometry.middle(name), groups[name], short(name))
    for name, track in sorted(site.tracks.items(), key=lambda item: not item[1].platform):
        start, end = widest_stretch(geometry.longest_part(name))
        if track.is_edge and site.is_railway and not track.platform:
            # The neighbour's name belongs at the very end, clear of the last signals.
            tip, out = geometry.leaving((name, "b" if (name, "a") in site.graph.joints else "a"))
            start, end = tip - out * _EDGE_NAME, tip
        sides = _sides(sheet, site, name, (start + end) / 2)
        if track.platform:
            _draw_platform(sheet, (start + end) / 2, abs((end - start).real), groups[name], sides)
        elif role := track_role(site, name):
            _name_track(sheet, start, end, groups[name], role, sides)


def _sides(sheet: Sheet, site: Site, name: str, middle: complex) -> list[complex]:
    """Where a name or platform goes, best first: on a railway above a station track, else outwards."""
    if not site.is_railway:
        return [DOWN, UP] if site.tracks[name].platform else [UP, DOWN]
    if name in site.station_tracks:
        return [UP, DOWN]
    return sorted((UP, DOWN), key=lambda side: sheet.crowding(Box.at(middle + side * 40, 4, 12)) > 0)


def _name_point(sheet: Sheet, centre: complex, group: Element, name: str) -> None:
    width = text_width(name, 13) + _PADLOCK
    spots = [
        centre + _PADLOCK / 2 + side * away + shift
        for away in (15, 29)
        for shift in (0, -10, 10, -20, 20)
        for side in (UP, DOWN)
    ]
    box = sheet.take_best(spots, width, 16)
    add_box(group, "target", box.grown(3, 1), fill="none", rx=4)
    add_text(group, "name", name, box.centre - _PADLOCK / 2, 13, strong=True)
    add_anchor(group, "mark", complex(box.right - 4, box.centre.imag))


def _name_diamond(sheet: Sheet, centre: complex, group: Element, name: str) -> None:
    width = text_width(name, 13)
    shifts = (0, -width / 2 - 6, width / 2 + 6, -width / 2 - 30, width / 2 + 30)
    spots = [centre + side * away + shift for away in (15, 29) for shift in shifts for side in (UP, DOWN)]
    add_text(group, "name", name, sheet.take_best(spots, width, 16).centre, 13, strong=True)


def _draw_platform(sheet: Sheet, middle: complex, room: float, group: Element, sides: list[complex]) -> None:
    name, width = caption(group, 13)
    boxes = [
        Box.at(middle + side * 18, max(room * share, width + 12), 16)
        for share in (0.8, 0.6, 0.45, 0.3, 0)
        for side in sides
    ]
    box = sheet.take(min(boxes, key=lambda box: sheet.crowding(box.grown(5, 0))))
    add_box(group, "platform", box, fill=PLATFORM, rx=2)
    add_text(group, "name", name, box.centre, 13, strong=True)


def _name_track(
    sheet: Sheet, start: complex, end: complex, group: Element, role: str, sides: list[complex]
) -> None:
    size = 12 if role == "minor" else 13
    (name, width), middle = caption(group, size), (start + end) / 2
    slack = (abs(end - start) - width) / 2
    shifts = (0, -abs(slack), abs(slack))
    away = (_TRAIN_NUMBER_HEIGHT + size) / 2 + 2
    spots = [middle + side * away + unit(end - start) * shift for shift in shifts for side in sides]
    # A plain track's name matters least, and is left to the tooltip where it has no room.
    has_room = slack >= 0 and any(not sheet.crowding(Box.at(spot, width, size)) for spot in spots)
    if has_room or role != "minor":
        box = sheet.take_best(spots, width, size)
        add_text(group, f"name {role}", name, box.centre, size, strong=role == "number")


def draw_berths(sheet: Sheet, site: Site, geometry: Geometry) -> None:
    """Marks where each section's train numbers go."""
    for section, pieces in site.sections.items():
        longest = max(pieces, key=lambda piece: length(geometry.longest_part(piece)))
        add_anchor(sheet.berths, "berth", geometry.middle(longest), data_section=section)
