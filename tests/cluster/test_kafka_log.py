"""What is Kafka's own about its log: snapshots, repeats, and the public topics."""

import asyncio
from contextlib import AsyncExitStack

import pytest

from bakter.cluster.admin import create_topics
from bakter.cluster.clients import Producer, Reader
from bakter.cluster.fold import Fold
from bakter.cluster.kafka_log import KafkaLog
from bakter.cluster.partition import Partition
from bakter.cluster.settings import Settings
from bakter.cluster.topics import Topics, partition_of
from bakter.errors import UserError
from bakter.runtime.supervisor import Supervisor
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import LogEntry, Record
from log_owner import Owner, until

SERVICE, SITE = "interlocking", "hatar-ut"


class Rig:
    def __init__(self, settings, opened):
        self.settings, self.topics, self._opened = settings, Topics(settings.prefix), opened
        self.reader, self.producer = Reader(settings), Producer(settings)
        opened.push_async_callback(self.reader.close)
        opened.push_async_callback(self.producer.close)

    async def owner(self):
        supervisor = Supervisor()
        log = KafkaLog(self.settings, "test", supervisor)
        self._opened.push_async_callback(log.close)
        self._opened.push_async_callback(supervisor.cancel_all)
        supervisor.spawn(log.run())
        return await Owner.claim(log, SERVICE, SITE)

    async def values(self, topic):
        found, number = [], partition_of(SITE)
        end = (await self.reader.ends(topic, [number]))[number]
        await self.reader.read(topic, number, 0, end, lambda _, value: found.append(value))
        return found

    async def published(self):
        return [Event.FromString(value).number for value in await self.values(self.topics.events)]


@pytest.fixture
def on_kafka(kafka, prefix):
    async def run(scenario):
        settings = Settings(kafka.variables | {"BAKTER_PREFIX": prefix}).kafka
        await create_topics(settings, [SERVICE])
        async with AsyncExitStack() as opened:
            await scenario(Rig(settings, opened))

    return lambda scenario: asyncio.run(run(scenario))


def entry(claim, sequence, **kept):
    return LogEntry(format_version=1, claim=claim, sequence=sequence, records=[Record(site=SITE, kept=kept)])


def test_readers_drop_repeats_gaps_and_all_of_an_old_claim():
    fold, claim = Fold(), LogEntry(format_version=1)
    entries = [claim, entry(0, 1, a="1"), entry(0, 2, a="2"), entry(0, 1, a="1"), entry(0, 4, gap="x")]
    for offset, each in enumerate(
        [*entries, claim, entry(0, 3, old="x"), entry(0, 1, old="x"), entry(5, 1, b="1")]
    ):
        fold.apply(offset, each)
    assert (fold.recovered(SITE).facts, fold.epoch) == ({"a": "2", "b": "1"}, 2)


@pytest.mark.parametrize(("version", "words"), [(0, "not Bakter's"), (2, "upgrade it")])
def test_an_entry_of_another_format_is_refused(version, words):
    with pytest.raises(UserError, match=words):
        Fold().apply(0, LogEntry(format_version=version))


def test_a_new_owner_reads_only_what_came_after_the_snapshot(on_kafka, monkeypatch):
    monkeypatch.setattr("bakter.cluster.partition._SNAPSHOT_EVERY", 20)

    async def scenario(rig):
        first = await rig.owner()
        for count in range(30):
            await first.commit({f"fact {count}": "x"}, events=1)
        while not await rig.values(rig.topics.snapshots(SERVICE)):
            await asyncio.sleep(0.05)
        read, apply = [], Fold.apply
        monkeypatch.setattr(
            Fold, "apply", lambda self, offset, each: read.append(offset) or apply(self, offset, each)
        )
        second = await rig.owner()
        assert (len(second.recovered.facts), second.recovered.last_event, min(read) >= 20) == (30, 30, True)
        assert second.recovered.epoch == 2

    on_kafka(scenario)


def test_an_idle_owner_learns_that_it_has_been_replaced(on_kafka):
    async def scenario(rig):
        old = await rig.owner()
        await rig.owner()
        await until(lambda: old.is_superseded)

    on_kafka(scenario)


def test_a_send_that_arrived_but_seemed_to_fail_counts_once(on_kafka, monkeypatch):
    async def scenario(rig):
        owner, send = await rig.owner(), Partition._send

        async def answer_lost(self, each):
            await send(self, each)
            monkeypatch.setattr(Partition, "_send", send)
            raise TimeoutError

        monkeypatch.setattr(Partition, "_send", answer_lost)
        await owner.commit({"a": "1"}, events=1)
        await owner.commit({"a": "2"}, events=1)
        await owner.log.drain(SERVICE, [SITE], published=True)
        assert (owner.failures, len(await rig.values(rig.topics.log(SERVICE)))) == (1, 4)
        assert await rig.published() == [1, 2]
        assert (await rig.owner()).recovered.facts == {"a": "2"}

    on_kafka(scenario)


def test_the_next_owner_publishes_what_was_committed_and_nothing_of_a_replaced_one(on_kafka, monkeypatch):
    async def scenario(rig):
        with monkeypatch.context() as patch:
            patch.setattr(Partition, "keep_publishing", lambda self: asyncio.sleep(0))
            patch.setattr(Partition, "ends_at", lambda self, offset: None)
            old = await rig.owner()
            await old.commit({}, events=2)
        new = await rig.owner()
        old.append({}, events=5)
        await until(lambda: old.is_superseded)
        await new.commit({}, events=1)
        await new.log.drain(SERVICE, [SITE], published=True)
        assert await rig.published() == [1, 2, 3]

    on_kafka(scenario)
