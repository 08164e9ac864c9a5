"""Holds one core for one site, and keeps the promises about order. It does no I/O.

- Towards safety, act first: a restrictive order leaves at once, and replaces any that still waits.
- Towards danger, log first: a permissive order, an event and a "done" wait for the commit.
- Links carry state: a peer that connects is sent the latest order, report and event of each element.

The shell on real sockets and the virtual run both drive this class, through a `Port`.
"""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from bakter.acts.grammar import PASSAGE, STOP_VERBS
from bakter.runtime.answers import Answers
from bakter.runtime.core import SIMULATED, Core, Decision, Refused, reason
from bakter.runtime.facts import with_prefix
from bakter.runtime.feed import Bookmark, Cursor
from bakter.runtime.log import FORMAT_VERSION, Recovered
from bakter.runtime.orders import is_permissive, lets_pass
from bakter.v1.acts_pb2 import OUTCOME_APPLIED, OUTCOME_DONE, OUTCOME_REFUSED, Command, Reply
from bakter.v1.events_pb2 import ActDone, Event
from bakter.v1.field_pb2 import Order, Report
from bakter.v1.link_pb2 import Frame, Hello, Synced
from bakter.v1.log_pb2 import Record
from bakter.view import Standing

PROTOCOL_VERSION = 1
FIELD_FACT = "#field"
SITE_FACT = "#site"
EPOCH_FACT = "#epoch "


class Port(Protocol):
    def now(self) -> float: ...

    def send(self, frame: Frame) -> None: ...

    def append(self, record: Record) -> None:
        """Must later lead to `committed` or `log_failed`. Records commit in order, and none is skipped."""

    def schedule(self, due: float, wake: Callable[[], None]) -> None: ...


@dataclass(slots=True)
class _Uncommitted:
    sequence: int
    events: list[Event]
    answers: list[tuple[str, Reply]]
    is_stop: bool


