import asyncio
import subprocess
import sys

import pytest
from aiokafka import AIOKafkaConsumer, AIOKafkaProducer
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from redis import Redis
from redis.exceptions import AuthenticationError

from bakter.cluster.kafka import connection
from bakter.cluster.settings import Settings
from bakter_cli.local.jars import kafka_jars
from bakter_cli.local.process import Missing, NotStarted, Process
from bakter_cli.local.servers import LocalKafka, LocalRedis
from running import wait_for


def client(server, **changed):
    settings = Settings(server.variables).redis
    arguments = {"password": settings.password, "ssl_ca_certs": str(settings.authority)}
    return Redis.from_url(settings.url, **arguments | changed)


def test_kafka_keeps_its_address_and_its_records_over_a_kill(kafka, prefix):
    reach = connection(Settings(kafka.variables).kafka)

    async def write():
        admin = AIOKafkaAdminClient(**reach)
        await admin.start()
        await admin.create_topics([NewTopic(prefix, 1, 1)])
        await admin.close()
        async with AIOKafkaProducer(**reach, enable_idempotence=True) as producer:
            await producer.send_and_wait(prefix, b"kept")

    async def read():
        async with AIOKafkaConsumer(prefix, **reach, auto_offset_reset="earliest") as consumer:
            return (await consumer.getone()).value

    asyncio.run(write())
    kafka.kill()
    assert not kafka.running
    kafka.start()
    assert asyncio.run(read()) == b"kept"


def test_redis_comes_back_empty(redis, prefix):
    client(redis).set(prefix, "lost")
    redis.stop()
    redis.start()
    assert client(redis).get(prefix) is None


def test_redis_wants_its_password(redis):
    with pytest.raises(AuthenticationError):
        client(redis, password=None).ping()


@pytest.mark.parametrize(
    ("make", "name"), [(LocalKafka, "java"), (kafka_jars, "mvn"), (LocalRedis, "redis-server")]
)
def test_a_missing_program_is_named(make, name, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(Missing, match=f"{name} is not installed"):
        make(tmp_path)


def test_a_process_that_ends_early_is_reported_with_its_last_words(tmp_path):
    process = Process("server", tmp_path / "log")
    process.spawn([sys.executable, "-c", "raise SystemExit('no room')"])
    with pytest.raises(NotStarted, match=r"(?s)ended with status 1.*no room"):
        process.wait_until(lambda: False, "ready")


def test_not_even_a_frozen_child_outlives_a_killed_parent(tmp_path):
    script = """if True:
        import pathlib, signal, sys
        from bakter_cli.local.process import Process
        child = Process("child", pathlib.Path(sys.argv[1]))
        child.spawn(["sh", "-c", "trap '' HUP; echo up; exec sleep 100"])
        child.wait_until(child.output, "up")
        child.signal(signal.SIGSTOP)
        print(child.pid, flush=True)
        signal.raise_signal(signal.SIGKILL)
    """
    pid = int(subprocess.run([sys.executable, "-c", script, tmp_path / "log"], capture_output=True).stdout)

    def gone():
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
        return state.strip()[:1] in ("", "Z")

    wait_for(gone, "the child's end")
