"""Runs one service for every site: joins each site's host to the log, the clock and the links.

A shell knows nothing of the other services but their names, so it runs as well alone in a process.
"""

import asyncio
import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial

from bakter.runtime import metrics
from bakter.runtime.auth import ServiceCredentials
from bakter.runtime.clock import SiteClock
from bakter.runtime.core import Core, Options, Service
from bakter.runtime.host import Host
from bakter.runtime.leases import TOKEN_SECONDS, Leases
from bakter.runtime.links import Links
from bakter.runtime.log import Log, Recovered
from bakter.runtime.supervisor import Supervisor
from bakter.site.model import Site
from bakter.v1.acts_pb2 import OUTCOME_REFUSED
from bakter.v1.link_pb2 import Frame
from bakter.v1.log_pb2 import Record


@dataclass(frozen=True)
class Surroundings:
    """What the services of one process share."""

    log: Log
    clock: SiteClock
    real_time: Callable[[], float]
    credentials: ServiceCredentials
    supervisor: Supervisor


class _Seat:
    """One host's `Port`, and its `Writer` in the log."""

    host: Host
    leases: Leases

    def __init__(self, site: str, service: str, links: Links, around: Surroundings) -> None:
        self._site, self._service, self._links, self._around = site, service, links, around
        self._decisions = metrics.DECISIONS.labels(site, service)
        self._seconds = metrics.DECISION_SECONDS.labels(site, service)
        self._alarm_count = metrics.OPEN_ALARMS.labels(site, service)
        self._alarm_count.set(0)
        self._alarms: set[str] = set()
        self.occupied = False
        self.synced: set[str] = set()

    def occupy(self, core: Core, recovered: Recovered, followers: Collection[str]) -> None:
        self.host = Host(self._site, self._service, core, self, recovered, followers)
        self.leases = Leases(self.host, self.send, self._around.real_time)
        self.occupied = True
        self.drive(self.host.start)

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
        if frame.reply.outcome == OUTCOME_REFUSED:
            for rule in {rule for reason in frame.reply.reasons for rule in reason.rules}:
                metrics.REFUSALS.labels(self._site, self._service, rule).inc()
        self._links.send(frame)

    def append(self, record: Record) -> None:
        self._around.log.append(record)
        self._decisions.inc()
        for event in record.events:
            if event.HasField("alarm"):
                (self._alarms.add if event.alarm.open else self._alarms.discard)(event.alarm.id)
                self._alarm_count.set(len(self._alarms))

    def committed(self, sequence: int) -> None:
        self.drive(lambda: self.host.committed(sequence))

    def log_failed(self) -> None:
        self.drive(lambda: self.host.log_failed())


class Shell:
    def __init__(
        self,
        service: Service,
        sites: Sequence[Site],
        options: Options,
        followers: Collection[str],
        around: Surroundings,
    ) -> None:
        self.service = service
        self._sites, self._options, self._followers, self._around = sites, options, followers, around
        self._seats: dict[str, _Seat] = {}
        self.links = Links(service.name, self, around.credentials, around.supervisor)
        around.supervisor.spawn(self._keep_leases())

    def is_ready(self) -> bool:
        seats = self._seats.values()
        return bool(seats) and all(
            seat.synced >= self.links.peers and seat.host.log_healthy for seat in seats
        )

    async def start(self) -> None:
        """Claims every site, and starts a new core for each from what the log holds."""
        name = self.service.name
        cores = {site.id: self.service.make_core(site, self._options) for site in self._sites}
        seats = {site: _Seat(site, name, self.links, self._around) for site in cores}
        claimed = await self._around.log.claim(name, seats)
        for site, seat in seats.items():
            seat.occupy(cores[site], claimed[site], self._followers)
        self._seats = seats
        self.links.resume()

    def stop(self) -> None:
        """The cores are told nothing: to them, stopping is the same as being killed."""
        for seat in self._seats.values():
            seat.occupied = False
        self._seats = {}
        self.links.suspend()

    def connected(self, peer: str) -> None:
        for seat in self._seats.values():
            seat.drive(partial(seat.leases.connected, peer))

    def disconnected(self, peer: str) -> None:
        for seat in self._seats.values():
            seat.synced.discard(peer)
            seat.drive(partial(seat.host.disconnected, peer))

    def receive(self, frame: Frame) -> None:
        if seat := self._seats.get(frame.site):
            body = frame.WhichOneof("body")
            if body == "synced":
                seat.synced.add(frame.sender)
            # Renewals would drown the real decisions in the metrics.
            run = seat.drive if body in ("lease_token", "lease_renewal") else seat.decide
            run(partial(seat.leases.receive, frame))

    async def _keep_leases(self) -> None:
        while True:
            await asyncio.sleep(TOKEN_SECONDS)
            for seat in self._seats.values():
                seat.drive(seat.leases.tick)
