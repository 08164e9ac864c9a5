import random

import pytest

from bakter.site.hotbox_spec import HotboxLimits
from bakter.v1.readings_pb2 import Axle, Passage
from bakter_hotbox.advice import advise

LIMITS = HotboxLimits()


def train(healthy: float, third: float | None = None, ambient: float = 20, axles: int = 12) -> Passage:
    """Temperatures are above ambient. `third` is that of the third axle's left bearing."""
    usual = Axle(left=ambient + healthy, right=ambient + healthy)
    passage = Passage(direction="even", ambient=ambient, axles=[usual] * axles)
    if third is not None:
        passage.axles[2].left = ambient + third
    return passage


def advised(passage: Passage, earlier: Passage | None = None) -> list[tuple[int, str]]:
    return [(defect.axle, defect.part) for defect in advise(passage, earlier, LIMITS)]


@pytest.mark.parametrize("ambient", [-12, 20])
@pytest.mark.parametrize("at_first", [5, 18, 30])
@pytest.mark.parametrize("at_second", [5, 18, 30])
def test_east_palestine_is_caught_at_the_second_detector(ambient, at_first, at_second):
    first, second = train(at_first, 21, ambient), train(at_second, 57, ambient)
    assert advised(first) == []
    assert advised(second, first) == [(3, "left")]
    assert advised(train(at_second, 141, ambient), second) == []


def test_each_limit_just_under_at_and_over():
    assert [len(advised(train(10, 40 + step))) for step in (-0.1, 0, 0.1)] == [0, 1, 1]
    assert [len(advised(train(10, 37 + step), train(10, 12))) for step in (-0.1, 0, 0.1)] == [0, 1, 1]


def test_the_text_says_what_was_seen():
    (defect,) = advise(train(15, 57), train(15, 21), LIMITS)
    assert (defect.level, defect.value, defect.limit) == ("advisory", 36, 25)
    assert defect.text.en == (
        "Axle 3: left bearing at 77 °C, 42 °C above the rest of the train, "
        "and has gained 36 °C since the detector before"
    )


def test_healthy_trains_get_none():
    chance = random.Random(1)
    for _ in range(100):
        first, second = train(0, ambient=-5), train(0, ambient=25)
        for passage in (first, second):
            for axle in passage.axles:
                axle.left += chance.uniform(5, 30)
                axle.right += chance.uniform(5, 30)
        assert advised(second, first) == []


def test_a_train_that_warms_as_a_whole_or_on_one_side_gets_none():
    sunny = train(5)
    for axle in sunny.axles:
        axle.left += 35
    assert advised(train(45), train(5)) == advised(sunny, train(5)) == []


def test_a_steadily_warm_bearing_does_not_rise_with_the_weather():
    assert advised(train(10, 37, ambient=30), train(10, 37, ambient=0)) == []


def test_a_changed_or_returning_train_is_not_compared():
    returning = train(10)
    returning.direction = "odd"
    assert advised(train(10, 37), train(10)) == [(3, "left")]
    assert advised(train(10, 37), train(10, axles=16)) == advised(train(10, 37), returning) == []


def test_a_turned_train_is_compared_the_other_way_round():
    turned = train(10)
    turned.axles[-3].right += 27
    assert advised(train(10, 37), turned) == []


def test_impossible_and_missing_readings_count_for_nothing():
    assert advised(train(10, 9999)) == advised(train(10, 37), train(10, -300)) == []
    assert advised(Passage(axles=[Axle(left=70), Axle(left=-300), Axle()])) == advised(Passage()) == []
