"""Turns the state into orders for the field and events for everyone else. It decides nothing."""

from collections.abc import Callable, Iterable

from bakter.names import place_of
from bakter.runtime.core import CROSSINGS, FIELD, POINTS, SIGNALS, Decision, element_event
from bakter.v1 import events_pb2 as events
from bakter.v1 import field_pb2 as field
from bakter_interlocking import bits
from bakter_interlocking.aspects import Aspects, restricts
from bakter_interlocking.control import Control
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import KINDS, Holds
from bakter_interlocking.routing import Routing
from bakter_interlocking.table.route import Route

Subject = tuple[str, str]

_NO_ORDER = field.Order()
_EQUIPMENT = {
    "on": field.EQUIPMENT_STATE_ON,
    "off": field.EQUIPMENT_STATE_OFF,
    "de-energised": field.EQUIPMENT_STATE_DE_ENERGISED,
    "fault": field.EQUIPMENT_STATE_FAULT,
}
_ABOUT = {
    **dict.fromkeys(("clear", "occupied"), "track"),
    **dict.fromkeys(("cleared", "calling", "shunting", "put back"), "signal"),
    **dict.fromkeys(("driving", "due back", "clamped", "sound", "unlocked"), "point"),
    "keys in": "keys",
    **dict.fromkeys(("demanded", "protected", "fit"), "crossing"),
    **dict.fromkeys(("direction", "accepted", "blocking"), "line"),
}
"""The kind of element that a kind of bit is about."""


