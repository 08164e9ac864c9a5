"""Why a signal is at stop, read from the very rules that would clear it. Nothing here changes anything."""

from collections.abc import Iterator
from functools import cached_property

from bakter.names import short
from bakter.runtime.core import reason
from bakter.v1 import field_pb2 as field
from bakter.v1.acts_pb2 import Reason
from bakter.v1.why_pb2 import Explanation, Prospect
from bakter_interlocking import bits
from bakter_interlocking.aspects import Aspects
from bakter_interlocking.frame import Frame
from bakter_interlocking.obstacles import POSITIONS_HU, Obstacles, spoken
from bakter_interlocking.routing import Routing, merged, no_route
from bakter_interlocking.rules import Rule
from bakter_interlocking.table.route import Route

_LAMPS_HU = {"red": "vörös", "yellow": "sárga", "green": "zöld", "speed": "sebességjelző"}


class Why:
    def __init__(self, frame: Frame, routing: Routing, obstacles: Obstacles, aspects: Aspects) -> None:
        self._frame, self._routing, self._obstacles, self._aspects = frame, routing, obstacles, aspects

    def at_stop(self, signal: str) -> Explanation:
        frame = self._frame
        routes, ordered = frame.table.starting_at(signal), self._aspects.of(signal).aspect
        if ordered == field.ASPECT_CALL_ON or (
            ordered == field.ASPECT_PROCEED and self._aspects.is_seen_to_proceed(signal)
        ):
            return Explanation()
        if ordered == field.ASPECT_PROCEED:
            en = "It has been ordered to clear, and the field has not reported that it did"
            hu = "Megkapta a szabadra állító parancsot, de a külsőtér még nem jelentette vissza"
            return Explanation(reasons=[reason(("G-14",), signal, en, hu)])
        if not routes:
            return Explanation(reasons=[self._starts_no_route(signal)])
        if route := routes[0] if routes[0].kind == "block" else frame.whole_from(signal):
            return Explanation(reasons=merged(list(self._keeps_from_clearing(route))))
        return self._without_a_route(signal)

    def _starts_no_route(self, signal: str) -> Reason:
        if self._frame.site.signals[signal].kind != "distant":
            en = "No route starts here, so it never clears. Trains pass it on a written order"
            hu = "Innen nem indul vágányút, ezért sosem áll szabadra. Írásbeli rendelkezéssel haladható meg"
            return reason(("G-01",), signal, en, hu)
        if signal in self._aspects.lamps_out:
            return self._lamps(signal)
        return reason(("G-14",), signal, "The signal does not report", "A jelző nem jelentkezik")

    def _without_a_route(self, signal: str) -> Explanation:
        routing, reasons = self._routing, [no_route(signal, "G-02")]
        routes = [r for r in self._frame.table.starting_at(signal) if r.default or r.id in routing.stored]
        for route in (route for route in routes if route.id in routing.stored):
            en, hu = (
                f"Route {spoken(route)} is stored, and waits",
                f"A(z) {spoken(route)} vágányút tárolva vár",
            )
            reasons.append(reason(("G-09",), signal, en, hu))
        if signal in routing.automatic and (waits := routing.keeps_automatic_waiting(signal)):
            reasons.append(waits)
        if not self._frame.has(bits.lit, signal):
            reasons += self._obstacles.explain([bits.lit(signal)])
        against = {route: routing.against(route) for route in routes}
        for route in filter(self._aspects.lacks_lamp, routes):
            against[route].append(self._lamps(signal))
        wordings = [{found.text.en for found in each} for each in against.values()]
        common = set.intersection(*wordings) if len(routes) > 1 else set()
        return Explanation(
            reasons=merged(reasons + [r for each in against.values() for r in each if r.text.en in common]),
            prospects=[
                Prospect(route=route.id, reasons=[r for r in each if r.text.en not in common])
                for route, each in against.items()
            ],
            all_barred=bool(common),
        )

    @cached_property
    def _rules_setting(self) -> dict[str, list[Rule]]:
        """By each route's proceed bit."""
        found: dict[str, list[Rule]] = {route.proceed: [] for route in self._frame.table}
        for rule in self._frame.rules.rules:
            for proceed in filter(found.__contains__, rule.sets):
                found[proceed].append(rule)
        return found

    def _keeps_from_clearing(self, route: Route) -> Iterator[Reason]:
        frame = self._frame
        rules = self._rules_setting[route.proceed]
        # A train near a crossing is no obstacle where another of the rules waits for that crossing.
        failing = min(
            map(frame.machine.failing, rules), key=lambda names: (_count(names, "clear"), len(names))
        )
        if _count(failing, "direction"):
            # The trains that run the other way are beside the point.
            failing = [name for name in failing if bits.kind_of(name) not in ("clear", "protected")]
        for name in sorted(failing, key=lambda name: name == bits.asked(route.id)):
            yield from self._in_words(name, route)
        if self._aspects.lacks_lamp(route):
            yield self._lamps(route.entry)

    def _in_words(self, failing: str, route: Route) -> Iterator[Reason]:
        frame, (kind, element, *rest) = self._frame, bits.parts(failing)
        name, signal = short(element), route.entry
        match kind:
            case "asked":
                yield from self._not_asked(route)
            case "awaiting":
                en = "In a meet, it waits until the first train stands"
                yield reason(("SM-11",), signal, en, "Vonattalálkozáskor az első vonat megállására vár")
            case "at":
                yield self._not_in_position(element, rest[0])
            case "direction":
                yield reason(
                    ("SM-03",), element, f"{element} runs the other way", f"{element} menetiránya ellentétes"
                )
            case "put back":
                en = "A person has put it to stop, and it stays so until it is let work again"
                hu = "Kezelő állította megálljra, és úgy marad, amíg vissza nem adják az önműködő térköznek"
                yield reason(("SM-17",), signal, en, hu)
            case "fit" | "protected" if not frame.has(bits.fit, element):
                rules = ("G-02", *["SM-06"] * frame.site.is_railway)
                en, hu = (
                    f"Crossing {name} has failed, or does not report",
                    f"{name} útátjáró hibás, vagy nem jelez",
                )
                yield reason(rules, element, en, hu)
            case "protected" | "demanded" if element not in route.passes or frame.has(
                bits.warned, element, route.id
            ):
                en, hu = (
                    f"Crossing {name} does not protect the route yet",
                    f"{name} útátjáró még nem fedezi a vágányutat",
                )
                yield reason(("G-02",), element, en, hu)
            case "protected" | "warned" | "cleared":
                # A crossing is warned only once all else holds, and the signal's own proceed is no obstacle.
                return
            case _:
                yield from self._obstacles.explain([failing], route)

    def _not_asked(self, route: Route) -> Iterator[Reason]:
        frame, name = self._frame, spoken(route)
        if frame.has(bits.entered, route.id):
            en, hu = (
                f"Route {name} has been entered, and is not yet released",
                f"A(z) {name} vágányútba behaladtak, és még nem oldódott fel",
            )
            yield reason(("G-07",), route.entry, en, hu)
        elif not any(frame.has(kind, route.id) for kind in (bits.cancelling, bits.forcing, bits.forced)):
            yield from self._routing.against(route)
            en = f"Route {name} is locked, but its signal does not clear until the route is set again"
            hu = f"A(z) {name} vágányút le van zárva, de a jelző csak újabb beállításra áll szabadra"
            yield reason(("G-03",), route.entry, en, hu)

    def _not_in_position(self, point: str, position: str) -> Reason:
        name = short(point)
        if self._frame.has(bits.driving, point, position):
            return self._obstacles.explain([bits.driving(point, position)])[0]
        if not self._frame.has(bits.sound, point):
            return self._obstacles.explain([bits.sound(point)])[0]
        hu = f"{name} nem {POSITIONS_HU.get(position, position)} állású"
        return reason(("G-02",), point, f"{name} does not lie {position}", hu)

    def _lamps(self, signal: str) -> Reason:
        out = sorted(self._aspects.lamps_out[signal])
        en = f"{short(signal)} cannot show its aspect with a lamp out: {', '.join(out)}"
        lamps = ", ".join(_LAMPS_HU.get(lamp, lamp) for lamp in out)
        hu = f"{short(signal)} jelzéséhez hiányzik egy fény: {lamps}"
        return reason(("G-11",), signal, en, hu)


def _count(names: list[str], kind: str) -> int:
    return sum(bits.kind_of(name) == kind for name in names)
