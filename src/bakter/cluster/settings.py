"""The `BAKTER_*` variables of `bakter serve` and `bakter init`. An empty one counts as not set."""

import math
import os
import re
import socket
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from bakter.errors import BadFile, UserError
from bakter.outside import EMIG, FUTAR, FeedSettings, is_loopback, is_own_host
from bakter.runtime.addresses import LOOPBACK, Address, parse_origin

_MECHANISMS = ("SCRAM-SHA-512", "SCRAM-SHA-256", "PLAIN")
_MAIL_ADDRESS = re.compile(r"[\w+-]+(\.[\w+-]+)*@[\w-]+(\.[\w-]+)*", re.ASCII)
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9.-]{0,99}")


@dataclass(frozen=True)
class KafkaSettings:
    servers: tuple[str, ...]
    prefix: str = "bakter"
    tls: bool = False
    authority: Path | None = None
    """With `tls` and none given, the system's authorities are trusted."""
    certificate: Path | None = None
    key: Path | None = None
    user: str = ""
    password: str = field(default="", repr=False)
    mechanism: str = _MECHANISMS[0]


@dataclass(frozen=True)
class RedisSettings:
    url: str = field(repr=False)
    authority: Path | None = None
    password: str = field(default="", repr=False)


@dataclass(frozen=True)
class SmtpSettings:
    server: Address
    sender: str
    starttls: bool = False
    authority: Path | None = None
    user: str = ""
    password: str = field(default="", repr=False)

    @property
    def domain(self) -> str:
        return self.sender.partition("@")[2]


