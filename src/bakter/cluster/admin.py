"""All that Bakter asks of Kafka as an administrator: it creates, corrects, marks and prunes topics."""

import asyncio
import ssl
import time
from collections.abc import AsyncIterator, Callable, Iterable, Mapping
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

from aiokafka import TopicPartition, errors
from aiokafka.admin import AIOKafkaAdminClient, NewTopic, RecordsToDelete
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType
from aiokafka.conn import create_conn

from bakter.cluster.kafka import FAILURES, connection, within
from bakter.cluster.settings import KafkaSettings
from bakter.cluster.topics import Topics
from bakter.runtime.addresses import Address

CREATED, CORRECTED, KEPT = "created", "corrected", "kept"

_CONNECTING, _WORKING = 10.0, 120.0
_IN_SYNC = "min.insync.replicas"
_SET_ON_THE_TOPIC = 1
# An operator may raise these, and to lower them again could delete records.
_LOWER_BOUNDS = ("retention.ms", "max.message.bytes")
_BAD_LOGIN = (
    errors.AuthenticationFailedError,
    errors.SaslAuthenticationFailed,
    errors.UnsupportedSaslMechanismError,
    errors.IllegalSaslStateError,
)


class Refused(Exception):
    """Waiting would not help."""


class Unreachable(Exception):
    pass


class _TooFewBrokers(Refused):
    """The others may still be starting."""


@dataclass(frozen=True)
class Topic:
    name: str
    action: str
    replicas: int
    changes: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """Each setting that was corrected, with its old and its new value."""


async def create_topics(
    settings: KafkaSettings, services: Iterable[str], replicas: int | None = None, wait: float = 0
) -> list[Topic]:
    """Returns once every partition has a leader. Tries again for `wait` seconds if Kafka is not there."""
    wanted, deadline = Topics(settings.prefix).settings(services), time.monotonic() + wait
    while True:
        try:
            await reach(settings)
            return await within(_WORKING, _keep_all(settings, wanted, replicas))
        except _TooFewBrokers:
            if time.monotonic() >= deadline:
                raise
        except FAILURES as error:
            if time.monotonic() >= deadline:
                where = ", ".join(settings.servers)
                advice = "if it is running, check BAKTER_KAFKA and the TLS and login variables"
                raise Unreachable(f"no answer from Kafka at {where} ({error!s:.200}); {advice}") from None
        await asyncio.sleep(0.5)


async def partition_counts(settings: KafkaSettings) -> dict[str, int]:
    """Of every topic."""
    async with _client(settings) as admin:
        found = await within(_WORKING, _partitions(admin))
    return {name: len(partitions) for name, partitions in found.items()}


async def create_mark(settings: KafkaSettings, name: str) -> bool:
    """A topic that says something by existing. Of two who try at once, only one gets True."""
    async with _client(settings) as admin:
        ((_, code, message),) = (
            await within(_WORKING, admin.create_topics([NewTopic(name, 1, 1)]))
        ).topic_errors
        if code == errors.TopicAlreadyExistsError.errno:
            return False
        _check(code, message, f"create {name}")
        await within(_WORKING, _until_listed(admin, name, True))
        return True


async def delete_mark(settings: KafkaSettings, name: str) -> None:
    async with _client(settings) as admin:
        ((_, code),) = (await within(_WORKING, admin.delete_topics([name]))).topic_error_codes
        _check(code, None, f"delete {name}")
        await within(_WORKING, _until_listed(admin, name, False))


async def delete_before(settings: KafkaSettings, topic: str, partition: int, offset: int) -> None:
    async with _client(settings) as admin:
        wanted = {TopicPartition(topic, partition): RecordsToDelete(offset)}
        await within(_WORKING, admin.delete_records(wanted))


@asynccontextmanager
async def _client(settings: KafkaSettings) -> AsyncIterator[AIOKafkaAdminClient]:
    admin = AIOKafkaAdminClient(**connection(settings))
    try:
        await within(_CONNECTING, admin.start())
        yield admin
    finally:
        await admin.close()


async def _until_listed(admin: AIOKafkaAdminClient, name: str, listed: bool) -> None:
    while (name in await _partitions(admin)) != listed:
        await asyncio.sleep(0.1)


async def reach(settings: KafkaSettings) -> None:
    """aiokafka's clients report a wrong password and an absent broker alike, so ask one directly."""
    arguments = connection(settings)
    del arguments["bootstrap_servers"]
    for server in settings.servers:
        address = Address.parse(server)
        try:
            (await within(_CONNECTING, create_conn(address.host, address.port, **arguments))).close()
            return
        except ssl.SSLCertVerificationError as error:
            cause = f"the certificate of Kafka at {server} is not trusted ({error.verify_message})"
            raise Refused(f"{cause}; check BAKTER_KAFKA_CA") from None
        except _BAD_LOGIN:
            cause = f"Kafka at {server} refused the login of '{settings.user}' by {settings.mechanism}"
            raise Refused(f"{cause}; check BAKTER_KAFKA_USER, _PASSWORD and _MECHANISM") from None
        except FAILURES:
            if server == settings.servers[-1]:
                raise


