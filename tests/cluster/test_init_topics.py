import asyncio
import json
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType

from bakter.cluster.admin import create_topics
from bakter.cluster.identity import Secrets
from bakter.cluster.kafka import connection
from bakter.cluster.pki import keep_secrets
from bakter.cluster.settings import Settings
from bakter.cluster.topics import PARTITIONS, Topics
from bakter_cli.wiring import SERVICES
from running import bakter, wait_for


class Broker:
    def __init__(self, kafka, prefix):
        self.variables = kafka.variables | {"BAKTER_PREFIX": prefix}
        self.settings, self.topics = Settings(self.variables).kafka, Topics(prefix)

    def init(self, *words, **changed):
        done = bakter("init", "--only", "topics", "--json", *words, **self.variables | changed)
        assert len(done.stderr.splitlines()) == bool(done.returncode), done.stderr
        return done.returncode, json.loads(done.stdout)

    def ask(self, method, *arguments):
        async def ask():
            admin = AIOKafkaAdminClient(**connection(self.settings))
            await admin.start()
            try:
                return await getattr(admin, method)(*arguments)
            finally:
                await admin.close()

        return asyncio.run(ask())

    def make(self, name, partitions, values):
        self.ask("create_topics", [NewTopic(name, partitions, 1, None, values)])
        wait_for(lambda: name in self.ask("list_topics"))

    def has(self, name, values):
        (answer,) = self.ask("describe_configs", [ConfigResource(ConfigResourceType.TOPIC, name)])
        return values.items() <= {entry[:2] for entry in answer.resources[0][4]}


@pytest.fixture
def broker(kafka, prefix):
    return Broker(kafka, prefix)


def test_every_topic_is_created_once(broker):
    wanted = broker.topics.settings(service.name for service in SERVICES)
    for action in ("created", "kept"):
        status, report = broker.init()
        assert status == 0
        assert {topic["topic"]: topic["action"] for topic in report["topics"]} == dict.fromkeys(
            wanted, action
        )
    assert all(broker.has(name, values) for name, values in wanted.items())
    sizes = {
        topic["topic"]: len(topic["partitions"]) for topic in broker.ask("describe_topics", list(wanted))
    }
    assert sizes == dict.fromkeys(wanted, PARTITIONS) | {broker.topics.accounts: 1}


def test_retention_is_lengthened_but_never_shortened_and_other_settings_stay(broker):
    log, events = broker.topics.log("points"), broker.topics.events
    broker.make(log, PARTITIONS, {"retention.ms": "60000", "cleanup.policy": "compact", "flush.ms": "7"})
    broker.make(events, PARTITIONS, {"retention.ms": "99999999999"})
    done = {topic.name: topic for topic in asyncio.run(create_topics(broker.settings, ["points"]))}
    assert done[log].changes["retention.ms"] == ("60000", "-1")
    wait_for(lambda: broker.has(log, {"retention.ms": "-1", "cleanup.policy": "delete", "flush.ms": "7"}))
    assert "retention.ms" not in done[events].changes
    assert broker.has(events, {"retention.ms": "99999999999"})


def test_a_topic_with_other_partitions_is_refused_and_nothing_is_made(broker):
    broker.make(broker.topics.log("points"), 3, {})
    status, report = broker.init()
    assert status == 1
    assert "needs 16 partitions but has 3" in report["error"]
    assert broker.topics.events not in broker.ask("list_topics")


def test_more_replicas_than_brokers_are_refused(broker):
    assert broker.init("--replicas", "3") == (
        1,
        {"error": "3 replicas need as many brokers, but Kafka has 1"},
    )


def test_a_wrong_password_is_refused_without_waiting(broker):
    status, report = broker.init(
        "--wait", "600", BAKTER_KAFKA_PASSWORD_FILE="", BAKTER_KAFKA_PASSWORD="wrong"
    )
    assert status == 1
    assert "refused the login" in report["error"]


def test_a_broker_of_another_authority_is_not_trusted(broker, tmp_path):
    keep_secrets(other := Secrets(tmp_path), [])
    status, report = broker.init("--wait", "600", BAKTER_KAFKA_CA=str(other.authority))
    assert status == 1
    assert "is not trusted" in report["error"]


def test_an_absent_broker_is_no_answer():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        done = bakter("init", "--only", "topics", BAKTER_KAFKA=f"127.0.0.1:{deaf.getsockname()[1]}")
    assert done.returncode == 3
    assert done.stderr.startswith("bakter: no answer from Kafka")


def test_it_waits_for_a_broker_that_is_starting(kafka, broker):
    kafka.stop()
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(asyncio.run, create_topics(broker.settings, [], wait=200))
        kafka.start()
        assert [topic.name for topic in waiting.result()] == list(broker.topics.settings([]))
