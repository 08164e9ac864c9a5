"""Turns the state into orders for the field and events for everyone else. It decides nothing."""

from collections.abc import Iterable

from bakter.runtime.core import CROSSINGS, FIELD, POINTS, SIGNALS, Decision
from bakter.v1 import events_pb2 as events
from bakter.v1 import field_pb2 as field
from bakter_interlocking import bits
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds
from bakter_interlocking.routing import Routing
from bakter_interlocking.table.route import Route

Subject = tuple[str, str]

_EQUIPMENT = {
    "on": field.EQUIPMENT_STATE_ON,
    "off": field.EQUIPMENT_STATE_OFF,
    "de-energised": field.EQUIPMENT_STATE_DE_ENERGISED,
    "fault": field.EQUIPMENT_STATE_FAULT,
}
_SHOWN_AS = {"section": "track", "stop": "signal", "lock": "point", "closed": "track"}


class Outputs:
    def __init__(self, frame: Frame, holds: Holds, routing: Routing) -> None:
        self._frame, self._site, self._holds, self._routing = frame, frame.site, holds, routing
        self._subjects: dict[str, list[Subject]] = {}
        self._locks: dict[Subject, frozenset[str]] = {}
        self._ordered: dict[Subject, field.Order] = {}
        self._shown: dict[Subject, object] = {}
        self._count = 0
        self.demand_serials: dict[Subject, int] = {}
        """The serial of each element's last order to move. A report that answers an earlier one is stale."""

    def everything(self) -> list[Subject]:
        site = self._site
        return [
            *(("equipment", place) for place in site.equipped_places),
            *(("signal", signal) for signal in site.signals),
            *(("point", point) for point in site.points),
            *(("track", section) for section in site.sections),
            *(("crossing", crossing) for crossing in site.crossings),
            *(("indicator", indicator) for indicator in site.indicators),
            *(("route", route.id) for route in self._frame.table),
        ]

    def subjects_of(self, name: str) -> list[Subject]:
        if name not in self._subjects:
            self._subjects[name] = self._find_subjects(name)
        return self._subjects[name]

    def publish(self, subjects: Iterable[Subject], out: Decision) -> None:
        for kind, name in subjects:
            getattr(self, f"_{kind}")(name, out)

    def _find_subjects(self, name: str) -> list[Subject]:
        kind, *names = bits.parts(name)
        site = self._site
        found: list[Subject] = [("route", names[-1])] if kind in bits.ROUTE_KINDS else []
        if kind in ("lock", "held"):
            found.append((_SHOWN_AS.get(names[0], names[0]), names[1]))
        elif kind in ("clear", "occupied"):
            found.append(("track", names[0]))
        elif kind in ("cleared", "calling"):
            found.append(("signal", names[0]))
        elif kind in ("driving", "due back"):
            found.append(("point", names[0]))
        elif kind == "demanded":
            found.append(("crossing", names[0]))
        elif kind in ("powered", "de-energised", "faulty"):
            found += [s for s in self.everything() if site.equipment_of(s[1]) == names[0] and s[0] != "route"]
            found.append(("equipment", names[0]))
        for section in [element for shown_as, element in found if shown_as == "track"]:
            pieces = site.sections[section]
            found += [("point", piece) for piece in pieces if piece in site.points]
            found += [("indicator", i) for i, spec in site.indicators.items() if spec.of in pieces]
        return found

    def _is_locked(self, kind: str, element: str) -> bool:
        if (kind, element) not in self._locks:
            self._locks[kind, element] = frozenset(self._frame.table.locks_on(kind, element))
        return not self._frame.state.isdisjoint(self._locks[kind, element])

    def _is_powered(self, element: str) -> bool:
        place = self._site.equipment_of(element)
        return place is None or bits.powered(place) in self._frame.state

    def _occupancy(self, section: str) -> str:
        state = self._frame.state
        return (
            "clear"
            if bits.clear(section) in state
            else "occupied"
            if bits.occupied(section) in state
            else "unknown"
        )

    def _signal(self, signal: str, out: Decision) -> None:
        state = self._frame.state
        wanted = field.SignalOrder(
            aspect=field.ASPECT_STOP if self._is_powered(signal) else field.ASPECT_DARK
        )
        for route in self._frame.table.starting_at(signal):
            if bits.calling(signal, route.id) in state:
                wanted.aspect = field.ASPECT_CALL_ON
            elif bits.cleared(signal, route.id) in state:
                wanted.aspect = field.ASPECT_PROCEED
                if self._site.signals[signal].shows_direction:
                    wanted.detail.append("diverging" if "diverging" in route.points.values() else "straight")
        self._order(SIGNALS, "signal", field.Order(element=signal, signal=wanted), out)
        holds = self._holds.on("stop", signal)
        words = ["auto"] * (signal in self._routing.automatic) + ["held"] * bool(holds)
        self._show("signal", signal, words, holds, out)

    def _point(self, point: str, out: Decision) -> None:
        site, state = self._site, self._frame.state
        if point in site.remote_points:
            move_to = next(
                (p for p in site.graph.pieces[point].positions if bits.driving(point, p) in state), ""
            )
            order = field.Order(element=point, point=field.PointOrder(move_to=move_to))
            if self._order(POINTS, "point", order, out) and move_to:
                self.demand_serials["point", point] = order.serial
        section, holds = site.graph.section_of(point), self._holds.on("lock", point)
        locked = (
            self._is_locked("point" if point in site.remote_points else "section", point)
            or (point not in site.remote_points and self._is_locked("section", section))
            or (site.points[point].locked_until_returned and bits.due_back(point) in state)
            or bool(holds)
        )
        self._show("point", point, ["locked" if locked else "free", self._occupancy(section)], holds, out)

    def _track(self, section: str, out: Decision) -> None:
        holds = self._holds.on("closed", section)
        words = [self._occupancy(section), "locked" if self._is_locked("section", section) else "free"]
        self._show("track", section, words + ["closed"] * bool(holds), holds, out)

    def _crossing(self, crossing: str, out: Decision) -> None:
        demand = field.CROSSING_DEMAND_DEACTIVATE
        if bits.demanded(crossing) in self._frame.state:
            demand = field.CROSSING_DEMAND_ACTIVATE
        elif self._site.crossings[crossing].worked == "request" and not self._is_powered(crossing):
            demand = field.CROSSING_DEMAND_EVERY_CYCLE
        order = field.Order(element=crossing, crossing=field.CrossingOrder(demand=demand))
        if self._order(CROSSINGS, "crossing", order, out):
            self.demand_serials["crossing", crossing] = order.serial

    def _indicator(self, indicator: str, out: Decision) -> None:
        spec = self._site.indicators[indicator]
        if spec.shows == "occupied":
            occupied = self._occupancy(self._site.graph.section_of(spec.of)) == "occupied"
            wanted = field.IndicatorOrder(lit=occupied and self._is_powered(indicator))
            self._order(SIGNALS, "indicator", field.Order(element=indicator, indicator=wanted), out)

    def _equipment(self, place: str, out: Decision) -> None:
        state = self._frame.equipment_state(place)
        wanted = field.EquipmentOrder(state=_EQUIPMENT[state])
        self._order(FIELD, "equipment", field.Order(element=place, equipment=wanted), out)
        self._show("equipment", place, [state], [], out)

    def _route(self, name: str, out: Decision) -> None:
        route = self._frame.table.routes[name]
        locked = [s for s in route.sections if bits.lock("section", s, "", name) in self._frame.state]
        phase = self._phase(route, bool(locked))
        if self._shown.get(("route", name), (events.ROUTE_PHASE_FREE, [])) != (phase, locked):
            self._shown["route", name] = (phase, locked)
            shown = events.RouteState(id=name, entry=route.entry, phase=phase, locked_sections=locked)
            out.events.append(events.Event(route=shown))

    def _phase(self, route: Route, locked: bool) -> events.RoutePhase.ValueType:
        state, name = self._frame.state, route.id
        if not locked:
            return events.ROUTE_PHASE_STORED if name in self._routing.stored else events.ROUTE_PHASE_FREE
        for phase, any_of in (
            (events.ROUTE_PHASE_CLEARED, (bits.cleared(route.entry, name), bits.calling(route.entry, name))),
            (events.ROUTE_PHASE_RELEASING, (bits.cancelling(name), bits.forcing(name), bits.forced(name))),
            (events.ROUTE_PHASE_ENTERED, (bits.entered(name),)),
            (events.ROUTE_PHASE_SETTING, (bits.asked(name),)),
        ):
            if not state.isdisjoint(any_of):
                return phase
        return events.ROUTE_PHASE_LOCKED

    def _order(self, service: str, kind: str, order: field.Order, out: Decision) -> bool:
        """Sends the order if it differs from the last. Serials rise across restarts too."""
        last = self._ordered.get((kind, order.element))
        if last is not None and getattr(last, kind) == getattr(order, kind):
            return False
        self._count += 1
        order.serial = (out.epoch << 32) + self._count
        self._ordered[kind, order.element] = order
        out.orders.append((service, order))
        return True

    def _show(self, kind: str, name: str, words: list[str], holds: list[events.Hold], out: Decision) -> None:
        if self._shown.get((kind, name)) != (words, holds):
            self._shown[kind, name] = (words, holds)
            out.events.append(
                events.Event(element=events.ElementState(kind=kind, name=name, words=words, holds=holds))
            )