class Settings:
    """Each is read when it is asked for, so a command needs only those that it uses."""

    def __init__(self, variables: Mapping[str, str] = os.environ) -> None:
        self._variables = variables

    @property
    def kafka(self) -> KafkaSettings:
        servers = self._list("KAFKA")
        if not servers:
            raise UserError("BAKTER_KAFKA is not set; it lists brokers, such as 127.0.0.1:9092")
        for server in servers:
            try:
                Address.parse(server)
            except UserError:
                raise UserError(f"BAKTER_KAFKA: '{server}' is not a broker such as 127.0.0.1:9092") from None
        authority, certificate, key = map(self._file, ("KAFKA_CA", "KAFKA_CERT", "KAFKA_KEY"))
        user, password = self._text("KAFKA_USER"), self._secret("KAFKA_PASSWORD")
        if bool(user) != bool(password) or bool(certificate) != bool(key):
            raise UserError("BAKTER_KAFKA_USER goes with a password, and BAKTER_KAFKA_CERT with a key")
        tls = self._switch("KAFKA_TLS", default=False) or bool(authority or certificate)
        mechanism = self._one_of("KAFKA_MECHANISM", _MECHANISMS)
        return KafkaSettings(
            servers, self.prefix, tls, authority, certificate, key, user, password, mechanism
        )

    @property
    def redis(self) -> RedisSettings:
        url, authority = self._text("REDIS"), self._file("REDIS_CA")
        if not url.startswith(("redis://", "rediss://")):
            raise UserError("BAKTER_REDIS must be an address such as redis://127.0.0.1:6379, or rediss://")
        if authority and not url.startswith("rediss://"):
            raise UserError("BAKTER_REDIS_CA is set, so BAKTER_REDIS must start with rediss://")
        return RedisSettings(url, authority, self._secret("REDIS_PASSWORD"))

    @property
    def prefix(self) -> str:
        """Of every topic and every Redis key."""
        return self._name("PREFIX", "bakter")

    @property
    def secrets(self) -> Path:
        """The folder that `bakter init` fills."""
        return Path(self._text("SECRETS") or "secrets")

    @property
    def sites(self) -> tuple[str, ...]:
        """Ids or paths. None means every bundled site."""
        return self._list("SITES")

    @property
    def external(self) -> tuple[str, ...]:
        """The ids of the sites whose field is an adapter's."""
        return self._list("EXTERNAL")

    @property
    def observed(self) -> tuple[str, ...]:
        """The ids of the sites of which an adapter only reports."""
        return self._list("OBSERVED")

    @property
    def real(self) -> tuple[str, ...]:
        """The ids of all the sites that have an adapter."""
        return self.external + self.observed

    @property
    def traffic(self) -> bool:
        return self._switch("TRAFFIC", default=True)

    @property
    def clock_offset(self) -> float:
        """Seconds by which simulated site time is ahead of real time."""
        try:
            if math.isfinite(seconds := float(self._text("CLOCK_OFFSET") or 0)) and abs(seconds) < 1e9:
                return seconds
        except ValueError:
            pass
        raise UserError("BAKTER_CLOCK_OFFSET must be a number of seconds")

    @property
    def kept_seconds(self) -> float | None:
        """For how long the history is kept, or None for ever. `bakter up` reads this too."""
        if not (text := self._text("KEEP_DAYS")):
            return None
        if not (text.isascii() and text.isdecimal() and len(text) < 6 and int(text)):
            raise UserError("BAKTER_KEEP_DAYS must be a whole number of days from 1, or unset to keep all")
        return int(text) * 24 * 3600.0

    @property
    def copy(self) -> str:
        """This process, among those that run the same service."""
        return self._name(
            "COPY", re.sub(r"[^A-Za-z0-9.-]", "-", f"{socket.gethostname()[:60]}-{os.getpid()}")
        )

    @property
    def host(self) -> str:
        """To listen on."""
        return self._text("HOST") or LOOPBACK

    @property
    def advertised_host(self) -> str:
        """Where the other processes reach this one."""
        usual = socket.gethostname() if self.host in ("0.0.0.0", "::") else self.host
        return self._text("ADVERTISE") or usual

    @property
    def link_port(self) -> int:
        """Of the first service in the process. The others take the ports after it."""
        return self._port("LINK_PORT", 0)

    @property
    def metrics_port(self) -> int:
        """Plain HTTP, for /healthz, /readyz and /metrics."""
        return self._port("METRICS_PORT", 0)

    @property
    def field_port(self) -> int:
        """Where adapters reach the simulator service."""
        return self._port("FIELD_PORT", 8473)

    @property
    def port(self) -> int:
        """Of the gateway's console and HTTP API."""
        return self._port("PORT", 8470)

    @property
    def grpc_port(self) -> int:
        return self._port("GRPC_PORT", 8471)

    @property
    def origins(self) -> tuple[str, ...]:
        """Those whose pages may read the API. `bakter up` reads these too."""
        return tuple(parse_origin(text, "BAKTER_ORIGINS") for text in self._list("ORIGINS"))

    @property
    def public_tls(self) -> tuple[Path, Path] | None:
        """What the gateway shows its users. Beyond loopback it otherwise shows its own certificate."""
        certificate, key = self._file("TLS_CERT"), self._file("TLS_KEY")
        if bool(certificate) != bool(key):
            raise UserError("BAKTER_TLS_CERT and BAKTER_TLS_KEY go together")
        return (certificate, key) if certificate and key else None

    @property
    def feeds(self) -> list[FeedSettings]:
        """The outside feeds that have been given an address. `bakter up` reads these too."""
        formats = {FUTAR: self._one_of("FUTAR_FORMAT", ("gtfs-rt", "json")), EMIG: "xml"}
        feeds = (self._feed(name, form) for name, form in formats.items())
        return [feed for feed in feeds if feed]

    @property
    def smtp(self) -> SmtpSettings | None:
        """The server that takes mailed orders, if one is set. `bakter up` reads this too."""
        if not (given := self._text("SMTP")):
            return None
        # No message quotes it, as someone may have put a password in it.
        if not (match := re.fullmatch(r"([\w.-]+|\[[\da-f:]+\]):(\d{1,5})", given, re.ASCII)) or not (
            0 < int(match[2]) < 65536
        ):
            raise UserError("BAKTER_SMTP must be a host and a port, such as mail.example.org:587")
        sender, authority = self._text("SMTP_FROM"), self._file("SMTP_CA")
        user, password = self._text("SMTP_USER"), self._secret("SMTP_PASSWORD")
        server = Address(match[1].strip("[]"), int(match[2]))
        is_local = is_own_host(server.host.lower())
        starttls = self._switch("SMTP_STARTTLS", default=bool(authority) or not is_local)
        if not _MAIL_ADDRESS.fullmatch(sender):
            raise UserError("BAKTER_SMTP is set, so BAKTER_SMTP_FROM must be a mail address")
        if bool(user) != bool(password) or not (user + password).isascii():
            raise UserError("BAKTER_SMTP_USER goes with a password, and both are ASCII")
        if password and not (starttls or is_local):
            raise UserError("BAKTER_SMTP_PASSWORD is set, so BAKTER_SMTP_STARTTLS must be on")
        return SmtpSettings(server, sender, starttls, authority, user, password)

    def _feed(self, feed: str, form: str) -> FeedSettings | None:
        name = feed.upper()
        url, key = self._text(f"{name}_URL"), self._secret(f"{name}_KEY").strip()
        every = self._text(f"{name}_EVERY") or "15"
        if not url:
            return None
        # No message quotes the address, as it may hold a key.
        try:
            parts = urlsplit(url)
            sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            sound = False
        if not sound:
            raise UserError(f"BAKTER_{name}_URL must be an address that starts with https:// or http://")
        if key and parts.scheme == "http" and not is_loopback(url):
            raise UserError(f"BAKTER_{name}_KEY is set, so BAKTER_{name}_URL must start with https://")
        if not (re.fullmatch(r"[0-9]{1,2}", every) and 1 <= int(every) <= 60):
            raise UserError(f"BAKTER_{name}_EVERY must be from 1 to 60 seconds")
        return FeedSettings(feed, form, url, key, int(every))

    def _text(self, name: str) -> str:
        return self._variables.get(f"BAKTER_{name}", "").strip()

    def _list(self, name: str) -> tuple[str, ...]:
        return tuple(filter(None, map(str.strip, self._text(name).split(","))))

    def _name(self, name: str, default: str) -> str:
        if not _NAME.fullmatch(text := self._text(name) or default):
            raise UserError(f"BAKTER_{name} may hold only letters, digits, dots and hyphens, at most 100")
        return text

    def _one_of(self, name: str, choices: Sequence[str]) -> str:
        """The first is the default."""
        given = (self._text(name) or choices[0]).lower()
        if found := next((choice for choice in choices if choice.lower() == given), None):
            return found
        raise UserError(f"BAKTER_{name} must be one of {', '.join(choices)}")

    def _switch(self, name: str, default: bool) -> bool:
        return self._one_of(name, ("on", "off") if default else ("off", "on")) == "on"

    def _port(self, name: str, default: int) -> int:
        text = self._text(name) or str(default)
        if not (text.isascii() and text.isdecimal() and len(text) < 6 and int(text) < 65536):
            raise UserError(f"BAKTER_{name} must be a port number, or 0 for any free port")
        return int(text)

    def _file(self, name: str) -> Path | None:
        path = Path(text) if (text := self._text(name)) else None
        # Path.is_file raises for a name that is too long, and in a folder that may not be entered.
        if path and not (os.path.isfile(path) and os.access(path, os.R_OK)):  # noqa: PTH113
            raise BadFile(path, None, f"BAKTER_{name} names no file that can be read")
        return path

    def _secret(self, name: str) -> str:
        if path := self._file(f"{name}_FILE"):
            return path.read_text("utf-8-sig", errors="replace").strip("\r\n")
        return self._variables.get(f"BAKTER_{name}", "")
