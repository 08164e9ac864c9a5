"""The virtual system with its links and its log as they are on a bad day.

A link is a stream, so it keeps its order. It can be slow, say a thing twice, or break and lose what
was on its way. The hosts under test are the ones that run for real.
"""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

from bakter.acts.parsing import service_for
from bakter.drill.promises import Promises
from bakter.drill.virtual import LOG, Channel, VirtualSystem
from bakter.runtime.core import FIELD, GATEWAY, INTERLOCKING, SIGNALS, Options, Service
from bakter.runtime.orders import is_permissive
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act, Command
from bakter.v1.link_pb2 import Frame
from bakter.v1.log_pb2 import Record

LEASES = ((INTERLOCKING, SIGNALS), (SIGNALS, FIELD))
"""Who grants each lease on a proceed, and who holds it."""
_GHOSTS_KEPT = 20


class UnreliableSystem(VirtualSystem):
    def __init__(self, site: Site, services: Sequence[Service], options: Options, start: float) -> None:
        super().__init__(site, services, options, start)
        self.promises = Promises()
        self._stalled: set[Channel] = set()
        self._repeating: set[Channel] = set()
        self._cut: dict[frozenset[str], None] = {}
        self._committed: dict[str, int] = {}
        self._last_order: dict[Channel, Frame] = {}
        self._permitted: dict[str, deque[Frame]] = {
            name: deque(maxlen=_GHOSTS_KEPT) for name in self.services
        }
        self._ghosts: dict[str, list[Frame]] = {}

    def command(self, key: str, act: Act, actor: str) -> None:
        """Its answer may come late, or never. Sent again with the same key, it must act once."""
        if host := self.hosts.get(service_for(act)):
            act.args[Promises.MARK] = key
            host.receive(
                Frame(sender=GATEWAY, command=Command(id=key, actor=actor, act=act, repeatable=True))
            )
            self.settle()

    def stall(self, channel: Channel, seconds: float) -> None:
        if channel not in self._stalled:
            self._stalled.add(channel)
            self.after(seconds, partial(self._resume, channel))

    def repeat(self, channel: Channel, seconds: float) -> None:
        """Each message comes twice, and each order is overtaken by the next and comes once more."""
        self._repeating.add(channel)
        self.after(seconds, partial(self._repeating.discard, channel))

    def cut(self, one: str, other: str, noticed_after: float, seconds: float) -> None:
        """`other` goes on talking into the void until it notices."""
        link = frozenset((one, other))
        if link in self._cut or one not in self.hosts or other not in self.peers(one):
            return
        self._cut[link] = None
        for channel in ((one, other), (other, one)):
            self._channels[channel].clear()
        self._notice(one, other)
        self.after(noticed_after, partial(self._notice, other, one))
        self.after(noticed_after + seconds, partial(self._mend, one, other))
        self.settle()

    def lapse(self, grantor: str, holder: str) -> None:
        """Renewals have stayed away for too long, though the link has not closed."""
        if holder in self.hosts:
            self.hosts[holder].lease_lapsed(grantor)
            self._check_silence(grantor, holder)
            self.settle()

    def haunt(self, service: str) -> None:
        """The owner before this one was only paused, and its last permissive orders arrive now."""
        for frame in self._ghosts.get(service, ()) if service in self.hosts else ():
            if frame.receiver in self.peers(service):
                super().send(frame)
        self.settle()

    def fail_log(self, service: str, seconds: float) -> None:
        if service in self.hosts and (service, LOG) not in self._stalled:
            self.stall((service, LOG), seconds)
            self.hosts[service].log_failed()
            self.settle()

    def crash(self, service: str, records_saved: int) -> None:
        """Of the records that it was still waiting for, the first few had reached the log."""
        waiting = list(self._channels.get((service, LOG), ()))[:records_saved]
        self.kill(service)
        for commit in waiting:
            commit()
        self.view.forget(service)

    def start(self, name: str) -> None:
        self._committed[name] = 0
        self.promises.started(name)
        self._ghosts[name] = list(self._permitted[name])
        self._last_order = {
            channel: frame for channel, frame in self._last_order.items() if name not in channel
        }
        super().start(name)

    def kill(self, name: str) -> None:
        super().kill(name)
        for link in self._cut:
            if name in link:
                self._notice(next(iter(link - {name})), name)

    def peers(self, name: str) -> list[str]:
        return [peer for peer in super().peers(name) if frozenset((name, peer)) not in self._cut]

    def send(self, frame: Frame) -> None:
        channel = (frame.sender, frame.receiver)
        self.promises.sent(frame, self.hosts[frame.sender].log_healthy)
        if frame.order.serial and is_permissive(frame.order):
            self._permitted[frame.sender].append(frame)
        if frame.HasField("reply") and frame.receiver == GATEWAY:
            return
        if self._cut and frozenset(channel) in self._cut:
            return
        super().send(frame)
        if channel in self._repeating and not frame.HasField("command"):
            super().send(frame)
            if frame.order.serial:
                earlier, self._last_order[channel] = self._last_order.get(channel), frame
                if earlier and earlier.order.serial < frame.order.serial:
                    super().send(earlier)

    def append(self, record: Record) -> None:
        self.promises.appended(record)
        super().append(record)

    def _deliver(self, frame: Frame) -> None:
        self.promises.deliver(frame, super()._deliver)

    def _post(self, channel: Channel, deliver: Callable[[], None]) -> None:
        super()._post(channel, deliver)
        if channel in self._stalled:
            self._busy.remove(channel)

    def _commit(self, record: Record) -> None:
        self._committed[record.service] = record.sequence
        self.promises.commit(record, super()._commit)

    def _resume(self, channel: Channel) -> None:
        self._stalled.discard(channel)
        if channel[1] == LOG:
            self._post(channel, partial(self._log_is_back, channel[0]))
        elif self._channels.get(channel):
            self._busy.append(channel)

    def _log_is_back(self, service: str) -> None:
        if host := self.hosts.get(service):
            last = Record(service=service, sequence=self._committed[service])
            self.promises.commit(last, lambda record: host.committed(record.sequence))

    def _notice(self, service: str, peer: str) -> None:
        if service in self.hosts:
            self.hosts[service].disconnected(peer)
            if (peer, service) in LEASES:
                self._check_silence(peer, service)

    def _check_silence(self, grantor: str, holder: str) -> None:
        lit = self.promises.lit if holder == FIELD else self.hosts[holder].proceeding(FIELD)
        for signal in sorted(lit):
            self.promises.broken.append(f"{holder} kept {signal} at proceed, though {grantor} was silent")

    def _mend(self, one: str, other: str) -> None:
        del self._cut[frozenset((one, other))]
        if one in self.hosts and other in self.hosts:
            for near, far in ((one, other), (other, one)):
                self.hosts[near].connected(far)
