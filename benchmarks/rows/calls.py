"""Times gRPC calls. Rivals take turns, so that a busy machine slows each of them alike."""

import asyncio
import itertools
import statistics
import time
from collections.abc import Awaitable, Callable

import grpc

from bakter.v1.acts_pb2 import OUTCOME_DONE
from bakter.v1.operations_pb2 import DoRequest
from bakter.v1.operations_pb2_grpc import OperationsServiceStub
from rows.echo import METHOD

Call = Callable[[], Awaitable[object]]
CALLERS = 64
_TURNS = 7


def channel_to(address: str) -> grpc.aio.Channel:
    return grpc.aio.insecure_channel(address, [("grpc.enable_http_proxy", 0)])


def echoing(channel: grpc.aio.Channel) -> Call:
    call = channel.unary_unary(METHOD)
    return lambda: call(bytes(100))


def commanding(channel: grpc.aio.Channel, secret: str, *requests: DoRequest) -> Call:
    """Sends the requests in turn, and insists that each is done: a refusal would never wait for the log."""
    do, turns = OperationsServiceStub(channel).Do, itertools.cycle(requests)
    metadata = (("authorization", f"Bearer {secret}"),)

    async def call() -> None:
        request = next(turns)
        if (reply := (await do(request, metadata=metadata)).reply).outcome != OUTCOME_DONE:
            raise RuntimeError(f"'{request.act}' at {request.site} was not done: {reply}")

    return call


async def milliseconds(call: Call) -> float:
    began = time.perf_counter()
    await call()
    return (time.perf_counter() - began) * 1000


async def medians(*calls: Call, each_turn: int = 200) -> list[float]:
    """Milliseconds, with one call under way at a time. The first turn only warms up."""
    taken: list[list[float]] = [[] for _ in calls]
    for _ in range(1 + _TURNS):
        for call, its in zip(calls, taken, strict=True):
            its += [await milliseconds(call) for _ in range(each_turn)]
    return [statistics.median(its[each_turn:]) for its in taken]


async def rate(call: Call, seconds: float = 0.5) -> float:
    """Calls a second, with CALLERS under way at a time."""

    async def keep_calling() -> int:
        count = 0
        while time.perf_counter() < began + seconds:
            await call()
            count += 1
        return count

    began = time.perf_counter()
    return sum(await asyncio.gather(*(keep_calling() for _ in range(CALLERS)))) / (
        time.perf_counter() - began
    )


async def median_rates(*rivals: Callable[[], Awaitable[float]]) -> list[float]:
    turns = [[await rival() for rival in rivals] for _ in range(_TURNS)]
    return [statistics.median(its) for its in zip(*turns, strict=True)]