class Outputs:
    def __init__(
        self, frame: Frame, holds: Holds, routing: Routing, aspects: Aspects, control: Control
    ) -> None:
        self._frame, self._site, self._holds, self._routing = frame, frame.site, holds, routing
        self._aspects, self._control = aspects, control
        self.offers: dict[str, str] = {}
        """The neighbour's offer on each line, as last reported."""
        self._subjects: dict[str, list[Subject]] = {}
        self._locks: dict[Subject, frozenset[str]] = {}
        self._ordered: dict[Subject, field.Order] = {}
        self._shown: dict[Subject, object] = {}
        self._protected: set[str] = set()
        self._count = 0
        self.demand_serials: dict[Subject, int] = {}
        """The serial of each element's last order to move. A report that answers an earlier one is stale."""
        self._publishers: dict[str, Callable[[str, Decision], None]] = {
            "signal": self._signal,
            "point": self._point,
            "keys": self._keys,
            "track": self._track,
            "line": self._line,
            "circuit": self._circuit,
            "crossing": self._crossing,
            "indicator": self._indicator,
            "equipment": self._equipment,
            "route": self._route,
        }

    def everything(self) -> list[Subject]:
        site = self._site
        return [
            *(("equipment", place) for place in site.equipped_places),
            *(("keys", place) for place in site.key_places),
            *(("signal", signal) for signal in site.signals),
            *(("point", point) for point in site.points),
            *(("track", section) for section in site.sections),
            *(("crossing", name) for name, spec in site.crossings.items() if not spec.is_left_to_crews),
            *(("indicator", indicator) for indicator in site.indicators),
            *(("line", line) for line in site.lines),
            *(("circuit", circuit) for circuit in site.circuits),
            *(("route", route.id) for route in self._frame.table.locking),
        ]

    def order_afresh(self, signal: str) -> None:
        """The field keeps a lapsed signal at stop until it gets a new order."""
        self._ordered.pop(("signal", signal), None)

    def order_crossings_afresh(self) -> None:
        """Those that trains work fall closed when cut off, and only a new order opens them."""
        for name, spec in self._site.crossings.items():
            if spec.worked == "train":
                self._ordered.pop(("crossing", name), None)
                self._frame.touched.add(("crossing", name))

    def subjects_of(self, name: str) -> list[Subject]:
        if name not in self._subjects:
            self._subjects[name] = self._find_subjects(name)
        return self._subjects[name]

    def publish(self, subjects: Iterable[Subject], out: Decision) -> None:
        for kind, name in subjects:
            self._publishers[kind](name, out)

    def _find_subjects(self, name: str) -> list[Subject]:
        kind, *names = bits.parts(name)
        site = self._site
        found: list[Subject] = [("route", names[-1])] if kind in bits.ROUTE_KINDS else []
        if kind == "lock":
            found.append(("track" if names[0] == "section" else names[0], names[1]))
        elif kind == "held":
            found.append((KINDS[names[0]].on, names[1]))
        elif kind in _ABOUT:
            found.append((_ABOUT[kind], names[0]))
            found += [("signal", s) for s in self._aspects.behind.get(names[0], ()) if kind == "cleared"]
        elif kind in ("powered", "de-energised", "faulty"):
            found += [s for s in self.everything() if site.equipment_of(s[1]) == names[0] and s[0] != "route"]
            found.append(("equipment", names[0]))
        if kind in ("at", "unlocked") and names[0] in site.key_points:
            found.append(("keys", place_of(names[0])))
        for section in [element for shown_as, element in found if shown_as == "track"]:
            pieces = site.sections[section]
            found += [("point", piece) for piece in pieces if piece in site.points]
            found += [("indicator", i) for i, spec in site.indicators.items() if spec.of in pieces]
            found += [("line", site.line_of[section].name)] if section in site.line_of else []
        return found

    def _is_locked(self, kind: str, element: str) -> bool:
        if (kind, element) not in self._locks:
            self._locks[kind, element] = frozenset(self._frame.table.locks_on(kind, element))
        return not self._frame.state.isdisjoint(self._locks[kind, element])

    def _is_powered(self, element: str) -> bool:
        place = self._site.equipment_of(element)
        return place is None or bits.powered(place) in self._frame.state

    def _occupancy(self, section: str) -> list[str]:
        """G-14: a silent section counts as occupied, and a second word tells it from a train."""
        if bits.clear(section) in self._frame.state:
            return ["clear"]
        return ["occupied"] if self._frame.has(bits.occupied, section) else ["occupied", "unknown"]

    def _signal(self, signal: str, out: Decision) -> None:
        wanted = (
            self._aspects.of(signal)
            if self._is_powered(signal)
            else field.SignalOrder(aspect=field.ASPECT_DARK)
        )
        last = self._ordered.get(("signal", signal), _NO_ORDER).signal
        if (last.aspect, last.detail) != (wanted.aspect, wanted.detail):
            wanted.restricts = restricts(last, wanted)
            self._order(SIGNALS, "signal", field.Order(element=signal, signal=wanted), out)
        holds = self._holds.on("stop", signal)
        words = ["auto"] * (signal in self._routing.automatic)
        words += ["held"] * (bool(holds) or self._frame.has(bits.put_back, signal))
        self._show("signal", signal, words, holds, out)

    def _point(self, point: str, out: Decision) -> None:
        site, state = self._site, self._frame.state
        if point in site.remote_points:
            self._drive(point, out)
        elif point in site.key_points:
            wanted = field.PointOrder(unlocked=bits.unlocked(point) in state)
            self._order(POINTS, "point", field.Order(element=point, point=wanted), out)
        section, clamps = site.graph.section_of(point), self._holds.on("clamp", point)
        holds = self._holds.on("lock", point) + clamps
        # A route claims only the points that it can throw. Any other is locked with its section.
        claimed = ("point", point) if point in site.remote_points else ("section", section)
        locked = (
            self._is_locked(*claimed)
            or (site.points[point].locked_until_returned and bits.due_back(point) in state)
            or (point in site.key_points and bits.unlocked(point) not in state)
            or bool(holds)
        )
        words = ["locked" if locked else "free", *self._occupancy(section), *["clamped"] * bool(clamps)]
        words += ["unsecured"] * (site.is_railway and not clamps and not self._frame.has(bits.sound, point))
        self._show("point", point, words, holds, out)

    def _drive(self, point: str, out: Decision) -> None:
        state, move_to, clamped_in = self._frame.state, "", ""
        for position in reversed(self._site.graph.pieces[point].positions):
            move_to = position if bits.driving(point, position) in state else move_to
            clamped_in = position if bits.clamped(point, position) in state else clamped_in
        last = self._ordered.get(("point", point))
        if last is None or (last.point.move_to, last.point.clamped_in) != (move_to, clamped_in):
            order = field.Order(element=point, point=field.PointOrder(move_to=move_to, clamped_in=clamped_in))
            if self._order(POINTS, "point", order, out) and move_to:
                self.demand_serials["point", point] = order.serial

    def _keys(self, place: str, out: Decision) -> None:
        """A point that is not seen at rest does not count as locked."""
        has, site = self._frame.has, self._site
        normal = all(
            has(bits.at, p, site.rest_of(p)) and not has(bits.unlocked, p) for p in site.key_places[place]
        )
        words = ["in" if has(bits.keys_in, place) else "out", "normal" if normal else "open"]
        self._show("keys", place, words, [], out)

    def _track(self, section: str, out: Decision) -> None:
        holds = self._holds.on("closed", section) + self._holds.on("unproven", section)
        words = [*self._occupancy(section), "locked" if self._is_locked("section", section) else "free"]
        self._show("track", section, words + _words_of(holds), holds, out)

    def _line(self, name: str, out: Decision) -> None:
        frame, line = self._frame, self._site.lines[name]
        accepted = frame.has(bits.accepted, name)
        if line.inward:
            wanted = field.LineOrder(accepted=self.offers.get(name, "") if accepted else "")
            self._order(FIELD, "line", field.Order(element=name, line=wanted), out)
        holds = self._holds.on("barred", name) + self._holds.on("block", name)
        words = [
            frame.way_of(name),
            "clear" if all(frame.has(bits.clear, section) for section in line.sections) else "occupied",
            "locked" if accepted or self._is_locked("line", name) else "free",
            *["failed"] * (not frame.has(bits.blocking, name)),
        ]
        self._show("line", name, words + _words_of(holds), holds, out)

    def _circuit(self, circuit: str, out: Decision) -> None:
        holds = self._holds.on("isolated", circuit)
        self._show("circuit", circuit, _words_of(holds) or ["live"], holds, out)

    def _crossing(self, crossing: str, out: Decision) -> None:
        demand = field.CROSSING_DEMAND_DEACTIVATE
        if bits.demanded(crossing) in self._frame.state:
            demand = field.CROSSING_DEMAND_ACTIVATE
        elif self._site.crossings[crossing].worked == "request" and not self._is_powered(crossing):
            demand = field.CROSSING_DEMAND_EVERY_CYCLE
        holds = self._holds.on("shut", crossing)
        order = field.Order(
            element=crossing, crossing=field.CrossingOrder(demand=demand, by_hand=bool(holds))
        )
        # Let go and claimed again in one step, it would hear nothing, and so never report closed again.
        protected = self._frame.has(bits.protected, crossing)
        if crossing in self._protected and not protected and self._frame.has(bits.fit, crossing):
            self._ordered.pop(("crossing", crossing), None)
        (self._protected.add if protected else self._protected.discard)(crossing)
        changed = demand != self._ordered.get(("crossing", crossing), _NO_ORDER).crossing.demand
        if self._order(CROSSINGS, "crossing", order, out) and changed:
            self.demand_serials["crossing", crossing] = order.serial
        if self._site.is_railway:
            words = ["protected"] * protected + ["unusable"] * (not self._frame.has(bits.fit, crossing))
            self._show("crossing", crossing, words + _words_of(holds), holds, out)

    def _indicator(self, indicator: str, out: Decision) -> None:
        spec = self._site.indicators[indicator]
        if spec.shows == "occupied":
            occupied = self._occupancy(self._site.graph.section_of(spec.of)) == ["occupied"]
            wanted = field.IndicatorOrder(lit=occupied and self._is_powered(indicator))
            self._order(SIGNALS, "indicator", field.Order(element=indicator, indicator=wanted), out)

    def _equipment(self, place: str, out: Decision) -> None:
        state = self._frame.equipment_state(place)
        wanted = field.EquipmentOrder(state=_EQUIPMENT[state])
        self._order(FIELD, "equipment", field.Order(element=place, equipment=wanted), out)
        self._show("equipment", place, [state, *self._control.words(place)], [], out)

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
            (events.ROUTE_PHASE_CLEARED, (route.proceed, route.calling)),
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
            out.events.append(event := element_event(kind, name, *words))
            if holds:
                event.element.holds.extend(holds)


def _words_of(holds: list[events.Hold]) -> list[str]:
    return list(dict.fromkeys(KINDS[hold.kind].word for hold in holds)) if holds else []
