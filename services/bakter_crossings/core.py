"""Works barriers, lights and road signals, and watches that they close in time and do not stay closed.

On a lost link a closed crossing stays closed, and one that trains work closes: no train could be seen coming.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import CROSSINGS, FIELD, INTERLOCKING, Decision, Options, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.runtime.relay import Relay
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter_crossings.texts import alarm_text

_ACTIVATE, _DEACTIVATE = field.CROSSING_DEMAND_ACTIVATE, field.CROSSING_DEMAND_DEACTIVATE
_DARK = {"disturbed": field.CROSSING_DEMAND_DISTURB, "isolated": field.CROSSING_DEMAND_ISOLATE}
_DARK_FACT = "dark "
_GRACE_SECONDS = 10.0


@dataclass
class _Crossing:
    closing_wanted: bool = False
    by_hand: bool = False
    every_cycle: bool = False
    dark: str = ""
    """`disturbed` or `isolated`."""
    overdue: bool = False
    state: field.CrossingState.ValueType = field.CROSSING_STATE_UNSPECIFIED
    answers: int = 0
    """The serial of the interlocking's last order."""
    ordered: int = 0
    """The serial of this service's own last order, which the field must have taken before it answers."""

    @property
    def failure(self) -> str:
        """The kind of alarm that it raises while it does not work."""
        return "crossing-disturbed" if self.dark == "disturbed" else "crossing-failed"


