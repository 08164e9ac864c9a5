"""What the procedures keep track of, and how each kind is kept in the log."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from bakter.names import fold
from bakter.runtime.core import Decision, Refused, unknown_name
from bakter.runtime.facts import as_fact, with_prefix

Said = list[str]
"""A text, in English and in Hungarian."""


@dataclass
class Leg:
    section: str
    way: str
    start: str
    end: str
    passage: int
    """Which of the train's passages through a section it is about."""
    stage: str = "offered"


@dataclass
class Run:
    """A train, with its messages."""

    id: str
    number: str
    phone: str = ""
    axle_load: float = 0.0
    ready_at: str = ""
    legs: list[Leg] = field(default_factory=list)
    passages: list[str] = field(default_factory=list)
    """The sections that it has been seen to enter."""
    within: bool = False
    """It is still in the last of them."""
    flagmen: list[str] = field(default_factory=list)
    said: list[Said] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.legs = [Leg(**leg) if isinstance(leg, dict) else leg for leg in self.legs]

    def has_entered(self, leg: Leg) -> bool:
        return leg.passage < len(self.passages)

    def has_come_out(self, leg: Leg) -> bool:
        return leg.passage < len(self.passages) - self.within


@dataclass
class Permit:
    id: str
    kind: str
    element: str
    start: float
    end: float
    holder: str
    train: str = ""
    speed: str = ""
    by_phone: bool = False
    stage: str = "asked"
    granted_by: list[str] = field(default_factory=list)
    warned: dict[str, bool] = field(default_factory=dict)
    """For each train, whether the warning is acknowledged."""
    free_until: float = 0.0
    """Until then its point may be thrown, with its track closed in place of the lock."""


@dataclass
class Order:
    id: str
    run: str
    train: str
    way: str
    giver: str
    time: float
    clauses: list[Said]
    covers: list[str]
    """What was wrong on its path, and is in it."""
    stage: str = "draft"
    said: list[Said] = field(default_factory=list)
    mail: dict[str, Any] = field(default_factory=dict)


@dataclass
class Item:
    id: str
    kind: str
    keeper: str = ""
    """Empty while it is where it is kept. A train's crew is the train's id."""
    under: str = ""
    lost: bool = False


@dataclass
class Vehicle:
    id: str
    track: str


@dataclass
class Task:
    id: str
    title: Said
    about: Said
    post: str
    rule: str
    places: list[str]
    books: list[str]
    due_by: float = 0.0


@dataclass
class Shift:
    id: str
    """Its post."""
    holder: str
    offered: bool = False


R = TypeVar("R", Run, Permit, Order, Item, Vehicle, Task, Shift)


class Register(dict[str, R]):
    def __init__(self, kind: str, kind_hu: str, make: Callable[..., R], letter: str = "") -> None:
        self._kind, self._kind_hu, self._letter = kind, kind_hu, letter
        self._make: Callable[..., R] = make
        self._kept: dict[str, R] = {}
        """A copy of each record as the log has it."""
        self._count = 0

    def restore(self, facts: Mapping[str, str]) -> None:
        self._count = int(facts.get(f"count {self._kind}", 0))
        for key, fact in sorted(with_prefix(facts, f"{self._kind} "), key=lambda p: (len(p[0]), p[0])):
            self[key], self._kept[key] = self._read(fact), self._read(fact)

    def next_id(self, out: Decision) -> str:
        self._count += 1
        out.facts[f"count {self._kind}"] = str(self._count)
        return f"{self._letter}{self._count}"

    def named(self, given: str) -> R:
        if found := self.get(given) or next((r for key, r in self.items() if fold(key) == fold(given)), None):
            return found
        en, hu = f"There is no {self._kind} '{given}'", f"Nincs ilyen {self._kind_hu}: „{given}”"
        raise Refused(unknown_name(given, list(self), en, hu))

    def keep(self, out: Decision) -> None:
        for key, record in self.items():
            if record != self._kept.get(key):
                fact = out.facts[f"{self._kind} {key}"] = as_fact(record)
                self._kept[key] = self._read(fact)
        for key in [key for key in self._kept if key not in self]:
            out.facts[f"{self._kind} {key}"] = None
            del self._kept[key]

    def _read(self, fact: str) -> R:
        return self._make(**json.loads(fact))
