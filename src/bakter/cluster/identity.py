"""The secrets folder, and who a service is to the others: the name in its certificate."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import grpc
from cryptography import x509

from bakter.errors import BadFile
from bakter.runtime import metrics
from bakter.runtime.addresses import Address
from bakter.runtime.grpc_server import Context
from bakter.runtime.tls import check_certificate

_DOMAIN = ".bakter.internal"


def name_in_certificate(role: str) -> str:
    """A role is a service, or `adapter.SITE`."""
    return role + _DOMAIN


def role_among(names: Iterable[bytes]) -> str | None:
    named = (name.decode(errors="replace") for name in names)
    return next((name.removesuffix(_DOMAIN) for name in named if name.endswith(_DOMAIN)), None)


@dataclass(frozen=True)
class Secrets:
    folder: Path

    @property
    def authority(self) -> Path:
        return self.folder / "ca.pem"

    @property
    def authority_key(self) -> Path:
        """Only `bakter init` needs it."""
        return self.folder / "ca-key.pem"

    @property
    def login(self) -> Path:
        """The operator's token. Only the gateway needs it."""
        return self.folder / "secret"

    def certificate(self, role: str) -> Path:
        return self.folder / f"{role}.pem"

    def key(self, role: str) -> Path:
        return self.folder / f"{role}-key.pem"


class Identity:
    def __init__(self, secrets: Secrets, role: str) -> None:
        files = (secrets.authority, secrets.certificate(role), secrets.key(role))
        for path in files:
            if not path.is_file():
                raise BadFile(path, None, "is missing; `bakter init` makes it, in the folder BAKTER_SECRETS")
        check_certificate(*files[1:])
        self._authority, self._certificate, self._key = (path.read_bytes() for path in files)
        expires = x509.load_pem_x509_certificate(self._certificate).not_valid_after_utc
        if expires < datetime.now(UTC):
            raise BadFile(files[1], None, f"expired on {expires:%Y-%m-%d}; `bakter init` renews it")
        metrics.CERTIFICATE_EXPIRY.labels(role).set(expires.timestamp())

    def for_server(self) -> grpc.ServerCredentials:
        return grpc.ssl_server_credentials([(self._key, self._certificate)], self._authority, True)

    def caller(self, context: Context) -> str | None:
        return role_among(context.peer_identities() or ())

    def channel(self, peer: str, address: Address, options: Sequence[tuple[str, Any]]) -> grpc.aio.Channel:
        """Whatever Redis says of the address, only that service's certificate will do there."""
        credentials = grpc.ssl_channel_credentials(self._authority, self._key, self._certificate)
        expected = ("grpc.ssl_target_name_override", name_in_certificate(peer))
        return grpc.aio.secure_channel(str(address), credentials, [*options, expected])

    def metadata(self, service: str) -> tuple[tuple[str, str], ...]:
        return ()
