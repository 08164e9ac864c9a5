"""Keeps a file's ids as names, wherever a site file can."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import chain, count

from bakter.site.importing.survey import Remarks

RENAMED = "an id that is taken, or that cannot be a name, is changed"


class Names:
    """Gives out names that differ from each other."""

    def __init__(self, remarks: Remarks, taken: Iterable[str] = (), unfit: str = "") -> None:
        self._remarks, self.taken = remarks, set(taken)
        # A slash begins a name within a place, the angles mark a signal in a run, and dashes an option.
        self._unfit = re.compile(rf"[/{unfit}]|^[< ]|[> ]$|^-")

    def keep(self, ids: Iterable[str]) -> dict[str, str]:
        """An id that can stay is never displaced by one that must change."""
        names = {given: self._fit(given) for given in ids}
        kept = {given for given, name in names.items() if name == given and name not in self.taken}
        self.taken |= kept
        for given in (given for given in names if given not in kept):
            names[given] = self.new(names[given])
            self._remarks.guess(RENAMED, f"{given} to {names[given]}")
        return names

    def new(self, wanted: str) -> str:
        spellings = chain([wanted], (f"{wanted}_{number}" for number in count(2)))
        self.taken.add(name := next(name for name in spellings if name not in self.taken))
        return name

    def _fit(self, given: str) -> str:
        text = "".join(c if c.isprintable() else "_" for c in unicodedata.normalize("NFC", given))
        return self._unfit.sub("_", text)
