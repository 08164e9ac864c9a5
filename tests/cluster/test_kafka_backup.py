"""Backups from and into a real Kafka."""

import asyncio
import json
import time
from contextlib import asynccontextmanager, closing

import pytest

from bakter.accounts.file import write_changes
from bakter.backup import file, from_kafka, into_kafka
from bakter.cluster.admin import create_topics, delete_before
from bakter.cluster.clients import Producer, Reader
from bakter.cluster.directory import Copy, Directory, connect
from bakter.cluster.fold import Fold
from bakter.cluster.kafka_log import KafkaLog
from bakter.cluster.partition import latest_snapshot
from bakter.cluster.pruning import keep_pruning, prune
from bakter.cluster.settings import Settings
from bakter.cluster.topics import Topics, partition_of
from bakter.errors import UserError
from bakter.runtime.log_file import LogFile
from bakter.runtime.supervisor import Supervisor
from bakter.v1.accounts_pb2 import AccountChange
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import LogEntry, Record
from bakter_cli import backups
from bakter_cli.main import main
from log_owner import Owner

SERVICE, SITE = "interlocking", "mester-utca"
EVENTS = 3000
ACCOUNTS = [AccountChange(format_version=1, id=name, name=name) for name in ("anna", "béla")]


@pytest.fixture
def run(kafka, prefix, tmp_path, monkeypatch, capsys):
    """One service's topics are enough here, and much quicker to create."""
    monkeypatch.setattr(backups, "SERVICE_NAMES", [SERVICE])
    own = {"BAKTER_PREFIX": prefix, "BAKTER_SECRETS": str(tmp_path / "secrets"), "BAKTER_SITES": SITE}
    for name, value in (kafka.variables | own).items():
        monkeypatch.setenv(name, value)
    return lambda *words: (main(list(map(str, words))), "".join(capsys.readouterr()))


@pytest.fixture
def backup(run, tmp_path):
    """Of several blocks, and of more than one fetch from Kafka."""
    (old := tmp_path / "old").mkdir()
    (old / "secret").write_text("the-secret-of-the-old-system\n")
    write_changes(old / "accounts.sqlite", ACCOUNTS)
    whose = {"format_version": 1, "site": SITE, "service": SERVICE, "epoch": 7, "time": 4e9}
    records = [
        Record(
            **whose, sequence=n, kept={"last": str(n)}, events=[Event(site=SITE, number=n, actor="x" * 500)]
        )
        for n in range(1, EVENTS + 1)
    ]
    with closing(LogFile(old / "log.sqlite")) as log:
        log.adopt(records)
    assert run("backup", tmp_path / "b", "--data", old)[0] == 0
    return tmp_path / "b"


def records_in(path):
    with file.opened(path) as opened:
        return [record for block in opened.blocks() for record in block.records]


async def own_and_add_an_event():
    supervisor = Supervisor()
    log = KafkaLog(Settings().kafka, "test", supervisor)
    try:
        await log.wait_for_topics([SERVICE])
        owner = await Owner.claim(log, SERVICE, SITE)
        await owner.commit({}, events=1, time=4e9)
        await log.drain(SERVICE, [SITE], published=True)
        return owner.recovered
    finally:
        await supervisor.cancel_all()
        await log.close()


async def published():
    reader, topic, number, found = (
        Reader(Settings().kafka),
        Topics(Settings().prefix).events,
        partition_of(SITE),
        [],
    )
    end = (await reader.ends(topic, [number]))[number]
    await reader.read(topic, number, 0, end, lambda _, value: found.append(Event.FromString(value).number))
    await reader.close()
    return found


async def append(service, entries):
    producer, topic = Producer(Settings().kafka), Topics(Settings().prefix).log(service)
    await producer.send(
        topic, partition_of(SITE), [(b"", entry.SerializeToString()) for entry in entries], 60
    )
    await producer.close()


@asynccontextmanager
async def owned_log():
    await create_topics(Settings().kafka, [SERVICE, "logbook"])
    supervisor = Supervisor()
    log = KafkaLog(Settings().kafka, "test", supervisor)
    try:
        yield log
    finally:
        await supervisor.cancel_all()
        await log.close()


async def first_offset():
    reader, number = Reader(Settings().kafka), partition_of(SITE)
    found = await reader.starts(Topics(Settings().prefix).log(SERVICE), [number])
    await reader.close()
    return found[number]


