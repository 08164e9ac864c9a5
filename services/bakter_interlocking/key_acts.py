"""Acts on key locks (PP-04): a place's master keys, and the lock of one point or derailer."""

from collections.abc import Iterator

from bakter.names import short
from bakter.runtime.core import Decision, Refused, reason
from bakter.v1.acts_pb2 import Reason
from bakter_interlocking import bits, triggers
from bakter_interlocking.confirming import Args
from bakter_interlocking.frame import Frame
from bakter_interlocking.obstacles import POSITIONS_HU, Obstacles


class KeyActs:
    def __init__(self, frame: Frame, obstacles: Obstacles) -> None:
        self._frame, self._site, self._obstacles = frame, frame.site, obstacles

    def insert(self, args: Args, out: Decision) -> None:
        place = args["place"]
        if self._frame.has(bits.keys_in, place):
            raise Refused(self._about_keys(place, "are in already", "már a berendezésben vannak"))
        self._frame.machine.fire(triggers.insert_keys(place))

    def remove(self, args: Args, out: Decision) -> None:
        place = args["place"]
        if not self._frame.has(bits.keys_in, place):
            raise Refused(self._keys_out(place))
        self._fire(triggers.remove_keys(place))

    def unlock(self, args: Args, out: Decision) -> None:
        point = self._keyed(args["point"])
        if self._site.points[point].barred:
            en, hu = "guards a closed track, and stays locked", "kizárt vágányt véd, ezért nem nyitható fel"
            raise Refused(self._about(point, en, hu))
        if self._frame.has(bits.unlocked, point):
            raise Refused(self._about(point, "is unlocked already", "már fel van nyitva"))
        self._fire(triggers.key_unlock(point))

    def lock(self, args: Args, out: Decision) -> None:
        point = self._keyed(args["point"])
        if not self._frame.has(bits.unlocked, point):
            raise Refused(self._about(point, "is locked already", "már le van zárva"))
        self._fire(triggers.key_lock(point))

    def _keyed(self, point: str) -> str:
        if point not in self._site.key_points:
            raise Refused(self._about(point, "has no key lock", "nem kulcsos zárral zárható"))
        return point

    def _fire(self, trigger: str) -> None:
        if failing := self._frame.machine.obstacles(trigger):
            raise Refused(*self._explain(failing))
        self._frame.machine.fire(trigger)

    def _explain(self, failing: list[str]) -> Iterator[Reason]:
        others = []
        for name in failing:
            kind, element, *rest = bits.parts(name)
            if kind == "keys in":
                yield self._keys_out(element)
            elif kind == "unlocked" and name in self._frame.state:
                yield self._about(element, "must be locked first", "lezárása szükséges előbb")
            elif kind == "unlocked":
                yield self._about(element, "must be unlocked first", "felnyitása szükséges előbb")
            elif kind == "at":
                hu = f"nincs szabványos ({POSITIONS_HU.get(rest[0], rest[0])}) állásban"
                yield self._about(element, f"is not in its normal position, {rest[0]}", hu)
            else:
                others.append(name)
        yield from self._obstacles.explain(others)

    def _about(self, point: str, en: str, hu: str) -> Reason:
        rules = self._site.points[point].rules_for("worked") or ("G-04",)
        return reason(rules, point, f"{short(point)} {en}", f"{short(point)} {hu}")

    def _keys_out(self, place: str) -> Reason:
        return self._about_keys(place, "are out", "nincsenek a berendezésben")

    def _about_keys(self, place: str, en: str, hu: str) -> Reason:
        name, first = self._site.places[place].name, self._site.key_places[place][0]
        rules = self._site.points[first].rules_for("worked") or ("G-04",)
        return reason(rules, place, f"The master keys of {name} {en}", f"{name} főkulcsai {hu}")
