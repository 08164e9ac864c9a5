"""Keeps a train where it is until it may go: by holds on its signals, and by its driver's own knowledge."""

from collections.abc import Iterator

from bakter.heard import Hold
from bakter.runtime.core import FIELD, INTERLOCKING
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Clearance, HoldOrder, HoldsStated, Order
from bakter.view import stands
from bakter_procedures.conditions import Subject, unmet
from bakter_procedures.desk import Desk, lacking
from bakter_procedures.itinerary import Itineraries
from bakter_procedures.messages import GIVEN, Messages
from bakter_procedures.orders import RESTRAINING
from bakter_procedures.records import Leg, Run


class Restraint:
    def __init__(self, desk: Desk, ways: Itineraries, messages: Messages) -> None:
        self._desk, self._ways, self._messages = desk, ways, messages
        self._placed: dict[Hold, str] = {}
        self._lifted: set[Hold] = set()
        self._told: dict[str, Clearance] = {}
        self._stated = False

    def against_leaving(self, run: Run, leg: Leg) -> Iterator[Reason]:
        section, way = self._ways.spec_of(leg)
        conditions = way.leaves_with | (way.starts_with if self._ways.starts_here(run, leg) else {})
        if section.one_train:
            conditions = way.needs | conditions
            if leg.stage not in GIVEN:
                yield lacking(section.rule, run.number, "The section is not given to it", "Nincs engedélye")
        yield from unmet(self._desk, conditions, Subject(run, leg.way, leg.start))

    def is_taking_an_order(self, run: Run) -> bool:
        return any(order.run == run.id and order.stage in RESTRAINING for order in self._desk.orders.values())

    def apply(self, permitted: dict[Hold, str]) -> None:
        """With a service silent nothing is eased, since what it would say is not known."""
        desk = self._desk
        wanted = dict([*self._holds(), *permitted.items()])
        if not desk.picture.is_whole:
            wanted = self._placed | wanted
        for hold, why in wanted.items():
            if self._placed.get(hold) != why:
                self._order(hold, HoldOrder(placed=True, reason=why))
        if desk.picture.is_whole:
            unwanted = (desk.picture.own_holds() | self._placed.keys()) - wanted.keys()
            for hold in sorted(unwanted - self._lifted):
                self._order(hold, HoldOrder())
            self._lifted = unwanted
            self._tell_drivers()
            if not self._stated:
                self._stated = True
                desk.out.orders.append((INTERLOCKING, Order(holds_stated=HoldsStated())))
        self._placed = wanted

    def _holds(self) -> Iterator[tuple[Hold, str]]:
        desk = self._desk
        before = {train.next_signal: train.id for train in desk.picture.trains.values() if train.section}
        for name, section in desk.spec.sections.items() if desk.runs else ():
            for way, signals in (("even", section.even.signals), ("odd", section.odd.signals)):
                open_to = self._cleared_into(name, way) if signals else ""
                for signal in signals:
                    if not open_to or before.get(signal, open_to) != open_to:
                        yield ("stop", signal), f"no train may enter {name}"
        for run in desk.runs.values():
            train = desk.train(run)
            if train and train.next_signal in desk.site.route_signals:
                if self.is_taking_an_order(run):
                    yield ("stop", train.next_signal), f"{run.number} is taking an order"
                elif stands(train) and self._ways.place_of(run) in self._waits_at(run):
                    yield ("stop", train.next_signal), f"{run.number} may not leave yet"

    def _cleared_into(self, section: str, way: str) -> str:
        run, leg = self._messages.owner_of(section) or (None, None)
        if (
            run
            and leg
            and leg.way == way
            and not run.has_entered(leg)
            and not any(self.against_leaving(run, leg))
        ):
            return run.id
        return ""

    def _waits_at(self, run: Run) -> list[str]:
        """Only the next leg from each place counts, as a train may come by twice."""
        firsts: dict[str, Leg] = {}
        for leg in self._ways.still_to_run(run):
            if not run.has_entered(leg):
                firsts.setdefault(leg.start, leg)
        return [place for place, leg in firsts.items() if any(self.against_leaving(run, leg))]

    def _tell_drivers(self) -> None:
        runs = self._desk.runs
        wanted = {
            key: Clearance(waits_at=self._waits_at(r), stays=self.is_taking_an_order(r))
            for key, r in runs.items()
        }
        for key in dict.fromkeys([*wanted, *self._told]):
            clearance = wanted.get(key, Clearance(withdrawn=True))
            if clearance != self._told.get(key):
                self._desk.out.orders.append((FIELD, Order(element=key, clearance=clearance)))
        self._told = wanted

    def _order(self, hold: Hold, wanted: HoldOrder) -> None:
        self._desk.out.orders.append((INTERLOCKING, Order(element=" ".join(hold), hold=wanted)))