async def snapshot_at(offset):
    """Waits for it."""
    reader, topic = Reader(Settings().kafka), Topics(Settings().prefix).snapshots(SERVICE)
    while not (found := await latest_snapshot(reader, topic, partition_of(SITE))) or found.offset != offset:
        await asyncio.sleep(0.05)
    await reader.close()
    return found


async def add_snapshot(snapshot):
    producer, topic = Producer(Settings().kafka), Topics(Settings().prefix).snapshots(SERVICE)
    await producer.send(topic, partition_of(SITE), [(b"latest", snapshot.SerializeToString())], 60)
    await producer.close()


def test_a_history_goes_into_kafka_is_published_once_and_comes_out_as_it_was(run, backup, tmp_path):
    status, said = run("restore", backup)
    assert (status, "BAKTER_CLOCK_OFFSET" in said) == (0, True), said
    assert (tmp_path / "secrets/secret").read_text() == (tmp_path / "old/secret").read_text()
    recovered = asyncio.run(own_and_add_an_event())
    assert (recovered.facts, recovered.last_event) == ({"last": str(EVENTS)}, EVENTS)
    assert recovered.epoch > 7
    assert asyncio.run(published()) == list(range(1, EVENTS + 2))

    status, said = run("restore", backup)
    assert (status, "is not empty" in said) == (2, True)
    status, said = run("backup", tmp_path / "again", "--json")
    assert (status, json.loads(said)["events"]) == (0, EVENTS + 1)
    assert records_in(tmp_path / "again")[:EVENTS] == records_in(backup)
    with file.opened(tmp_path / "again") as again:
        assert list(next(again.blocks()).head.accounts) == ACCOUNTS


def test_a_backup_has_no_repeat_and_nothing_of_a_replaced_owner_and_cuts_the_logbook_first(
    run, tmp_path, monkeypatch
):
    def entry(claim, sequence, fact):
        return LogEntry(format_version=1, claim=claim, sequence=sequence, records=[Record(kept={fact: ""})])

    claim, ends = LogEntry(format_version=1), Reader.ends

    async def ends_under_traffic(reader, topic, partitions):
        if topic.endswith("logbook"):
            await append(SERVICE, [entry(3, 2, "happened")])
            await append("logbook", [claim, entry(0, 1, "entered")])
        return await ends(reader, topic, partitions)

    asyncio.run(create_topics(Settings().kafka, [SERVICE, "logbook"]))
    first = entry(0, 1, "first")
    asyncio.run(append(SERVICE, [claim, first, first, claim, entry(0, 2, "late"), entry(3, 1, "second")]))
    monkeypatch.setattr(from_kafka.Reader, "ends", ends_under_traffic)
    status, said = run("backup", tmp_path / "b")
    assert status == 0, said
    facts = [fact for record in records_in(tmp_path / "b") for fact in record.kept]
    assert facts == ["first", "second", "happened", "entered"]


def test_a_log_is_pruned_behind_its_snapshot_and_its_backup_comes_to_the_same(run, tmp_path, monkeypatch):
    monkeypatch.setattr("bakter.cluster.partition._SNAPSHOT_EVERY", 4)
    settings, number = Settings().kafka, partition_of(SITE)

    async def prune_and_claim():
        async with owned_log() as log:
            await Owner.claim(log, "logbook", SITE)
            await Owner.claim(log, SERVICE, SITE)
            owner = await Owner.claim(log, SERVICE, SITE)
            await owner.commit({"old": "kept", "passing": "x"}, events=1)
            await owner.commit({"last": "0"}, dropped=["passing"], events=1)
            assert log.prunable() == [(SERVICE, number)]
            snapshot = await snapshot_at(4)
            late = Record(site=SITE, service=SERVICE, kept={"old": "of a replaced owner"})
            await append(SERVICE, [LogEntry(format_version=1, claim=0, sequence=1, records=[late])])
            await owner.commit({"last": "1"})
            firsts = []
            for reach, moment in ((4, 0), (4, time.time() + 60), (5, time.time() + 60)):
                snapshot.offset = reach
                await add_snapshot(snapshot)
                await prune(settings, SERVICE, number, moment)
                firsts.append(await first_offset())
            return firsts, (await Owner.claim(log, SERVICE, SITE)).recovered

    firsts, recovered = asyncio.run(prune_and_claim())
    # Nothing that is young, and no cut before the replaced owner's entry.
    assert firsts == [0, 3, 3]
    assert (recovered.facts, recovered.last_event) == ({"old": "kept", "last": "1"}, 2)
    assert run("backup", tmp_path / "b")[0] == 0
    assert run("restore", tmp_path / "b", "--data", tmp_path / "new")[0] == 0
    with closing(LogFile(tmp_path / "new/log.sqlite")) as log:
        restored = log.claim(SERVICE, [SITE])[SITE]
    assert (restored.facts, restored.last_event) == (recovered.facts, 2)


