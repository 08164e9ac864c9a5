"""Throws point machines, and watches for a point that is lost, trailed or moved by hand."""

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import POINTS, Decision, Options
from bakter.runtime.relay import Relay
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.text_pb2 import Text

_ALARMS = {
    field.POINT_STATE_NO_END_POSITION: (
        "point-lost",
        "{} has lost its end position",
        "{} elvesztette végállását",
    ),
    field.POINT_STATE_TRAILED: ("point-trailed", "{} has been trailed", "{} váltót felvágták"),
}


class Points(Relay):
    def __init__(self, site: Site, options: Options) -> None:
        alarms = Alarms(POINTS, ("point-lost", "point-trailed"), site.is_railway)
        super().__init__("point", site.points, alarms)
        self._site = site
        self._explained: dict[str, set[str]] = {}
        """Where each point last lay, and where it has been sent since."""

    def safe_order(self, last: field.Order) -> field.Order | None:
        return field.Order(point=field.PointOrder()) if last.point.move_to else None

    def on_order(self, sender: str, order: field.Order, out: Decision) -> None:
        if order.point.move_to and order.element in self._explained:
            self._explained[order.element].add(order.point.move_to)
        super().on_order(sender, order, out)

    def supervise(self, report: field.Report, out: Decision) -> None:
        point, found = report.element, report.point
        if found.state in _ALARMS:
            kind, en, hu = _ALARMS[found.state]
            text = Text(en=en.format(short(point)), hu=hu.format(short(point)))
            self.alarms.raise_(out, kind, point, ("G-03",), text)
        elif found.state == field.POINT_STATE_UNSPECIFIED:
            self._explained.pop(point, None)
        elif found.state == field.POINT_STATE_END_POSITION:
            for kind, _, _ in _ALARMS.values():
                self.alarms.end(out, kind, point)
            if point in self._site.remote_points:
                self._explain(report)

    def _explain(self, report: field.Report) -> None:
        point, position = report.element, report.point.position
        report.point.unordered = position not in self._explained.get(point, {position})
        order = self.orders.get(point)
        if order is None or (report.serial >= order.serial and order.point.move_to in ("", position)):
            self._explained[point] = {position}
