"""A rate limit: each key has some attempts, and earns them back with time."""

KEYS_KEPT = 20_000
"""For a password, pushing a key out takes this many hashes, and so longer than waiting for its attempts."""


class Allowance:
    def __init__(self, attempts: int, seconds_each: float) -> None:
        self._slack, self._seconds_each = (attempts - 1) * seconds_each, seconds_each
        self.whole_at: dict[str, float] = {}

    def wait(self, key: str, now: float) -> float:
        """The seconds until the key has an attempt. It has one now unless this is above zero."""
        return self.whole_at.get(key, now) - now - self._slack

    def take(self, key: str, now: float) -> None:
        self.whole_at[key] = max(self.whole_at.pop(key, now), now) + self._seconds_each
        if len(self.whole_at) > KEYS_KEPT:
            del self.whole_at[next(iter(self.whole_at))]

    def give_back(self, key: str, now: float) -> None:
        if (whole_at := self.whole_at.pop(key, now) - self._seconds_each) > now:
            self.whole_at[key] = whole_at
