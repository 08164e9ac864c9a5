"""One service's gRPC streams: one to each process of each peer, carrying frames in batches."""

import asyncio
import itertools
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Protocol

import grpc
import structlog

from bakter.runtime.addresses import Address
from bakter.runtime.core import LEASE_SECONDS, SIGNALS
from bakter.runtime.grpc_server import LARGEST_MESSAGE, Context, GrpcServer
from bakter.runtime.supervisor import Supervisor
from bakter.runtime.turns import TURN_SECONDS
from bakter.v1.link_pb2 import DESCRIPTOR, Frame, PackedFrames

_SERVICE = DESCRIPTOR.services_by_name["LinkService"].full_name
_BATCH = 500
_BACKLOG = 200_000
_BEHIND_AT, _CATCHING_UP_SECONDS = 200, 0.05
_FIRST_RETRY_SECONDS, _LAST_RETRY_SECONDS = 0.02, 1.0
_BEAT_SECONDS, _OPENS_WITHIN = 0.25, 5.0
_CHANNEL_OPTIONS = [
    ("grpc.enable_http_proxy", 0),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.use_local_subchannel_pool", 1),
    LARGEST_MESSAGE,
]
_BROKEN = (grpc.RpcError, grpc.aio.BaseError, asyncio.InvalidStateError)
_log = structlog.get_logger()

Locator = Callable[[], Collection[Address]]
"""Where the processes of one peer are."""


class Credentials(Protocol):
    """How services know each other."""

    def caller(self, context: Context) -> str | None: ...

    def channel(
        self, peer: str, address: Address, options: Sequence[tuple[str, Any]]
    ) -> grpc.aio.Channel: ...

    def metadata(self, service: str) -> tuple[tuple[str, str], ...]: ...


class Stream:
    _numbers = itertools.count()

    def __init__(self, peer: str, now: float) -> None:
        self.peer, self.number, self.heard_at = peer, next(self._numbers), now
        self.outbox: list[Frame] = []
        self.has_mail = asyncio.Event()
        self.closed = asyncio.Event()
        self.sent = self.received = 0
        self.has_written = False
        """Since the last beat."""

    def send(self, frame: Frame) -> None:
        self.outbox.append(frame)
        self.sent += 1
        self.has_mail.set()
        if len(self.outbox) > _BACKLOG:
            # A peer so far behind is better served by a fresh status.
            self.closed.set()


class Listener(Protocol):
    def opened(self, stream: Stream) -> None: ...

    def closed(self, stream: Stream) -> None: ...

    def received(self, stream: Stream, frame: Frame) -> None: ...


