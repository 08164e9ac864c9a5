"""Watches a run from outside the services, for a broken promise about answers, orders, locks or events."""

from collections.abc import Callable

from bakter.runtime.core import FIELD, GATEWAY, INTERLOCKING
from bakter.runtime.orders import is_permissive
from bakter.v1.acts_pb2 import OUTCOME_DONE, OUTCOME_REFUSED, Reply
from bakter.v1.events_pb2 import Event
from bakter.v1.field_pb2 import Order
from bakter.v1.link_pb2 import Frame
from bakter.v1.log_pb2 import Record

_KEPT_WORDS = {"locked", "held", "closed", "clamped", "stopped", "isolated", "unproven", "by-hand"}
_LIT_WORDS = {"proceed", "call-on"}


class Promises:
    MARK = "#id"
    """The argument by which a recorded act is matched with its answer."""

    def __init__(self) -> None:
        self.broken: list[str] = []
        self.answered: set[str] = set()
        """The commands that have had a sure answer."""
        self.done: set[str] = set()
        """The commands that are in the log."""
        self.lit: set[str] = set()
        """The signals that let a train pass, in the field."""
        self._refused: set[str] = set()
        self._numbers: dict[str, int] = {}
        self._kept: dict[tuple[str, str], set[str]] = {}
        self._sent: dict[str, int] = {}
        self._heard: dict[str, dict[str, int]] = {}
        """For each service, the highest epoch of each peer and the highest serial of each element."""
        self._stale = ""
        self._restating = False
        self._appended = self._committed = 0
        self._releasing = False

    def started(self, service: str) -> None:
        self._heard[service] = {}
        if service == INTERLOCKING:
            self._appended = self._committed = 0

    def appended(self, record: Record) -> None:
        if self._stale:
            self.broken.append(f"{record.service} acted on {self._stale}")
        if record.service == INTERLOCKING:
            self._appended = record.sequence
        for element in (event.element for event in record.events) if record.service == FIELD else ():
            if element.kind == "signal":
                (self.lit.discard if _LIT_WORDS.isdisjoint(element.words) else self.lit.add)(element.name)

    def commit(self, record: Record, do: Callable[[Record], None]) -> None:
        for event in record.events:
            self._recorded(event, restarts=record.sequence == 1)
        if record.service == INTERLOCKING:
            self._committed, self._releasing = record.sequence, True
        do(record)
        self._releasing = False

    def deliver(self, frame: Frame, do: Callable[[Frame], None]) -> None:
        """Nothing may come of a frame from an old epoch, or of a permissive order that is not the newest."""
        heard, order = self._heard[frame.receiver], frame.order
        if frame.epoch < heard.get(frame.sender, 0):
            self._stale = f"an order for {order.element} from an earlier owner"
        else:
            heard[frame.sender] = frame.epoch
            if order.serial and order.serial > heard.get(_subject(order), 0):
                heard[_subject(order)] = order.serial
            elif order.serial and is_permissive(order):
                self._stale = f"a repeated or overtaken order for {order.element}"
        do(frame)
        self._stale = ""

    def sent(self, frame: Frame, log_healthy: bool) -> None:
        if self._stale:
            self.broken.append(f"{frame.sender} acted on {self._stale}")
        match frame.WhichOneof("body"):
            case "hello" | "synced" as body:
                self._restating = body == "hello"
            case "reply" if frame.receiver == GATEWAY:
                self._answer(frame.reply)
            # A service that only passes orders on has nothing of its own to log first.
            case "order" if frame.order.serial and frame.sender == INTERLOCKING:
                self._order(frame.order, log_healthy)

    def _recorded(self, event: Event, restarts: bool) -> None:
        last = self._numbers.get(event.service, 0)
        self._numbers[event.service] = event.number
        if event.number != last + 1:
            self.broken.append(f"event {event.number} of {event.service} follows {last}")
        if key := event.HasField("act") and event.act.args.get(self.MARK):
            self._check(key not in self.done, f"'{event.act.line}' was done twice")
            self._check(key not in self._refused, f"'{event.act.line}' was refused, and is in the log")
            self.done.add(key)
        if event.service == INTERLOCKING and event.HasField("element"):
            kind, name, words = event.element.kind, event.element.name, event.element.words
            for word in sorted(self._kept.get((kind, name), set()).difference(words)) if restarts else ():
                self.broken.append(f"{kind} {name} was {word} before a restart, and not after it")
            self._kept[kind, name] = _KEPT_WORDS.intersection(words)

    def _answer(self, reply: Reply) -> None:
        key, outcome = reply.command_id, reply.outcome
        if outcome == OUTCOME_DONE:
            self._check(key in self.done, f"{key} was answered 'done' before it was in the log")
        if outcome == OUTCOME_REFUSED:
            self._check(key not in self.done, f"{key} is in the log, and was answered 'refused'")
            self._refused.add(key)
        if outcome in (OUTCOME_DONE, OUTCOME_REFUSED):
            self.answered.add(key)

    def _order(self, order: Order, log_healthy: bool) -> None:
        last = self._sent.get(_subject(order), 0)
        self._sent[_subject(order)] = max(last, order.serial)
        if not is_permissive(order):
            return
        self._check(order.serial >= last, f"an old order for {order.element} overtook a newer one")
        if not (self._restating or order.signal.restricts):
            self._check(log_healthy, f"a permissive order for {order.element} left with the log down")
            logged = self._releasing or self._committed == self._appended
            self._check(logged, f"a permissive order for {order.element} did not wait for the log")

    def _check(self, kept: bool, text: str) -> None:
        if not kept:
            self.broken.append(text)


def _subject(order: Order) -> str:
    return f"{order.WhichOneof('wanted')} {order.element}"
