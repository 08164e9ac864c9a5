"""The outside systems that tell Bakter of trains."""

import ipaddress
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlsplit

FUTAR, EMIG, TRACKING = FEEDS = ("futar", "emig", "tracking")
LIVE = "live"
FRESH_FOR = 90.0
"""The seconds for which a polled feed's data counts, from when it was made."""


@dataclass(frozen=True)
class FeedSettings:
    name: str
    format: str
    url: str = field(repr=False)
    key: str = field(repr=False)
    every: float


def is_loopback(url: str) -> bool:
    return is_own_host(urlsplit(url).hostname or "")


def is_own_host(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"
