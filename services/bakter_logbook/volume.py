"""One book as its writer knows it: how its entries are numbered, and where its chain ends."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime

from bakter.names import place_of, short
from bakter.runtime.core import Decision
from bakter.runtime.facts import as_fact, with_prefix
from bakter.site.model import Site
from bakter.v1.entries_pb2 import Entry
from bakter.v1.events_pb2 import Event
from bakter.v1.text_pb2 import Text
from bakter_logbook.chain import FORMAT_VERSION, hash_of

_NUMBERED_MONTHLY = ("telephone",)
"""PP-15."""


@dataclass(frozen=True)
class Draft:
    """What an entry says, whichever book it goes into."""

    time: float
    kind: str
    text: Text
    author: str = ""
    subject: str = ""
    details: Mapping[str, str] = field(default_factory=dict)


def utc(moment: float) -> str:
    return datetime.fromtimestamp(int(moment), UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def recorded_head(facts: Mapping[str, str], name: str) -> tuple[int, str]:
    known = json.loads(facts.get(f"book {name}", "{}"))
    return known.get("entries", 0), known.get("head", "")


class Volume:
    def __init__(self, site: Site, name: str, field_kind: str) -> None:
        self.name, self.place, self.kind = name, place_of(name), short(name)
        self._site, self._field = site, field_kind
        self._count, self._head = 0, ""
        self._months: dict[str, int] = {}
        """How many entries came before each month's first."""
        self._last: list[str] = []
        self._struck: dict[int, int] = {}

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        if kept := facts.get(f"book {self.name}"):
            known = json.loads(kept)
            self._count, self._head, self._last = known["entries"], known["head"], known["last"]
        self._months = {month: int(count) for month, count in with_prefix(facts, f"month {self.name} ")}
        self._struck = {int(at): int(by) for at, by in with_prefix(facts, f"struck {self.name} ")}
        self._show(out)

    def add(self, draft: Draft, out: Decision, row: int = 0, strikes: int = 0) -> Entry:
        month = self._month_at(out) if self.kind in _NUMBERED_MONTHLY else ""
        self._count += 1
        entry = Entry(
            format_version=FORMAT_VERSION,
            site=self._site.id,
            place=self.place,
            book=self.kind,
            position=self._count,
            number=self._count - self._months.get(month, 0),
            month=month,
            time=utc(draft.time),
            author=draft.author,
            kind=draft.kind,
            subject=draft.subject,
            text=draft.text,
            details=draft.details,
            row=row or self._count,
            strikes=strikes,
            field=self._field,
            previous=self._head,
        )
        self._head = entry.hash = hash_of(entry)
        if strikes:
            self._struck[strikes] = entry.position
            out.facts[f"struck {self.name} {strikes}"] = str(entry.position)
        named = {"number": entry.number, "last": entry.kind, "about": entry.subject, "by": entry.author}
        self._last = [f"{key}={value}" for key, value in (named | {"strikes": strikes}).items() if value]
        kept = {"entries": self._count, "head": self._head, "last": self._last}
        out.facts[f"book {self.name}"] = as_fact(kept)
        out.events.append(Event(entry=entry))
        self._show(out)
        return entry

    def position_of(self, given: str) -> int:
        """Zero if there is no such entry. A number alone is one of the latest month that has entries."""
        month, _, number = given.rpartition("/")
        month = month or max(self._months, default="")
        if month and month not in self._months:
            return 0
        before = self._months.get(month, 0)
        end = min((count for other, count in self._months.items() if other > month), default=self._count)
        return before + int(number) if 0 < int(number) <= end - before else 0

    def number_of(self, position: int) -> str:
        month = max((month for month, before in self._months.items() if before < position), default="")
        return f"{month}/{position - self._months[month]}" if month else str(position)

    def struck_by(self, position: int) -> int:
        return self._struck.get(position, 0)

    def _month_at(self, out: Decision) -> str:
        # A simulation's reset can put the clock back, and no number may come twice.
        month = max([datetime.fromtimestamp(out.now, self._site.zone).strftime("%Y-%m"), *self._months])
        if month not in self._months:
            self._months[month] = self._count
            out.facts[f"month {self.name} {month}"] = str(self._count)
        return month

    def _show(self, out: Decision) -> None:
        head = [f"head={self._head}"] if self._head else []
        out.state("book", self.name, f"entries={self._count}", *self._last, *head)
