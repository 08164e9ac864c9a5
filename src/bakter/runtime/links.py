"""One service's links: a gRPC stream to each peer, which carries every site's frames in batches.

A frame for a peer with no stream is dropped. Nothing is lost by that, since each side states its
whole status when a stream opens.
"""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Collection, Iterable
from contextlib import suppress
from functools import partial
from typing import Any, Protocol

import grpc
import structlog

from bakter.runtime.addresses import Address
from bakter.runtime.auth import ServiceCredentials
from bakter.runtime.grpc_server import LARGEST_MESSAGE, Context, GrpcServer, token_of
from bakter.runtime.supervisor import Supervisor
from bakter.v1.link_pb2 import DESCRIPTOR, ExchangeRequest, ExchangeResponse, Frame
from bakter.v1.link_pb2_grpc import LinkServiceStub

_SERVICE = DESCRIPTOR.services_by_name["LinkService"].full_name
_BATCH = 500
_BACKLOG = 200_000
_FIRST_RETRY_SECONDS, _LAST_RETRY_SECONDS = 0.02, 1.0
_CHANNEL_OPTIONS = [
    ("grpc.enable_http_proxy", 0),
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    LARGEST_MESSAGE,
]
_BROKEN = (grpc.RpcError, grpc.aio.BaseError, asyncio.InvalidStateError)
_log = structlog.get_logger()


class Endpoint(Protocol):
    def connected(self, peer: str) -> None: ...

    def disconnected(self, peer: str) -> None: ...

    def receive(self, frame: Frame) -> None: ...


class _Stream:
    def __init__(self) -> None:
        self.outbox: list[Frame] = []
        self.has_mail = asyncio.Event()
        self.closed = asyncio.Event()
        self.sent = self.received = 0


class Links:
    def __init__(
        self, service: str, endpoint: Endpoint, credentials: ServiceCredentials, supervisor: Supervisor
    ) -> None:
        """No stream opens before `resume`."""
        self.service = service
        self._endpoint, self._credentials, self._supervisor = endpoint, credentials, supervisor
        self._streams: dict[str, _Stream] = {}
        self._resumed = asyncio.Event()
        self.peers: set[str] = set()

    def send(self, frame: Frame) -> None:
        if stream := self._streams.get(frame.receiver):
            stream.outbox.append(frame)
            stream.sent += 1
            stream.has_mail.set()
            if len(stream.outbox) > _BACKLOG:
                # A peer so far behind is better served by a fresh status.
                stream.closed.set()

    def delivered_to(self, peer: "Links") -> bool:
        """Whether a peer in this process has taken all that was sent to it."""
        ours, theirs = self._streams.get(peer.service), peer._streams.get(self.service)
        return ours is not None and theirs is not None and ours.sent == theirs.received

    def resume(self) -> None:
        self._resumed.set()

    def suspend(self) -> None:
        self._resumed.clear()
        for peer in list(self._streams):
            self.close(peer)

    def close(self, peer: str) -> None:
        """Ends the stream. The side that dials opens another."""
        if stream := self._streams.pop(peer, None):
            stream.closed.set()
            self._tell(partial(self._endpoint.disconnected, peer))

    def server(self, callers: Collection[str]) -> GrpcServer:
        """A server that takes streams from these services, and from nobody else."""

        async def exchange(requests: AsyncIterator[ExchangeRequest], context: Context) -> None:
            peer = self._credentials.service(token_of(context))
            if peer is None:
                await context.abort(grpc.StatusCode.UNAUTHENTICATED, "a link needs a service's credential")
            if peer not in callers:
                await context.abort(grpc.StatusCode.PERMISSION_DENIED, f"{peer} has no link to this service")
            await self._resumed.wait()
            batches = (request.frames async for request in requests)
            await self._carry(peer, batches, lambda frames: context.write(ExchangeResponse(frames=frames)))

        self._expect(callers)
        method: Any = grpc.stream_stream_rpc_method_handler(
            exchange, ExchangeRequest.FromString, ExchangeResponse.SerializeToString
        )
        server = GrpcServer(_SERVICE)
        handler = grpc.method_handlers_generic_handler(_SERVICE, {"Exchange": method})
        server.server.add_generic_rpc_handlers([handler])
        return server

    def dial(self, peer: str, locate: Callable[[], Address]) -> None:
        """Keeps a stream open to wherever the peer is."""
        self._expect([peer])
        self._supervisor.spawn(self._keep_dialling(peer, locate))

    def _expect(self, peers: Iterable[str]) -> None:
        self.peers.update(peers)

    async def _keep_dialling(self, peer: str, locate: Callable[[], Address]) -> None:
        pause = _FIRST_RETRY_SECONDS
        while await self._resumed.wait():
            async with grpc.aio.insecure_channel(str(locate()), _CHANNEL_OPTIONS) as channel:
                try:
                    await self._call(peer, channel)
                    pause = _FIRST_RETRY_SECONDS
                except grpc.aio.AioRpcError as error:
                    if pause == _FIRST_RETRY_SECONDS and self._resumed.is_set():
                        _log.warning("cannot link", service=self.service, peer=peer, cause=error.code().name)
                    pause = min(pause * 2, _LAST_RETRY_SECONDS)
            await asyncio.sleep(pause)

    async def _call(self, peer: str, channel: grpc.aio.Channel) -> None:
        credential = ("authorization", f"Bearer {self._credentials.of(self.service)}")
        call = LinkServiceStub(channel).Exchange(metadata=(credential,))
        # The link counts as open only once the peer has accepted the credential and spoken.
        first = await call.read()

        async def batches() -> AsyncIterator[Iterable[Frame]]:
            response = first
            while isinstance(response, ExchangeResponse):
                yield response.frames
                response = await call.read()

        if isinstance(first, ExchangeResponse) and self._resumed.is_set():
            await self._carry(peer, batches(), lambda frames: call.write(ExchangeRequest(frames=frames)))

    async def _carry(
        self,
        peer: str,
        batches: AsyncIterator[Iterable[Frame]],
        write: Callable[[list[Frame]], Awaitable[None]],
    ) -> None:
        self.close(peer)
        stream = self._streams[peer] = _Stream()
        self._tell(partial(self._endpoint.connected, peer))
        halves = [
            self._supervisor.spawn(self._read(peer, stream, batches)),
            self._supervisor.spawn(self._write(stream, write)),
        ]
        for half in halves:
            half.add_done_callback(lambda _: stream.closed.set())
        try:
            await stream.closed.wait()
        finally:
            for half in halves:
                half.cancel()
            if self._streams.get(peer) is stream:
                _log.info("link closed", service=self.service, peer=peer)
                self.close(peer)

    async def _read(self, peer: str, stream: _Stream, batches: AsyncIterator[Iterable[Frame]]) -> None:
        with suppress(*_BROKEN):
            async for frames in batches:
                for frame in frames:
                    stream.received += 1
                    # A peer speaks only for itself.
                    if frame.sender == peer and not stream.closed.is_set():
                        self._tell(partial(self._endpoint.receive, frame))

    async def _write(self, stream: _Stream, write: Callable[[list[Frame]], Awaitable[None]]) -> None:
        with suppress(*_BROKEN):
            while await stream.has_mail.wait():
                batch, stream.outbox = stream.outbox[:_BATCH], stream.outbox[_BATCH:]
                if not stream.outbox:
                    stream.has_mail.clear()
                await write(batch)

    def _tell(self, work: Callable[[], None]) -> None:
        self._supervisor.call(work, service=self.service)
