"""A command to a cluster, answered once Kafka has it, beside a bare echo and a bare produce."""

import asyncio
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from aiokafka import AIOKafkaProducer

from bakter.cluster.admin import create_mark
from bakter.cluster.kafka import connection
from bakter_cli.local.cluster import Cluster
from bakter_cli.local.jars import user_cache
from bakter_cli.local.servers import LocalKafka, LocalRedis
from rows import Row
from rows.calls import channel_to, commanding, echoing, medians
from rows.command import REQUEST, SITE
from rows.processes import echo_server

_BARE_TOPIC = "bare"


@contextmanager
def running_cluster(folder: Path, sites: list[str]) -> Iterator[Cluster]:
    kafka, redis = LocalKafka(folder / "kafka", cache=user_cache()), LocalRedis(folder / "redis")
    variables = {"BAKTER_SITES": ",".join(sites), "BAKTER_TRAFFIC": "off"}
    try:
        with Cluster(folder / "data", kafka, redis, variables) as cluster:
            yield cluster
    finally:
        kafka.kill()
        redis.kill()


async def compare(cluster: Cluster, echo_address: str) -> list[float]:
    kafka = cluster.settings.kafka
    await create_mark(kafka, _BARE_TOPIC)
    async with (
        AIOKafkaProducer(acks="all", enable_idempotence=True, **connection(kafka)) as producer,
        channel_to(cluster.grpc) as to_bakter,
        channel_to(echo_address) as to_echo,
    ):
        return await medians(
            commanding(to_bakter, cluster.token, REQUEST),
            echoing(to_echo),
            lambda: producer.send_and_wait(_BARE_TOPIC, bytes(400)),
        )


def measure() -> Iterator[Row]:
    with (
        tempfile.TemporaryDirectory() as folder,
        running_cluster(Path(folder), [SITE]) as cluster,
        echo_server() as echo_address,
    ):
        command, echo, produce = asyncio.run(compare(cluster, echo_address))
    yield Row(
        "A durable command on Kafka: median",
        f"{command:.2f} ms, {command / (echo + produce):.1f} times",
        f"A bare echo, {echo:.2f} ms, plus a bare produce, {produce:.2f} ms",
        "At most 2 times",
        command <= 2 * (echo + produce),
    )
