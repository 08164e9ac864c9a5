"""Limits the guessing of passwords, by name and by address. Tokens and open logins never come here.

A name that does not exist is counted too.
"""

import ipaddress
import math
import time
from collections.abc import Callable

from bakter.allowance import Allowance
from bakter.names import fold
from bakter.runtime.errors import TooManyAttempts

BY_NAME, BY_ADDRESS = (5, 60), (30, 10)
"""The attempts, and the seconds in which one is earned back."""


class Attempts:
    def __init__(self, now: Callable[[], float] = time.monotonic) -> None:
        self._now = now
        self._names, self._addresses = Allowance(*BY_NAME), Allowance(*BY_ADDRESS)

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
