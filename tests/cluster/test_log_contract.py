"""What every log promises a shell. One suite, for the memory, SQLite and Kafka logs."""

import asyncio
import itertools
import time
from contextlib import AsyncExitStack

import pytest

from bakter.cluster.admin import create_topics
from bakter.cluster.kafka_log import KafkaLog
from bakter.cluster.settings import Settings
from bakter.runtime.log import Superseded
from bakter.runtime.log_file import LogFile
from bakter.runtime.memory_log import MemoryLog
from bakter.runtime.sqlite_log import SqliteLog
from bakter.runtime.supervisor import Supervisor
from log_owner import Owner, until

_SITES = itertools.count()


@pytest.fixture(scope="module")
def kafka_settings(kafka):
    settings = Settings(kafka.variables | {"BAKTER_PREFIX": "contract"}).kafka
    kafka.start()
    asyncio.run(create_topics(settings, ["interlocking", "points"]))
    return settings


class Store:
    """Each `open` is another process on the same storage."""

    def __init__(self, kind, folder, settings):
        self._kind, self._folder, self._settings, self._memory = kind, folder, settings, MemoryLog()
        self.opened = AsyncExitStack()
        self.site, self.other_site = (f"site-{next(_SITES)}" for _ in range(2))

    def open(self):
        self.supervisor = supervisor = Supervisor()
        if self._kind == "memory":
            return self._memory
        if self._kind == "sqlite":
            log = SqliteLog(LogFile(self._folder / "log.sqlite"), time.monotonic)
            self.opened.callback(log.close)
        else:
            log = KafkaLog(self._settings, "test", supervisor)
            self.opened.push_async_callback(log.close)
        supervisor.spawn(log.run())
        self.opened.push_async_callback(supervisor.cancel_all)
        return log

    async def owner(self, service="interlocking", site=None):
        return await Owner.claim(self.open(), service, site or self.site)


@pytest.fixture(params=["memory", "sqlite", "kafka"])
def on_store(request, tmp_path):
    settings = request.getfixturevalue("kafka_settings") if request.param == "kafka" else None

    async def run(scenario):
        store = Store(request.param, tmp_path, settings)
        async with store.opened:
            await scenario(store)

    return lambda scenario: asyncio.run(run(scenario))


def test_a_new_site_has_no_history(on_store):
    async def scenario(store):
        found = (await store.owner()).recovered
        assert (found.facts, found.last_event, found.time, found.epoch > 0) == ({}, 0, 0, True)

    on_store(scenario)


def test_what_was_confirmed_is_given_to_the_next_owner(on_store):
    async def scenario(store):
        first = await store.owner()
        first.append({"V1": "straight", "Kőér": "zárva", "gone": "soon"}, events=2)
        await first.commit({"V1": "diverging"}, dropped=["gone"], events=1, time=7)
        found = (await store.owner()).recovered
        assert (found.facts, found.last_event, found.time) == ({"V1": "diverging", "Kőér": "zárva"}, 3, 7)

    on_store(scenario)


def test_each_claim_has_a_higher_epoch(on_store):
    async def scenario(store):
        log = store.open()
        epochs = [
            (await Owner.claim(each, "points", store.site)).recovered.epoch
            for each in (log, log, store.open())
        ]
        assert epochs == sorted(set(epochs))

    on_store(scenario)


def test_records_commit_in_order_and_none_is_skipped(on_store):
    async def scenario(store):
        owner = await store.owner()
        for count in range(3000):
            owner.append({"last": str(count), f"each {count}": "x"})
            if count % 100 == 0:
                await asyncio.sleep(0)
        await owner.commit({})
        assert owner.confirmed == sorted(owner.confirmed)
        facts = (await store.owner()).recovered.facts
        assert (facts["last"], len(facts)) == ("2999", 3001)

    on_store(scenario)


def test_sites_and_services_do_not_share_facts(on_store):
    async def scenario(store):
        await (await store.owner()).commit({"lock": "on"})
        assert (await store.owner("points")).recovered.facts == {}
        assert (await store.owner(site=store.other_site)).recovered.facts == {}
        assert (await store.owner()).recovered.facts == {"lock": "on"}

    on_store(scenario)


def test_a_claim_by_the_same_process_includes_what_it_had_appended(on_store):
    async def scenario(store):
        first = await store.owner()
        first.append({"lock": "on"})
        assert (await Owner.claim(first.log, "interlocking", store.site)).recovered.facts == {"lock": "on"}

    on_store(scenario)


def test_a_replaced_owner_commits_nothing_and_is_told(on_store):
    async def scenario(store):
        old = await store.owner()
        supervisor = store.supervisor
        await old.commit({"lock": "on"})
        new = await store.owner()
        old.append({"lock": "off", "stale": "yes"})
        await until(lambda: old.is_superseded or isinstance(supervisor.error, Superseded))
        await new.commit({"fresh": "yes"})
        assert max(old.confirmed) == 1
        assert (await store.owner()).recovered.facts == {"lock": "on", "fresh": "yes"}

    on_store(scenario)


def test_a_large_record_is_kept_whole(on_store):
    async def scenario(store):
        facts = {f"fact {count}": "x" * 1000 for count in range(2000)}
        await (await store.owner()).commit(facts)
        assert (await store.owner()).recovered.facts == facts

    on_store(scenario)
