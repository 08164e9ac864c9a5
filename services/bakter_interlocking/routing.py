"""Asks the rules for routes: for a person, for a stored wish (G-09), and for automatic signals."""

from collections.abc import Mapping

from bakter.names import place_of, short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import SETTER, Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.v1.acts_pb2 import Reason
from bakter.v1.text_pb2 import Text
from bakter_interlocking import bits, triggers
from bakter_interlocking.admission import Admission
from bakter_interlocking.automatic import Approaches
from bakter_interlocking.frame import Frame
from bakter_interlocking.meets import Meets
from bakter_interlocking.obstacles import Obstacles, spoken
from bakter_interlocking.provisos import Provisos
from bakter_interlocking.table.route import Route


class Routing:
    def __init__(
        self, frame: Frame, obstacles: Obstacles, admission: Admission, provisos: Provisos, alarms: Alarms
    ) -> None:
        self._frame, self._obstacles, self._admission, self._alarms = frame, obstacles, admission, alarms
        self._provisos, self._meets, self._approaches = provisos, Meets(frame, admission), Approaches(frame)
        self._awaiting: dict[Route, None] = {}
        self.stored: dict[str, str] = {}
        """Who stored each route, oldest first."""
        self.automatic: list[str] = []
        """The signals that set their own routes, the one served longest ago first."""

    def restore(self, facts: Mapping[str, str]) -> None:
        stored = sorted((fact.partition(" "), route) for route, fact in with_prefix(facts, "stored "))
        self.stored = {route: actor for (_, _, actor), route in stored if route in self._frame.table.routes}
        signals = self._frame.site.signals
        self.automatic = [
            s for s, _ in with_prefix(facts, "automatic ") if s in signals and signals[s].automatic
        ]

    def find(self, entry: str, to: str, via: str = "", shunt: bool = False) -> Route:
        candidates = [
            route
            for route in self._frame.table.starting_at(entry)
            if to in route.to and (not via or any(step.piece == via for step in route.steps))
        ]
        shunt = shunt or self._frame.site.signals[entry].kind == "shunt"
        if found := [route for route in candidates if (route.kind == "shunt") == shunt]:
            # Asking again means the variant that is already locked.
            return next((route for route in found if self._frame.is_whole(route)), found[0])
        ends = f"{short(entry)} → {short(to)}" + (f" ({short(via)})" if via else "")
        en, hu = ("shunting route", "tolatóvágányút") if shunt else ("route", "vágányút")
        raise Refused(reason(("G-01",), to, f"There is no {en} {ends}", f"Nincs {ends} {hu}"))

    def ask(self, route: Route, out: Decision, *, store: bool, call_on: bool, confirmed: bool) -> None:
        if route.kind == "block":
            self._frame.machine.fire(triggers.restore(route.entry))
            return
        reasons = self.against(route, call_on, confirmed)
        if not reasons:
            self._set(route, out, call_on, confirmed)
            return
        # Where signals work themselves, the operator's own route waits its turn, and goes first.
        store = store or any(self._compete(route, signal) for signal in self.automatic)
        place = self._frame.site.equipment_of(route.entry)
        working = not place or self._frame.has(bits.working, place)
        if not store or call_on or not working or all(r.needs_confirmation for r in reasons):
            raise Refused(*reasons)
        self.withdraw(route.entry, out)
        self.stored[route.id] = out.actor
        out.facts[f"stored {route.id}"] = f"{out.now:015.3f} {out.actor}"
        self._frame.touched.add(("route", route.id))
        out.remark = Text(en=f"Stored. {reasons[0].text.en}", hu=f"Tárolva. {reasons[0].text.hu}")

    def withdraw(self, entry: str, out: Decision) -> bool:
        stored = [route for route in self._frame.table.starting_at(entry) if route.id in self.stored]
        for route in stored:
            del self.stored[route.id]
            out.facts[f"stored {route.id}"] = None
            self._frame.touched.add(("route", route.id))
            self._alarms.end(out, "look-wanted", route.id)
        return bool(stored)

    def set_automatic(self, signal: str, on: bool, out: Decision) -> None:
        if not self._frame.site.signals[signal].automatic:
            name = short(signal)
            en, hu = f"{name} has no automatic working", f"{name} jelzőnek nincs önműködő üzeme"
            raise Refused(reason(("G-15",), signal, en, hu))
        for line in self._approaches.lines_at(signal) if on else ():
            if not self._frame.has(bits.blocking, line):
                raise Refused(*self._obstacles.explain([bits.blocking(line)]))
        self.automatic = [other for other in self.automatic if other != signal] + [signal] * on
        out.facts[f"automatic {signal}"] = "on" if on else None
        self._frame.touched.add(("signal", signal))

    def block_failed(self, line: str, out: Decision) -> None:
        """SM-21: each train must now stop at the signals on either side of the line."""
        for signal in [signal for signal in self.automatic if line in self._approaches.lines_at(signal)]:
            self.set_automatic(signal, False, out)

    def forget_wishes(self, place: str, automatic_too: bool, out: Decision) -> None:
        for signal in (signal for signal in self._frame.site.signals if place_of(signal) == place):
            self.withdraw(signal, out)
            if automatic_too and signal in self.automatic:
                self.set_automatic(signal, False, out)

    def serve_waiting(self, out: Decision) -> None:
        frame = self._frame
        for route in list(self._awaiting):
            if not (frame.has(bits.asked, route.id) and self._meets.first_before(route)):
                self._go_ahead(route, out)
        for name, actor in list(self.stored.items()):
            route = frame.table.routes[name]
            if frame.is_whole(route) and bits.entered(name) in frame.state:
                continue
            reasons = self.against(route)
            if not reasons:
                self._set(route, out)
                en, hu = (
                    f"{spoken(route)}, stored by {actor}, is set",
                    f"Beállt: {spoken(route)} (tárolta: {actor})",
                )
                out.notice("stored-route-set", name, en, hu)
            elif all(r.needs_confirmation for r in reasons):
                self._alarms.raise_(
                    out, "look-wanted", name, tuple(reasons[0].rules), reasons[0].text, request=True
                )
        for signal in list(self.automatic):
            if not self._approaches.has_train(signal) or frame.whole_from(signal):
                continue
            for route in frame.table.starting_at(signal)[:1]:
                if not (self._gives_way(route) or self._must_turn(route) or self.against(route)):
                    self._set(route, out)

    def against(self, route: Route, call_on: bool = False, confirmed: bool = False) -> list[Reason]:
        """What would refuse the route now."""
        frame = self._frame
        if call_on and not (frame.site.signals[route.entry].call_on and route.kind == "train"):
            return [no_call_on(frame, route.entry)]
        if call_on and frame.is_whole(route):
            return []
        reasons: list[Reason] = []
        if not frame.machine.can(trigger := self._trigger(route, call_on)):
            failing = frame.machine.obstacles(trigger)
            reasons += self._obstacles.explain([n for n in failing if bits.kind_of(n) != "direction"], route)
        if self._must_turn(route):
            reasons += self._obstacles.of_turn(route.line, route.way)
        for point, position in route.detected.items():
            if bits.sound(point) in frame.state and not frame.lies(point, position):
                reasons += self._against_moving(route, point, position)
        reasons += [*self._admission.objections(route), *self._provisos.of_route(route, call_on)]
        return merged([r for r in reasons if not (confirmed and r.needs_confirmation)])

    def keeps_automatic_waiting(self, signal: str) -> Reason | None:
        """Beyond what would refuse a person."""
        route = self._frame.table.starting_at(signal)[0]
        if not self._approaches.has_train(signal):
            en, hu = "It sets its own route once a train approaches", "Vonat közeledtére állít vágányutat"
        elif self._gives_way(route):
            en, hu = "Its automatic working gives way to a stored route", "Tárolt vágányútnak ad elsőbbséget"
        elif self._must_turn(route):
            en = f"{route.line} runs the other way, and automatic working turns no line"
            hu = f"{route.line} menetiránya ellentétes, és az önműködő üzem nem fordítja meg"
        else:
            return None
        return reason((), signal, en, hu)

    def _gives_way(self, route: Route) -> bool:
        return not self.stored.keys().isdisjoint([route.id, *self._frame.table.conflicts(route)])

    def _compete(self, route: Route, signal: str) -> bool:
        return any(other.destination == route.destination for other in self._frame.table.starting_at(signal))

    def _must_turn(self, route: Route) -> bool:
        return bool(route.line) and self._frame.way_of(route.line) != route.way

    def _go_ahead(self, route: Route, out: Decision) -> None:
        del self._awaiting[route]
        self._alarms.end(out, "meet", route.entry)
        self._frame.machine.fire(triggers.go_ahead(route.id))

    def _wait_for_first_train(self, route: Route, confirmed: bool, out: Decision) -> None:
        first = None if confirmed or route.proceed in self._frame.state else self._meets.first_before(route)
        if first:
            self._awaiting[route] = None
            self._frame.machine.fire(triggers.wait(route.id))
            signal, track = short(route.entry), short(first.destination)
            out.remark = Text(
                en=f"{signal} clears once the train on {track} stands. If you see it, set again and confirm",
                hu=f"{signal} a(z) {track} vágány vonatának megállására vár. Ha látja, erősítse meg",
            )
            if out.actor != SETTER:
                self._alarms.raise_(out, "meet", route.entry, ("SM-11",), out.remark, request=True)
        elif route in self._awaiting:
            self._go_ahead(route, out)

    def _trigger(self, route: Route, call_on: bool) -> str:
        if self._frame.is_whole(route) and not call_on:
            return triggers.ask_again(route.id)
        return (triggers.reserve_for_call_on if call_on else triggers.reserve)(route.id)

    def _against_moving(self, route: Route, point: str, position: str) -> list[Reason]:
        if point in route.driven:
            return self._obstacles.of_throw(point, position)
        name = short(point)
        return [
            reason(
                ("G-02",), point, f"{name} must first be set {position} by hand", f"{name} kézzel állítandó"
            )
        ]

    def _set(self, route: Route, out: Decision, call_on: bool = False, confirmed: bool = False) -> None:
        looked = list(route.driven) if confirmed else []
        self.withdraw(route.entry, out)
        if confirmed:
            self._admission.confirm(route)
        if not call_on:
            self._wait_for_first_train(route, confirmed, out)
        self._frame.machine.fire(
            *[triggers.turn(route.line, route.way)] * self._must_turn(route),
            self._trigger(route, call_on),
            *map(triggers.look, looked),
            *(triggers.drive(route.id, point) for point in route.driven),
            *map(triggers.look_away, looked),
        )
        self._alarms.end(out, "request", route.entry)
        if route.entry in self.automatic:
            self.automatic.remove(route.entry)
            self.automatic.append(route.entry)


def no_route(signal: str, rule: str) -> Reason:
    name = short(signal)
    en, hu = f"No route is set from {name}", f"{name} jelzőtől nincs beállított vágányút"
    return reason((rule,), signal, en, hu)


def no_call_on(frame: Frame, signal: str) -> Reason:
    rules = ("G-02", *frame.site.signals[signal].rules_for("call_on"))
    return reason(
        rules, signal, f"{short(signal)} has no call-on", f"{short(signal)} jelzőn nincs hívójelzés"
    )


def merged(reasons: list[Reason]) -> list[Reason]:
    """One reason for each wording, with every rule that gave it."""
    by_wording: dict[str, Reason] = {}
    for found in reasons:
        kept = by_wording.setdefault(found.text.en, found)
        kept.rules.extend([rule for rule in found.rules if rule not in kept.rules])
    return list(by_wording.values())
