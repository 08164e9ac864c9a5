"""The holds of other services, and those whose owner has gone.

A hold that was applied while the log was down does not outlive this process. So on a site with a service that
places holds, every signal is held after a start, until that service has stated them all again.
"""

from bakter.runtime.core import HOTBOX, PROCEDURES, Decision, Refused, reason, unknown_name
from bakter.v1.field_pb2 import Order
from bakter_interlocking import triggers
from bakter_interlocking.confirming import Args, confirm
from bakter_interlocking.frame import Frame
from bakter_interlocking.hold_acts import VERBS
from bakter_interlocking.holds import Holds

RESTART = "restart"
"""The owner of the holds that a start places."""
_SERVICES_KINDS = ("stop", "block", "closed", "barred", "lock")


class Owners:
    def __init__(self, frame: Frame, holds: Holds) -> None:
        self._frame, self._holds = frame, holds
        sections = frame.site.spec.procedures.sections.values()
        needed = {HOTBOX: frame.site.detectors, PROCEDURES: any(section.one_train for section in sections)}
        self._awaited = {service for service, is_needed in needed.items() if is_needed}
        self._linked: set[str] = set()
        self._stated: set[str] = set()

    def start(self, out: Decision) -> None:
        self._lift_all(RESTART, out)
        why = f"waiting for: {', '.join(sorted(self._awaited))}"
        for signal in self._frame.site.route_signals if self._awaited else ():
            self._holds.place("stop", signal, RESTART, why, out)

    def on_order(self, sender: str, order: Order, out: Decision) -> None:
        kind, _, element = order.element.partition(" ")
        if order.HasField("holds_stated"):
            self._stated.add(sender)
            self._end_wait(out)
        elif kind not in _SERVICES_KINDS:
            return
        elif not order.hold.placed:
            if element in self._holds.owned_by(kind, sender):
                self._holds.lift(kind, element, sender, out)
        elif self._frame.machine.rules_of(triggers.hold(kind, element)):
            self._holds.place(kind, element, sender, order.hold.reason, out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        (self._linked.add if up else self._linked.discard)(peer)
        self._end_wait(out)

    def lift_orphans(self, args: Args, out: Decision) -> None:
        owner = args["owner"]
        if not self._of(owner):
            en, hu = f"'{owner}' holds nothing here", f"„{owner}” nevén nincs lezárás"
            raise Refused(unknown_name(owner, self._holds.owners(), en, hu))
        if owner in self._linked:
            en, hu = (
                f"The {owner} service is running, and lifts its own holds",
                f"{owner}: a szolgáltatás fut",
            )
            raise Refused(reason(("HB-07" if owner == HOTBOX else "G-14",), owner, en, hu))
        names = ", ".join(element for _, element in self._of(owner))
        en = f"{owner} cannot lift these, and that the reason for each has gone: {names}"
        confirm(
            args, ("G-14",), owner, en, f"{owner} nem érhető el, és minden lezárásának oka megszűnt: {names}"
        )
        self._lift_all(owner, out)

    def pass_on(self, args: Args, out: Decision) -> None:
        """At a shift's handover."""
        for kind, element in self._of(args["owner"]):
            why = next(hold.reason for hold in self._holds.on(kind, element) if hold.owner == args["owner"])
            self._holds.place(kind, element, args["to"], why, out)
            self._holds.lift(kind, element, args["owner"], out)

    def _end_wait(self, out: Decision) -> None:
        # A link's status comes in any order, so only all of it counts.
        if self._awaited <= self._linked & self._stated:
            self._lift_all(RESTART, out)

    def _of(self, owner: str) -> list[tuple[str, str]]:
        kinds = dict.fromkeys(VERBS.values())
        return [(kind, element) for kind in kinds for element in self._holds.owned_by(kind, owner)]

    def _lift_all(self, owner: str, out: Decision) -> None:
        for kind, element in self._of(owner):
            self._holds.lift(kind, element, owner, out)
