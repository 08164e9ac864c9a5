"""Shows what another interlocking does. It runs no rules, gives no order and judges no movement."""

from collections.abc import Iterator, Mapping

from bakter.runtime.alarms import Alarms
from bakter.runtime.core import (
    CROSSINGS,
    FIELD,
    GATEWAY,
    INTERLOCKING,
    POINTS,
    SIGNALS,
    TRAFFIC,
    Core,
    Decision,
    Options,
    only_observed,
    reason,
)
from bakter.runtime.facts import with_prefix
from bakter.site.lines import Line
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter.v1.text_pb2 import Text
from bakter.v1.why_pb2 import Explanation
from bakter_interlocking.control import Control
from bakter_interlocking.frame import Frame
from bakter_interlocking.observed.reported import Reported
from bakter_interlocking.observed.routes import Routes

_KINDS_FROM = {FIELD: ("section", "line"), POINTS: ("point",), SIGNALS: ("signal",), CROSSINGS: ("crossing",)}
_FOLLOWED_BY_TRAFFIC = ("section", "point", "signal")
_WAY, _BLOCK_FAILED = "way ", "block-failed"

_Shown = tuple[str, str, list[str]]


class Observer(Core):
    def __init__(self, site: Site, options: Options) -> None:
        frame = Frame(site)
        self._site, self._table, self._control = site, frame.table, Control(frame)
        self._alarms = Alarms(INTERLOCKING, lasting=(_BLOCK_FAILED,))
        self._reported = Reported()
        self._routes = Routes(site, frame.table, self._reported)
        self._ways: dict[str, str] = {}
        self._locked: set[str] = set()
        self._shown: dict[tuple[str, str], list[str]] = {}

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        self._alarms.restore(facts, out)
        self._control.restore(facts, out)
        self._ways = dict(with_prefix(facts, _WAY))
        table = self._table.report
        out.reports += [(TRAFFIC, table), (GATEWAY, table)]
        for section in self._site.sections:
            self._show(self._section(section), out)
        self._show(self._equipment(), out)

    def on_act(self, act: Act, out: Decision) -> None:
        match act.verb:
            case "alarm acknowledge":
                self._alarms.acknowledge(act.args["alarm"], out)
            case "attendant":
                self._control.sign(dict(act.args), out)
                self._show(self._equipment(), out)
            case "visibility":
                self._control.set_visibility(dict(act.args), out)
            case _:
                raise only_observed(self._site, act.verb)

    def explain(self, signal: str) -> Explanation:
        en = "Another interlocking works this signal, and does not report its reasons"
        hu = "Ezt a jelzőt másik biztosítóberendezés kezeli, amely az okokat nem jelenti"
        return Explanation(reasons=[reason((), signal, en, hu)])

    def on_report(self, sender: str, report: field.Report, out: Decision) -> None:
        kind, name = report.WhichOneof("state") or "", report.element
        self._reported[kind, name] = report
        if kind in _FOLLOWED_BY_TRAFFIC:
            out.reports.append((TRAFFIC, report))
        if kind == "section":
            self._routes.section_changed(name, out)
            self._show(self._section(name), out)
        elif kind == "point":
            for signal in dict.fromkeys(route.entry for route in self._table.detecting(name)):
                self._follow_signal(signal, out)
        elif kind == "signal":
            self._follow_signal(name, out)
            self._show(self._equipment(), out)
        elif kind == "line":
            self._follow_line(self._site.lines[name], out)
        self._show_locks(out)

    def on_timer(self, name: str, out: Decision) -> None:
        self._routes.on_timer(name, out)
        self._show_locks(out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        silenced = () if up else _KINDS_FROM.get(peer, ())
        for kind, name in [key for key in self._reported if key[0] in silenced]:
            unknown = field.Report(element=name)
            getattr(unknown, kind).SetInParent()
            self.on_report(peer, unknown, out)

    def _follow_signal(self, signal: str, out: Decision) -> None:
        self._routes.signal_changed(signal, out)
        route = self._routes.shown_by(signal)
        if route and route.line and route.kind != "shunt" and self._ways.get(route.line) != route.way:
            out.facts[_WAY + route.line] = self._ways[route.line] = route.way
            self._show(self._line(self._site.lines[route.line]), out)

    def _follow_line(self, line: Line, out: Decision) -> None:
        self._show(self._line(line), out)
        if self._has_failed(line):
            en, hu = f"The block of {line.name} is reported failed", f"{line.name}: térközhiba jelentve"
            self._alarms.raise_(out, _BLOCK_FAILED, line.name, ("SM-21",), Text(en=en, hu=hu))
        elif self._reported["line", line.name].line.working:
            self._alarms.end(out, _BLOCK_FAILED, line.name)

    def _has_failed(self, line: Line) -> bool:
        """A silent field also reports a block that does not work, once its sections are unknown."""
        report, known = self._reported["line", line.name], self._reported["section", line.sections[0]]
        return report.HasField("line") and not report.line.working and bool(known.section.occupancy)

    def _show_locks(self, out: Decision) -> None:
        before, self._locked = self._locked, self._routes.locked
        for section in sorted(before ^ self._locked):
            self._show(self._section(section), out)

    def _section(self, section: str) -> Iterator[_Shown]:
        occupancy = ["clear"] if self._reported.is_clear(section) else ["occupied"]
        if not (self._reported.is_clear(section) or self._reported.is_occupied(section)):
            occupancy.append("unknown")
        lock = "locked" if section in self._locked else "free"
        yield "track", section, [*occupancy, lock]
        for piece in self._site.sections[section]:
            if piece in self._site.points:
                yield "point", piece, [lock, *occupancy]
        if line := self._site.line_of.get(section):
            yield from self._line(line)

    def _line(self, line: Line) -> Iterator[_Shown]:
        clear = all(map(self._reported.is_clear, line.sections))
        words = [self._ways.get(line.name, "unknown"), "clear" if clear else "occupied"]
        yield "line", line.name, words + ["failed"] * self._has_failed(line)

    def _equipment(self) -> Iterator[_Shown]:
        """No report tells of it, but its signals are dark while it is off."""
        aspects: dict[str | None, set[int]] = {place: set() for place in self._site.equipped_places}
        for name in self._site.signals:
            shown = self._reported["signal", name].signal
            if shown.aspect and not shown.lamp_failed:
                aspects.setdefault(self._site.equipment_of(name), set()).add(shown.aspect)
        for place in self._site.equipped_places:
            state = "on" if aspects[place] - {field.ASPECT_DARK} else "off" if aspects[place] else "unknown"
            yield "equipment", place, [state, *self._control.words(place)]

    def _show(self, elements: Iterator[_Shown], out: Decision) -> None:
        for kind, name, words in elements:
            if self._shown.get((kind, name)) != words:
                self._shown[kind, name] = words
                out.state(kind, name, *words)
