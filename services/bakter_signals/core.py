"""Passes aspects to the lamps and proves them, works the indicators, and falls to stop on silence."""

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import FIELD, INTERLOCKING, SIGNALS, Decision, Options
from bakter.runtime.orders import lets_pass
from bakter.runtime.relay import Relay
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.text_pb2 import Text


class Signals(Relay):
    def __init__(self, site: Site, options: Options) -> None:
        super().__init__("signal", site.signals, Alarms(SIGNALS, lasting=("lamp-failed",)))
        self._repeaters = {name: spec.of for name, spec in site.indicators.items() if spec.shows == "proceed"}

    def safe_order(self, last: field.Order) -> field.Order | None:
        return field.Order(signal=field.SignalOrder(aspect=field.ASPECT_STOP)) if lets_pass(last) else None

    def on_lease_lapsed(self, signals: list[str], out: Decision) -> None:
        self.make_safe(signals, out)
        for signal in signals:
            lapsed = field.SignalReport(aspect=field.ASPECT_STOP, lapsed=True)
            report = field.Report(element=signal, serial=self.orders[signal].serial, signal=lapsed)
            self.supervise(report, out)
            out.reports.append((INTERLOCKING, report))

    def supervise(self, report: field.Report, out: Decision) -> None:
        signal, shown, name = report.element, report.signal, short(report.element)
        if shown.lamp_failed:
            text = Text(
                en=f"Signal {name} is dark, and counts as stop", hu=f"{name} jelző sötét: megálljt jelent"
            )
            self.alarms.raise_(out, "lamp-failed", signal, ("G-14",), text)
        elif shown.lamps_out:
            lamps = ", ".join(shown.lamps_out)
            text = Text(
                en=f"Signal {name} has a lamp out ({lamps}), and shows only what it safely can",
                hu=f"{name} jelző egyik fénye kiégett, ezért csak aggályosabb jelzést adhat",
            )
            self.alarms.raise_(out, "lamp-failed", signal, ("G-11",), text)
        elif shown.aspect != field.ASPECT_UNSPECIFIED and not shown.lapsed:
            self.alarms.end(out, "lamp-failed", signal)
        if shown.lapsed:
            en = f"Signal {name} fell to stop, because its proceed was not renewed"
            text = Text(en=en, hu=f"{name} jelző megálljra esett, mert a szabad jelzést nem újították meg")
            self.alarms.raise_(out, "lease-lapsed", signal, ("G-14",), text)
        # An indicator follows what its signal really shows, never what it was told to show.
        for indicator, repeated in self._repeaters.items():
            if repeated == signal:
                lit = field.IndicatorOrder(lit=shown.aspect == field.ASPECT_PROCEED)
                out.orders.append((FIELD, field.Order(element=indicator, indicator=lit)))
