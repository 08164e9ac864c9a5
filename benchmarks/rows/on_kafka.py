"""The processes of `make cluster`: a durable command, and how more copies share the sites."""

import asyncio
import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from aiokafka import AIOKafkaProducer

from bakter.cluster.admin import create_mark
from bakter.cluster.kafka import connection
from bakter.runtime.core import INTERLOCKING
from bakter.v1.operations_pb2 import DoRequest
from bakter_cli.local.cluster import Cluster, Member
from bakter_cli.local.jars import user_cache
from bakter_cli.local.servers import LocalKafka, LocalRedis
from rows import Row
from rows.calls import channel_to, commanding, echoing, medians
from rows.country import STATION, write_country
from rows.processes import echo_server, processor_seconds

_STATIONS, _COMMANDS_A_SITE = 48, 25
_BARE_TOPIC = "bare"
_OWNS = re.compile(r"^bakter_owner\{.*\} 1", re.MULTILINE)


@contextmanager
def running_cluster(folder: Path) -> Iterator[tuple[Cluster, list[DoRequest]]]:
    """With a stop order for each of its sites."""
    files = write_country(folder, _STATIONS)
    kafka, redis = LocalKafka(folder / "kafka", cache=user_cache()), LocalRedis(folder / "redis")
    variables = {"BAKTER_SITES": ",".join(files), "BAKTER_TRAFFIC": "off"}
    try:
        with Cluster(folder / "data", kafka, redis, variables) as cluster:
            yield cluster, [DoRequest(site=Path(file).stem, act=f"signal stop {STATION}/C") for file in files]
    finally:
        kafka.kill()
        redis.kill()


async def command_row(cluster: Cluster, request: DoRequest, echo_address: str) -> Row:
    kafka = cluster.settings.kafka
    await create_mark(kafka, _BARE_TOPIC)
    async with (
        AIOKafkaProducer(acks="all", enable_idempotence=True, **connection(kafka)) as producer,
        channel_to(cluster.grpc) as to_bakter,
        channel_to(echo_address) as to_echo,
    ):
        command, echo, produce = await medians(
            commanding(to_bakter, cluster.token, request),
            echoing(to_echo),
            lambda: producer.send_and_wait(_BARE_TOPIC, bytes(400)),
        )
    return Row(
        "A durable command on Kafka: median",
        f"{command:.2f} ms, {command / (echo + produce):.1f} times",
        f"A bare echo, {echo:.2f} ms, plus a bare produce, {produce:.2f} ms",
        "At most 2 times",
        command <= 2 * (echo + produce),
    )


def sites_of(copy: Member) -> int:
    with build_opener(ProxyHandler({})).open(copy.metrics_url) as page:
        return len(_OWNS.findall(page.read().decode()))


async def shares(cluster: Cluster, requests: list[DoRequest]) -> tuple[int, str]:
    """The most sites that a copy has, and how the copies share the sites and the work of commands to all."""
    copies = [member for member in cluster.members.values() if member.service == INTERLOCKING]
    before = [processor_seconds(copy.pid) for copy in copies]
    async with channel_to(cluster.grpc) as channel:
        command = commanding(channel, cluster.token, *requests)
        for _ in range(_COMMANDS_A_SITE * len(requests)):
            await command()
    used = [processor_seconds(copy.pid) - was for copy, was in zip(copies, before, strict=True)]
    sites = [sites_of(copy) for copy in copies]
    work = ", ".join(f"{seconds / sum(used):.0%}" for seconds in used)
    return max(sites), f"{len(copies)} copies: {', '.join(map(str, sites))} sites; {work} of the work"


def add_copies(cluster: Cluster, *numbers: int) -> None:
    """No site is moved for balance alone, so the old copies are then restarted in turn."""
    old = [member for member in cluster.members.values() if member.service == INTERLOCKING]
    for number in numbers:
        copy = Member(cluster, INTERLOCKING, number)
        cluster.members[copy.name] = copy
        copy.launch()
    for copy in old:
        cluster.wait_until_ready()
        # A copy that has just joined first gets to know of the others.
        time.sleep(2)
        copy.stop()
        cluster.wait_until_ready()
        copy.start()
    cluster.wait_until_ready()


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, running_cluster(Path(folder)) as (cluster, requests):
        with echo_server() as echo:
            yield asyncio.run(command_row(cluster, requests[0], echo))
        most_before, before = asyncio.run(shares(cluster, requests))
        add_copies(cluster, 3, 4)
        most, after = asyncio.run(shares(cluster, requests))
    yield Row(
        f"More interlockings for {_STATIONS} stations", after, before, "They spread", most < most_before
    )
