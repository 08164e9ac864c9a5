"""The interlocking: the only authority to move a point or clear a signal.

Each input becomes triggers, the rules fire and settle, and only then are orders and events made
from the bits that changed.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice

from bakter.runtime.alarms import Alarms
from bakter.runtime.core import (
    CROSSINGS,
    FIELD,
    GATEWAY,
    HOTBOX,
    INTERLOCKING,
    POINTS,
    PROCEDURES,
    SIGNALS,
    TRAFFIC,
    Core,
    Decision,
    Options,
)
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter.v1.why_pb2 import Explanation
from bakter_interlocking import bits, hold_acts, triggers
from bakter_interlocking.admission import Admission
from bakter_interlocking.alarm_texts import alarm_text
from bakter_interlocking.aspects import Aspects
from bakter_interlocking.completeness import Completeness
from bakter_interlocking.confirming import Args
from bakter_interlocking.control import Control
from bakter_interlocking.counters import Counters
from bakter_interlocking.field_reports import OFFER, FieldReports
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds
from bakter_interlocking.key_acts import KeyActs
from bakter_interlocking.obstacles import Obstacles
from bakter_interlocking.outputs import Outputs
from bakter_interlocking.owners import Owners
from bakter_interlocking.point_acts import PointActs
from bakter_interlocking.provisos import Provisos
from bakter_interlocking.recovery import BIT, recover
from bakter_interlocking.route_acts import RouteActs
from bakter_interlocking.routing import Routing
from bakter_interlocking.rules import RuleSet, expired
from bakter_interlocking.table.route import Route
from bakter_interlocking.warning_time import TIMER as WARNING_TIMER
from bakter_interlocking.warning_time import WarningTime
from bakter_interlocking.why import Why

_LASTING_ALARMS = ("equipment-fault", "request", "look-wanted", "meet", "left-occupied", "block-failed")


class Interlocking(Core):
    def __init__(self, site: Site, options: Options, rules: RuleSet | None = None) -> None:
        self._site = site
        self._frame = frame = Frame(site, rules)
        self._fire = frame.machine.fire
        self._alarms = alarms = Alarms(INTERLOCKING, lasting=_LASTING_ALARMS)
        self._holds = holds = Holds(frame)
        self._owners = Owners(frame, holds)
        self._admission = admission = Admission(frame)
        self._control, self._counters, self._aspects = Control(frame), Counters(), Aspects(frame)
        obstacles = Obstacles(frame, holds)
        provisos = Provisos(frame, holds, self._control, admission, self._aspects)
        self._routing = routing = Routing(frame, obstacles, admission, provisos, alarms)
        self._completeness = Completeness(frame, holds, admission, alarms)
        self._outputs = Outputs(frame, holds, routing, self._aspects, self._control)
        self._warning_time = WarningTime(frame, admission, self._outputs)
        self._reports = FieldReports(
            frame, self._outputs, self._aspects, routing, self._completeness, self._warning_time, alarms
        )
        routes = RouteActs(frame, routing, obstacles, admission, provisos)
        points, holding = PointActs(frame, holds, obstacles), hold_acts.HoldActs(frame, holds, admission)
        self._why = Why(frame, routing, obstacles, self._aspects)
        keys = KeyActs(frame, obstacles)
        self._acts: dict[str, Callable[[Args, Decision], None]] = {
            "route set": routes.set,
            "route cancel": routes.cancel,
            "route release": routes.force,
            "signal stop": routes.stop_signal,
            "signal call-on": routes.call_on,
            "signal auto": self._set_automatic,
            "line turn": routes.turn_line,
            "equipment": routes.switch_equipment,
            "point throw": points.throw,
            "point clamp": points.clamp,
            "point unclamp": points.unclamp,
            "keys insert": keys.insert,
            "keys remove": keys.remove,
            "key unlock": keys.unlock,
            "key lock": keys.lock,
            "track complete": self._completeness.report,
            "train complete": self._completeness.report,
            "attendant": self._control.sign,
            "control": self._hand_over,
            "visibility": self._control.set_visibility,
            "hold lift": self._owners.lift_orphans,
            "hold pass": self._owners.pass_on,
            "alarm acknowledge": self._acknowledge,
            **{verb: partial(holding.do, verb) for verb in hold_acts.VERBS},
        }

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        for part in (self._alarms, self._control, self._counters):
            part.restore(facts, out)
        self._holds.restore(facts)
        self._routing.restore(facts)
        self._outputs.offers = dict(with_prefix(facts, OFFER))
        for route in recover(self._frame, facts, out.facts):
            self._alarms.raise_(out, "route-dropped", route, ("G-14",), alarm_text("route-dropped", route))
        timers = self._frame.rules.timers
        out.timers.update({name: timers[name] for name in sorted(self._frame.state & timers.keys())})
        self._fire(triggers.LINK_LOST)
        self._owners.start(out)
        self._outputs.publish(self._outputs.everything(), out)
        table = self._frame.table.report
        out.reports += [(TRAFFIC, table), (GATEWAY, table)]
        self._conclude(out)

    def on_act(self, act: Act, out: Decision) -> None:
        self._control.check_turn(act, out.actor)
        self._acts[act.verb](dict(act.args), out)
        self._counters.count(act, out)
        if act.verb == "circuit isolate":
            for route in filter(self._frame.is_whole, self._frame.table.locking):
                self._check_admitted(route, out)
        self._conclude(out)

    def explain(self, signal: str) -> Explanation:
        return self._why.at_stop(signal)

    def on_timer(self, name: str, out: Decision) -> None:
        if name.startswith(WARNING_TIMER):
            self._warning_time.is_over(name.removeprefix(WARNING_TIMER))
        else:
            self._fire(expired(name))
        self._conclude(out)

    def on_order(self, sender: str, order: field.Order, out: Decision) -> None:
        if sender in (HOTBOX, PROCEDURES):
            self._owners.on_order(sender, order, out)
            self._conclude(out)
            return
        before = self._admission.trains.get(order.element)
        self._admission.note(order.element, order.approach)
        self._completeness.train_moves(before, order.approach, out)
        if route := self._frame.whole_from(order.approach.signal):
            self._check_admitted(route, out)
        self._conclude(out)

    def on_report(self, sender: str, report: field.Report, out: Decision) -> None:
        self._reports.take(report, out)
        self._conclude(out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        site = self._site
        silenced = {
            FIELD: [*map(triggers.section_unknown, site.sections), *map(triggers.block_failed, site.lines)],
            POINTS: [*map(triggers.point_undetected, site.points)],
            SIGNALS: [*map(triggers.signal_unlit, site.signals)],
            CROSSINGS: [*map(triggers.crossing_failed, site.crossings)],
        }
        if peer in (HOTBOX, PROCEDURES):
            self._owners.on_link(peer, up, out)
            self._conclude(out)
        elif not up and peer in silenced:
            self._fire(*silenced[peer], triggers.LINK_LOST, *map(triggers.abandon, site.remote_points))
            for signal in site.signals if peer == SIGNALS else ():
                self._reports.signal(signal, field.SignalReport())
                self._outputs.order_afresh(signal)
            if peer == CROSSINGS:
                self._outputs.order_crossings_afresh()
                for crossing in site.crossings:
                    self._warning_time.forget(crossing)
            self._conclude(out)

    def on_log_trouble(self, unsent: list[str], out: Decision) -> None:
        asked = [route.entry for route in self._frame.table if bits.asked(route.id) in self._frame.state]
        self._fire(*map(triggers.stop, unsent + asked), *map(triggers.abandon, unsent))
        self._conclude(out, serve=False)

    def _set_automatic(self, args: Args, out: Decision) -> None:
        self._routing.set_automatic(args["signal"], args["state"] == "on", out)

    def _acknowledge(self, args: Args, out: Decision) -> None:
        self._alarms.acknowledge(args["alarm"], out)

    def _hand_over(self, args: Args, out: Decision) -> None:
        self._control.hand_over(args, out)
        self._routing.forget_wishes(args["place"], True, out)

    def _check_admitted(self, route: Route, out: Decision) -> None:
        """A route that was set before its train was known, or before a limit applied."""
        if self._frame.has(bits.entered, route.id):
            return
        for train, objection in islice(self._admission.unanswered(route), 1):
            self._fire(triggers.stop(route.entry))
            text = alarm_text("not-admitted", route.entry, train.number)
            self._alarms.raise_(out, "not-admitted", route.entry, tuple(objection.rules), text)

    def _conclude(self, out: Decision, serve: bool = True) -> None:
        frame = self._frame
        machine, timers = frame.machine, frame.rules.timers
        if serve:
            self._routing.serve_waiting(out)
        for signal in self._aspects.lamps_out:
            # G-03: a signal that has dropped for want of a lamp does not clear when that is mended.
            shown = any(
                route.proceed in frame.state or route.calling in frame.state
                for route in frame.table.starting_at(signal)
            )
            if shown and self._aspects.of(signal).aspect == field.ASPECT_STOP:
                self._fire(triggers.stop(signal))
        subjects = sorted(frame.touched)
        frame.touched.clear()
        for name in machine.take_changes():
            is_on = name in machine.state
            kind = bits.kind_of(name)
            if kind in bits.DURABLE_KINDS:
                out.facts[BIT + name] = "on" if is_on else None
            if name in timers:
                out.timers[name] = timers[name] if is_on else None
            if kind == "faulty" and not is_on:
                self._alarms.end(out, "equipment-fault", bits.parts(name)[1])
            subjects += self._outputs.subjects_of(name)
        self._outputs.publish(dict.fromkeys(subjects), out)
        for rule in machine.alarms:
            self._alarms.raise_(out, rule.alarm[0], rule.alarm[1], (rule.id,), alarm_text(*rule.alarm))
        machine.alarms.clear()
