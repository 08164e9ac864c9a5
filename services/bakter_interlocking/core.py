"""The interlocking: the only authority to move a point or clear a signal.

Each input becomes triggers, the rules fire and settle, and only then are orders and events made
from the bits that changed.
"""

from collections.abc import Mapping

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
)
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter_interlocking import bits, triggers
from bakter_interlocking.acts import Acts
from bakter_interlocking.admission import Admission
from bakter_interlocking.alarm_texts import alarm_text
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds
from bakter_interlocking.obstacles import Obstacles
from bakter_interlocking.outputs import Outputs
from bakter_interlocking.recovery import BIT, recover
from bakter_interlocking.routing import Routing
from bakter_interlocking.rules import RuleSet, expired


class Interlocking(Core):
    def __init__(self, site: Site, options: Options, rules: RuleSet | None = None) -> None:
        self._site = site
        self._frame = frame = Frame(site, rules)
        self._fire = frame.machine.fire
        self._alarms = Alarms(INTERLOCKING, lasting=("equipment-fault", "request", "look-wanted"))
        self._holds = Holds(frame)
        self._admission = Admission(frame)
        obstacles = Obstacles(frame, self._holds)
        self._routing = Routing(frame, obstacles, self._admission, self._alarms)
        self._acts = Acts(frame, self._routing, self._holds, obstacles, self._admission, self._alarms)
        self._outputs = Outputs(frame, self._holds, self._routing)

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        self._alarms.restore(facts, out)
        self._holds.restore(facts)
        self._routing.restore(facts)
        for route in recover(self._frame, facts, out.facts):
            self._alarms.raise_(out, "route-dropped", route, ("G-14",), alarm_text("route-dropped", route))
        timers = self._frame.rules.timers
        out.timers.update({name: timers[name] for name in sorted(self._frame.state & timers.keys())})
        self._fire(triggers.LINK_LOST)
        self._outputs.publish(self._outputs.everything(), out)
        table = field.Report(route_table=self._frame.table.as_message())
        out.reports += [(TRAFFIC, table), (GATEWAY, table)]
        self._conclude(out)

    def on_act(self, act: Act, out: Decision) -> None:
        self._acts.do(act, out)
        self._conclude(out)

    def on_timer(self, name: str, out: Decision) -> None:
        self._fire(expired(name))
        self._conclude(out)

    def on_order(self, sender: str, order: field.Order, out: Decision) -> None:
        approach = order.approach
        self._admission.note(order.element, approach)
        route = self._frame.whole_from(approach.signal)
        if route and bits.entered(route.id) not in self._frame.state:
            for objection in self._admission.objections(route)[:1]:
                self._fire(triggers.stop(route.entry))
                text = alarm_text("not-admitted", route.entry, approach.number)
                self._alarms.raise_(out, "not-admitted", route.entry, tuple(objection.rules), text)
        self._conclude(out)

    def on_report(self, sender: str, report: field.Report, out: Decision) -> None:
        match report.WhichOneof("state"):
            case "section":
                self._section(report.element, report.section.occupancy)
            case "point":
                self._point(report)
            case "signal":
                self._signal(report.element, report.signal)
            case "crossing":
                self._crossing(report)
            case "button" if report.button.pressed and report.element in self._site.signals:
                self._fire(triggers.stop(report.element))
                rules = self._site.signals[report.element].rules_for("button")
                text = alarm_text("request", report.element)
                self._alarms.raise_(out, "request", report.element, rules, text, request=True)
        self._conclude(out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        site = self._site
        silenced = {
            FIELD: map(triggers.section_unknown, site.sections),
            POINTS: map(triggers.point_undetected, site.points),
            SIGNALS: map(triggers.signal_unlit, site.signals),
            CROSSINGS: map(triggers.crossing_failed, site.crossings),
        }
        if not up and peer in silenced:
            self._fire(*silenced[peer], triggers.LINK_LOST, *map(triggers.abandon, site.remote_points))
            self._conclude(out)

    def on_log_trouble(self, unsent: list[str], out: Decision) -> None:
        asked = [route.entry for route in self._frame.table if bits.asked(route.id) in self._frame.state]
        self._fire(*map(triggers.stop, unsent + asked), *map(triggers.abandon, unsent))
        self._conclude(out, serve=False)

    def _section(self, section: str, occupancy: field.Occupancy.ValueType) -> None:
        was_occupied = bits.occupied(section) in self._frame.state
        if occupancy == field.OCCUPANCY_VACANT:
            self._fire(triggers.section_clear(section), *[triggers.vacated(section)] * was_occupied)
        elif occupancy != field.OCCUPANCY_OCCUPIED:
            self._fire(triggers.section_unknown(section))
        elif not was_occupied:
            self._fire(triggers.section_occupied(section))

    def _point(self, report: field.Report) -> None:
        point, position = report.element, report.point.position
        if point not in self._site.points:
            return
        positions = self._site.graph.pieces[point].positions
        # A machine may acknowledge its order before it leaves the old position.
        leaving = any(
            bits.driving(point, other) in self._frame.state for other in positions if other != position
        )
        detected = report.point.state == field.POINT_STATE_END_POSITION and position in positions
        if detected and self._is_current("point", report) and not leaving:
            self._fire(
                triggers.point_at(point, position), *[triggers.thrown_by_hand(point)] * report.point.unordered
            )
        else:
            self._fire(triggers.point_undetected(point))

    def _signal(self, signal: str, report: field.SignalReport) -> None:
        if report.lamp_failed or report.aspect == field.ASPECT_UNSPECIFIED:
            self._fire(triggers.signal_unlit(signal))
        else:
            self._fire(triggers.signal_lit(signal), *[triggers.stop(signal)] * report.lapsed)

    def _crossing(self, report: field.Report) -> None:
        crossing, state = report.element, report.crossing.state
        demanded = bits.demanded(crossing) in self._frame.state
        if state == field.CROSSING_STATE_CLOSED and demanded and self._is_current("crossing", report):
            self._fire(triggers.crossing_protected(crossing))
        elif state in (field.CROSSING_STATE_FAILED, field.CROSSING_STATE_UNSPECIFIED):
            self._fire(triggers.crossing_failed(crossing))
        else:
            self._fire(triggers.crossing_unprotected(crossing))

    def _is_current(self, kind: str, report: field.Report) -> bool:
        return report.serial >= self._outputs.demand_serials.get((kind, report.element), 0)

    def _conclude(self, out: Decision, serve: bool = True) -> None:
        machine, timers = self._frame.machine, self._frame.rules.timers
        if serve:
            self._routing.serve_waiting(out)
        subjects = dict.fromkeys(sorted(self._routing.touched))
        self._routing.touched.clear()
        for name in machine.take_changes():
            is_on = name in machine.state
            kind, element, *_ = bits.parts(name)
            if kind in bits.DURABLE_KINDS:
                out.facts[BIT + name] = "on" if is_on else None
            if name in timers:
                out.timers[name] = timers[name] if is_on else None
            if kind == "faulty" and not is_on:
                self._alarms.end(out, "equipment-fault", element)
            subjects.update(dict.fromkeys(self._outputs.subjects_of(name)))
        self._outputs.publish(subjects, out)
        for rule in machine.alarms:
            self._alarms.raise_(out, rule.alarm[0], rule.alarm[1], (rule.id,), alarm_text(*rule.alarm))
        machine.alarms.clear()
