"""Works road signals: those that routes close, and road lights that give trams a turn on request.

A lost link changes no order, so a closed crossing stays closed.
"""

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import CROSSINGS, FIELD, Decision, Options, Refused, reason
from bakter.runtime.relay import Relay
from bakter.site.model import Site
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Act
from bakter.v1.text_pb2 import Text


class Crossings(Relay):
    def __init__(self, site: Site, options: Options) -> None:
        super().__init__("crossing", site.crossings, Alarms(CROSSINGS, lasting=("crossing-failed",)))
        self._site = site
        self._every_cycle: set[str] = set()
        self._in_turn: set[str] = set()
        self._count = 0

    def on_act(self, act: Act, out: Decision) -> None:
        if act.verb != "crossing request":
            super().on_act(act, out)
            return
        crossing = act.args["crossing"]
        if self._site.crossings[crossing].worked != "request":
            name = short(crossing)
            en, hu = f"{name} is worked by its routes", f"{name} átjárót a vágányutak vezérlik"
            raise Refused(reason(("G-02",), crossing, en, hu))
        self._begin_turn(crossing, out)

    def on_order(self, sender: str, order: field.Order, out: Decision) -> None:
        crossing = order.element
        if self._site.crossings[crossing].worked != "request":
            super().on_order(sender, order, out)
        elif order.crossing.demand == field.CROSSING_DEMAND_EVERY_CYCLE:
            self._every_cycle.add(crossing)
            self._begin_turn(crossing, out)
        else:
            self._every_cycle.discard(crossing)
            if crossing not in self._in_turn:
                self._end_turn(crossing, out)

    def on_timer(self, name: str, out: Decision) -> None:
        (self._end_turn if name in self._in_turn else self._begin_turn)(name, out)

    def supervise(self, report: field.Report, out: Decision) -> None:
        crossing, state, name = report.element, report.crossing.state, short(report.element)
        if state == field.CROSSING_STATE_FAILED:
            text = Text(
                en=f"{name} has failed, and does not stop the road", hu=f"{name} hibás: nem tiltja a közutat"
            )
            self.alarms.raise_(out, "crossing-failed", crossing, ("G-02",), text)
        elif state != field.CROSSING_STATE_UNSPECIFIED:
            self.alarms.end(out, "crossing-failed", crossing)

    def _begin_turn(self, crossing: str, out: Decision) -> None:
        self._in_turn.add(crossing)
        self._demand(crossing, field.CROSSING_DEMAND_ACTIVATE, out)
        out.timers[crossing] = self._turn_length(crossing)

    def _end_turn(self, crossing: str, out: Decision) -> None:
        self._in_turn.discard(crossing)
        self._demand(crossing, field.CROSSING_DEMAND_DEACTIVATE, out)
        road_turn = max(1.0, self._site.crossings[crossing].cycle - self._turn_length(crossing))
        out.timers[crossing] = road_turn if crossing in self._every_cycle else None

    def _turn_length(self, crossing: str) -> float:
        return self._site.closing_time(crossing) + self._site.crossings[crossing].stays_closed

    def _demand(self, crossing: str, demand: field.CrossingDemand.ValueType, out: Decision) -> None:
        self._count += 1
        serial = (out.epoch << 32) + self._count
        order = field.Order(element=crossing, serial=serial, crossing=field.CrossingOrder(demand=demand))
        out.orders.append((FIELD, order))
