"""A site's track diagram, as SVG.

The one drawing is both a file of its own and the console's panel. It is styled by presentation
attributes alone, which a strict content security policy allows and any style sheet overrides.
Its `data-` attributes name each element and say how the legs join; docs/console.md lists them.
"""

from bakter.site.drawing.geometry import Geometry
from bakter.site.drawing.lineside import (
    draw_crossings,
    draw_detectors,
    draw_indicators,
    draw_place_names,
    draw_signals,
)
from bakter.site.drawing.sheet import Sheet
from bakter.site.drawing.signs import draw_breaks, draw_circuits, draw_keys, draw_lines
from bakter.site.drawing.track import draw_berths, draw_pieces, name_pieces
from bakter.site.model import Site

__all__ = ["draw_svg"]


def draw_svg(site: Site) -> str:
    geometry = Geometry(site)
    sheet = Sheet(site.spec.name)
    # What has a fixed spot goes first, so that the labels can keep out of its way.
    pieces = draw_pieces(sheet, site, geometry)
    draw_breaks(sheet, geometry)
    draw_signals(sheet, site, geometry)
    draw_crossings(sheet, site, geometry)
    draw_detectors(sheet, site, geometry)
    draw_indicators(sheet, site, geometry)
    draw_lines(sheet, site, geometry)
    draw_circuits(sheet, site, geometry)
    draw_keys(sheet, site, geometry)
    name_pieces(sheet, site, geometry, pieces)
    draw_place_names(sheet, site, geometry)
    draw_berths(sheet, site, geometry)
    return sheet.finish()
