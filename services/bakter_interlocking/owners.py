"""The holds of another service, and those whose owner has gone.

A hold that was applied while the log was down does not outlive this process. So on a site with a service that
places holds, every signal is held after a start, until that service has stated them all again.
"""

from bakter.runtime.core import HOTBOX, Decision, Refused, reason, unknown_name
from bakter.v1.field_pb2 import Order
from bakter_interlocking import triggers
from bakter_interlocking.confirming import Args, confirm
from bakter_interlocking.frame import Frame
from bakter_interlocking.hold_acts import VERBS
from bakter_interlocking.holds import Holds

RESTART = "restart"
"""The owner of those."""
_SERVICES_KINDS = ("stop", "block", "closed")


class Owners:
    def __init__(self, frame: Frame, holds: Holds) -> None:
        self._frame, self._holds = frame, holds
        self._linked = self._stated = False

    def start(self, out: Decision) -> None:
        site = self._frame.site
        self._lift_all(RESTART, out)
        for signal in site.route_signals if site.detectors else ():
            self._holds.place("stop", signal, RESTART, "until the hot-box service has answered", out)

    def on_order(self, sender: str, order: Order, out: Decision) -> None:
        kind, _, element = order.element.partition(" ")
        if order.HasField("holds_stated"):
            self._stated = True
            self._end_wait(out)
        elif kind not in _SERVICES_KINDS:
            return
        elif not order.hold.placed:
            if element in self._holds.owned_by(kind, sender):
                self._holds.lift(kind, element, sender, out)
        elif self._frame.machine.rules_of(triggers.hold(kind, element)):
            self._holds.place(kind, element, sender, order.hold.reason, out)

    def on_link(self, up: bool, out: Decision) -> None:
        self._linked = up
        self._end_wait(out)

    def lift_orphans(self, args: Args, out: Decision) -> None:
        owner = args["owner"]
        if not self._of(owner):
            en, hu = f"'{owner}' holds nothing here", f"„{owner}” nevén nincs lezárás"
            raise Refused(unknown_name(owner, self._holds.owners(), en, hu))
        if owner == HOTBOX and self._linked:
            en = "The hot-box service is running, and lifts its holds when their alarms are released"
            raise Refused(
                reason(("HB-07",), owner, en, "A hőnfutási lezárást a riasztás feloldása szünteti meg")
            )
        names = ", ".join(element for _, element in self._of(owner))
        en = f"{owner} cannot lift these, and that the reason for each has gone: {names}"
        confirm(
            args, ("G-14",), owner, en, f"{owner} nem érhető el, és minden lezárásának oka megszűnt: {names}"
        )
        self._lift_all(owner, out)

    def _end_wait(self, out: Decision) -> None:
        # A link's status comes in any order, so only all of it counts.
        if self._linked and self._stated:
            self._lift_all(RESTART, out)

    def _of(self, owner: str) -> list[tuple[str, str]]:
        kinds = dict.fromkeys(VERBS.values())
        return [(kind, element) for kind in kinds for element in self._holds.owned_by(kind, owner)]

    def _lift_all(self, owner: str, out: Decision) -> None:
        for kind, element in self._of(owner):
            self._holds.lift(kind, element, owner, out)
