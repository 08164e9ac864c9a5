"""Accounts in Kafka, followed by several gateways."""

import asyncio
import socket
from contextlib import asynccontextmanager
from dataclasses import replace

import pytest

from bakter.accounts import file
from bakter.cluster.account_topic import TopicStore, read_changes, write_changes
from bakter.cluster.admin import create_topics
from bakter.cluster.clients import Producer
from bakter.cluster.settings import Settings
from bakter.cluster.topics import Topics
from bakter.errors import UserError
from bakter.runtime.errors import Unavailable
from bakter.v1.accounts_pb2 import AccountChange
from running import wait_for


def token(name, key="", version=1):
    created = AccountChange.Created(role="viewer", sites=["*"], hash=key or name)
    return AccountChange(format_version=version, id=key or name, name=name, token_created=created)


def names(store):
    return [holder.caller.name for holder in store.register.holders()]


async def until(condition):
    await asyncio.to_thread(wait_for, condition)


@asynccontextmanager
async def following(path, settings, caught_up=True):
    store = TopicStore(path, settings)
    task = asyncio.create_task(store.run())
    try:
        await until(lambda: store.healthy or not caught_up)
        yield store
    finally:
        task.cancel()
        await asyncio.wait([task])
        await store.close()


@pytest.fixture
def settings(kafka, prefix):
    settings = Settings(kafka.variables | {"BAKTER_PREFIX": prefix}).kafka
    asyncio.run(create_topics(settings, []))
    return settings


def test_gateways_agree_and_one_that_starts_without_kafka_knows_its_users(settings, tmp_path):
    async def run(nowhere):
        async with following(tmp_path / "a", settings) as a, following(tmp_path / "b", settings) as b:
            await asyncio.gather(a.record(token("board", "by a")), b.record(token("board", "by b")))
            await until(lambda: len(file.read_changes(tmp_path / "b")) == len(a.register.took_effect) == 2)
            assert a.register.took_effect == b.register.took_effect
            assert sorted(a.register.took_effect.values()) == [False, True]
        async with following(tmp_path / "b", nowhere, caught_up=False) as alone:
            assert alone.register.holders() == a.register.holders()
            with pytest.raises(Unavailable, match="nothing was changed"):
                await alone.record(token("another"))

    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        asyncio.run(run(replace(settings, servers=(f"127.0.0.1:{deaf.getsockname()[1]}",))))


def test_a_restored_topic_wins_over_a_gateways_file_which_is_kept(settings, tmp_path):
    async def run():
        await write_changes(settings, restored)
        assert await read_changes(settings) == restored
        with pytest.raises(UserError, match="already holds"):
            await write_changes(settings, restored)
        async with following(path, settings) as store:
            assert names(store) == ["board", "detector"]

    path, restored = tmp_path / "accounts.sqlite", [token("board"), token("detector")]
    file.write_changes(path, [token("stale")])
    asyncio.run(run())
    assert file.read_changes(path) == restored
    assert [file.read_changes(kept) for kept in tmp_path.glob("accounts-*")] == [[token("stale")]]


def test_rubbish_is_passed_over_and_a_later_format_stops_all_changes(settings, tmp_path):
    async def run():
        producer, topic = Producer(settings), Topics(settings.prefix).accounts
        async with following(tmp_path / "a", settings) as store:
            await producer.send(topic, 0, [(b"", b"\xff"), (b"", token("board").SerializeToString())], 60)
            await until(lambda: names(store) == ["board"])
            await producer.send(topic, 0, [(b"", token("later", version=2).SerializeToString())], 60)
            await producer.close()
            await until(lambda: not store.healthy)
            assert names(store) == ["board"]

    asyncio.run(run())