async def _keep_all(
    settings: KafkaSettings, wanted: dict[str, dict[str, str]], replicas: int | None
) -> list[Topic]:
    size = Topics(settings.prefix).partitions
    async with _client(settings) as admin:
        found = await _partitions(admin)
        for name in wanted:
            if name in found:
                _check_shape(name, found[name], size(name), replicas)
        missing = {name: values for name, values in wanted.items() if name not in found}
        created = await _create(admin, missing, size, replicas) if missing else set()
        while not all(_led(found.get(name)) for name in wanted):
            await asyncio.sleep(0.1)
            found = await _partitions(admin)
        topics = []
        for name, values in wanted.items():
            # Another `init` may have made it meanwhile.
            copies = _check_shape(name, found[name], size(name), replicas)
            changes = {} if name in created else await _correct(admin, name, values | _in_sync(copies))
            action = CREATED if name in created else CORRECTED if changes else KEPT
            topics.append(Topic(name, action, copies, changes))
        return topics


async def _partitions(admin: AIOKafkaAdminClient) -> dict[str, list[dict[str, Any]]]:
    # Asking for a topic by name could make a broker create it, with the broker's own settings.
    return {topic["topic"]: topic["partitions"] for topic in await admin.describe_topics()}


def _led(partitions: list[dict[str, Any]] | None) -> bool:
    return bool(partitions and all(partition["leader"] >= 0 for partition in partitions))


def _in_sync(replicas: int) -> dict[str, str]:
    """A majority, so that an acknowledged record outlives the loss of a broker."""
    return {_IN_SYNC: str(replicas // 2 + 1)}


def _check_shape(name: str, partitions: list[dict[str, Any]], size: int, replicas: int | None) -> int:
    if len(partitions) != size:
        raise Refused(
            f"the topic {name} needs {size} partitions but has {len(partitions)}, so its history "
            "would be looked for in the wrong one; delete it if it is empty, or use another BAKTER_PREFIX"
        )
    copies = min(len(partition["replicas"]) for partition in partitions)
    if replicas and copies < replicas:
        raise Refused(
            f"the topic {name} has {copies} of the {replicas} replicas asked for; "
            "add them with Kafka's kafka-reassign-partitions"
        )
    return copies


async def _create(
    admin: AIOKafkaAdminClient,
    topics: dict[str, dict[str, str]],
    size: Callable[[str], int],
    replicas: int | None,
) -> set[str]:
    brokers = len((await admin.describe_cluster())["brokers"])
    copies = replicas or max(1, min(3, brokers))
    if copies > brokers:
        raise _TooFewBrokers(f"{copies} replicas need as many brokers, but Kafka has {brokers}")
    new = [
        NewTopic(name, size(name), copies, None, values | _in_sync(copies)) for name, values in topics.items()
    ]
    created = set()
    for name, code, message in (await admin.create_topics(new)).topic_errors:
        if code != errors.TopicAlreadyExistsError.errno:
            _check(code, message, f"create {name}")
            created.add(name)
    return created


async def _correct(
    admin: AIOKafkaAdminClient, name: str, wanted: dict[str, str]
) -> dict[str, tuple[str, str]]:
    (answer,) = await admin.describe_configs([ConfigResource(ConfigResourceType.TOPIC, name)])
    code, message, _, _, entries = answer.resources[0]
    _check(code, message, f"describe {name}")
    present = {entry[0]: entry[1] for entry in entries}
    changes = {
        key: (present.get(key, ""), value)
        for key, value in wanted.items()
        if not _will_do(key, present.get(key), value)
    }
    if changes:
        # This request replaces all of a topic's settings, so the operator's own are sent again.
        own = {entry[0]: entry[1] for entry in entries if entry[3] == _SET_ON_THE_TOPIC}
        values = own | {key: changes[key][1] if key in changes else present[key] for key in wanted}
        (answer,) = await admin.alter_configs([ConfigResource(ConfigResourceType.TOPIC, name, values)])
        code, message, _, _ = answer.resources[0]
        _check(code, message, f"correct {name}")
    return changes


def _will_do(key: str, present: str | None, wanted: str) -> bool:
    if present is None or key not in (*_LOWER_BOUNDS, _IN_SYNC):
        return present == wanted
    return present == "-1" or (wanted != "-1" and int(present) >= int(wanted))


def _check(code: int, message: str | None, doing: str) -> None:
    if code:
        error = errors.for_code(code)
        if error.retriable:
            raise error(message)
        raise Refused(f"Kafka refused to {doing}: {message or error.__name__}")
