"""All the services of one site in memory, on a clock that jumps to the next event.

The hosts are the ones that run for real. Each link keeps its own order, and which link speaks next
is drawn from the seed, so a run repeats exactly and another seed tries another interleaving.
"""

import heapq
import itertools
import random
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from bakter.acts.parsing import service_for
from bakter.runtime.core import GATEWAY, Options, Service, followers_of
from bakter.runtime.feed import KEEP_PLACE_EVERY, cursor_in
from bakter.runtime.host import Host
from bakter.runtime.memory_log import MemoryLog
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act, Command, Reply
from bakter.v1.events_pb2 import Event
from bakter.v1.link_pb2 import Frame
from bakter.v1.log_pb2 import Record
from bakter.v1.routes_pb2 import RouteTable
from bakter.view import SiteView

LOG = "log"
_MOST_AT_ONCE = 200_000
_MOST_TIMERS_AT_ONCE = 20_000
_AN_INSTANT = 0.01

Channel = tuple[str, str]


@dataclass
class _Feed:
    """The events since a reader's last recorded place, which it is given again after a restart."""

    events: list[Event] = field(default_factory=list)
    start: int = 0
    read: int = 0


class VirtualSystem:
    def __init__(self, site: Site, services: Sequence[Service], options: Options, start: float) -> None:
        self.site, self.now = site, start
        self.view = SiteView(site)
        self.listeners: list[Callable[[Event], None]] = []
        """Each is given every event as it commits."""
        self.services = {service.name: service for service in services}
        self.hosts: dict[str, Host] = {}
        self._options = options
        self._random = random.Random(options.seed)
        self._log = MemoryLog()
        self._channels: dict[Channel, deque[Callable[[], None]]] = defaultdict(deque)
        self._busy: list[Channel] = []
        self._timers: list[tuple[float, int, Host | None, Callable[[], None]]] = []
        self._count = itertools.count()
        self._replies: dict[str, Reply] = {}
        self._feeds = {service.name: _Feed() for service in services if service.reads_log}
        self.routes = RouteTable()

    def start_all(self) -> None:
        for name in self.services:
            self.start(name)

    def start(self, name: str) -> None:
        service, recovered = self.services[name], self._log.take(self.site.id, name)
        followers = followers_of(name, self.services.values())
        core = service.make_core(self.site, self._options)
        host = self.hosts[name] = Host(self.site.id, name, core, _Port(self, name), recovered, followers)
        host.start()
        if feed := self._feeds.get(name):
            feed.read = feed.start
        host.connected(GATEWAY)
        for peer in self.peers(name):
            host.connected(peer)
            self.hosts[peer].connected(name)
        self.settle()

    def kill(self, name: str) -> None:
        """What it had not logged or sent is lost. Its peers notice the silence at once."""
        del self.hosts[name]
        self.view.forget(name)
        for channel, waiting in self._channels.items():
            if name in channel:
                waiting.clear()
        for peer in self.peers(name):
            self.hosts[peer].disconnected(name)
        self.settle()

    def peers(self, name: str) -> list[str]:
        """The running services that have a link with this one."""
        dials = self.services[name].dials
        return [other for other in self.hosts if other in dials or name in self.services[other].dials]

    def do(self, act: Act, actor: str) -> Reply:
        """The reply has no outcome if the service that decides the act is dead."""
        key = f"act-{next(self._count)}"
        if host := self.hosts.get(service_for(act)):
            host.receive(Frame(sender=GATEWAY, command=Command(id=key, actor=actor, act=act)))
            self.settle()
        return self._replies.pop(key, Reply(command_id=key))

    def wait(self, seconds: float) -> None:
        end, since, fired = self.now + seconds, self.now, 0
        while self._timers and self._timers[0][0] <= end:
            due, _, host, wake = heapq.heappop(self._timers)
            if host is None or self.hosts.get(host.service) is host:
                self.now = max(self.now, due)
                since, fired = (self.now, 0) if self.now > since + _AN_INSTANT else (since, fired + 1)
                if fired > _MOST_TIMERS_AT_ONCE:
                    owner = host.service if host else "the run itself"
                    raise RuntimeError(f"timers of {owner} keep firing, and time stands still")
                wake()
                self.settle()
        self.now = end

    def after(self, seconds: float, work: Callable[[], None]) -> None:
        """For whoever runs the system. No service's death stops it."""
        heapq.heappush(self._timers, (self.now + seconds, next(self._count), None, work))

    def settle(self) -> None:
        busy = self._busy
        for _ in range(_MOST_AT_ONCE):
            if not busy and not self._feed_readers():
                return
            index = self._random.randrange(len(busy)) if len(busy) > 1 else 0
            waiting = self._channels[busy[index]]
            if len(waiting) <= 1:
                del busy[index]
            if waiting:
                waiting.popleft()()
        raise RuntimeError(f"the services never settle: {busy}")

    def send(self, frame: Frame) -> None:
        if frame.receiver != GATEWAY:
            if not self.services[frame.receiver].permits(frame):
                raise RuntimeError(f"a running system would drop this, as the wiring lacks it: {frame}")
            if frame.HasField("report"):
                # A copy, as on a wire: the receiver may add to it.
                sent, frame = frame, Frame()
                frame.CopyFrom(sent)
            self._post((frame.sender, frame.receiver), partial(self._deliver, frame))
        elif frame.HasField("reply"):
            self._replies[frame.reply.command_id] = frame.reply
        elif frame.report.HasField("route_table"):
            self.routes = frame.report.route_table

    def append(self, record: Record) -> None:
        self._post((record.service, LOG), partial(self._commit, record))

    def schedule(self, service: str, due: float, wake: Callable[[], None]) -> None:
        heapq.heappush(self._timers, (due, next(self._count), self.hosts[service], wake))

    def _feed_readers(self) -> bool:
        """True if that has given them anything to record."""
        for name, feed in self._feeds.items():
            if feed.read < feed.start + len(feed.events) and (host := self.hosts.get(name)):
                events = feed.events[feed.read - feed.start :]
                feed.read += len(events)
                host.read(events, {0: feed.read}, keep_place=len(feed.events) > KEEP_PLACE_EVERY)
        return bool(self._busy)

    def _post(self, channel: Channel, deliver: Callable[[], None]) -> None:
        self._channels[channel].append(deliver)
        if channel not in self._busy:
            self._busy.append(channel)

    def _deliver(self, frame: Frame) -> None:
        self.hosts[frame.receiver].receive(frame)

    def _commit(self, record: Record) -> None:
        self._log.write(record)
        for name, feed in self._feeds.items():
            if name != record.service:
                feed.events += record.events
            elif cursor := cursor_in(record.kept):
                del feed.events[: cursor[0] - feed.start]
                feed.start = cursor[0]
        for event in record.events:
            self.view.apply(event)
            for listener in self.listeners:
                listener(event)
        if host := self.hosts.get(record.service):
            host.committed(record.sequence)


class _Port:
    def __init__(self, system: VirtualSystem, service: str) -> None:
        self._system, self._service = system, service

    def now(self) -> float:
        return self._system.now

    def send(self, frame: Frame) -> None:
        self._system.send(frame)

    def append(self, record: Record) -> None:
        self._system.append(record)

    def schedule(self, due: float, wake: Callable[[], None]) -> None:
        self._system.schedule(self._service, due, wake)
