"""Every service in one process: starts them, paces their common clock, and resets them."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from bakter.runtime.addresses import LOOPBACK, Address
from bakter.runtime.clock import SiteClock
from bakter.runtime.core import GATEWAY, Options, Service, followers_of
from bakter.runtime.errors import Unavailable
from bakter.runtime.grpc_server import GrpcServer
from bakter.runtime.interpreter import building_sites_anew
from bakter.runtime.links import Links
from bakter.runtime.resets import Unheard, reset_record
from bakter.runtime.seat import Surroundings
from bakter.runtime.shell import Shell
from bakter.runtime.sqlite_log import SqliteLog
from bakter.runtime.turns import in_turns
from bakter.site.model import Site

_SHORTEST_BEAT, _LONGEST_BEAT = 0.001, 0.05
_LONGEST_HOLD = 0.25
_CLOCK_SAVED_EVERY = 2.0
_RESET_PATIENCE = 20.0
_SITES_AT_ONCE = 25
"""Each new link carries a whole status, and those of hundreds of sites would double the memory."""


@dataclass(frozen=True)
class Plan:
    services: Sequence[Service]
    sites: Sequence[Site]
    options: Options
    start: Callable[[], float]
    """The site time at which a fresh simulation begins."""


class Simulation:
    def __init__(
        self, plan: Plan, log: SqliteLog, clock: SiteClock, around: Surroundings, gateway: Links
    ) -> None:
        self._plan, self._log, self._clock, self._around = plan, log, clock, around
        self.shells: dict[str, Shell] = {}
        for service in plan.services:
            followers = [GATEWAY, *followers_of(service.name, plan.services)]
            self.shells[service.name] = Shell(service, plan.sites, plan.options, followers, around)
        self._links = {name: shell.links for name, shell in self.shells.items()} | {GATEWAY: gateway}
        self._dials = {service.name: service.dials for service in plan.services}
        self._dials[GATEWAY] = tuple(self.shells)
        self.addresses: dict[str, Address] = {}
        self._servers: list[GrpcServer] = []
        self.resumed = False
        self._under_way = False
        self._resetting: asyncio.Task[None] | None = None

    def is_ready(self) -> bool:
        return self._under_way and all(shell.is_ready() for shell in self.shells.values())

    async def start(self) -> None:
        """Returns once every service knows the state of the others."""
        supervisor = self._around.supervisor
        for name, shell in self.shells.items():
            server = shell.links.server([caller for caller, dials in self._dials.items() if name in dials])
            self.addresses[name] = server.listen(Address(LOOPBACK, 0))
            await server.start()
            self._servers.append(server)
            supervisor.spawn(server.follow_health(shell.is_ready))
        for name, dials in self._dials.items():
            for peer in dials:
                self._links[name].dial(peer, partial(list, [self.addresses[peer]]))
        stood = await self._log.site_time([site.id for site in self._plan.sites])
        self.resumed = stood is not None
        self._clock.restart(self._plan.start() if stood is None else stood)
        supervisor.spawn(self._pace())
        await self._start_cores()

    def halt(self) -> None:
        """Nothing more is decided."""
        if self._under_way:
            self._log.keep_site_time(self._clock.now())
        self._under_way = False
        for shell in self.shells.values():
            shell.stop()
        for site in self._plan.sites:
            self._links[GATEWAY].resign(site.id)

    async def close(self) -> None:
        await asyncio.gather(*(server.stop() for server in self._servers))

    async def try_log(self) -> None:
        if self._under_way:
            await self._log.try_writing(self._clock.now())

    async def reset(self, actor: str) -> None:
        if self._resetting is None or self._resetting.done():
            if not (self._under_way and self._log.healthy):
                raise Unavailable("a reset needs the log, which is down", "a napló nem írható")
            # A task of its own, so that a caller who hangs up cannot leave it half done.
            self._resetting = self._around.supervisor.spawn(self._reset(actor))
        await asyncio.wait([self._resetting], timeout=_RESET_PATIENCE)
        if not self._under_way:
            raise Unavailable("the reset has not finished yet", "a visszaállítás még nem ért véget")

    async def _reset(self, actor: str) -> None:
        self.halt()
        nobody = {site.id: Unheard() for site in self._plan.sites}
        claims = {name: await self._log.claim(name, nobody) for name in (GATEWAY, *self.shells)}
        start = self._plan.start()
        # Appended with no wait between, these commit as one: a crash resets all or nothing.
        for service, claimed in claims.items():
            for site, recovered in claimed.items():
                self._log.append(
                    reset_record(site, service, recovered, start, actor if service == GATEWAY else None)
                )
        self._log.keep_site_time(start)
        self._clock.restart(start)
        self._clock.adjust(paused=False)
        with building_sites_anew():
            await self._start_cores()

    async def _start_cores(self) -> None:
        sites = [site.id for site in self._plan.sites]
        readers = [shell for shell in self.shells.values() if shell.service.reads_log]
        for first in range(0, len(sites), _SITES_AT_ONCE):
            while first and not self._settled():
                await asyncio.sleep(0.005)
            group = sites[first : first + _SITES_AT_ONCE]
            for shell in self.shells.values():
                if shell not in readers:
                    await shell.start(shell.make_cores(group))
            for site in group:
                self._links[GATEWAY].own(site)
        # Sites that start together share one reading of the log.
        for shell in readers:
            await shell.start()
        while not (self._settled() and all(shell.is_ready() for shell in self.shells.values())):
            await asyncio.sleep(0.005)
        self._under_way = True

    def _settled(self) -> bool:
        """No record waits for the log, and no frame is on its way."""
        everyone = self._links
        return self._log.idle and all(
            links.delivered_to(everyone[peer]) for links in everyone.values() for peer in links.peers
        )

    async def _pace(self) -> None:
        released = saved = self._around.real_time()
        while True:
            async for wake in in_turns(self._clock.due()):
                wake()
            now = self._around.real_time()
            if self._under_way and (self._settled() or now - released > _LONGEST_HOLD):
                self._clock.release()
                released = now
            if self._under_way and now - saved > _CLOCK_SAVED_EVERY:
                self._log.keep_site_time(self._clock.now())
                saved = now
            await asyncio.sleep(min(max(self._clock.idle_seconds(), _SHORTEST_BEAT), _LONGEST_BEAT))