class Crossings(Relay):
    def __init__(self, site: Site, options: Options) -> None:
        lasting = ("crossing-failed", "crossing-disturbed", "long-closure")
        wired = [name for name, spec in site.crossings.items() if not spec.is_left_to_crews]
        super().__init__("crossing", wired, Alarms(CROSSINGS, lasting, site.is_railway))
        self._site = site
        self._crossings = {name: _Crossing() for name in wired}
        self._count = 0

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        super().start(facts, out)
        for name, why in with_prefix(facts, _DARK_FACT):
            if name in self._crossings:
                self._crossings[name].dark = why

    def on_act(self, act: Act, out: Decision) -> None:
        name = act.args.get("crossing", "")
        if name and name not in self._crossings:
            en, hu = "is left to the trains' crews", "átjárót a vonatszemélyzet fedezi"
            rules = ("G-15", *self._site.crossings[name].rules_for("worked"))
            raise Refused(reason(rules, name, f"{short(name)} {en}", f"{short(name)} {hu}"))
        match act.verb:
            case "crossing request" if self._site.crossings[name].worked == "request":
                self._take_turn(name, True, out)
            case "crossing request":
                en, hu = "is worked by routes or trains", "átjárót a vágányutak vagy a vonatok vezérlik"
                raise Refused(reason(("G-02",), name, f"{short(name)} {en}", f"{short(name)} {hu}"))
            case "crossing isolate":
                if "confirm" not in act.args:
                    en = (
                        f"Confirm that every driver bound for {short(name)} has been told that it is unusable"
                    )
                    hu = f"Erősítse meg, hogy minden közeledő vonat tud {short(name)} használhatatlanságáról"
                    raise Refused(reason(("SM-06",), name, en, hu, confirmable=True))
                self._set_dark(name, "isolated", out)
            case "crossing reset" if self._crossings[name].dark:
                self._set_dark(name, "", out)
            case "crossing reset":
                raise Refused(
                    reason(("G-15",), name, f"{short(name)} is not dark", f"{short(name)} nem sötét")
                )
            case _:
                super().on_act(act, out)

    def on_order(self, sender: str, order: field.Order, out: Decision) -> None:
        name, demand = order.element, order.crossing.demand
        crossing = self._crossings[name]
        if self._site.crossings[name].worked == "request":
            crossing.every_cycle = demand == field.CROSSING_DEMAND_EVERY_CYCLE
            if crossing.every_cycle or not crossing.closing_wanted:
                self._take_turn(name, crossing.every_cycle, out)
            return
        crossing.answers, crossing.by_hand = order.serial, order.crossing.by_hand
        crossing.closing_wanted = demand != _DEACTIVATE
        # The train that kept it closed has gone, or a person has taken it in hand.
        recovers = crossing.dark == "disturbed" and (crossing.by_hand or not crossing.closing_wanted)
        self._set_dark(name, "" if recovers else crossing.dark, out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        super().on_link(peer, up, out)
        for name, crossing in self._crossings.items():
            if up or self._site.crossings[name].worked != "train" or crossing.closing_wanted:
                continue
            if peer == INTERLOCKING:
                crossing.closing_wanted = True
                self._work(name, out)
            elif peer == FIELD and crossing.ordered:
                # The field closes it by itself, and will not take the old order to open a second time.
                self._demand(name, out)

    def on_timer(self, name: str, out: Decision) -> None:
        what, _, name = name.partition(" ")
        crossing = self._crossings[name]
        if what == "turn":
            self._take_turn(name, not crossing.closing_wanted, out)
        elif what == "closing" and crossing.state in (
            field.CROSSING_STATE_OPEN,
            field.CROSSING_STATE_CLOSING,
        ):
            crossing.overdue = True
            self._fail(name, out)
        elif what == "closed" and self._site.crossings[name].worked == "train" and not crossing.by_hand:
            self._set_dark(name, "disturbed", out)
        elif what == "closed":
            self._raise("long-closure", name, out)

    def supervise(self, report: field.Report, out: Decision) -> None:
        name, found = report.element, report.crossing
        crossing = self._crossings[name]
        crossing.state = found.state
        crossing.overdue &= crossing.closing_wanted and found.state != field.CROSSING_STATE_CLOSED
        report.serial = crossing.answers if report.serial >= crossing.ordered else 0
        if crossing.dark or crossing.overdue:
            found.state = field.CROSSING_STATE_FAILED
        if found.state == field.CROSSING_STATE_FAILED:
            self._raise(crossing.failure, name, out)
        elif found.state != field.CROSSING_STATE_UNSPECIFIED:
            self.alarms.end(out, "crossing-failed", name)
            self.alarms.end(out, "crossing-disturbed", name)

    def _set_dark(self, name: str, why: str, out: Decision) -> None:
        """An empty `why` means that it is not dark."""
        crossing = self._crossings[name]
        if why != crossing.dark:
            crossing.dark = why
            out.facts[_DARK_FACT + name] = why or None
            if why:
                self._fail(name, out)
        self._work(name, out)

    def _work(self, name: str, out: Decision) -> None:
        """Sends the present demand, and times what should follow from it."""
        crossing = self._crossings[name]
        closing = crossing.closing_wanted and not crossing.dark
        out.timers[f"closing {name}"] = self._site.closing_time(name) + _GRACE_SECONDS if closing else None
        out.timers[f"closed {name}"] = self._site.crossings[name].disturbed_after if closing else None
        if not closing:
            self.alarms.end(out, "long-closure", name)
        self._demand(name, out)

    def _fail(self, name: str, out: Decision) -> None:
        self._raise(self._crossings[name].failure, name, out)
        failed = field.CrossingReport(state=field.CROSSING_STATE_FAILED)
        out.reports.append((INTERLOCKING, field.Report(element=name, crossing=failed)))

    def _raise(self, kind: str, name: str, out: Decision) -> None:
        spec = self._site.crossings[name]
        rules = ("G-02", *["SM-06"] * self._site.is_railway)
        self.alarms.raise_(out, kind, name, rules, alarm_text(kind, name, spec, self._site.is_railway))

    def _take_turn(self, name: str, trams: bool, out: Decision) -> None:
        """Road lights on request: begins the trams' turn, or the road's."""
        crossing, spec = self._crossings[name], self._site.crossings[name]
        crossing.closing_wanted = trams
        self._demand(name, out)
        turn = self._site.closing_time(name) + spec.stays_closed
        road_turn = max(1.0, spec.cycle - turn) if crossing.every_cycle else None
        out.timers[f"turn {name}"] = turn if trams else road_turn

    def _demand(self, name: str, out: Decision) -> None:
        crossing = self._crossings[name]
        self._count += 1
        crossing.ordered = (out.epoch << 32) + self._count
        wanted = field.CrossingOrder(
            demand=_DARK.get(crossing.dark, _ACTIVATE if crossing.closing_wanted else _DEACTIVATE)
        )
        out.orders.append((FIELD, field.Order(element=name, serial=crossing.ordered, crossing=wanted)))
