"""A command to `bakter up` over gRPC, answered once it is on the disk, beside a bare echo."""

import asyncio
import tempfile
from collections.abc import Iterator
from functools import partial

from bakter.v1.operations_pb2 import DoRequest
from rows import Row
from rows.calls import CALLERS, channel_to, commanding, echoing, median_rates, medians, rate
from rows.processes import Up, bakter_up, echo_server

SITE = "szajol-mezotur"
REQUEST = DoRequest(site=SITE, act="signal stop tiszatenyo/A")


async def compare(up: Up, echo_address: str) -> tuple[list[float], list[float]]:
    async with channel_to(up.grpc) as to_bakter, channel_to(echo_address) as to_echo:
        command, echo = commanding(to_bakter, up.secret, REQUEST), echoing(to_echo)
        return await medians(command, echo), await median_rates(partial(rate, command), partial(rate, echo))


def measure() -> Iterator[Row]:
    with (
        tempfile.TemporaryDirectory() as data,
        bakter_up(data, SITE, "--no-traffic") as up,
        echo_server() as echo,
    ):
        (median, echo_median), (commands, echoes) = asyncio.run(compare(up, echo))
    yield Row(
        "A durable command over gRPC, embedded: median",
        f"{median:.2f} ms, {median / echo_median:.1f} times",
        f"A bare echo: {echo_median:.2f} ms",
        "At most 2.5 times",
        median <= 2.5 * echo_median,
    )
    yield Row(
        f"The same: throughput, with {CALLERS} callers",
        f"{commands:,.0f} a second, {commands / echoes:.2f} times",
        f"A bare echo: {echoes:,.0f} a second",
        "At least half",
        commands >= echoes / 2,
    )