def test_pruning_keeps_behind_the_snapshot_that_a_new_owner_would_read(run, monkeypatch):
    """A replaced owner's snapshot can land after its successor's."""
    monkeypatch.setattr("bakter.cluster.partition._SNAPSHOT_EVERY", 2)
    monkeypatch.setattr("bakter.cluster.pruning._LOOK_EVERY", 0.01)

    async def prune_and_claim():
        async with owned_log() as log:
            owner = await Owner.claim(log, SERVICE, SITE)
            await owner.commit({"last": "1"})
            stale = await snapshot_at(2)
            await owner.commit({"last": "2"})
            await owner.commit({"last": "3"})
            await snapshot_at(4)
            await add_snapshot(stale)
            pruning = asyncio.create_task(keep_pruning(Settings().kafka, -60, log.prunable))
            while not await first_offset():
                await asyncio.sleep(0.05)
            pruning.cancel()
            return (await Owner.claim(log, SERVICE, SITE)).recovered

    assert asyncio.run(prune_and_claim()).facts == {"last": "3"}


def test_a_site_with_no_record_left_keeps_its_time_in_a_backup(run, tmp_path):
    """Without a time it would pass for a site with no history, whose field may be of any kind."""

    def entry(sequence, site, time):
        record = Record(format_version=1, site=site, service=SERVICE, time=time, kept={"a": "b"})
        return LogEntry(format_version=1, sequence=sequence, records=[record])

    entries = [LogEntry(format_version=1), entry(1, "quiet", 100), entry(2, SITE, 200), entry(3, SITE, 300)]
    fold = Fold()
    for offset, each in enumerate(entries):
        fold.apply(offset, each)
    asyncio.run(create_topics(Settings().kafka, [SERVICE]))
    asyncio.run(append(SERVICE, entries))
    asyncio.run(add_snapshot(fold.snapshot()))
    asyncio.run(
        delete_before(Settings().kafka, Topics(Settings().prefix).log(SERVICE), partition_of(SITE), 2)
    )
    assert run("backup", tmp_path / "b")[0] == 0
    times = [(record.site, record.time) for record in records_in(tmp_path / "b")]
    assert times == [("quiet", 100), (SITE, 200), (SITE, 200), (SITE, 300)]


def test_nothing_runs_on_a_restore_that_was_interrupted(run, backup, tmp_path, monkeypatch):
    async def fail(_):
        raise TimeoutError

    monkeypatch.setattr(into_kafka._Logs, "close", fail)
    assert run("restore", backup)[0] == 3
    with pytest.raises(UserError, match="has not finished"):
        asyncio.run(own_and_add_an_event())
    for words in (("restore", backup), ("backup", tmp_path / "again")):
        status, said = run(*words)
        assert (status, "has not finished" in said) == (2, True)


def test_a_running_gateway_is_refused_and_another_secret_is_kept(run, backup, redis, tmp_path, monkeypatch):
    async def gateway(then):
        async with connect(Settings().redis) as client:
            directory = Directory(client, Settings().prefix, Copy("gateway", "gateway-1", None))
            directory.token = "the-same"
            await then(directory)

    for name, value in redis.variables.items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr("bakter.cluster.directory.LEASE_SECONDS", 600)
    asyncio.run(gateway(Directory.beat))
    status, said = run("restore", backup)
    assert (status, "gateway-1 is running" in said) == (2, True)

    asyncio.run(gateway(Directory.leave))
    (tmp_path / "secrets").mkdir()
    (tmp_path / "secrets/secret").write_text("the-secret-that-is-in-use\n")
    status, said = run("restore", backup)
    assert (status, "secret.restored" in said) == (0, True)
    assert (tmp_path / "secrets/secret").read_text() == "the-secret-that-is-in-use\n"
