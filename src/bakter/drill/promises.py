"""Watches a run from outside the services, for a broken promise about answers, orders or events."""

from bakter.runtime.core import GATEWAY, INTERLOCKING
from bakter.runtime.orders import is_permissive
from bakter.v1.acts_pb2 import OUTCOME_DONE, OUTCOME_REFUSED
from bakter.v1.events_pb2 import Event
from bakter.v1.link_pb2 import Frame


class Promises:
    MARK = "#id"
    """The argument by which a recorded act is matched with its answer."""

    def __init__(self) -> None:
        self.broken: list[str] = []
        self.answered: set[str] = set()
        """The commands that have had a sure answer."""
        self._recorded: set[str] = set()
        self._refused: set[str] = set()
        self._numbers: dict[str, int] = {}
        self._serials: dict[tuple[str, str], int] = {}

    def recorded(self, event: Event) -> None:
        last = self._numbers.get(event.service, 0)
        self._numbers[event.service] = event.number
        self._check(event.number == last + 1, f"event {event.number} of {event.service} follows {last}")
        if key := event.HasField("act") and event.act.args.get(self.MARK):
            self._check(key not in self._recorded, f"'{event.act.line}' was done twice")
            self._check(key not in self._refused, f"'{event.act.line}' was refused, and is in the log")
            self._recorded.add(key)

    def sent(self, frame: Frame, log_healthy: bool) -> None:
        if frame.HasField("reply") and frame.receiver == GATEWAY:
            key, outcome = frame.reply.command_id, frame.reply.outcome
            if outcome == OUTCOME_DONE:
                self._check(key in self._recorded, f"{key} was answered 'done' before it was in the log")
            if outcome == OUTCOME_REFUSED:
                self._check(key not in self._recorded, f"{key} is in the log, and was answered 'refused'")
                self._refused.add(key)
            if outcome in (OUTCOME_DONE, OUTCOME_REFUSED):
                self.answered.add(key)
        elif frame.HasField("order") and frame.order.serial:
            self._order(frame, log_healthy)

    def _order(self, frame: Frame, log_healthy: bool) -> None:
        order = frame.order
        key = (f"{frame.sender} {order.WhichOneof('wanted')}", order.element)
        last = self._serials.get(key, 0)
        self._serials[key] = max(last, order.serial)
        # A service that only passes orders on has nothing of its own to log first.
        if is_permissive(order) and frame.sender == INTERLOCKING:
            self._check(order.serial >= last, f"an old order for {order.element} overtook a newer one")
            may_leave = log_healthy or order.signal.restricts or order.serial == last
            self._check(may_leave, f"a permissive order for {order.element} left with the log down")

    def _check(self, kept: bool, text: str) -> None:
        if not kept:
            self.broken.append(text)
