"""Signal lamps, indicators and drivers' buttons. No aspect is kept across a restart."""

from collections.abc import Iterable, Mapping

from bakter.runtime.core import INTERLOCKING, SIGNALS
from bakter.runtime.orders import lets_pass
from bakter.v1 import field_pb2 as field
from bakter_simulator.world import World

_FAILED, _LAMPS_OUT = "failed signal ", "lamps out "
_WORDS = {field.ASPECT_PROCEED: "proceed", field.ASPECT_CALL_ON: "call-on", field.ASPECT_DARK: "dark"}


class Signals:
    def __init__(self, world: World) -> None:
        self._world = world
        stop = field.SignalOrder(aspect=field.ASPECT_STOP)
        self._orders = {name: field.Order(element=name, signal=stop) for name in world.site.signals}
        self._failed: set[str] = set()
        self._lamps_out: dict[str, set[str]] = {}
        self._shown: dict[str, tuple[str, ...]] = {}
        self._lit: dict[str, bool] = {}

    def start(self, facts: Mapping[str, str]) -> None:
        self._failed = {name for name in self._orders if _FAILED + name in facts}
        for name in self._orders:
            self._lamps_out[name] = set(facts.get(_LAMPS_OUT + name, "").split())
            self._report(name)
        for name, spec in self._world.site.indicators.items():
            if spec.shows != "position":
                self.light(name, False)

    def aspect(self, signal: str) -> str:
        """As a driver reads it: leave to shunt is not a proceed."""
        return "shunt" if "shunt" in self._shown[signal] else self._shown[signal][0]

    def is_lit(self, indicator: str) -> bool:
        return self._lit.get(indicator, False)

    def order(self, order: field.Order) -> None:
        self._orders[order.element] = order
        self._report(order.element)

    def light(self, indicator: str, lit: bool) -> None:
        if self._lit.get(indicator) != lit:
            self._lit[indicator] = lit
            self._world.out.state("indicator", indicator, "lit" if lit else "dark")
            self._world.changed.add(indicator)

    def lapse(self, signals: Iterable[str]) -> None:
        for name in signals:
            last = self._orders[name]
            if lets_pass(last):
                stop = field.SignalOrder(aspect=field.ASPECT_STOP)
                self._orders[name] = field.Order(element=name, serial=last.serial, signal=stop)
                self._report(name, lapsed=True)
        # An indicator must not go on promising what its signal no longer shows.
        for name, spec in self._world.site.indicators.items():
            if spec.shows == "proceed" and self.aspect(spec.of) != "proceed":
                self.light(name, False)

    def set_failed(self, signal: str, failed: bool) -> None:
        (self._failed.add if failed else self._failed.discard)(signal)
        self._world.out.facts[_FAILED + signal] = "yes" if failed else None
        if not failed:
            self._keep_lamps(signal, set())
        self._report(signal)

    def set_lamp_failed(self, signal: str, lamp: str, failed: bool) -> None:
        self._keep_lamps(signal, self._lamps_out[signal] - {lamp} | ({lamp} if failed else set()))
        self._report(signal)

    def press(self, signal: str) -> None:
        for pressed in (True, False):
            report = field.Report(element=signal, button=field.ButtonReport(pressed=pressed))
            self._world.out.reports.append((INTERLOCKING, report))

    def _keep_lamps(self, signal: str, out: set[str]) -> None:
        self._lamps_out[signal] = out
        self._world.out.facts[_LAMPS_OUT + signal] = " ".join(sorted(out)) or None

    def _report(self, name: str, lapsed: bool = False) -> None:
        order = self._orders[name]
        shown = field.SignalReport(aspect=order.signal.aspect, detail=order.signal.detail, lapsed=lapsed)
        if self._lamps_out[name] and not self._lamps_out[name].isdisjoint(_lamps_of(order.signal)):
            shown = field.SignalReport(aspect=field.ASPECT_DARK, lapsed=lapsed)
        shown.lamps_out.extend(sorted(self._lamps_out[name]))
        if name in self._failed:
            shown = field.SignalReport(aspect=field.ASPECT_DARK, lamp_failed=True)
        self._world.out.reports.append(
            (SIGNALS, field.Report(element=name, serial=order.serial, signal=shown))
        )
        words = (_WORDS.get(shown.aspect, "stop"), *shown.detail)
        if self._shown.get(name) != words:
            self._shown[name] = words
            self._world.out.state("signal", name, *words)
            self._world.changed.add(name)


def _lamps_of(aspect: field.SignalOrder) -> list[str]:
    if aspect.aspect != field.ASPECT_PROCEED:
        return ["red"]
    announced = [word for word in aspect.detail if word.startswith("expect-")]
    upper = ["green" if word == "expect-clear" else "yellow" for word in announced]
    return upper + ["speed" for word in aspect.detail if word.startswith("speed-")]
