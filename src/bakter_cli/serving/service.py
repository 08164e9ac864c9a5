"""One service that has a core, as a copy in a cluster."""

import time
from collections.abc import Collection
from functools import partial

import structlog

from bakter.cluster.directory import Copy, Directory
from bakter.cluster.identity import Identity, Secrets
from bakter.cluster.kafka_feed import KafkaFeed
from bakter.cluster.member import Member
from bakter.cluster.presence import Presence
from bakter.cluster.topics import Topics, partition_of
from bakter.runtime.addresses import Address
from bakter.runtime.core import FIELD, GATEWAY, Service, followers_of
from bakter.runtime.seat import Surroundings
from bakter.runtime.shell import Shell
from bakter_cli.serving.parts import Shared
from bakter_cli.wiring import SERVICES
from bakter_simulator.external.door import Door

_log = structlog.get_logger()


class ServicePart:
    def __init__(self, service: Service, port: int, shared: Shared) -> None:
        self._service, self._shared = service, shared
        name, settings = service.name, shared.settings
        identity = Identity(Secrets(settings.secrets), name)
        around = Surroundings(
            shared.log, shared.clock, time.monotonic, identity, shared.supervisor, self._feed
        )
        followers = [GATEWAY, *followers_of(name, SERVICES)]
        self._shell = Shell(
            service, shared.sites, shared.options, followers, around, waits_for_log=name != FIELD
        )
        self._server = self._shell.links.server([GATEWAY, *(s.name for s in SERVICES if name in s.dials)])
        port = self._server.listen(Address(settings.host, port), identity.for_server()).port
        self._door = None
        if name == FIELD and (real := [s for s in shared.sites if s.id in shared.options.real]):
            self._door = Door(real, shared.options.observed, self._shell.links, identity.caller).server
            self._door.listen(Address(settings.host, settings.field_port), identity.for_server())
        copy = Copy(name, settings.copy, Address(settings.advertised_host, port))
        self._presence = Presence(Directory(shared.redis, settings.prefix, copy))
        self._sites = [site.id for site in shared.sites]
        self._member = Member(
            self._shell, self._sites, shared.log, shared.clock, self._presence, shared.supervisor
        )
        # A standby compiles its sites now, so that a takeover does not have to.
        self._shell.make_cores(self._sites)

    def _feed(self, sites: Collection[str]) -> KafkaFeed:
        kafka = self._shared.settings.kafka
        return KafkaFeed(kafka, Topics(kafka.prefix).events, set(map(partition_of, sites)))

    async def start(self) -> None:
        await self._shared.log.wait_for_topics([self._service.name])
        await self._server.start()
        self._shared.supervisor.spawn(self._server.follow_health(self.is_ready))
        if self._door:
            await self._door.start()
            self._shared.supervisor.spawn(self._door.follow_health(self.is_ready))
        for peer in self._service.dials:
            self._shell.links.dial(peer, partial(self._presence.locate, peer))
        self._member.start()
        _log.info("serving", service=self._service.name, link=str(self._presence.directory.copy.address))

    def is_ready(self) -> bool:
        return self._presence.has_joined

    async def stop(self) -> None:
        await self._member.hand_over()
        await self._server.stop()
        if self._door:
            await self._door.stop()
