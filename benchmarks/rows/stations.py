"""Commands to one `bakter up` that runs a country's stations, with their trains, in real time."""

import asyncio
import os
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bakter.v1 import operations_pb2 as api
from bakter.v1.operations_pb2_grpc import OperationsServiceStub
from rows import Row
from rows.calls import Call, channel_to, commanding, echoing
from rows.country import STATION, write_country
from rows.processes import Up, bakter_up, echo_server, peak_megabytes, processor_seconds

STATIONS = int(os.environ.get("STATIONS", 500))
_WARM_UP_SECONDS = 370
"""Until the first trains have left again."""
_SECONDS = int(os.environ.get("WINDOW", 300))
"""Long enough for a round of the replay's indexing."""
_COMMANDS_A_SECOND = 25


class Figures(NamedTuple):
    commands: list[float]
    echoes: list[float]
    trains: int
    cores: float


async def at_random_moments(call: Call) -> list[float]:
    """Milliseconds from when each was due. None waits for another, or a stall would count only once."""

    async def timed(due: float) -> float:
        await call()
        return (time.perf_counter() - due) * 1000

    began, calls = time.perf_counter(), []
    for due in sorted(began + random.random() * _SECONDS for _ in range(_SECONDS * _COMMANDS_A_SECOND)):
        await asyncio.sleep(due - time.perf_counter())
        calls.append(asyncio.create_task(timed(due)))
    return await asyncio.gather(*calls)


async def work(up: Up, echo_address: str, sites: list[str]) -> Figures:
    metadata = (("authorization", f"Bearer {up.secret}"),)
    async with channel_to(up.grpc) as to_bakter, channel_to(echo_address) as to_echo:
        stub = OperationsServiceStub(to_bakter)

        async def control(**wanted: object) -> api.Clock:
            request = api.ControlSimulationRequest(**wanted)
            return (await stub.ControlSimulation(request, metadata=metadata)).clock

        await control(speed=60, run_for=_WARM_UP_SECONDS)
        while not (await control()).paused:
            await asyncio.sleep(0.5)
        requests = [api.DoRequest(site=site, act=f"signal stop {STATION}/C") for site in sites]
        command = commanding(to_bakter, up.secret, *random.sample(requests, len(requests)))
        await command()
        await asyncio.sleep(2)
        began, used = await control(speed=1, paused=False), processor_seconds(up.pid)
        commands, echoes = await asyncio.gather(*map(at_random_moments, (command, echoing(to_echo))))
        passed, used = (await control()).time - began.time, processor_seconds(up.pid) - used
        if passed < 0.98 * _SECONDS:
            raise RuntimeError(f"the site clock fell behind: {passed:.0f} s in {_SECONDS}")
        shown = await stub.Show(api.ShowRequest(kind="train"), metadata=metadata)
        moving = sum(not {"running", "standing"}.isdisjoint(train.words) for train in shown.elements)
        return Figures(commands, echoes, moving, used / passed)


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        files = write_country(Path(folder), STATIONS)
        with bakter_up(Path(folder, "data"), *files) as up, echo_server() as echo:
            figures = asyncio.run(work(up, echo, [Path(file).stem for file in files]))
            peak = peak_megabytes(up.pid)
    slow, slow_echo = (statistics.quantiles(each, n=100)[-1] for each in (figures.commands, figures.echoes))
    yield Row(
        f"{STATIONS} stations, live, with {figures.trains} trains in them: p99 over {_SECONDS} s",
        f"{slow:.1f} ms (median {statistics.median(figures.commands):.1f}), on {figures.cores:.2f} of a core",
        f"A bare echo meanwhile: {slow_echo:.1f} ms",
        "Under 50 ms",
        slow < 50,
    )
    yield Row(
        "The same: peak memory",
        f"{peak:,.0f} MB, ready after {up.seconds_to_ready:.0f} s",
        "",
        "Under 2 GB",
        peak < 2000,
    )
