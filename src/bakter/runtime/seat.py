"""One host's place in a running system: its `Port`, and its `Writer` in the log."""

import time
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial

from bakter.runtime import metrics
from bakter.runtime.clock import Clock
from bakter.runtime.feed import Feed
from bakter.runtime.host import Host
from bakter.runtime.leases import Leases
from bakter.runtime.links import Links
from bakter.runtime.log import Log
from bakter.runtime.streams import Credentials
from bakter.runtime.supervisor import Supervisor
from bakter.v1.acts_pb2 import OUTCOME_REFUSED
from bakter.v1.link_pb2 import Frame
from bakter.v1.log_pb2 import Record


@dataclass(frozen=True)
class Surroundings:
    """What a service is given to run in."""

    log: Log
    clock: Clock
    real_time: Callable[[], float]
    credentials: Credentials
    supervisor: Supervisor
    feed: Callable[[Collection[str]], Feed] | None = None
    """The events of sites that were claimed together, for a service that reads the log."""


class Seat:
    host: Host
    leases: Leases

    def __init__(
        self,
        site: str,
        links: Links,
        around: Surroundings,
        on_superseded: Callable[[], None],
        in_doubt: set["Seat"],
    ) -> None:
        """It adds itself to `in_doubt` whenever it may have stopped being ready."""
        self._in_doubt = in_doubt
        self._site, self._service, self._links, self._around = site, links.service, links, around
        self.superseded = on_superseded
        self._decisions = metrics.DECISIONS.labels(site, self._service)
        self._seconds = metrics.DECISION_SECONDS.labels(site, self._service)
        self._alarm_count = metrics.OPEN_ALARMS.labels(site, self._service)
        self._alarms: defaultdict[str, set[str]] = defaultdict(set)
        self._throws = metrics.ThrowTimes(site, self._service)
        self.occupied = False
        self.synced: set[str] = set()

    def occupy(self, host: Host, site_digest: str) -> None:
        self.host, self.leases = host, Leases(host, self.send, self._around.real_time)
        self.occupied = True
        self._in_doubt.add(self)
        self.drive(partial(host.start, site_digest))

    def vacate(self) -> None:
        """The core is told nothing: to it, stopping is the same as being killed."""
        self.occupied = False
        self._in_doubt.discard(self)
        for ids in self._alarms.values():
            ids.clear()
        self._count_alarms()

    def is_ready(self) -> bool:
        return self.synced >= self._links.peers and self.host.log_healthy

    def lose(self, peer: str) -> None:
        self.synced.discard(peer)
        self._in_doubt.add(self)
        self.drive(partial(self.host.disconnected, peer))

    def drive(self, work: Callable[[], None]) -> None:
        if self.occupied:
            self._around.supervisor.call(work, site=self._site, service=self._service)

    def decide(self, work: Callable[[], None]) -> None:
        began = time.perf_counter()
        self.drive(work)
        self._seconds.observe(time.perf_counter() - began)

    def now(self) -> float:
        return self._around.clock.now()

    def schedule(self, due: float, wake: Callable[[], None]) -> None:
        self._around.clock.schedule(due, partial(self.decide, wake))

    def send(self, frame: Frame) -> None:
        if frame.HasField("reply") and frame.reply.outcome == OUTCOME_REFUSED:
            for rule in {rule for reason in frame.reply.reasons for rule in reason.rules}:
                metrics.REFUSALS.labels(self._site, self._service, rule).inc()
        self._throws.note(frame, self.now)
        self._links.send(frame)

    def append(self, record: Record) -> None:
        self._around.log.append(record)
        self._decisions.inc()
        for event in record.events:
            if event.HasField("alarm"):
                ids = self._alarms[event.alarm.kind]
                (ids.add if event.alarm.open else ids.discard)(event.alarm.id)
                self._count_alarms()

    def committed(self, sequence: int) -> None:
        self.drive(lambda: self.host.committed(sequence))

    def log_failed(self) -> None:
        if self.occupied:
            self._in_doubt.add(self)
            self.drive(self.host.log_failed)

    def _count_alarms(self) -> None:
        self._alarm_count.set(sum(map(len, self._alarms.values())))
        for kind, ids in self._alarms.items():
            metrics.ALARMS_BY_KIND.labels(self._site, self._service, kind).set(len(ids))
