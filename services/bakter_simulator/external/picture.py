"""The state words of an external field. They are the simulator's, and `unknown`."""

from collections.abc import Mapping

from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter_simulator.external.elements import Key

_UNKNOWN = "unknown"
_POINTS = {
    field.POINT_STATE_UNSPECIFIED: _UNKNOWN,
    field.POINT_STATE_MOVING: "moving",
    field.POINT_STATE_NO_END_POSITION: "lost",
    field.POINT_STATE_TRAILED: "trailed",
}
_ASPECTS = {
    field.ASPECT_STOP: "stop",
    field.ASPECT_PROCEED: "proceed",
    field.ASPECT_CALL_ON: "call-on",
    field.ASPECT_DARK: "dark",
}
_CROSSINGS = {
    field.CROSSING_STATE_OPEN: "open",
    field.CROSSING_STATE_CLOSING: "closing",
    field.CROSSING_STATE_CLOSED: "closed",
    field.CROSSING_STATE_FAILED: "failed",
}
_DARK = {field.CROSSING_DEMAND_DISTURB: ("disturbed",), field.CROSSING_DEMAND_ISOLATE: ("isolated",)}


class Picture:
    def __init__(self, site: Site, reports: Mapping[Key, field.Report], orders: Mapping[Key, field.Order]):
        """It reads the bridge's own tables, as they change."""
        self._site, self._reports, self._orders = site, reports, orders
        self._shown: dict[Key, tuple[str, ...]] = {}

    def show(self, kind: str, name: str, out: Decision) -> None:
        report = self._reports.get((kind, name), field.Report())
        if kind == "point":
            self._state(kind, name, (_POINTS.get(report.point.state, report.point.position),), out)
        elif kind == "signal":
            aspect = _ASPECTS.get(report.signal.aspect)
            self._state(kind, name, (aspect, *report.signal.detail) if aspect else (_UNKNOWN,), out)
        elif kind == "crossing":
            why = _DARK.get(self._order(kind, name).crossing.demand, ())
            self._state(kind, name, (_CROSSINGS.get(report.crossing.state, _UNKNOWN), *why), out)

    def show_indicators(self, linked: bool, out: Decision) -> None:
        """No lamp of theirs is proved, so these are what they ought to show."""
        for name in self._site.indicators:
            self._state("indicator", name, self._indicator(name) if linked else (_UNKNOWN,), out)

    def _indicator(self, name: str) -> tuple[str, ...]:
        spec = self._site.indicators[name]
        if spec.shows != "position":
            return ("lit" if self._order("indicator", name).indicator.lit else "dark",)
        point = self._reports.get(("point", spec.of), field.Report()).point
        power = self._order("equipment", self._site.equipment_of(name) or "").equipment.state
        if point.state == field.POINT_STATE_UNSPECIFIED:
            return (_UNKNOWN,)
        dark = not point.position or power == field.EQUIPMENT_STATE_DE_ENERGISED
        return ("dark",) if dark else ("lit", point.position)

    def _order(self, kind: str, name: str) -> field.Order:
        return self._orders.get((kind, name), field.Order())

    def _state(self, kind: str, name: str, words: tuple[str, ...], out: Decision) -> None:
        if self._shown.get((kind, name)) != words:
            self._shown[kind, name] = words
            out.state(kind, name, *words)
