"""What each act does. Every check comes before the first change, so a refusal changes nothing (G-15)."""

from collections.abc import Callable, Mapping

from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import Decision, Refused, reason
from bakter.v1.acts_pb2 import Act, Reason
from bakter.v1.text_pb2 import Text
from bakter_interlocking import bits, triggers
from bakter_interlocking.admission import Admission
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds
from bakter_interlocking.obstacles import Obstacles
from bakter_interlocking.routing import Routing, no_call_on

Args = Mapping[str, str]

# The kind of hold, the argument that names its element, and whether the act places it.
_HOLD_ACTS = {
    "point lock": ("lock", "point", True),
    "point unlock": ("lock", "point", False),
    "signal hold": ("stop", "signal", True),
    "signal release": ("stop", "signal", False),
    "track close": ("closed", "track", True),
    "track open": ("closed", "track", False),
}


class Acts:
    def __init__(
        self,
        frame: Frame,
        routing: Routing,
        holds: Holds,
        obstacles: Obstacles,
        admission: Admission,
        alarms: Alarms,
    ) -> None:
        self._frame, self._routing, self._holds = frame, routing, holds
        self._obstacles, self._admission, self._alarms = obstacles, admission, alarms
        self._handlers: dict[str, Callable[[Args, Decision], None]] = {
            "route set": self._set_route,
            "route cancel": self._cancel_route,
            "route release": self._force_route,
            "point throw": self._throw_point,
            "signal stop": self._stop_signal,
            "signal call-on": self._call_on,
            "signal auto": lambda args, out: routing.set_automatic(
                args["signal"], args["state"] == "on", out
            ),
            "equipment": self._switch_equipment,
            "alarm acknowledge": lambda args, out: alarms.acknowledge(args["alarm"], out),
        }

    def do(self, act: Act, out: Decision) -> None:
        args = dict(act.args)
        if act.verb not in _HOLD_ACTS:
            self._handlers[act.verb](args, out)
            return
        kind, named_by, placing = _HOLD_ACTS[act.verb]
        if placing:
            self._holds.place(kind, args[named_by], args.get("reason", ""), out)
        else:
            self._holds.lift(kind, args[named_by], out)
        self._routing.touched.add((named_by, args[named_by]))

    def _set_route(self, args: Args, out: Decision) -> None:
        route = self._routing.find(args["entry"], args["to"], args.get("via", ""), "shunt" in args)
        self._routing.ask(
            route, out, store="store" in args, call_on="call-on" in args, confirmed="confirm" in args
        )

    def _cancel_route(self, args: Args, out: Decision) -> None:
        frame, entry = self._frame, args["entry"]
        route = frame.whole_from(entry)
        if self._routing.withdraw(entry, out) and route is None:
            return
        route = route or next((r for r in frame.table.starting_at(entry) if frame.is_locked(r)), None)
        if route is None:
            raise Refused(_no_route(entry))
        frame.machine.fire(triggers.cancel(route.id))
        if bits.cancelling(route.id) in frame.state:
            out.remark = self._delay_remark()
        elif frame.is_locked(route):
            out.remark = Text(
                en="The signal is at stop. A train has entered, or may have, so the locks stay",
                hu="A jelző megállj állású. Jármű haladt vagy haladhatott be, ezért a lezárás megmarad",
            )

    def _force_route(self, args: Args, out: Decision) -> None:
        frame, entry = self._frame, args["entry"]
        locked = [route for route in frame.table.starting_at(entry) if frame.is_locked(route)]
        if not locked:
            raise Refused(_no_route(entry))
        _needs_confirmation(
            args,
            ("G-08", "SM-15"),
            entry,
            "Confirm that no train is moving on the route, and that none can still run into it",
            "Erősítse meg, hogy a vágányúton nem mozog jármű, és már nem is haladhat be",
        )
        self._routing.withdraw(entry, out)
        frame.machine.fire(*(triggers.force(route.id) for route in locked))
        out.remark = self._delay_remark()

    def _delay_remark(self) -> Text:
        delay = self._frame.site.practice.release_delay
        return Text(en=f"The locks go in {delay:g} s", hu=f"A lezárás {delay:g} s múlva oldódik")

    def _throw_point(self, args: Args, out: Decision) -> None:
        frame, point, position = self._frame, args["point"], args["position"]
        if point not in frame.site.remote_points:
            spec, name = frame.site.points[point], short(point)
            en, hu = (
                f"{name} is a {spec.worked} point, never thrown from here",
                f"{name} nem központi állítású",
            )
            raise Refused(reason(("G-02", *spec.rules_for("worked")), point, en, hu))
        reasons = self._obstacles.of(triggers.throw(point, position), moving=point)
        if frame.lies(point, position):
            # Nothing has to move, so only dead equipment can refuse.
            reasons = [r for r in reasons if r.element == frame.site.equipment_of(point)]
        if reasons := [r for r in reasons if not (r.needs_confirmation and "confirm" in args)]:
            raise Refused(*reasons)
        look = [triggers.look(point)] if "confirm" in args else []
        frame.machine.fire(*look, triggers.throw(point, position), triggers.look_away(point))

    def _stop_signal(self, args: Args, out: Decision) -> None:
        self._routing.withdraw(args["signal"], out)
        self._frame.machine.fire(triggers.stop(args["signal"]))

    def _call_on(self, args: Args, out: Decision) -> None:
        frame, signal = self._frame, args["signal"]
        if not frame.site.signals[signal].call_on:
            raise Refused(no_call_on(frame, signal))
        route = frame.whole_from(signal)
        if route is None:
            raise Refused(_no_route(signal, "G-02"))
        # The second rule of this trigger only times what the first has shown.
        failing = frame.machine.failing(frame.machine.rules_of(triggers.call_on(route.id))[0])
        if reasons := self._obstacles.explain(failing, route) + self._admission.objections(route):
            raise Refused(*reasons)
        _needs_confirmation(
            args,
            ("SM-13", *frame.site.signals[signal].rules_for("call_on")),
            signal,
            "Confirm that the points lie right for the route, and that the driver can go on on sight",
            "Erősítse meg, hogy a váltók helyesen állnak, és a járművezető látra közlekedve behaladhat",
        )
        frame.machine.fire(triggers.call_on(route.id))

    def _switch_equipment(self, args: Args, out: Decision) -> None:
        frame, place = self._frame, args["place"]
        switch = triggers.switch(place, args["state"])
        if args["state"] == "on" and bits.faulty(place) in frame.state:
            reset = frame.machine.rules_of(switch)[-1]
            if bits.powered(place) in frame.state and not frame.machine.enabled(reset):
                raise Refused(*self._obstacles.explain(frame.machine.failing(reset)))
            equipment = frame.site.places[place].equipment
            if equipment.trial_throw_after_fault:
                _needs_confirmation(
                    args,
                    ("G-14", *equipment.rules_for("trial_throw_after_fault")),
                    place,
                    "Confirm that the faulty point has been thrown on trial, on the spot, and is fit for use",
                    "Erősítse meg, hogy a hibás váltó a helyszíni próbaállításon használhatónak bizonyult",
                )
        frame.machine.fire(switch)
        if args["state"] != "on":
            for signal in frame.site.signals:
                if frame.site.equipment_of(signal) == place:
                    self._routing.withdraw(signal, out)


def _no_route(entry: str, rule: str = "G-08") -> Reason:
    name = short(entry)
    return reason(
        (rule,), entry, f"No route is set from {name}", f"{name} jelzőtől nincs beállított vágányút"
    )


def _needs_confirmation(args: Args, rules: tuple[str, ...], element: str, en: str, hu: str) -> None:
    if "confirm" not in args:
        raise Refused(reason(rules, element, en, hu, confirmable=True))
