"""The bits that the rules use, sorted by what their names say. Nothing here knows what a route contains."""

from collections import defaultdict

from bakter_interlocking import bits
from bakter_interlocking.rules import RuleSet


class Vocabulary:
    def __init__(self, rule_set: RuleSet) -> None:
        self._rule_set, self._possible = rule_set, rule_set.possible_bits
        self._starting: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for name in sorted(self._possible):
            parts = tuple(bits.parts(name))
            for length in range(1, len(parts)):
                self._starting[parts[:length]].append(name)

    def __contains__(self, name: str) -> bool:
        """Whether the bit can ever be on."""
        return name in self._possible

    def all(self, *beginning: str) -> list[str]:
        """The bits whose names begin so, such as every lock on one point."""
        return self._starting.get(beginning, [])

    def mentioned(self, kind: str) -> list[str]:
        """The bits of a kind that any rule turns on or off."""
        names = self._possible.union(*(rule.clears for rule in self._rule_set.rules))
        return sorted(name for name in names if name.startswith(bits.bit(kind, "")))

    def aspects(self, signal: str) -> list[str]:
        """The signal shows something other than stop exactly while one of these is on."""
        return self.all("cleared", signal) + self.all("calling", signal) + self.all("shunting", signal)
