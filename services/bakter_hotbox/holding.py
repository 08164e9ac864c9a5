"""Places and lifts the service's holds. A hold goes out at once, and a lift once it is in the log.

A hold that the log does not explain is never lifted unasked: its alarm may have been lost with the log down.
"""

from collections.abc import Mapping

from bakter.heard import Hold
from bakter.names import short
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import INTERLOCKING, Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.v1.field_pb2 import HoldOrder, HoldsStated, Order
from bakter.v1.text_pb2 import Text
from bakter_hotbox.picture import Picture

STRAY = "stray-hold"
_LIFTING = "lifting "


class Holding:
    def __init__(self, picture: Picture, alarms: Alarms) -> None:
        self._picture, self._alarms = picture, alarms
        self._placed: dict[Hold, str] = {}
        self._lifting: set[Hold] = set()
        self._stated = False

    def restore(self, facts: Mapping[str, str]) -> None:
        for key, _ in with_prefix(facts, _LIFTING):
            kind, _, element = key.partition(" ")
            self._lifting.add((kind, element))

    def keep(self, wanted: dict[Hold, str], complete: bool, out: Decision) -> None:
        """`complete` says that no passage from before a restart can still come."""
        for hold, why in wanted.items():
            if self._placed.get(hold) != why:
                self._forget_lift(hold, out)
                _order(hold, HoldOrder(placed=True, reason=why), out)
        lifted, self._placed = self._placed.keys() - wanted.keys(), wanted
        if complete and not self._stated:
            self._stated, lifted = True, lifted | self._lifting
            out.orders.append((INTERLOCKING, Order(holds_stated=HoldsStated())))
        for hold in sorted(lifted):
            self._lift(hold, out)
        if self._stated and self._picture.sees_holds:
            seen = self._picture.own_holds()
            for hold in sorted(self._lifting - seen):
                self._forget_lift(hold, out)
            self._tell_of_strays(out)

    def lift_strays(self, confirmed: bool, out: Decision) -> None:
        if not (strays := self._strays()):
            raise Refused(
                reason(("G-15",), "", "Every hold has its alarm", "Minden lezáráshoz tartozik riasztás")
            )
        if not confirmed:
            en = "Confirm that no train with a hot box waits at these signals"
            hu = "Erősítse meg, hogy ezeknél a jelzőknél nem áll hőnfutó vonat"
            raise Refused(reason(("HB-07",), "", en, hu, confirmable=True))
        for hold in strays:
            self._lift(hold, out)

    def _strays(self) -> list[Hold]:
        seen = self._picture.own_holds() if self._picture.sees_holds else set()
        return sorted(seen - self._placed.keys() - self._lifting)

    def _tell_of_strays(self, out: Decision) -> None:
        if not (names := ", ".join(short(element) for _, element in self._strays())):
            self._alarms.end(out, STRAY, "")
            return
        text = Text(
            en=f"{names}: held for a hot box whose alarm is lost. Find the train, then `hotbox lift`",
            hu=f"{names}: elveszett hőnfutási riasztás lezárása. Keresse meg a vonatot, majd `hotbox lift`",
        )
        self._alarms.raise_(out, STRAY, "", ("G-14", "HB-07"), text)

    def _lift(self, hold: Hold, out: Decision) -> None:
        self._lifting.add(hold)
        out.facts[_LIFTING + " ".join(hold)] = "yes"
        _order(hold, HoldOrder(), out)

    def _forget_lift(self, hold: Hold, out: Decision) -> None:
        if hold in self._lifting:
            self._lifting.remove(hold)
            out.facts[_LIFTING + " ".join(hold)] = None


def _order(hold: Hold, wanted: HoldOrder, out: Decision) -> None:
    out.orders.append((INTERLOCKING, Order(element=" ".join(hold), hold=wanted)))
