"""Limits the guessing of passwords, by name and by address. Tokens and open logins never come here.

Each key has a few attempts, and earns them back with time. A name that does not exist is counted too.
"""

import ipaddress
import math
import time
from collections.abc import Callable

from bakter.names import fold
from bakter.runtime.errors import TooManyAttempts

KEYS_KEPT = 20_000
"""Pushing a key out takes this many hashes, and so longer than waiting for its attempts."""


class _Allowance:
    def __init__(self, attempts: int, seconds_each: float) -> None:
        self._slack, self._seconds_each = (attempts - 1) * seconds_each, seconds_each
        self.whole_at: dict[str, float] = {}

    def wait(self, key: str, now: float) -> float:
        return self.whole_at.get(key, now) - now - self._slack

    def take(self, key: str, now: float) -> None:
        self.whole_at[key] = max(self.whole_at.pop(key, now), now) + self._seconds_each
        if len(self.whole_at) > KEYS_KEPT:
            del self.whole_at[next(iter(self.whole_at))]

    def give_back(self, key: str, now: float) -> None:
        if (whole_at := self.whole_at.pop(key, now) - self._seconds_each) > now:
            self.whole_at[key] = whole_at


class Attempts:
    def __init__(self, now: Callable[[], float] = time.monotonic) -> None:
        self._now = now
        self._names, self._addresses = _Allowance(5, 60), _Allowance(30, 10)

    def begin(self, name: str, address: str) -> None:
        """It counts from its start, or many attempts at once would all pass."""
        now, name, address = self._now(), fold(name), _network(address)
        if (wait := max(self._names.wait(name, now), self._addresses.wait(address, now))) > 0:
            raise TooManyAttempts(math.ceil(wait))
        self._names.take(name, now)
        self._addresses.take(address, now)

    def succeeded(self, name: str, address: str) -> None:
        self.forgive(name)
        self._addresses.give_back(_network(address), self._now())

    def forgive(self, name: str) -> None:
        self._names.whole_at.pop(fold(name), None)


def _network(address: str) -> str:
    """One IPv6 machine has a whole /64 to choose from."""
    try:
        host = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(host.ipv4_mapped or ipaddress.IPv6Network((int(host), 64), strict=False))
