"""The elements that an adapter works, and what it may say about them."""

import re

from bakter.acts.grammar import LAMPS
from bakter.names import nearest_hint
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.adapter_pb2 import ElementKind, FieldElement

ADAPTER = "adapter"
"""Its name as a peer of the bridge."""
REPORTED = ("point", "signal", "crossing", "section", "button", "line")

Key = tuple[str, str]
"""A kind and a name."""

_DETAIL = re.compile(r"straight|diverging|shunt|(speed|expect)-[a-z0-9.]{1,10}")
_MOST_WORDS, _LONGEST_TEXT = 8, 100


class Nonsense(Exception):
    """The text is for the adapter's author."""


def elements_of(site: Site) -> dict[Key, FieldElement]:
    names = {
        "point": list(site.points),
        "signal": list(site.signals),
        "crossing": list(site.crossings),
        "section": list(site.sections),
        "button": [name for name, spec in site.signals.items() if spec.button],
        "line": list(site.lines),
        # A position indicator is wired to its point machine, and takes no orders.
        "indicator": [name for name, spec in site.indicators.items() if spec.shows != "position"],
        "equipment": list(site.equipped_places),
    }
    return {(kind, name): _describe(site, kind, name) for kind in names for name in names[kind]}


def check(elements: dict[Key, FieldElement], report: field.Report) -> None:
    kind, name = report.WhichOneof("state") or "", report.element[:_LONGEST_TEXT]
    if kind not in REPORTED:
        raise Nonsense(f"the report of {name!r} must have one of the states {', '.join(REPORTED)}")
    if (kind, report.element) not in elements:
        hint = nearest_hint(name, [known for of, known in elements if of == kind])
        raise Nonsense(f"the site has no {kind} {name!r}{hint}")
    if fault := _fault(elements[kind, report.element], report):
        raise Nonsense(f"{kind} {name}: {fault}")


def _describe(site: Site, kind: str, name: str) -> FieldElement:
    element = FieldElement(kind=ElementKind.Value(f"ELEMENT_KIND_{kind.upper()}"), name=name)
    if kind == "point":
        element.positions.extend(dict.fromkeys((site.rest_of(name), *site.graph.pieces[name].positions)))
    elif kind == "crossing":
        element.closes_unsupervised = site.crossings[name].worked == "train"
    elif kind == "indicator" and site.indicators[name].shows == "proceed":
        element.repeats = site.indicators[name].of
    return element


def _fault(element: FieldElement, report: field.Report) -> str:
    point, signal = report.point, report.signal
    for enum, value in (
        (field.PointState, point.state),
        (field.Aspect, signal.aspect),
        (field.CrossingState, report.crossing.state),
        (field.Occupancy, report.section.occupancy),
    ):
        if value not in enum.values():
            return f"{value} is not a value of {enum.DESCRIPTOR.name}"
    if point.state == field.POINT_STATE_END_POSITION and point.position not in element.positions:
        return f"its end position must be {' or '.join(element.positions)}"
    if point.state != field.POINT_STATE_END_POSITION and point.position:
        return "a position goes only with POINT_STATE_END_POSITION"
    if len(signal.detail) > _MOST_WORDS or not all(map(_DETAIL.fullmatch, signal.detail)):
        return "its detail may hold only the words that orders use"
    if len(signal.lamps_out) > len(LAMPS) or not set(signal.lamps_out) <= set(LAMPS):
        return f"the lamps that can be out are {', '.join(LAMPS)}"
    if len(report.line.offer) > _LONGEST_TEXT or not report.line.offer.isprintable():
        return f"an offer's name has at most {_LONGEST_TEXT} printable characters"
    return ""
