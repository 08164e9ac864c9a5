"""Who holds what, and why. The rules see one bit for each element and kind of hold."""

from collections.abc import Mapping
from typing import NamedTuple

from bakter.acts import hungarian
from bakter.names import short
from bakter.runtime.core import Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.v1.acts_pb2 import Reason
from bakter.v1.events_pb2 import Hold
from bakter_interlocking import bits, triggers
from bakter_interlocking.frame import Frame

_FACT = "hold "


class Kind(NamedTuple):
    on: str
    word: str
    """The state word of an element that is held so."""
    rule: str
    en: str


KINDS = {
    "stop": Kind("signal", "held", "G-03", "held at stop"),
    "lock": Kind("point", "locked", "G-04", "locked"),
    "clamp": Kind("point", "clamped", "G-04", "clamped"),
    "closed": Kind("track", "closed", "G-02", "closed"),
    "unproven": Kind("track", "unproven", "SM-20", "awaiting a report"),
    "block": Kind("line", "stopped", "SM-17", "held with its block signals at stop"),
    "barred": Kind("line", "closed", "G-02", "closed"),
    "shut": Kind("crossing", "by-hand", "SM-27", "kept closed"),
    "isolated": Kind("circuit", "isolated", "SM-36", "isolated"),
}


class Holds:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._reasons: dict[tuple[str, str], dict[str, str]] = {}

    def restore(self, facts: Mapping[str, str]) -> None:
        for key, why in with_prefix(facts, _FACT):
            kind, element, owner = bits.parts(key)
            self._reasons.setdefault((kind, element), {})[owner] = why

    def place(self, kind: str, element: str, owner: str, why: str, out: Decision, trigger: str = "") -> None:
        trigger = trigger or triggers.hold(kind, element)
        if not self._frame.machine.rules_of(trigger):
            en, hu = f"{short(element)} is not worked from here", f"{short(element)} nem innen kezelhető"
            raise Refused(reason(("G-02",), element, en, hu))
        self._reasons.setdefault((kind, element), {})[owner] = why
        out.facts[_FACT + bits.bit(kind, element, owner)] = why
        self._frame.touched.add((KINDS[kind].on, element))
        self._frame.machine.fire(trigger)

    def check_held(self, kind: str, element: str, owner: str | None = None) -> None:
        owners = self._reasons.get((kind, element), {})
        if not owners:
            name, held = short(element), KINDS[kind]
            raise Refused(
                reason(("G-15",), element, f"{name} is not {held.en}", f"{name}: nincs ilyen lezárás")
            )
        if owner is not None and owner not in owners:
            raise Refused(self.explain(kind, element))

    def lift(self, kind: str, element: str, owner: str, out: Decision) -> None:
        self.check_held(kind, element, owner)
        owners = self._reasons[kind, element]
        del owners[owner]
        out.facts[_FACT + bits.bit(kind, element, owner)] = None
        self._frame.touched.add((KINDS[kind].on, element))
        if not owners:
            del self._reasons[kind, element]
            self._frame.machine.fire(triggers.lift(kind, element))

    def on(self, kind: str, element: str) -> list[Hold]:
        owners = self._reasons.get((kind, element))
        return [Hold(kind=kind, owner=owner, reason=why) for owner, why in owners.items()] if owners else []

    def owned_by(self, kind: str, owner: str) -> list[str]:
        return [
            element for (held, element), owners in self._reasons.items() if held == kind and owner in owners
        ]

    def owners(self) -> list[str]:
        return sorted({owner for owners in self._reasons.values() for owner in owners})

    def explain(self, kind: str, element: str) -> Reason:
        held, name, holds = KINDS[kind], short(element), self.on(kind, element)
        if kind == "unproven":
            rules = tuple(dict.fromkeys(hold.reason for hold in holds))
            trains = ", ".join(hold.owner for hold in holds)
            en = f"{name} takes no other train until the one before ({trains}) is reported complete"
            hu = f"{name} addig nem használható, amíg az előző vonat ({trains}) épségét nem jelentették"
            return reason(rules, element, en, hu)
        who = ", ".join(f"{hold.owner} ({hold.reason})" if hold.reason else hold.owner for hold in holds)
        rules = (held.rule, *["SM-18"] * (kind == "clamp"))
        en, hu = f"{name} is {held.en} by {who}", f"{name} {hungarian.HELD[kind]}; felelőse: {who}"
        return reason(rules, element, en, hu)
