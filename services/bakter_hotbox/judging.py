"""HB-01 and HB-02: what one passage's readings amount to."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from bakter.site.hotbox_spec import HotboxLimits
from bakter.v1.readings_pb2 import Axle, Defect, Limits, Passage
from bakter.v1.text_pb2 import Text
from bakter_hotbox import defect_texts

Level = Literal["none", "lemon", "orange", "red", "fault"]
Side = Literal["left", "right"]
Part = Literal["left", "right", "brake"]

ALARMS: tuple[Level, ...] = ("red", "orange", "lemon")
SIDES: tuple[Side, ...] = ("left", "right")
REFERENCE_AMBIENT = 20.0
COLDEST, HOTTEST_AIR = -60.0, 70.0
HOTTEST = 1500.0
"""Steel melts here. Anything less may be a journal that is burning off, which must stop the train."""

_WORST_FIRST: tuple[Level, ...] = (*ALARMS, "fault")


@dataclass(frozen=True)
class Verdict:
    level: Level
    defects: list[Defect]
    """The worst first. Faults come last, and are listed beside an alarm too."""


def limits_for(limits: HotboxLimits, rola: bool) -> Limits:
    return Limits(
        difference=limits.difference,
        bearing_warm=limits.rola_bearing_warm if rola else limits.bearing_warm,
        bearing_hot=limits.rola_bearing_hot if rola else limits.bearing_hot,
        brake_warm=limits.brake_warm,
        brake_hot=limits.brake_hot,
    )


def judge(passage: Passage, limits: HotboxLimits, first_axle: int = 1) -> Verdict:
    applying, ambient = limits_for(limits, passage.rola), ambient_of(passage)
    correction = max(0.0, REFERENCE_AMBIENT - ambient) if limits.corrected and ambient is not None else 0.0
    has_brakes = any(axle.HasField("brake") for axle in passage.axles)
    defects = list(_passage_faults(passage, limits))
    for number, axle in enumerate(passage.axles, start=first_axle):
        defects += _axle_defects(number, axle, applying, correction, has_brakes)
    return verdict_of(defects)


def verdict_of(defects: Iterable[Defect]) -> Verdict:
    ranked = sorted(defects, key=_rank)
    found = {defect.level for defect in ranked}
    return Verdict(next((level for level in _WORST_FIRST if level in found), "none"), ranked)


def reading_of(axle: Axle, part: Part) -> float | None:
    """None if it is missing or impossible."""
    value: float = getattr(axle, part)
    return value if axle.HasField(part) and COLDEST <= value <= HOTTEST else None


def ambient_of(passage: Passage) -> float | None:
    """None if it is missing or impossible."""
    is_possible = passage.HasField("ambient") and COLDEST <= passage.ambient <= HOTTEST_AIR
    return passage.ambient if is_possible else None


def reaches(value: float, limit: float) -> bool:
    """In binary, 70.1 less 20.1 falls a hair short of 50."""
    return value >= limit - 1e-9


def _rank(defect: Defect) -> tuple[int, float]:
    if defect.level == "fault":
        return len(ALARMS), 0
    return ALARMS.index(defect.level), defect.limit - defect.value


def _passage_faults(passage: Passage, limits: HotboxLimits) -> Iterator[Defect]:
    if not passage.axles:
        yield Defect(level="fault", text=Text(en="No axle was read", hu="Egy tengelyről sincs mérés"))
    if ambient_of(passage) is None and (passage.HasField("ambient") or limits.corrected):
        yield _fault(0, "ambient", passage.ambient if passage.HasField("ambient") else math.nan)


def _axle_defects(
    number: int, axle: Axle, limits: Limits, correction: float, has_brakes: bool
) -> Iterator[Defect]:
    parts: tuple[Part, ...] = (*SIDES, "brake") if has_brakes else SIDES
    for part in parts:
        if (measured := reading_of(axle, part)) is None:
            yield _fault(number, part, getattr(axle, part) if axle.HasField(part) else math.nan)
        elif defect := _overheating(number, part, measured, correction, limits):
            yield defect
    left, right = reading_of(axle, "left"), reading_of(axle, "right")
    if left is not None and right is not None and reaches(abs(left - right), limits.difference):
        yield Defect(
            axle=number,
            part="difference",
            level="lemon",
            value=round(abs(left - right), 9),
            limit=limits.difference,
            text=defect_texts.difference(number, left, right),
        )


def _overheating(number: int, part: str, measured: float, correction: float, limits: Limits) -> Defect | None:
    hot, warm = (
        (limits.brake_hot, limits.brake_warm)
        if part == "brake"
        else (limits.bearing_hot, limits.bearing_warm)
    )
    for level, limit in (("red", hot), ("orange", warm)):
        for value in (measured, measured + correction):
            if reaches(value, limit):
                text = defect_texts.overheating(number, part, level, measured, value)
                return Defect(
                    axle=number, part=part, level=level, value=round(value, 9), limit=limit, text=text
                )
    return None


def _fault(number: int, part: str, value: float) -> Defect:
    """JSON has no NaN or infinity, and a message with NaN does not equal itself."""
    text = defect_texts.fault(number, part, value)
    return Defect(
        axle=number, part=part, level="fault", value=value if math.isfinite(value) else 0, text=text
    )
