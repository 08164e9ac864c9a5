"""How a cluster's interlockings share its sites, before and after two more are added."""

import asyncio
import re
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from bakter.runtime.core import INTERLOCKING
from bakter.v1.operations_pb2 import DoRequest
from bakter_cli.local.cluster import Cluster, Member
from rows import Row
from rows.calls import channel_to, commanding
from rows.country import STATION, write_country
from rows.on_kafka import running_cluster
from rows.processes import processor_seconds

_STATIONS, _COMMANDS_A_SITE = 48, 25
_OWNS = re.compile(r"^bakter_owner\{.*\} 1", re.MULTILINE)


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
    with tempfile.TemporaryDirectory() as folder:
        files = write_country(Path(folder), _STATIONS)
        requests = [DoRequest(site=Path(file).stem, act=f"signal stop {STATION}/C") for file in files]
        with running_cluster(Path(folder), files) as cluster:
            most_before, before = asyncio.run(shares(cluster, requests))
            add_copies(cluster, 3, 4)
            most, after = asyncio.run(shares(cluster, requests))
    yield Row(
        f"More interlockings for {_STATIONS} stations", after, before, "They spread", most < most_before
    )