class Streams:
    def __init__(
        self,
        service: str,
        listener: Listener,
        credentials: Credentials,
        supervisor: Supervisor,
        real_time: Callable[[], float],
    ) -> None:
        self._service, self._listener, self._credentials = service, listener, credentials
        self._supervisor, self._now = supervisor, real_time
        self.open: dict[Stream, None] = {}
        supervisor.spawn(self._beat())

    def close(self, stream: Stream) -> None:
        """The side that dials opens another."""
        stream.closed.set()
        if stream in self.open:
            del self.open[stream]
            self._tell(partial(self._listener.closed, stream))

    def server(self, callers: Collection[str]) -> GrpcServer:
        """A server that takes streams from these services, and from nobody else."""

        async def exchange(batches: AsyncIterator[list[Frame]], context: Context) -> None:
            peer = self._credentials.caller(context)
            if peer is None:
                await context.abort(grpc.StatusCode.UNAUTHENTICATED, "a link needs a service's credential")
            if peer not in callers:
                await context.abort(grpc.StatusCode.PERMISSION_DENIED, f"{peer} has no link to this service")
            await self.carry(peer, batches, context.write)

        method: Any = grpc.stream_stream_rpc_method_handler(exchange, _unpacked, _packed)
        server = GrpcServer(_SERVICE, largest=LARGEST_MESSAGE[1])
        handler = grpc.method_handlers_generic_handler(_SERVICE, {"Exchange": method})
        server.server.add_generic_rpc_handlers([handler])
        return server

    def dial(self, peer: str, locate: Locator) -> None:
        """Keeps a stream open to each process of the peer, so that a standby is reached at once."""
        self._supervisor.spawn(self._follow(peer, locate))

    async def carry(
        self,
        peer: str,
        batches: AsyncIterator[Collection[Frame]],
        write: Callable[[list[Frame]], Awaitable[None]],
    ) -> None:
        """Returns when the stream has ended."""
        stream = Stream(peer, self._now())
        self.open[stream] = None
        stream.has_mail.set()
        self._tell(partial(self._listener.opened, stream))
        halves = [
            self._supervisor.spawn(self._read(stream, batches)),
            self._supervisor.spawn(self._write(stream, write)),
        ]
        for half in halves:
            half.add_done_callback(lambda _: stream.closed.set())
        try:
            await stream.closed.wait()
            if not self._supervisor.ending.is_set():
                _log.info("link closed", service=self._service, peer=peer)
        finally:
            for half in halves:
                half.cancel()
            self.close(stream)

    async def _beat(self) -> None:
        while True:
            await asyncio.sleep(_BEAT_SECONDS)
            for stream in list(self.open):
                if not stream.has_written:
                    stream.has_mail.set()
                stream.has_written = False
                if self._now() - stream.heard_at > LEASE_SECONDS:
                    _log.warning("link silent", service=self._service, peer=stream.peer)
                    self.close(stream)

    async def _follow(self, peer: str, locate: Locator) -> None:
        dialling: dict[Address, asyncio.Task[None]] = {}
        while True:
            dialling = {address: task for address, task in dialling.items() if not task.done()}
            for address in set(locate()) - dialling.keys():
                dialling[address] = self._supervisor.spawn(self._keep_dialling(peer, address, locate))
            await asyncio.sleep(_BEAT_SECONDS)

    async def _keep_dialling(self, peer: str, address: Address, locate: Locator) -> None:
        pause = _FIRST_RETRY_SECONDS
        while address in locate():
            async with self._credentials.channel(peer, address, _CHANNEL_OPTIONS) as channel:
                try:
                    await self._call(peer, channel)
                    pause = _FIRST_RETRY_SECONDS
                except (grpc.aio.AioRpcError, TimeoutError) as error:
                    if pause == _FIRST_RETRY_SECONDS and not self._supervisor.ending.is_set():
                        cause = "no answer" if isinstance(error, TimeoutError) else error.details()
                        _log.warning("cannot link", service=self._service, peer=peer, cause=cause)
                    pause = min(pause * 2, _LAST_RETRY_SECONDS)
            await asyncio.sleep(pause)

    async def _call(self, peer: str, channel: grpc.aio.Channel) -> None:
        exchange: Any = channel.stream_stream(f"/{_SERVICE}/Exchange", _packed, _unpacked)
        call = exchange(metadata=self._credentials.metadata(self._service))
        # The link counts as open only once the peer has accepted the credential and spoken.
        async with asyncio.timeout(_OPENS_WITHIN):
            first = await call.read()

        async def batches() -> AsyncIterator[Collection[Frame]]:
            frames = first
            while isinstance(frames, list):
                yield frames
                frames = await call.read()

        if isinstance(first, list):
            await self.carry(peer, batches(), call.write)

    async def _read(self, stream: Stream, batches: AsyncIterator[Collection[Frame]]) -> None:
        with suppress(*_BROKEN):
            async for frames in batches:
                waiting, turn = iter(frames), self._turn_for(stream, frames)
                while True:
                    # What has lain in a buffer while this process stood still is too old to act on.
                    if (now := self._now()) - stream.heard_at > LEASE_SECONDS:
                        return
                    stream.heard_at = now
                    if not self._supervisor.call(
                        partial(self._hand_on, stream, waiting, turn), service=self._service
                    ):
                        break
                    await asyncio.sleep(0)

    def _turn_for(self, stream: Stream, frames: Collection[Frame]) -> float:
        """Every lease passes the signals service. In a busy process, equal turns would let them all lapse."""
        is_behind = len(frames) >= _BEHIND_AT and SIGNALS in (self._service, stream.peer)
        return _CATCHING_UP_SECONDS if is_behind else TURN_SECONDS

    def _hand_on(self, stream: Stream, frames: Iterator[Frame], turn: float) -> bool:
        """True if its turn was over before the frames were."""
        ends = time.perf_counter() + turn
        for frame in frames:
            stream.received += 1
            # A peer speaks only for itself.
            if frame.sender == stream.peer and not (stream.closed.is_set() or self._supervisor.failed):
                self._listener.received(stream, frame)
            if time.perf_counter() > ends:
                return True
        return False

    async def _write(self, stream: Stream, write: Callable[[list[Frame]], Awaitable[None]]) -> None:
        with suppress(*_BROKEN):
            while await stream.has_mail.wait():
                batch, stream.outbox = stream.outbox[:_BATCH], stream.outbox[_BATCH:]
                if not stream.outbox:
                    stream.has_mail.clear()
                stream.has_written = True
                await write(batch)

    def _tell(self, work: Callable[[], None]) -> None:
        self._supervisor.call(work, service=self._service)


def _packed(frames: list[Frame]) -> bytes:
    return PackedFrames(frames=[frame.SerializeToString() for frame in frames]).SerializeToString()


def _unpacked(batch: bytes) -> list[Frame]:
    return [*map(Frame.FromString, PackedFrames.FromString(batch).frames)]
