"""The bits that the rules use, sorted by what their names say. Nothing here knows what a route contains."""

from collections import defaultdict
from collections.abc import Iterable

from bakter_interlocking import bits


class Vocabulary:
    def __init__(self, names: Iterable[str]) -> None:
        self._starting: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for name in sorted(names):
            parts = tuple(bits.parts(name))
            for length in range(1, len(parts)):
                self._starting[parts[:length]].append(name)

    def all(self, *beginning: str) -> list[str]:
        """The bits whose names begin so, such as every lock on one point."""
        return self._starting.get(beginning, [])

    def aspects(self, signal: str) -> list[str]:
        """The signal shows something other than stop exactly while one of these is on."""
        return self.all("cleared", signal) + self.all("calling", signal) + self.all("shunting", signal)
