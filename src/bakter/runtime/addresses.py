"""Addresses to listen on."""

import errno
import re
import socket
from dataclasses import dataclass

from bakter.errors import UserError

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @classmethod
    def parse(cls, text: str) -> "Address":
        host, _, port = text.rpartition(":")
        if not (host and port.isdecimal() and int(port) < 65536):
            raise UserError(f"'{text}' is not an address such as 0.0.0.0:8443")
        return cls(host.strip("[]"), int(port))

    def bind(self) -> socket.socket:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        # asyncio turns Nagle's delay off only on sockets that name their protocol.
        listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        try:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            listener.bind((self.host, self.port))
            listener.listen()
        except (OSError, TypeError) as error:
            listener.close()
            if getattr(error, "errno", None) == errno.EADDRINUSE:
                raise UserError(f"port {self.port} on {self.host} is in use; choose another") from None
            raise UserError(f"cannot listen on {self}: {error}") from None
        return listener

    def is_free(self) -> bool:
        try:
            self.bind().close()
        except UserError:
            return False
        return True


def parse_origin(text: str, setting: str) -> str:
    """Written as a browser sends it: in lower case, with no last slash and no default port."""
    match = re.fullmatch(r"(https?)://([a-z\d_.-]+|\[[\da-f:]+\])(?::(\d{1,5}))?/?", text.lower(), re.ASCII)
    if not match or not 0 < int(match[3] or 1) < 65536:
        raise UserError(
            f"{setting}: '{text}' is not an origin such as https://wall.example.org, with no path or wildcard"
        )
    usual = 443 if match[1] == "https" else 80
    port = int(match[3] or usual)
    return f"{match[1]}://{match[2]}" + (f":{port}" if port != usual else "")
