"""Acts on routes, signals, lines and equipment. Every check comes before the first change (G-15)."""

from bakter.runtime.core import Decision, Refused
from bakter.v1.text_pb2 import Text
from bakter_interlocking import bits, triggers
from bakter_interlocking.admission import Admission
from bakter_interlocking.confirming import Args, confirm, confirmable, refuse
from bakter_interlocking.frame import Frame
from bakter_interlocking.obstacles import Obstacles
from bakter_interlocking.provisos import Provisos
from bakter_interlocking.routing import Routing, no_call_on, no_route


class RouteActs:
    def __init__(
        self, frame: Frame, routing: Routing, obstacles: Obstacles, admission: Admission, provisos: Provisos
    ) -> None:
        self._frame, self._routing, self._obstacles = frame, routing, obstacles
        self._admission, self._provisos = admission, provisos

    def set(self, args: Args, out: Decision) -> None:
        route = self._routing.find(args["entry"], args["to"], args.get("via", ""), "shunt" in args)
        self._routing.ask(
            route, out, store="store" in args, call_on="call-on" in args, confirmed="confirm" in args
        )

    def cancel(self, args: Args, out: Decision) -> None:
        frame, entry = self._frame, args["entry"]
        route = frame.whole_from(entry)
        if self._routing.withdraw(entry, out) and route is None:
            return
        route = route or next((r for r in frame.table.starting_at(entry) if frame.is_locked(r)), None)
        if route is None:
            raise Refused(no_route(entry, "G-08"))
        frame.machine.fire(triggers.cancel(route.id))
        if bits.cancelling(route.id) in frame.state:
            out.remark = self._delay_remark()
        elif frame.is_locked(route):
            out.remark = Text(
                en="The signal is at stop. A train has entered, or may have, so the locks stay",
                hu="A jelző megállj állású. Jármű haladt vagy haladhatott be, ezért a lezárás megmarad",
            )

    def force(self, args: Args, out: Decision) -> None:
        frame, entry = self._frame, args["entry"]
        locked = [route for route in frame.table.starting_at(entry) if frame.is_locked(route)]
        if not locked:
            raise Refused(no_route(entry, "G-08"))
        en = "no train is moving on the route or will move on unbidden, and that none can still run into it"
        hu = "a vágányúton nem mozog jármű, engedély nélkül nem is indul el, és már nem is haladhat be"
        confirm(args, ("G-08", "SM-15"), entry, en, hu)
        self._routing.withdraw(entry, out)
        frame.machine.fire(*(triggers.force(route.id) for route in locked))
        out.remark = self._delay_remark()

    def stop_signal(self, args: Args, out: Decision) -> None:
        self._routing.withdraw(args["signal"], out)
        self._frame.machine.fire(triggers.put_back(args["signal"]), triggers.stop(args["signal"]))

    def call_on(self, args: Args, out: Decision) -> None:
        frame, signal = self._frame, args["signal"]
        route = frame.whole_from(signal)
        if not frame.site.signals[signal].call_on or (route and route.kind == "shunt"):
            raise Refused(no_call_on(frame, signal))
        if route is None:
            raise Refused(no_route(signal, "G-02"))
        # The second rule of this trigger only times what the first has shown.
        failing = frame.machine.failing(frame.machine.rules_of(triggers.call_on(route.id))[0])
        reasons = [*self._obstacles.explain(failing, route), *self._admission.objections(route)]
        reasons += self._provisos.of_call_on(route)
        if all(found.needs_confirmation for found in reasons):
            rules = ("SM-13", *frame.site.signals[signal].rules_for("call_on"))
            en = "the points lie right for the route, and that the driver can go on on sight"
            hu = "a váltók helyesen állnak, és a járművezető látra közlekedve behaladhat"
            reasons.append(confirmable(rules, signal, en, hu))
        refuse(args, reasons)
        self._admission.confirm(route)
        frame.machine.fire(triggers.call_on(route.id))

    def turn_line(self, args: Args, out: Decision) -> None:
        line, way = args["line"], args["way"]
        if self._frame.way_of(line) != way:
            refuse(args, self._obstacles.of_turn(line, way))
            self._frame.machine.fire(triggers.turn(line, way))

    def switch_equipment(self, args: Args, out: Decision) -> None:
        frame, place = self._frame, args["place"]
        switch = triggers.switch(place, args["state"])
        if args["state"] == "on" and bits.faulty(place) in frame.state:
            reset = frame.machine.rules_of(switch)[-1]
            if bits.powered(place) in frame.state and not frame.machine.enabled(reset):
                raise Refused(*self._obstacles.explain(frame.machine.failing(reset)))
            equipment = frame.site.places[place].equipment
            if equipment.trial_throw_after_fault:
                en = "the faulty point has been thrown on trial, on the spot, and is fit for use"
                hu = "a hibás váltó a helyszíni próbaállításon használhatónak bizonyult"
                confirm(args, ("G-14", *equipment.rules_for("trial_throw_after_fault")), place, en, hu)
        frame.machine.fire(switch)
        if args["state"] != "on":
            self._routing.forget_wishes(place, False, out)

    def _delay_remark(self) -> Text:
        delay = self._frame.site.practice.release_delay
        return Text(en=f"The locks go in {delay:g} s", hu=f"A lezárás {delay:g} s múlva oldódik")
