"""What the gateway turns away when it is asked too much: reads first, then acts, and never a stop order.

Overload is a count of calls under way, and no reading of a clock, so a stall alone refuses nothing.
"""

import asyncio
import math
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from google.protobuf.message import Message

from bakter.acts.grammar import STOP_VERBS
from bakter.acts.parsing import find_verb, split_act
from bakter.allowance import Allowance
from bakter.errors import UserError
from bakter.runtime import metrics
from bakter.runtime.errors import TooManyCalls, Unavailable
from bakter.v1.accounts_pb2 import LogInRequest
from bakter.v1.hotbox_pb2 import ReportHeartbeatRequest, ReportPassageRequest
from bakter.v1.operations_pb2 import DoRequest

T = TypeVar("T")

PAGE, READ, ACT = "page", "read", "act"
SHED_AT = {PAGE: 250, READ: 500, ACT: 2000}
"""With this many calls of any kind under way, one more of this kind is refused."""
EACH_SECOND = {READ: 1000, ACT: 10_000}
"""For one caller."""
BURST_SECONDS = 10
MOST_STREAMS = 1000

_FREE_SECONDS = 0.25
# A passage may stop a train. Whoever would stop one may first have to log in, which has limits of its own.
_ALWAYS_TAKEN = (ReportPassageRequest, ReportHeartbeatRequest, LogInRequest)


class Load:
    def __init__(self, now: Callable[[], float] = time.monotonic) -> None:
        self._now = now
        self._rates = {kind: Allowance(rate * BURST_SECONDS, 1 / rate) for kind, rate in EACH_SECOND.items()}
        self._turns = _Turns()
        self._calls = self._streams = 0

    async def call(
        self, kind: str, caller: str, request: Message | None, work: Callable[..., Awaitable[T]], *given: Any
    ) -> T:
        """Does `work(*given)`, or refuses before anything is done."""
        # The act is looked at only when it would be refused, so that a command costs no more.
        if (refusal := self._refusal(kind, caller)) and not _is_always_taken(request):
            metrics.SHED.labels(kind).inc()
            raise refusal
        self._calls += 1
        try:
            if kind != ACT:
                await self._turns.take()
            return await work(*given)
        finally:
            self._calls -= 1

    @contextmanager
    def stream(self) -> Iterator[None]:
        if self._streams >= MOST_STREAMS:
            metrics.SHED.labels("stream").inc()
            raise Unavailable(
                f"the gateway has {MOST_STREAMS:,} streams open, and takes no more; try again",
                f"az átjárón {MOST_STREAMS} adatfolyam van nyitva, többet nem fogad; próbálja újra",
            )
        self._streams += 1
        try:
            yield
        finally:
            self._streams -= 1

    def _refusal(self, kind: str, caller: str) -> UserError | None:
        if self._calls >= SHED_AT[kind]:
            return Unavailable(
                "the gateway is overloaded, and has done nothing; try again. Stop orders are still taken",
                "az átjáró túlterhelt, nem történt semmi; próbálja újra. A megállító parancsokat fogadja",
            )
        if rate := self._rates.get(kind):
            now = self._now()
            if (wait := rate.wait(caller, now)) > 0:
                return TooManyCalls(
                    f"{caller} makes over {EACH_SECOND[kind]:,} {kind}s a second; slow down",
                    f"{caller} másodpercenként több mint {EACH_SECOND[kind]} hívást küld; lassítson",
                    math.ceil(wait),
                )
            rate.take(caller, now)
        return None


class _Turns:
    """Reads begin one by one, and get at most half of the time that they share with the acts."""

    def __init__(self) -> None:
        self._turn = asyncio.Lock()
        self._next_at = -math.inf

    async def take(self) -> None:
        await self._turn.acquire()
        loop = asyncio.get_running_loop()
        loop.call_soon(self._pass_on, loop.time())

    def _pass_on(self, began: float) -> None:
        # All else that ran meanwhile counts too, so reads give way as the process gets busy.
        # So does time lost to other processes. Reads would else never rest on a busy machine, and a
        # flood would wait inside gRPC, uncounted, with a stop order at its end.
        loop = asyncio.get_running_loop()
        spent = min(loop.time() - began, _FREE_SECONDS)
        self._next_at = max(self._next_at, loop.time() - _FREE_SECONDS) + 2 * spent
        if self._next_at > loop.time():
            loop.call_at(self._next_at, self._turn.release)
        else:
            self._turn.release()


def _is_always_taken(request: Message | None) -> bool:
    if isinstance(request, DoRequest):
        with suppress(UserError):
            return find_verb(split_act(request.act)) in STOP_VERBS
    return isinstance(request, _ALWAYS_TAKEN)
