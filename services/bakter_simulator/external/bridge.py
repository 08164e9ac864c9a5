"""Stands where the simulator would: orders go to the adapter, and its reports to the services.

A host restates its latest orders to a peer that connects. So whenever the adapter is away, the latest
order of each element is one that would be safe at any later time.
"""

from collections.abc import Iterable, Mapping

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import (
    CROSSINGS,
    FIELD,
    INTERLOCKING,
    NO_ADAPTER,
    POINTS,
    SIGNALS,
    Core,
    Decision,
    Refused,
    reason,
)
from bakter.runtime.orders import lets_pass
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter.v1.text_pb2 import Text
from bakter_simulator.external.elements import ADAPTER, REPORTED, Key, elements_of
from bakter_simulator.external.picture import Picture

_READERS = {"point": POINTS, "signal": SIGNALS, "crossing": CROSSINGS}
_UNREPORTED = "unreported"
_NO_ADAPTER_TEXT = Text(
    en="The field's adapter is not connected, so the state of every element is unknown",
    hu="A külsőtér illesztője nem kapcsolódik, ezért minden elem állapota ismeretlen",
)
_STOP = field.SignalOrder(aspect=field.ASPECT_STOP)
_NAMED_IN_ALARM = 5


class Bridge(Core):
    """It takes only reports that have passed `elements.check`."""

    def __init__(self, site: Site) -> None:
        self._site, self._elements = site, elements_of(site)
        self._reported = [key for key in self._elements if key[0] in REPORTED]
        self._alarms = Alarms(FIELD, lasting=(NO_ADAPTER, _UNREPORTED))
        self._linked = False
        self._status: dict[Key, field.Report] = {}
        """What the adapter has said before it is synchronised."""
        self._reports: dict[Key, field.Report] = {}
        self._orders: dict[Key, field.Order] = {}
        self._missing: set[Key] = set()
        self._lapsed: set[str] = set()
        """The signals that are kept at stop although their last order was to proceed."""
        self._picture = Picture(site, self._reports, self._orders)

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        self._alarms.restore(facts, out)
        for name in self._site.signals:
            self._send(field.Order(element=name, signal=_STOP), out)
        self._lose_adapter(out)

    def on_act(self, act: Act, out: Decision) -> None:
        if act.verb != "alarm acknowledge":
            en = f"The field of {self._site.spec.name} is external, and '{act.verb}' works only in simulation"
            hu = f"{self._site.spec.name} külsőtere valós: a „{act.verb}” csak szimulációban használható"
            raise Refused(reason(("G-15",), "", en, hu))
        self._alarms.acknowledge(act.args["alarm"], out)

    def on_order(self, sender: str, order: field.Order, out: Decision) -> None:
        kind, name = order.WhichOneof("wanted") or "", order.element
        if (kind, name) not in self._elements:
            return
        if kind == "signal":
            self._lapsed.discard(name)
        if lets_pass(order) and not self._reports[kind, name].signal.aspect:
            self._lapsed.add(name)
            order = field.Order(element=name, serial=order.serial, signal=_STOP)
        elif order.point.move_to and not self._linked:
            order = _at_rest(order)
        self._send(order, out)
        self._picture.show(kind, name, out)
        self._picture.show_indicators(self._linked, out)

    def on_report(self, sender: str, report: field.Report, out: Decision) -> None:
        key = (report.WhichOneof("state") or "", report.element)
        if not self._linked:
            self._status[key] = report
            return
        self._take(key, report, out)
        self._picture.show_indicators(True, out)
        self._missing.discard(key)
        if not self._missing:
            self._alarms.end(out, _UNREPORTED, self._site.id)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        if peer == ADAPTER:
            (self._gain_adapter if up else self._lose_adapter)(out)
        elif peer == SIGNALS and not up:
            self.on_lease_lapsed(list(self._site.signals), out)
        elif peer == CROSSINGS and not up:
            self._close_unsupervised(out)

    def on_lease_lapsed(self, signals: list[str], out: Decision) -> None:
        for name in self._drop(signals, out):
            # The interlocking latches on this, so it does not wait for the adapter's answer.
            lapsed = field.SignalReport(aspect=field.ASPECT_STOP, lapsed=True)
            serial = self._orders["signal", name].serial
            out.reports.append((SIGNALS, field.Report(element=name, serial=serial, signal=lapsed)))
        self._picture.show_indicators(self._linked, out)

    def _gain_adapter(self, out: Decision) -> None:
        self._linked, status, self._status = True, self._status, {}
        self._alarms.end(out, NO_ADAPTER, self._site.id)
        for key, report in status.items():
            # A status is made before the orders on this stream are read, so it answers none of them.
            report.serial = 0
            self._take(key, report, out)
        self._picture.show_indicators(True, out)
        missing = [key for key in self._reported if key not in status and key[0] != "button"]
        self._missing = set(missing)
        if missing:
            names = ", ".join(short(name) for _, name in missing[:_NAMED_IN_ALARM])
            names += ", …" * (len(missing) > _NAMED_IN_ALARM)
            en, hu = f"The adapter has not reported {names}", f"Az illesztő nem jelentette: {names}"
            self._alarms.raise_(out, _UNREPORTED, self._site.id, ("G-14",), Text(en=en, hu=hu))

    def _lose_adapter(self, out: Decision) -> None:
        self._linked, self._status = False, {}
        for order in list(self._orders.values()):
            if order.point.move_to:
                self._send(_at_rest(order), out)
        self._close_unsupervised(out)
        for key in self._reported:
            unknown = field.Report(element=key[1])
            getattr(unknown, key[0]).SetInParent()
            if key[0] == "line" and key in self._reports:
                # The neighbour may still act on an offer that was accepted.
                unknown.line.offer = self._reports[key].line.offer
            self._take(key, unknown, out)
        self._picture.show_indicators(False, out)
        self._alarms.end(out, _UNREPORTED, self._site.id)
        self._alarms.raise_(out, NO_ADAPTER, self._site.id, ("G-14",), _NO_ADAPTER_TEXT)

    def _take(self, key: Key, report: field.Report, out: Decision) -> None:
        kind, name = key
        if report.serial > self._orders.get(key, field.Order()).serial:
            # Or it would pass for the answer to an order that is still on its way.
            report.serial = 0
        if kind == "point":
            report.point.unordered = False
        elif kind == "signal":
            known = report.signal.aspect != field.ASPECT_UNSPECIFIED
            if report.signal.lapsed or not known:
                self._drop([name], out)
            # A lapse is answered with a new order, so it is told only once that order could be passed on.
            report.signal.lapsed = known and name in self._lapsed
        self._reports[key] = report
        out.reports.append((_READERS.get(kind, INTERLOCKING), report))
        self._picture.show(kind, name, out)

    def _drop(self, signals: Iterable[str], out: Decision) -> list[str]:
        """Gives those that had been ordered to proceed."""
        dropped = [name for name in signals if lets_pass(self._orders.get(("signal", name), field.Order()))]
        for name in dropped:
            self._lapsed.add(name)
            self._send(
                field.Order(element=name, serial=self._orders["signal", name].serial, signal=_STOP), out
            )
        for name, spec in self._site.indicators.items():
            if spec.shows == "proceed" and spec.of in dropped:
                self._send(field.Order(element=name, indicator=field.IndicatorOrder(lit=False)), out)
        return dropped

    def _close_unsupervised(self, out: Decision) -> None:
        """No train could be seen coming. A crossing that was put dark stays so."""
        closed = field.CrossingOrder(demand=field.CROSSING_DEMAND_ACTIVATE)
        for key, order in list(self._orders.items()):
            is_open = order.crossing.demand == field.CROSSING_DEMAND_DEACTIVATE
            if is_open and self._elements[key].closes_unsupervised:
                self._send(field.Order(element=order.element, serial=order.serial, crossing=closed), out)

    def _send(self, order: field.Order, out: Decision) -> None:
        self._orders[order.WhichOneof("wanted") or "", order.element] = order
        self._to_adapter(order, out)

    def _to_adapter(self, order: field.Order, out: Decision) -> None:
        """The only way by which an order reaches it."""
        out.orders.append((ADAPTER, order))


def _at_rest(order: field.Order) -> field.Order:
    rest = field.PointOrder(clamped_in=order.point.clamped_in)
    return field.Order(element=order.element, serial=order.serial, point=rest)
