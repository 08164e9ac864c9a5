"""Turns each report from the field into the triggers of the rules."""

from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision
from bakter.v1 import field_pb2 as field
from bakter_interlocking import bits, triggers
from bakter_interlocking.alarm_texts import alarm_text
from bakter_interlocking.aspects import Aspects
from bakter_interlocking.completeness import Completeness
from bakter_interlocking.frame import Frame
from bakter_interlocking.outputs import Outputs
from bakter_interlocking.routing import Routing
from bakter_interlocking.warning_time import WarningTime

OFFER = "offer "


class FieldReports:
    def __init__(
        self,
        frame: Frame,
        outputs: Outputs,
        aspects: Aspects,
        routing: Routing,
        completeness: Completeness,
        warning_time: WarningTime,
        alarms: Alarms,
    ) -> None:
        self._warning_time = warning_time
        self._frame, self._site, self._fire = frame, frame.site, frame.machine.fire
        self._outputs, self._aspects, self._routing = outputs, aspects, routing
        self._completeness, self._alarms = completeness, alarms

    def take(self, report: field.Report, out: Decision) -> None:
        site, name = self._site, report.element
        match report.WhichOneof("state"):
            case "section":
                self._section(name, report.section.occupancy, out)
                self._completeness.reported(name, out)
            case "point" if name in site.points:
                self._point(report)
            case "signal" if name in site.signals:
                self.signal(name, report.signal)
            case "crossing":
                self._crossing(report, out)
            case "line" if name in site.lines:
                self._line(name, report.line, out)
            case "button" if report.button.pressed and name in site.signals:
                self._fire(triggers.stop(name))
                rules = site.signals[name].rules_for("button")
                self._alarms.raise_(out, "request", name, rules, alarm_text("request", name), request=True)

    def signal(self, signal: str, report: field.SignalReport) -> None:
        self._aspects.note(signal, report)
        self._frame.touched.update(
            ("signal", name) for name in (signal, *self._aspects.behind.get(signal, ()))
        )
        if report.lamp_failed or report.aspect == field.ASPECT_UNSPECIFIED:
            self._fire(triggers.signal_unlit(signal))
        else:
            self._fire(triggers.signal_lit(signal), *[triggers.stop(signal)] * report.lapsed)
        if report.lapsed:
            self._outputs.order_afresh(signal)

    def _section(self, section: str, occupancy: field.Occupancy.ValueType, out: Decision) -> None:
        was_occupied = bits.occupied(section) in self._frame.state
        if occupancy == field.OCCUPANCY_VACANT:
            self._completeness.vacating(section, out)
            self._fire(triggers.section_clear(section), *[triggers.vacated(section)] * was_occupied)
        elif occupancy != field.OCCUPANCY_OCCUPIED:
            self._fire(triggers.section_unknown(section))
        elif not was_occupied:
            self._completeness.occupied(section)
            self._fire(triggers.section_occupied(section))

    def _point(self, report: field.Report) -> None:
        point, position = report.element, report.point.position
        positions = self._site.graph.pieces[point].positions
        # A machine may acknowledge its order before it leaves the old position.
        leaving = any(self._frame.has(bits.driving, point, other) for other in positions if other != position)
        detected = report.point.state == field.POINT_STATE_END_POSITION and position in positions
        if detected and self._is_current("point", report) and not leaving:
            self._fire(
                triggers.point_at(point, position), *[triggers.thrown_by_hand(point)] * report.point.unordered
            )
        else:
            self._fire(triggers.point_undetected(point))

    def _crossing(self, report: field.Report, out: Decision) -> None:
        crossing, state = report.element, report.crossing.state
        demanded = self._frame.has(bits.demanded, crossing)
        if state == field.CROSSING_STATE_CLOSED and demanded and self._is_current("crossing", report):
            protects = not self._warning_time.holds_back(crossing, out)
            self._fire(*[triggers.crossing_protected(crossing)] * protects, triggers.crossing_fit(crossing))
            return
        self._warning_time.forget(crossing)
        if state in (field.CROSSING_STATE_FAILED, field.CROSSING_STATE_UNSPECIFIED):
            self._fire(triggers.crossing_failed(crossing))
        else:
            at_rest = state == field.CROSSING_STATE_OPEN and not demanded
            self._fire(triggers.crossing_unprotected(crossing), *[triggers.crossing_fit(crossing)] * at_rest)

    def _line(self, line: str, report: field.LineReport, out: Decision) -> None:
        inputs = [(triggers.block_working if report.working else triggers.block_failed)(line)]
        if report.offer != self._outputs.offers.get(line, ""):
            self._outputs.offers[line] = report.offer
            out.facts[OFFER + line] = report.offer or None
            self._frame.touched.add(("line", line))
            inputs.append(triggers.offer_ended(line))
        self._fire(*inputs, *[triggers.offer(line)] * bool(report.offer))
        if report.working:
            self._alarms.end(out, "block-failed", line)
        else:
            self._alarms.raise_(out, "block-failed", line, ("SM-21",), alarm_text("block-failed", line))
            self._routing.block_failed(line, out)

    def _is_current(self, kind: str, report: field.Report) -> bool:
        return report.serial >= self._outputs.demand_serials.get((kind, report.element), 0)
