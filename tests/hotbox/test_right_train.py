"""The holds find the train that is hot, however it moves and whatever it is called."""

import pytest

from hotbox_bench import HotboxBench


def cut_off(degrees, *routes):
    bench = HotboxBench()
    bench.do("field train 4522 --at soltvadkert/V1 --length 300", f"field hotbox 4522 7 {degrees}")
    bench.do("field fail detector-link HJ", "route set soltvadkert/V1 1090", *routes)
    return bench


@pytest.mark.parametrize("degrees", [85, 104])
def test_a_train_that_has_turned_before_its_alarm_is_held(degrees):
    bench = cut_off(degrees, "route set pirto/A I")
    bench.until("train 4522", "at=line-1149", step=10)
    bench.do("train turn 4522 balotaszallas", "train turn 4522 tabdi")
    bench.until("train 4522", "standing at=pirto/I", step=10)
    bench.wait(300)
    bench.do("route set pirto/K1 1169")
    bench.until("train 4522", "at=line-1168", step=5)
    bench.do("field repair detector-link HJ")
    bench.until("hotbox H1", "stopped", within=300, step=10)
    assert (bench.head(), bench.sheets()["H1"].stop.en) == ("line-1168", "block signal 1169")


def test_a_red_train_in_a_station_is_held_at_both_ends_of_its_track():
    bench = cut_off(104, "route set pirto/A I")
    bench.until("train 4522", "standing at=pirto/I", step=10)
    bench.do("field repair detector-link HJ")
    bench.until("hotbox H1", "stopped", within=15, step=5)
    bench.expect("signal pirto/K1", "held")


def test_an_alarm_follows_its_train_to_a_new_number():
    bench = HotboxBench(degrees=104)
    bench.until("hotbox H1", "red", step=10)
    bench.do("train rename 4522 4600", "hotbox told 4600 driver")
    assert "train 4600" in bench.alarms("hot-box")[-1].text.en


def test_naming_the_wrong_train_is_questioned_and_can_be_put_right():
    bench = HotboxBench(degrees=30)
    bench.until("train 4522", "at=line-1168", step=10)
    bench.wait(60)
    bench.post(85)
    bench.do("field train 4524 --at 1148", "field train 4601 --at kiskunhalas/K1")
    assert "not beyond the detector" in bench.refused("hotbox identify H1 4601")
    assert "readings of its own" in bench.refused("hotbox identify H1 4522")
    bench.do("hotbox identify H1 4601 --confirm", "hotbox told H1 driver")
    assert "is about 4601" in bench.refused("hotbox identify H1 4524")
    bench.do("hotbox identify H1 4524 --confirm")
    bench.expect("hotbox H1", "train=4524 due=driver")
    bench.expect("signal pirto/V2", "held")


def test_a_train_that_crawls_over_the_detector_is_still_found():
    bench = HotboxBench(degrees=30)
    bench.do("field fail detector HJ")
    bench.until("train 4522", "at=line-1130", step=1)
    bench.do("field fail train 4522")
    bench.wait(200)
    bench.post(85)
    bench.expect("hotbox H1", "train=4522")


def test_a_train_last_seen_on_the_detector_does_not_get_the_next_ones_alarm():
    bench = HotboxBench(degrees=30)
    bench.until("train 4522", "at=line-1129", step=1)
    bench.system.kill("traffic")
    bench.wait(200)
    bench.post(85)
    bench.expect("hotbox H1", "due=identify not train=4522")


def test_an_alarm_whose_train_may_have_left_is_not_pinned_on_the_one_that_is_there():
    bench = HotboxBench()
    bench.system.kill("hotbox")
    bench.wait(900)
    bench.do("field train 4524 --at pirto/V1")
    bench.system.start("hotbox")
    bench.post(85, time=bench.start)
    bench.expect("hotbox H1", "due=identify due=neighbour not train=4524")
