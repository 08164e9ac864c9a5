"""Two copies in this process, on the real servers, so that one alone can be cut off."""

import asyncio
import time
from contextlib import AsyncExitStack

from bakter.cluster.admin import create_topics
from bakter.cluster.directory import Copy, Directory, connect
from bakter.cluster.kafka_log import KafkaLog
from bakter.cluster.member import Member
from bakter.cluster.presence import Presence
from bakter.cluster.real_clock import RealClock
from bakter.cluster.settings import Settings
from bakter.runtime.core import Core, Options, Service
from bakter.runtime.credentials import ServiceCredentials
from bakter.runtime.seat import Surroundings
from bakter.runtime.shell import Shell
from bakter.runtime.supervisor import Supervisor
from bench import bundled
from log_owner import until

SERVICE, SITE = Service("points", lambda site, options: Core()), bundled("mester-utca")


class Process:
    def __init__(self, name, settings, opened):
        self.supervisor, redis = Supervisor(), connect(settings.redis)
        self.log = KafkaLog(settings.kafka, name, self.supervisor)
        around = Surroundings(self.log, RealClock(), time.monotonic, ServiceCredentials(), self.supervisor)
        self.shell = Shell(SERVICE, [SITE], Options(), (), around)
        self.presence = Presence(Directory(redis, settings.prefix, Copy(SERVICE.name, name, None)))
        Member(self.shell, [SITE.id], self.log, around.clock, self.presence, self.supervisor).start()
        self.supervisor.spawn(self.log.run())
        self.log._services.add(SERVICE.name)
        for closing in (redis.aclose, self.log.close, self.supervisor.cancel_all):
            opened.push_async_callback(closing)

    @property
    def seat(self):
        return self.shell._seats.get(SITE.id)


async def _unreachable(*_):
    raise ConnectionError


def _with_owner_and_standby(variables, monkeypatch, scenario):
    monkeypatch.setattr("bakter.cluster.member._FINDS_LOG_WITHIN", 0)

    async def run():
        settings = Settings(variables)
        await create_topics(settings.kafka, [SERVICE.name])
        async with AsyncExitStack() as opened:
            owner = Process("one", settings, opened)
            await until(lambda: owner.seat)
            # Its name comes first, so that it would have the next turn.
            await scenario(owner, Process("another", settings, opened))

    asyncio.run(run())


def test_a_copy_that_alone_has_lost_kafka_makes_way(kafka, redis, prefix, monkeypatch):
    async def scenario(owner, standby):
        owner.log._channels.reader.ends = _unreachable
        await until(lambda: standby.seat)
        assert not owner.seat.host.log_healthy
        del owner.log._channels.reader.ends
        await until(lambda: not owner.seat)

    _with_owner_and_standby(
        kafka.variables | redis.variables | {"BAKTER_PREFIX": prefix}, monkeypatch, scenario
    )


def test_an_owner_keeps_its_site_when_redis_was_out_of_reach_and_kept_its_data(
    kafka, redis, prefix, monkeypatch
):
    async def scenario(owner, standby):
        seat, one, other = owner.seat, owner.presence.directory, standby.presence.directory
        await asyncio.sleep(2)
        one.beat = other.beat = _unreachable
        await asyncio.sleep(3)
        # The standby finds Redis again first.
        del other.beat
        await until(lambda: standby.presence._answered)
        await asyncio.sleep(0.6)
        del one.beat
        await asyncio.sleep(4)
        assert (owner.seat, standby.seat) == (seat, None)

    _with_owner_and_standby(
        kafka.variables | redis.variables | {"BAKTER_PREFIX": prefix}, monkeypatch, scenario
    )
