"""What the gateway's methods are given in a copy, in place of links, a log and a clock."""

import asyncio
import math
from collections.abc import AsyncGenerator, Callable, Sequence

from bakter.accounts.register import Register
from bakter.drill.virtual import VirtualSystem
from bakter.errors import UserError
from bakter.runtime.clock import SLOWEST
from bakter.runtime.core import GATEWAY, Options, Service
from bakter.runtime.feed import Batch, Cursor
from bakter.site.model import Site
from bakter.v1.accounts_pb2 import AccountChange
from bakter.v1.events_pb2 import Event
from bakter.v1.link_pb2 import Frame
from bakter_gateway.peers import Peers

FASTEST = 30.0
_READS_EVERY = 0.2


class _System(VirtualSystem):
    to_gateway: Callable[[Frame], None]

    def send(self, frame: Frame) -> None:
        super().send(frame)
        if frame.receiver == GATEWAY and frame.WhichOneof("body") != "synced":
            # As over a link, an answer comes after its question has been sent.
            asyncio.get_running_loop().call_soon(self.to_gateway, frame)


class VirtualPeers(Peers):
    """It has no links at all. Its one peer is a virtual system, whose hosts it calls."""

    def __init__(self, site: Site, services: Sequence[Service], options: Options, start: float) -> None:
        self._prepare([site], [service.name for service in services])
        self.system = _System(site, services, options, start)
        self.system.to_gateway = self.receive
        self.system.listeners.append(self.sites[site.id].apply)

    def start(self) -> None:
        self.system.start_all()
        for service in self.services:
            self.sites[self.system.site.id].returned(service)

    def _send(self, site: str, peer: str, frame: Frame) -> None:
        frame.site, frame.sender, frame.receiver = site, GATEWAY, peer
        self.system.hosts[peer].receive(frame)
        self.system.settle()


class Memory:
    """A copy's events, as an archive and as the books' feed."""

    healthy, name, repeats = True, "training", False

    def __init__(self, system: VirtualSystem) -> None:
        # As bytes, since a parsed event keeps its whole record alive.
        self._events: list[bytes] = []
        self._entries: list[Event] = []
        system.listeners.append(self._keep)

    async def events(self, sites: frozenset[str], after: int, limit: int) -> tuple[list[Event], int]:
        page = self._events[after : after + limit]
        return [Event.FromString(data) for data in page], after + len(page)

    async def follow(self, cursor: Cursor) -> AsyncGenerator[Batch, None]:
        read = cursor.get(0, 0)
        while True:
            fresh, read = self._entries[read:], len(self._entries)
            yield Batch(fresh, {0: read}, 0)
            await asyncio.sleep(_READS_EVERY)

    def _keep(self, event: Event) -> None:
        self._events.append(event.SerializeToString())
        if event.HasField("entry"):
            self._entries.append(event)


class Pace:
    """The virtual system's clock, which `advance` moves on in step with real time."""

    fixed = False

    def __init__(self, system: VirtualSystem) -> None:
        self._system, self._pauses_at = system, math.inf
        self.speed, self.paused = 1.0, True

    def now(self) -> float:
        return self._system.now

    def schedule(self, due: float, wake: Callable[[], None]) -> None:
        self._system.after(due - self.now(), wake)

    def adjust(self, paused: bool | None = None, speed: float | None = None) -> None:
        if speed is not None:
            if not SLOWEST <= speed <= FASTEST:
                raise UserError(
                    f"in training, the speed must be between {SLOWEST:g} and {FASTEST:g}",
                    f"gyakorláskor a sebesség {SLOWEST:g} és {FASTEST:g} között lehet",
                )
            self.speed = speed
        if paused is not None:
            self.paused, self._pauses_at = paused, math.inf

    def run_for(self, seconds: float) -> None:
        self.paused, self._pauses_at = False, self.now() + seconds

    def advance(self, real_seconds: float) -> None:
        if not self.paused:
            left, step = self._pauses_at - self.now(), real_seconds * self.speed
            self._system.wait(min(left, step))
            self.paused = left <= step


class NoAccounts:
    """The gateway has checked who is calling, and keeps the accounts to itself."""

    register = Register([])

    async def record(self, change: AccountChange) -> None:
        raise UserError("a copy has no accounts", "a másolatban nincsenek fiókok")
