"""How an entry is hashed, and how a chain of them is checked."""

import hashlib
import json
from typing import Any

from bakter.v1.entries_pb2 import Entry
from bakter.v1.text_pb2 import Text

FORMAT_VERSION = 1
_PLAIN = (
    *("format_version", "site", "place", "book", "position", "number", "month", "time", "author"),
    *("kind", "subject", "row", "strikes", "field", "previous"),
)
"""Part of the stored format: a later version that hashes more must go by each entry's own version."""


def hashed_fields(entry: Entry) -> dict[str, Any]:
    text = {"en": entry.text.en, "hu": entry.text.hu}
    return {name: getattr(entry, name) for name in _PLAIN} | {"text": text, "details": dict(entry.details)}


def hash_of(entry: Entry) -> str:
    text = json.dumps(hashed_fields(entry), ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


class Audit:
    """Takes a book's entries in the order in which they are stored. It goes on past a break."""

    _MOST_PROBLEMS = 20

    def __init__(self, entries: int = 0, head: str = "") -> None:
        self.entries, self.head = entries, head
        self.problems: list[Text] = []

    def take(self, entry: Entry) -> None:
        at, due = entry.position, self.entries + 1
        if hash_of(entry) != entry.hash:
            self.object(f"entry {at} has been changed", f"megváltoztatott bejegyzés: {at}.")
            at = due
        elif at < due:
            self.object(f"entry {at} is out of order", f"a sorrendből kimozdított bejegyzés: {at}.")
            return
        elif at > due:
            self.lacks(due, at - 1)
        elif entry.previous != self.head:
            self.object(
                f"entry {at} does not follow from the one before it, so one of them has been replaced",
                f"a lánc megszakad ennél a bejegyzésnél: {at}.",
            )
        self.entries, self.head = at, entry.hash

    def ends_at(self, entries: int, head: str) -> None:
        if self.entries < entries:
            self.lacks(self.entries + 1, entries)
        elif (self.entries, self.head) != (entries, head):
            self.differs_at(entries)

    def lacks(self, first: int, last: int) -> None:
        if first == last:
            self.object(f"entry {first} is missing", f"hiányzó bejegyzés: {first}.")
        else:
            self.object(f"entries {first} to {last} are missing", f"hiányzó bejegyzések: {first}–{last}.")

    def differs_at(self, position: int) -> None:
        self.object(
            f"the chain does not have the head that was given for entry {position}",
            f"a lánc nem egyezik a megadott záróértékkel ennél a bejegyzésnél: {position}.",
        )

    def object(self, en: str, hu: str) -> None:
        if len(self.problems) < self._MOST_PROBLEMS:
            self.problems.append(Text(en=en, hu=hu))
