"""The field link that points, signals and crossings share: orders go down, and reports come up.

An order keeps the interlocking's serial on its way, so a report says which order it answers.
"""

from collections.abc import Iterable, Mapping

from bakter.runtime.alarms import Alarms
from bakter.runtime.core import FIELD, INTERLOCKING, Core, Decision
from bakter.v1.acts_pb2 import Act
from bakter.v1.field_pb2 import Order, Report


class Relay(Core):
    def __init__(self, kind: str, elements: Iterable[str], alarms: Alarms) -> None:
        self._kind = kind
        self._elements = dict.fromkeys(elements)
        self.alarms = alarms
        self.orders: dict[str, Order] = {}

    def safe_order(self, last: Order) -> Order | None:
        """What replaces an order once a link is lost. None lets it stand."""
        return None

    def supervise(self, report: Report, out: Decision) -> None:
        """Sees each report before it goes up, and may add to it."""

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        self.alarms.restore(facts, out)

    def on_act(self, act: Act, out: Decision) -> None:
        self.alarms.acknowledge(act.args["alarm"], out)

    def on_order(self, sender: str, order: Order, out: Decision) -> None:
        if order.WhichOneof("wanted") == self._kind:
            self.orders[order.element] = order
        out.orders.append((FIELD, order))

    def on_report(self, sender: str, report: Report, out: Decision) -> None:
        if report.element in self._elements and report.WhichOneof("state") == self._kind:
            self.supervise(report, out)
            out.reports.append((INTERLOCKING, report))

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        if up or peer not in (FIELD, INTERLOCKING):
            return
        self.make_safe(list(self.orders), out)
        if peer == FIELD:
            for element in self._elements:
                unknown = Report(element=element)
                getattr(unknown, self._kind).SetInParent()
                self.on_report(FIELD, unknown, out)

    def make_safe(self, elements: Iterable[str], out: Decision) -> None:
        for element in elements:
            last = self.orders.get(element)
            if last is not None and (safe := self.safe_order(last)) is not None:
                safe.element, safe.serial = element, last.serial
                self.orders[element] = safe
                out.orders.append((FIELD, safe))
