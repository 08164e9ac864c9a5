"""How the services of one process know each other."""

import hmac
import secrets
from collections.abc import Sequence
from typing import Any

import grpc

from bakter.runtime.addresses import Address
from bakter.runtime.grpc_server import Context, token_of


class ServiceCredentials:
    """Each names one service. The key lives only in memory, so no user's token can open a link."""

    def __init__(self) -> None:
        self._key = secrets.token_bytes(32)

    def of(self, service: str) -> str:
        return f"{service}:{hmac.new(self._key, service.encode(), 'sha256').hexdigest()}"

    def service(self, credential: str) -> str | None:
        service = credential.partition(":")[0]
        return service if hmac.compare_digest(credential.encode(), self.of(service).encode()) else None

    def caller(self, context: Context) -> str | None:
        return self.service(token_of(context))

    def channel(self, peer: str, address: Address, options: Sequence[tuple[str, Any]]) -> grpc.aio.Channel:
        return grpc.aio.insecure_channel(str(address), options)

    def metadata(self, service: str) -> tuple[tuple[str, str], ...]:
        return (("authorization", f"Bearer {self.of(service)}"),)