class Host:
    def __init__(
        self,
        site: str,
        service: str,
        core: Core,
        port: Port,
        recovered: Recovered,
        followers: Collection[str],
        field: str = SIMULATED,
        waits_for_log: bool = True,
    ) -> None:
        """`recovered.epoch` must be one that this host has claimed, and no earlier one has used.

        The field goes on whatever becomes of a log. Without `waits_for_log` only "done" waits for one.
        """
        self._field, self._waits_for_log = field, waits_for_log
        self.site, self.service, self.epoch = site, service, recovered.epoch
        self._core, self._port, self._followers = core, port, followers
        self._recovered_facts: Mapping[str, str] = recovered.facts
        self._event_number = recovered.last_event
        self._sequence = 0
        self._uncommitted: deque[_Uncommitted] = deque()
        self.log_healthy = True
        self._linked: dict[str, None] = {}
        self._unsynced: dict[str, None] = {}
        self._peer_epochs: dict[str, int] = {}
        self._sent_orders: dict[str, dict[str, Order]] = {}
        self._proceeding: dict[str, list[str]] = {}
        self._waiting_orders: dict[tuple[str, str, str], tuple[int, Order]] = {}
        self._reports: dict[str, dict[str, Report]] = {}
        self._standing = Standing()
        self._serials: dict[str, int] = {}
        self._leased: dict[str, str] = {}
        self._timers: dict[str, int] = {}
        self._timer_generation = 0
        self._answers = Answers(recovered.facts)
        self.bookmark = Bookmark(service, recovered.facts)

    def start(self, site_digest: str = "") -> None:
        facts, self._recovered_facts = self._recovered_facts, {}
        self._peer_epochs = {peer: int(epoch) for peer, epoch in with_prefix(facts, EPOCH_FACT)}
        out = self._begin()
        if self._field != SIMULATED:
            out.facts[FIELD_FACT] = self._field
        if site_digest and site_digest != facts.get(SITE_FACT):
            out.facts[SITE_FACT] = site_digest
        self._core.start(facts, out)
        self._finish(out)

    def connected(self, peer: str) -> None:
        """A stream to the peer is open."""
        self.disconnected(peer)
        self._linked[peer] = None
        idle = self._core.idle or peer in self._core.ignores
        self._send(peer, Frame(hello=Hello(protocol_version=PROTOCOL_VERSION, idle=idle)))
        for order in self._sent_orders.get(peer, {}).values():
            self._send(peer, Frame(order=order))
        for report in self._reports.get(peer, {}).values():
            self._send(peer, Frame(report=report))
        if peer in self._followers:
            for event in self._standing.events():
                self._send(peer, Frame(event=event))
            # Until its first record commits, it would seem to say that the site is empty.
            if self._uncommitted and self._uncommitted[0].sequence == 1 and self._uncommitted[0].events:
                self._unsynced[peer] = None
                return
        self._send(peer, Frame(synced=Synced()))

    def disconnected(self, peer: str) -> None:
        if peer in self._linked:
            del self._linked[peer]
            self._unsynced.pop(peer, None)
            out = self._begin()
            self._core.on_link(peer, False, out)
            self._finish(out)

    def receive(self, frame: Frame) -> None:
        peer = frame.sender
        if peer not in self._linked or frame.epoch < self._peer_epochs.get(peer, 0):
            return
        out = self._begin()
        if frame.epoch > self._peer_epochs.get(peer, 0):
            self._peer_epochs[peer] = frame.epoch
            out.facts[EPOCH_FACT + peer] = str(frame.epoch)
        match frame.WhichOneof("body"):
            case "report":
                self._core.on_report(peer, frame.report, out)
            case "event":
                self._core.on_event(frame.event, out)
            case "order" if self._takes(peer, frame.order):
                self._core.on_order(peer, frame.order, out)
            case "reply":
                self._core.on_reply(frame.reply, out)
            case "synced":
                self._core.on_link(peer, True, out)
            case "hello" if frame.hello.protocol_version != PROTOCOL_VERSION:
                self.disconnected(peer)
            case "hello" if frame.hello.idle:
                self._followers = [other for other in self._followers if other != peer]
            case "command":
                self._decide(peer, frame.command, out)
                return
            case "question":
                explanation = self._core.explain(frame.question.signal)
                explanation.id = frame.question.id
                self._send(peer, Frame(explanation=explanation))
        self._finish(out)

    def read(self, events: Iterable[Event], cursor: Cursor, keep_place: bool = False) -> None:
        """The site's events from the log, up to the cursor."""
        out = self._begin()
        self.bookmark.advance(events, self._core, out)
        if out.events or out.facts or keep_place:
            self.bookmark.keep(cursor, out)
            self._finish(out)

    def proceeding(self, peer: str) -> list[str]:
        """The signals that a renewal to the peer lists."""
        if peer not in self._proceeding:
            orders = self._sent_orders.get(peer, {}).values()
            self._proceeding[peer] = [order.element for order in orders if lets_pass(order)]
        return self._proceeding[peer]

    def lease_lapsed(self, peer: str, renewed: Collection[str] = ()) -> list[str]:
        """Ends the peer's proceed orders, but for the renewed ones, and gives their signals."""
        lapsed = [signal for signal, by in self._leased.items() if by == peer and signal not in renewed]
        if lapsed:
            for signal in lapsed:
                del self._leased[signal]
            out = self._begin()
            self._core.on_lease_lapsed(lapsed, out)
            self._finish(out)
        return lapsed

    def committed(self, sequence: int) -> None:
        """Every record up to this one is durable."""
        if not self.log_healthy:
            # What commits late may lock, but must clear nothing.
            self._tell_log_trouble()
            self.log_healthy = True
        while self._uncommitted and self._uncommitted[0].sequence <= sequence:
            done = self._uncommitted.popleft()
            self._show(done.events)
            for peer, reply in done.answers:
                self._send(peer, Frame(reply=reply))
            while self._unsynced:
                self._send(self._unsynced.popitem()[0], Frame(synced=Synced()))
        for key, (needs, order) in list(self._waiting_orders.items()):
            if needs <= sequence:
                del self._waiting_orders[key]
                self._send_order(key[0], order)

    def log_failed(self) -> None:
        """The records not yet committed may still commit, later."""
        if self.log_healthy:
            self.log_healthy = False
            self._tell_log_trouble()
        self._answer_without_log()

    def _show(self, events: list[Event]) -> None:
        for event in events:
            self._standing.apply(event)
            for peer in self._followers:
                if peer in self._linked:
                    self._send(peer, Frame(event=event))

    def _begin(self) -> Decision:
        return Decision(self._port.now(), self.epoch)

    def _takes(self, peer: str, order: Order) -> bool:
        """A repeated or overtaken permissive order is dropped, which is also what latches a lapse."""
        if order.serial:
            key = _key(order)
            if order.serial <= self._serials.get(key, 0) and is_permissive(order):
                return False
            self._serials[key] = max(order.serial, self._serials.get(key, 0))
        if lets_pass(order):
            self._leased[order.element] = peer
        elif order.HasField("signal"):
            self._leased.pop(order.element, None)
        return True

    def _decide(self, peer: str, command: Command, out: Decision) -> None:
        is_stop = command.act.verb in STOP_VERBS or command.act.verb == PASSAGE or not self._waits_for_log
        if earlier := self._answers.given_to(command.id):
            self._answer_after_commit(peer, earlier)
            return
        out.actor = command.actor
        try:
            if not self.log_healthy and not is_stop:
                en = "The log is down, so only stop orders are taken"
                raise Refused(reason(("G-14",), "", en, "A napló nem írható: csak megállító parancs adható"))
            self._core.on_act(command.act, out)
        except Refused as refused:
            reply = Reply(command_id=command.id, outcome=OUTCOME_REFUSED, reasons=refused.reasons)
            self._send(peer, Frame(reply=reply))
            return
        act = command.act
        out.events.insert(0, Event(act=ActDone(verb=act.verb, line=act.line, args=act.args, count=out.count)))
        reply = Reply(command_id=command.id, outcome=OUTCOME_DONE, remark=out.remark)
        if command.repeatable:
            self._answers.remember(reply, self._event_number, out)
        self._finish(out, [(peer, reply)], is_stop)

    def _answer_after_commit(self, peer: str, reply: Reply) -> None:
        if not self._uncommitted:
            self._send(peer, Frame(reply=reply))
        elif self.log_healthy:
            self._uncommitted[-1].answers.append((peer, reply))
        else:
            self._send(peer, Frame(reply=Reply(command_id=reply.command_id)))

    def _answer_without_log(self) -> None:
        for waiting in self._uncommitted:
            for peer, reply in waiting.answers:
                unsure = Reply(command_id=reply.command_id)
                if waiting.is_stop:
                    unsure.outcome = OUTCOME_APPLIED
                self._send(peer, Frame(reply=unsure))
            waiting.answers = []

    def _tell_log_trouble(self) -> None:
        out = self._begin()
        self._core.on_log_trouble([order.element for _, order in self._waiting_orders.values()], out)
        self._finish(out)

    def _finish(
        self, out: Decision, answers: list[tuple[str, Reply]] | None = None, stop: bool = False
    ) -> None:
        record = self._record(out) if out.events or out.facts else None
        if record is not None:
            waiting, at_once = (out.events, []) if self._waits_for_log else ([], out.events)
            self._uncommitted.append(_Uncommitted(record.sequence, waiting, answers or [], stop))
            self._show(at_once)
        log_is_behind = self._waits_for_log and (self._uncommitted or not self.log_healthy)
        for peer, order in out.orders:
            key = (peer, order.WhichOneof("wanted") or "", order.element)
            # A lowered aspect may overtake the log only if the proceed that it lowers has gone out.
            lowers = order.signal.restricts and key not in self._waiting_orders
            if log_is_behind and is_permissive(order) and not lowers:
                self._waiting_orders[key] = (self._sequence, order)
            else:
                self._waiting_orders.pop(key, None)
                self._send_order(peer, order)
        for peer, report in out.reports:
            self._send_report(peer, report)
        for peer, report in out.withdrawn:
            self._reports.get(peer, {}).pop(_report_key(report), None)
        for peer, command in out.commands:
            self._send(peer, Frame(command=command))
        for name, delay in out.timers.items():
            self._set_timer(name, None if delay is None else out.now + delay)
        if record is not None:
            self._port.append(record)
        if answers and not self.log_healthy:
            self._answer_without_log()

    def _record(self, out: Decision) -> Record:
        self._sequence += 1
        for event in out.events:
            self._event_number += 1
            event.site, event.service, event.number = self.site, self.service, self._event_number
            event.time, event.actor, event.field, event.epoch = out.now, out.actor, self._field, self.epoch
        record = Record(
            format_version=FORMAT_VERSION,
            site=self.site,
            service=self.service,
            epoch=self.epoch,
            sequence=self._sequence,
            time=out.now,
            events=out.events,
        )
        for key, fact in out.facts.items():
            if fact is None:
                record.dropped.append(key)
            else:
                record.kept[key] = fact
        return record

    def _set_timer(self, name: str, due: float | None) -> None:
        if due is None:
            self._timers.pop(name, None)
            return
        self._timer_generation += 1
        self._timers[name] = self._timer_generation
        self._port.schedule(due, partial(self._wake, name, self._timer_generation))

    def _wake(self, name: str, generation: int) -> None:
        if self._timers.get(name) == generation:
            del self._timers[name]
            out = self._begin()
            self._core.on_timer(name, out)
            self._finish(out)

    def _send_order(self, peer: str, order: Order) -> None:
        self._proceeding.pop(peer, None)
        latest = self._sent_orders.setdefault(peer, {})
        latest[_key(order)] = order
        if (
            order.duty.withdrawn
            or order.clearance.withdrawn
            or (order.HasField("approach") and not order.approach.signal)
        ):
            del latest[_key(order)]
        self._send(peer, Frame(order=order))

    def _send_report(self, peer: str, report: Report) -> None:
        latest = self._reports.setdefault(peer, {})
        key = _report_key(report)
        latest[key] = report
        if report.sighting.left:
            del latest[key]
        self._send(peer, Frame(report=report))

    def _send(self, peer: str, frame: Frame) -> None:
        if peer in self._linked:
            frame.site, frame.sender, frame.receiver, frame.epoch = self.site, self.service, peer, self.epoch
            self._port.send(frame)


def _report_key(report: Report) -> str:
    return f"{report.WhichOneof('state')} {report.element}"


def _key(order: Order) -> str:
    return f"{order.WhichOneof('wanted')} {order.element}"
