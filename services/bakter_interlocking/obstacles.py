"""G-15: puts into words the bits that fail a rule."""

from collections.abc import Iterable, Iterator

from bakter.names import short
from bakter.runtime.core import reason
from bakter.v1.acts_pb2 import Reason
from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler.writer import freed_by_override
from bakter_interlocking.frame import Frame
from bakter_interlocking.holds import Holds
from bakter_interlocking.table.route import Route

POSITIONS_HU = {"straight": "egyenes", "diverging": "kitérő", "on": "lezárt", "off": "nyitott"}
_EQUIPMENT_HU = {"off": "ki van kapcsolva", "de-energised": "feszültségmentes", "fault": "zavarban van"}


def spoken(route: Route) -> str:
    return f"{short(route.entry)} → {short(route.destination)}"


class Obstacles:
    def __init__(self, frame: Frame, holds: Holds) -> None:
        self._frame, self._holds = frame, holds

    def of(self, trigger: str, route: Route | None = None, moving: str = "") -> list[Reason]:
        """Why the trigger cannot fire. `route` is the one asked for, and `moving` the point to be thrown."""
        return self.explain(self._frame.machine.obstacles(trigger), route, moving)

    def of_throw(
        self, point: str, position: str, *, locks: bool = False, override: bool = False
    ) -> list[Reason]:
        """What stands against moving a point. Routes' locks count only if asked for."""
        machine, overriding = self._frame.machine, bits.overriding(point)
        rules = (
            r for r in machine.rules_of(triggers.throw(point, position)) if (overriding in r.on) == override
        )
        excused = [overriding, *(self._left_by_force(point) if override else ())]
        failing = [name for name in min(map(machine.failing, rules), key=len) if name not in excused]
        return self.explain([name for name in failing if locks or bits.kind_of(name) != "lock"], moving=point)

    def _left_by_force(self, point: str) -> Iterator[str]:
        """The locks that a forced release has left only because the point shows occupied."""
        frame, section = self._frame, self._frame.site.graph.section_of(point)
        for route, claim in frame.table.claims_on("point", point):
            freed = frame.has(bits.forced, route.id) and freed_by_override(frame.site, route, section)
            if freed and claim.until == route.sections.index(section):
                yield route.lock(claim)

    def of_turn(self, line: str, way: str) -> list[Reason]:
        reasons = self.of(triggers.turn(line, way))
        for found in reasons:
            found.rules[:] = dict.fromkeys(
                [*self._frame.site.lines[line].spec.rules_for("rests"), "G-02", *found.rules]
            )
            found.text.en = f"{line} cannot be turned {way}. {found.text.en}"
            found.text.hu = f"{line} menetiránya nem fordítható meg. {found.text.hu}"
        return reasons

    def explain(self, failing: list[str], route: Route | None = None, moving: str = "") -> list[Reason]:
        locks = [name for name in failing if bits.kind_of(name) == "lock"]
        others = (self._explain(name, moving) for name in failing if name not in locks)
        return [*self._locks(locks, route), *others]

    def _locks(self, locks: Iterable[str], asked: Route | None) -> Iterator[Reason]:
        by_route: dict[str, list[list[str]]] = {}
        for lock in locks:
            _, *claim, name = bits.parts(lock)
            by_route.setdefault(name, []).append(claim)
        for name, claims in by_route.items():
            route = self._frame.table.routes[name]
            kind, element, how = min(claims, key=lambda claim: ("section", "point").count(claim[0]) == 0)
            names = ", ".join(dict.fromkeys(short(claim[1]) for claim in claims if claim[2] != "entry"))
            en = f"Route {spoken(route)} is in the way: it locks {names}"
            hu = f"Útban van a(z) {spoken(route)} vágányút, amely lezárja: {names}"
            if kind == "signal" and how == "entry":
                en, hu = f"Route {spoken(route)} is set", f"A(z) {spoken(route)} vágányút be van állítva"
            yield reason(self._rules_between(route, claims, asked), element, en, hu)

    def _rules_between(self, route: Route, claims: list[list[str]], asked: Route | None) -> tuple[str, ...]:
        rules = ["G-02"] if asked else []
        contested = {(kind, element) for kind, element, _ in claims}
        for one, other in [(route, asked), (asked, route)]:
            for claim in one.claims if one else ():
                shared = other is not None and claim.kind == "point" and claim.element in other.driven
                if (claim.kind, claim.element) in contested or (shared and claim.rules):
                    rules += ["G-04"] * (claim.kind == "point") + ["G-05"] * (
                        claim.role in ("flank", "exclusion")
                    )
                    rules += claim.rules
        return tuple(dict.fromkeys(rules))

    def _explain(self, failing: str, moving: str) -> Reason:
        kind, *names = bits.parts(failing)
        site, name = self._frame.site, short(names[0])
        match kind:
            case "clear":
                return self._not_clear(names[0], moving)
            case "sound":
                rules = ("G-02", "G-14", *["SM-18", "SM-19"] * site.is_railway)
                return reason(rules, names[0], f"{name} has no end position", f"{name}: nincs végállás")
            case "at":
                position = POSITIONS_HU.get(names[1], names[1])
                return reason(("G-02",), names[0], f"{name} lies {names[1]}", f"{name} {position} állású")
            case "driving":
                return reason(("G-02",), names[0], f"{name} is moving", f"{name} éppen átáll")
            case "lit":
                return reason(("G-14",), names[0], f"Signal {name} is dark", f"{name} jelző sötét")
            case "working" | "powered":
                return self._not_working(names[0])
            case "held":
                return self._holds.explain(names[0], names[1])
            case "due back":
                rules = ("G-04", *site.points[names[0]].rules_for("locked_until_returned"))
                en = f"{name} stays locked until it is back at rest"
                return reason(rules, names[0], en, f"{name} védőállásáig reteszelve marad")
            case "clamped":
                return self._holds.explain("clamp", names[0])
            case "blocking":
                return reason(("SM-21",), names[0], f"The block of {name} has failed", f"{name}: térközhiba")
            case "accepted":
                en, hu = (
                    "A train has been accepted from the neighbour",
                    "A szomszéd vonatára engedély van kiadva",
                )
                return reason(("SM-04",), names[0], en, hu)
            case "unlocked":
                rules = ("G-02", *site.points[names[0]].rules_for("worked"))
                return reason(rules, names[0], f"{name} is unlocked", f"{name} zárja nyitva van")
            case "looked":
                return self._needs_look(names[0])
            case "cleared":
                en = f"{name} shows proceed: put it to stop first"
                return reason(("G-02",), names[0], en, f"{name} szabad jelzést ad: előbb állítsa megálljra")
        route = spoken(self._frame.table.routes[names[-1]])
        en, hu = f"Route {route} is being released", f"A(z) {route} vágányút oldódik"
        return reason(("G-08",), names[-1], en, hu)

    def _not_clear(self, section: str, moving: str) -> Reason:
        site, name = self._frame.site, short(section)
        if moving and section != site.graph.section_of(moving):
            return self._needs_look(moving)
        rules = ("G-04", *["SM-16"] * site.is_railway) if moving else ("G-02",)
        if line := site.line_of.get(section):
            rules += line.spec.rules_for("rests")
        if bits.occupied(section) in self._frame.state:
            return reason(rules, section, f"{name} is occupied", f"{name} foglalt")
        en, hu = f"{name} does not report, and counts as occupied", f"{name} nem jelez, foglaltnak számít"
        return reason((*rules, "G-14"), section, en, hu)

    def _needs_look(self, point: str) -> Reason:
        spec = self._frame.site.points[point]
        name, track = short(point), short(spec.look_when_occupied or "")
        return reason(
            ("G-04", *spec.rules_for("look_when_occupied")),
            point,
            f"{name} has to move while {track} is occupied: confirm that the tram there is standing",
            f"{name} átállna, de {track} foglalt: erősítse meg, hogy az ott lévő villamos áll",
            confirmable=True,
        )

    def _not_working(self, place: str) -> Reason:
        state, spec = self._frame.equipment_state(place), self._frame.site.places[place]
        key = "in_fault" if state == "fault" else "when_off"
        en = f"The equipment at {spec.name} is {'in fault' if state == 'fault' else state}"
        hu = f"{spec.name} berendezése {_EQUIPMENT_HU[state]}"
        if instead := getattr(spec.equipment, key):
            en, hu = f"{en}: {instead.en}", f"{hu}: {instead.hu}"
        return reason(("G-14", *spec.equipment.rules_for(key)), place, en, hu)
