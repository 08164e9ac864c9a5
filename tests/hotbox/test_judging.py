import math

import pytest

from bakter.site.hotbox_spec import HotboxLimits
from bakter.v1.readings_pb2 import Axle, Passage
from bakter_hotbox.judging import judge

LIMITS, CORRECTED = HotboxLimits(), HotboxLimits(corrected=True)


def train(*axles: Axle, rola: bool = False, ambient: float | None = 20) -> Passage:
    return Passage(axles=axles, rola=rola, ambient=ambient)


def found(passage: Passage, limits: HotboxLimits = LIMITS) -> list[tuple[int, str, str]]:
    return [(defect.axle, defect.part, defect.level) for defect in judge(passage, limits).defects]


@pytest.mark.parametrize(
    ("part", "other", "rola", "limit", "under", "reached"),
    [
        *((side, 20.1, rola, 70.1, "none", "lemon") for side in ("left", "right") for rola in (False, True)),
        *((side, 75, False, 80, "none", "orange") for side in ("left", "right")),
        *((side, 75, False, 100, "orange", "red") for side in ("left", "right")),
        *((side, 75, True, 100, "none", "orange") for side in ("left", "right")),
        *((side, 75, True, 120, "orange", "red") for side in ("left", "right")),
        *(("brake", 30, rola, 330, "none", "orange") for rola in (False, True)),
        *(("brake", 30, rola, 400, "orange", "red") for rola in (False, True)),
    ],
)
def test_reaching_a_limit_alarms(part, other, rola, limit, under, reached):
    axles = (Axle(**{"left": other, "right": other, part: limit + step}) for step in (-0.01, 0, 0.01))
    assert [judge(train(axle, rola=rola), LIMITS).level for axle in axles] == [under, reached, reached]


def test_the_worst_comes_first_and_faults_are_listed_beside_an_alarm():
    passage = train(Axle(left=30), Axle(left=85, right=90), Axle(left=20, right=75), Axle(left=99, right=101))
    assert judge(passage, LIMITS).level == "red"
    assert found(passage) == [
        (4, "right", "red"),
        (4, "left", "orange"),
        (2, "right", "orange"),
        (2, "left", "orange"),
        (3, "difference", "lemon"),
        (1, "right", "fault"),
    ]


@pytest.mark.parametrize("value", [None, math.nan, math.inf, -math.inf, -60.1, -273, 1500.1, 9999])
@pytest.mark.parametrize("part", ["left", "right", "brake"])
def test_a_missing_or_impossible_reading_is_a_fault_and_feeds_no_difference(part, value):
    healthy = {"left": 30, "right": 30, "brake": 60}
    passage = train(Axle(**healthy), Axle(**{**healthy, part: value}))
    verdict = judge(passage, LIMITS)
    assert (verdict.level, found(passage)) == ("fault", [(2, part, "fault")])
    assert math.isfinite(verdict.defects[0].value)


@pytest.mark.parametrize(("value", "level"), [(1500, "red"), (900, "red"), (0, "none"), (-60, "none")])
def test_extreme_readings_are_believed(value, level):
    assert judge(train(Axle(left=value, right=value)), LIMITS).level == level


def test_no_axles_is_a_fault():
    assert (judge(train(), LIMITS).level, found(train())) == ("fault", [(0, "", "fault")])


@pytest.mark.parametrize(
    ("limits", "ambient", "value", "level"),
    [
        (LIMITS, -10, 79, "none"),
        (LIMITS, None, 79, "none"),
        (LIMITS, math.nan, 79, "fault"),
        (CORRECTED, -10, 49.9, "none"),
        (CORRECTED, -10, 50, "orange"),
        (CORRECTED, 0, 80, "red"),
        (CORRECTED, 40, 80, "orange"),
        (CORRECTED, 40, 100, "red"),
        (CORRECTED, None, 79, "fault"),
        (CORRECTED, -200, 30, "fault"),
        (CORRECTED, 200, 100, "red"),
    ],
)
def test_correction_only_raises_a_level(limits, ambient, value, level):
    assert judge(train(Axle(left=value, right=value), ambient=ambient), limits).level == level


def test_a_defect_can_be_read_to_a_driver():
    hot, apart = judge(
        train(Axle(left=25, right=25), Axle(left=30, right=92.5), ambient=10), CORRECTED
    ).defects
    assert (hot.value, hot.limit) == (102.5, 100)
    assert hot.text.en == "Axle 2: right bearing hot, 92.5 °C (102.5 °C at 20 °C ambient)"
    assert apart.text.hu == "2. tengely: jobb oldali csapágy 92,5 °C, 62,5 °C-kal melegebb a másiknál"
