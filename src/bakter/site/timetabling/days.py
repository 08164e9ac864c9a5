"""Sets of dates, a bit for each, so that a calendar without an end costs no more than a short one."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Self

FIRST_DAY, LAST_DAY = date(2000, 1, 1), date(2199, 12, 31)
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@dataclass(frozen=True, repr=False)
class Days:
    bits: int = 0

    @classmethod
    def weekly(cls, first: date, last: date, weekdays: Collection[int] = range(7)) -> Self:
        """Monday is 0. Dates beyond FIRST_DAY and LAST_DAY are dropped."""
        first, last = max(first, FIRST_DAY), min(last, LAST_DAY)
        count = max((last - first).days + 1, 0)
        bits, width = sum(1 << n for n in range(7) if (first.weekday() + n) % 7 in weekdays), 7
        while width < count:
            bits, width = bits | bits << width, width * 2
        return cls((bits & (1 << count) - 1) << (first - FIRST_DAY).days)

    def __contains__(self, day: date) -> bool:
        return day >= FIRST_DAY and bool(self.bits >> (day - FIRST_DAY).days & 1)

    def __bool__(self) -> bool:
        return bool(self.bits)

    def __and__(self, other: "Days") -> "Days":
        return Days(self.bits & other.bits)

    def __or__(self, other: "Days") -> "Days":
        return Days(self.bits | other.bits)

    def __sub__(self, other: "Days") -> "Days":
        return Days(self.bits & ~other.bits)

    def __repr__(self) -> str:
        return f"<{self.bits.bit_count()} days from {self.first} to {self.last}>" if self else "<no days>"

    @property
    def first(self) -> date:
        return FIRST_DAY + timedelta(days=(self.bits & -self.bits).bit_length() - 1)

    @property
    def last(self) -> date:
        return FIRST_DAY + timedelta(days=self.bits.bit_length() - 1)


EVERY_DAY = Days.weekly(FIRST_DAY, LAST_DAY)
