"""Runs one service for the sites that it owns: joins each site's host to the log, the clock and the links.

A shell knows nothing of the other services but their names, so it runs as well alone in a process.
"""

import asyncio
import itertools
from collections.abc import Callable, Collection, Sequence
from functools import partial

import structlog

from bakter.errors import UserError
from bakter.runtime import metrics
from bakter.runtime.core import SIMULATED, Core, Options, Service
from bakter.runtime.host import FIELD_FACT, Host
from bakter.runtime.leases import GRANTOR_OF, TOKEN_SECONDS
from bakter.runtime.links import Links
from bakter.runtime.log import Recovered
from bakter.runtime.reading import keep_reading
from bakter.runtime.resets import resets_in
from bakter.runtime.seat import Seat, Surroundings
from bakter.site.model import Site
from bakter.v1.link_pb2 import Frame, Owns

_TOKENS_AT_ONCE = 64
_log = structlog.get_logger()


class Shell:
    def __init__(
        self,
        service: Service,
        sites: Sequence[Site],
        options: Options,
        followers: Collection[str],
        around: Surroundings,
        waits_for_log: bool = True,
    ) -> None:
        self.service, self.options = service, options
        self._sites = {site.id: site for site in sites}
        self._followers, self._around, self._waits_for_log = followers, around, waits_for_log
        self._seats: dict[str, Seat] = {}
        self._in_doubt: set[Seat] = set()
        """Those that may not be ready. Asking hundreds of seats would hold up commands."""
        self.links = Links(service.name, sites, self, around.credentials, around.supervisor, around.real_time)
        self.on_superseded: Callable[[str], None] = lambda site: self.stop([site])
        self.on_outdated: Callable[[str, str, Owns], None] = lambda site, peer, theirs: None
        for site in self._sites:
            metrics.OWNER.labels(site, service.name).set(0)
            metrics.TAKEOVERS.labels(site, service.name)
        if service.name in GRANTOR_OF:
            around.supervisor.spawn(self._keep_leases())

    def is_ready(self) -> bool:
        self._in_doubt -= {seat for seat in self._in_doubt if seat.is_ready()}
        return bool(self._seats) and not self._in_doubt

    def make_cores(self, sites: Collection[str]) -> dict[str, Core]:
        return {site: self.service.make_core(self._sites[site], self.options) for site in sites}

    async def start(self, cores: dict[str, Core] | None = None) -> None:
        """Claims the sites of these new cores, or else all, and starts each from what the log holds."""
        name, cores = self.service.name, cores or self.make_cores(self._sites)
        seats = {
            site: Seat(site, self.links, self._around, partial(self.on_superseded, site), self._in_doubt)
            for site in cores
        }
        claimed = await self._around.log.claim(name, seats)
        for site, recovered in claimed.items():
            self._check_field(site, recovered)
        for site, seat in seats.items():
            field, recovered = self.options.field_of(site), claimed[site]
            self._seats[site] = seat
            host = Host(site, name, cores[site], seat, recovered, self._followers, field, self._waits_for_log)
            seat.occupy(host, self._sites[site].digest)
            metrics.OWNER.labels(site, name).set(1)
            metrics.TAKEOVERS.labels(site, name).inc()
        for site, recovered in claimed.items():
            self.links.own(site, recovered.epoch, Owns(resets=resets_in(recovered)))
        if self.service.reads_log and self._around.feed:
            self._around.supervisor.spawn(keep_reading(name, self._around.feed(seats), seats))

    def stop(self, sites: Collection[str] | None = None) -> None:
        for site in list(self._seats if sites is None else sites):
            if seat := self._seats.pop(site, None):
                seat.vacate()
                metrics.OWNER.labels(site, self.service.name).set(0)
                self.links.resign(site)

    def connected(self, site: str, peer: str) -> None:
        if seat := self._seats.get(site):
            seat.drive(partial(seat.leases.connected, peer))

    def disconnected(self, site: str, peer: str) -> None:
        if seat := self._seats.get(site):
            seat.lose(peer)

    def outdated(self, site: str, peer: str, theirs: Owns) -> None:
        self.on_outdated(site, peer, theirs)

    def receive(self, frame: Frame) -> None:
        if not (seat := self._seats.get(frame.site)):
            return
        if (body := frame.WhichOneof("body")) in ("lease_token", "lease_renewal"):
            # These are most frames, and would drown the real decisions in the metrics.
            seat.leases.receive(frame)
        elif not self.service.permits(frame):
            _log.error("dropped what a peer may not send", service=self.service.name, peer=frame.sender)
        else:
            if body == "synced":
                seat.synced.add(frame.sender)
            seat.decide(partial(seat.leases.receive, frame))

    def _check_field(self, site: str, recovered: Recovered) -> None:
        was, wanted = recovered.facts.get(FIELD_FACT, SIMULATED), self.options.field_of(site)
        if recovered.time and was != wanted:
            raise UserError(
                f"the log has {site} with its field {was}, and {was} and {wanted} never share a log;"
                " choose another BAKTER_PREFIX, or another id for the site"
            )

    async def _keep_leases(self) -> None:
        """A few sites at a time, so that no command waits behind the tokens of them all.

        With many sites, tokens would be most of the work, so only every second round has them. A lease
        still ends as soon.
        """
        clock = asyncio.get_running_loop().time
        for rounds in itertools.count():
            began, seats = clock(), list(self._seats.values())
            steps = len(seats) // _TOKENS_AT_ONCE + 1
            for step in range(steps):
                await asyncio.sleep(began + TOKEN_SECONDS * (step + 1) / steps - clock())
                renews = steps == 1 or (rounds + step) % 2
                for seat in seats[step::steps]:
                    seat.drive(seat.leases.tick if renews else seat.leases.check)
