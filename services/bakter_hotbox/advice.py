"""Beyond the instruction: bearings that reach no limit, but stand out from their train or are heating up."""

from statistics import median
from typing import NamedTuple

from bakter.site.hotbox_spec import HotboxLimits
from bakter.v1.readings_pb2 import Defect, Passage
from bakter_hotbox import defect_texts
from bakter_hotbox.judging import SIDES, Side, ambient_of, judge, reaches, reading_of


class _Bearing(NamedTuple):
    measured: float
    above_train: float
    above_air: float | None


_Bearings = dict[tuple[int, Side], _Bearing]


def advise(passage: Passage, earlier: Passage | None, limits: HotboxLimits) -> list[Defect]:
    """`earlier` is the same train's passage over the detector before. The warmest bearing comes first."""
    bearings = _bearings(passage)
    # Only these can get an advisory, so a healthy train costs no more than this.
    least = min(limits.rise, limits.above_train)
    suspects = {place: each for place, each in bearings.items() if reaches(each.above_train, least)}
    if not suspects:
        return []
    alarming = {(defect.axle, defect.part) for defect in judge(passage, limits).defects}
    before = _matched(bearings, passage, earlier)
    advisories = []
    for place, bearing in sorted(suspects.items(), key=lambda each: -each[1].above_train):
        if place in alarming:
            continue
        rise = _rise(before[place], bearing) if place in before else None
        if rise is not None and reaches(rise, limits.rise):
            value, limit = rise, limits.rise
        # A lemon alarm has said that it stands out. Only a rise would be news.
        elif reaches(bearing.above_train, limits.above_train) and (place[0], "difference") not in alarming:
            value, limit, rise = bearing.above_train, limits.above_train, None
        else:
            continue
        axle, side = place
        text = defect_texts.standing_out(axle, side, bearing.measured, bearing.above_train, rise)
        advisories.append(
            Defect(axle=axle, part=side, level="advisory", value=round(value, 9), limit=limit, text=text)
        )
    return advisories


def _bearings(passage: Passage) -> _Bearings:
    """Each side is taken by itself, as sun, wind and a sensor's error affect one side alone."""
    bearings, ambient = {}, ambient_of(passage)
    for side in SIDES:
        read = {
            number: value
            for number, axle in enumerate(passage.axles, start=1)
            if (value := reading_of(axle, side)) is not None
        }
        if len(read) > 1:
            # For any bearing in the warmer half, this is the median of the others.
            usual = median(sorted(read.values())[:-1])
            for number, value in read.items():
                above_air = None if ambient is None else value - ambient
                bearings[number, side] = _Bearing(value, value - usual, above_air)
    return bearings


def _matched(bearings: _Bearings, passage: Passage, earlier: Passage | None) -> _Bearings:
    """The earlier readings by their bearings' places now. Empty if the train has changed or come back."""
    if earlier is None or len(earlier.axles) != len(passage.axles) or earlier.direction != passage.direction:
        return {}
    straight = _bearings(earlier)
    turned: _Bearings = {
        (len(passage.axles) + 1 - number, "left" if side == "right" else "right"): bearing
        for (number, side), bearing in straight.items()
    }

    def misfit(before: _Bearings) -> float:
        shared = before.keys() & bearings.keys()
        return sum(abs(bearings[place].above_train - before[place].above_train) for place in shared)

    # A train is seldom turned, so that has to fit far better.
    return turned if misfit(turned) < misfit(straight) * 2 / 3 else straight


def _rise(before: _Bearing, now: _Bearing) -> float:
    """A train that warms as a whole must not hide a bearing's rise, nor be taken for one."""
    on_train = now.above_train - max(before.above_train, 0)
    if before.above_air is None or now.above_air is None:
        return on_train
    return max(on_train, min(now.above_air - before.above_air, now.above_train))
