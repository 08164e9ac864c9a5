"""Hashes and checks passwords, one at a time and off the event loop, which signals' leases share."""

import asyncio
import unicodedata
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from bakter.errors import UserError
from bakter.runtime.errors import Unavailable

T = TypeVar("T")
SHORTEST, LONGEST = 10, 200
_MOST_WAITING = 32
# Argon2id on one core, with 19 MiB.
_HASHER = PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1)


class Passwords:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1, "passwords")
        self._waiting = 0

    async def hash(self, password: str) -> str:
        if not SHORTEST <= len(password) <= LONGEST:
            raise UserError(
                f"a password has {SHORTEST} to {LONGEST} characters",
                f"a jelszó {SHORTEST}–{LONGEST} karakter hosszú lehet",
            )
        return await self._in_turn(lambda: _HASHER.hash(_normal(password)))

    async def matches(self, hashed: str | None, password: str) -> bool:
        """With no hash it takes as long, so that the time does not tell which names exist."""

        def verify() -> bool:
            if hashed is None:
                _HASHER.hash(_normal(password))
                return False
            try:
                return _HASHER.verify(hashed, _normal(password))
            except (VerificationError, InvalidHashError):
                return False

        # Typed with separate accents, a password is longer than when it was set.
        return len(password) <= 4 * LONGEST and await self._in_turn(verify)

    async def _in_turn(self, work: Callable[[], T]) -> T:
        if self._waiting >= _MOST_WAITING:
            raise Unavailable(
                "too many passwords are being checked; try again",
                "túl sok jelszó vár ellenőrzésre; próbálja újra",
            )
        self._waiting += 1
        try:
            return await asyncio.wrap_future(self._thread.submit(work))
        finally:
            self._waiting -= 1


def _normal(password: str) -> str:
    """Keyboards differ in how they encode an ő."""
    return unicodedata.normalize("NFKC", password)
