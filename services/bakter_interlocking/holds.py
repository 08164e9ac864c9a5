"""Who holds what, and why. The rules see one bit for each element and kind of hold."""

from collections.abc import Mapping

from bakter.names import short
from bakter.runtime.core import Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.v1.acts_pb2 import Reason
from bakter.v1.events_pb2 import Hold
from bakter_interlocking import bits, triggers
from bakter_interlocking.frame import Frame

_FACT = "hold "
_WORDS = {
    "stop": ("G-03", "held at stop", "megállj állásban rögzítve"),
    "lock": ("G-04", "locked", "egyénileg lezárva"),
    "closed": ("G-02", "closed", "kizárva"),
}


class Holds:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._reasons: dict[tuple[str, str], dict[str, str]] = {}

    def restore(self, facts: Mapping[str, str]) -> None:
        for key, why in with_prefix(facts, _FACT):
            kind, element, owner = bits.parts(key)
            self._reasons.setdefault((kind, element), {})[owner] = why

    def place(self, kind: str, element: str, why: str, out: Decision) -> None:
        trigger = triggers.hold(kind, element)
        if not self._frame.machine.rules_of(trigger):
            en, hu = f"{short(element)} is not worked from here", f"{short(element)} nem innen kezelhető"
            raise Refused(reason(("G-02",), element, en, hu))
        self._reasons.setdefault((kind, element), {})[out.actor] = why
        out.facts[_FACT + bits.bit(kind, element, out.actor)] = why
        self._frame.machine.fire(trigger)

    def lift(self, kind: str, element: str, out: Decision) -> None:
        owners = self._reasons.get((kind, element), {})
        if not owners:
            _, en, hu = _WORDS[kind]
            name = short(element)
            raise Refused(reason(("G-15",), element, f"{name} is not {en} by anyone", f"{name} nincs {hu}"))
        if out.actor not in owners:
            raise Refused(self.explain(kind, element))
        del owners[out.actor]
        out.facts[_FACT + bits.bit(kind, element, out.actor)] = None
        if not owners:
            self._frame.machine.fire(triggers.lift(kind, element))

    def on(self, kind: str, element: str) -> list[Hold]:
        owners = self._reasons.get((kind, element), {})
        return [Hold(kind=kind, owner=owner, reason=why) for owner, why in owners.items()]

    def explain(self, kind: str, element: str) -> Reason:
        rule, en, hu = _WORDS[kind]
        who = ", ".join(f"{h.owner} ({h.reason})" if h.reason else h.owner for h in self.on(kind, element))
        name = short(element)
        return reason((rule,), element, f"{name} is {en} by {who}", f"{name} {hu}; elrendelte: {who}")
