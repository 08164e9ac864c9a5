"""A gRPC server with the standard health check and reflection."""

import asyncio
import time
from collections.abc import Callable
from typing import Any

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from bakter.errors import UserError
from bakter.runtime.addresses import Address
from bakter.runtime.auth import bearer

Context = grpc.aio.ServicerContext[Any, Any]
LARGEST_MESSAGE = ("grpc.max_receive_message_length", 64 << 20)
"""Between services."""
LARGEST_REQUEST = 1 << 20
"""From a client of the API, or an adapter."""
# gRPC would drop calls at random once a thousand wait, and any that has waited for 30 s.
# A stop order might be among them.
_NO_BLIND_SHEDDING = [
    ("grpc.server.max_pending_requests", 1_000_000),
    ("grpc.server.max_pending_requests_hard_limit", 1_000_000),
    ("grpc.server_max_unrequested_time_in_server", 3600),
]
_HEALTH_SECONDS, _SLOWEST_HEALTH = 0.25, 2.0


def token_of(context: Context) -> str:
    headers = context.invocation_metadata() or ()
    return next((bearer(str(value)) for key, value in headers if key == "authorization"), "")


class GrpcServer:
    def __init__(self, *serves: str, largest: int = LARGEST_REQUEST) -> None:
        """`serves` has the full names of the gRPC services that the caller adds to `server`."""
        # With so_reuseport on, two systems would share a port without a word.
        self.server = grpc.aio.server(
            options=[("grpc.so_reuseport", 0), (LARGEST_MESSAGE[0], largest), *_NO_BLIND_SHEDDING]
        )
        self._names = ("", *serves)
        self._health = health.aio.HealthServicer()
        health_pb2_grpc.add_HealthServicer_to_server(self._health, self.server)
        reflection.enable_server_reflection(
            [*serves, health.SERVICE_NAME, reflection.SERVICE_NAME], self.server
        )

    def listen(self, address: Address, tls: grpc.ServerCredentials | None = None) -> Address:
        try:
            if tls:
                return Address(address.host, self.server.add_secure_port(str(address), tls))
            return Address(address.host, self.server.add_insecure_port(str(address)))
        except RuntimeError:
            raise UserError(f"cannot listen for gRPC on {address}; is the port in use?") from None

    async def start(self) -> None:
        await self.report_health(False)
        await self.server.start()

    async def stop(self) -> None:
        await self.server.stop(grace=None)

    async def report_health(self, serving: bool) -> None:
        answer = health_pb2.HealthCheckResponse
        for name in self._names:
            await self._health.set(name, answer.SERVING if serving else answer.NOT_SERVING)

    async def follow_health(self, is_serving: Callable[[], bool]) -> None:
        reported = None
        while True:
            began = time.thread_time()
            serving = is_serving()
            # Asking hundreds of sites takes time, so they are asked less often.
            pause = min(max(_HEALTH_SECONDS, 500 * (time.thread_time() - began)), _SLOWEST_HEALTH)
            if serving != reported:
                await self.report_health(serving)
                reported = serving
            await asyncio.sleep(pause)
