"""What people are told, and shown."""

import pytest

from bakter.site.hotbox_spec import CHECKLIST_IDS, HotboxSpec
from bakter.v1.readings_pb2 import Axle, HotboxSheet
from bakter_hotbox import checklist
from bakter_hotbox.case import Case
from bench import bundled
from hotbox_bench import SITE, HotboxBench


def test_the_line_controller_hears_that_a_train_is_stopped_only_once_it_is():
    bench = HotboxBench(degrees=104)
    for stage, words in (("stopping", "It is being stopped at block"), ("stopped", "It has been stopped")):
        bench.until("hotbox H1", stage, step=10)
        task = next(task for task in bench.sheets()["H1"].tasks if task.id == "line-controller")
        assert words in task.message.en


def test_an_advisory_for_no_known_train_says_so():
    bench = HotboxBench()
    bench.post(70)
    assert bench.alarms("hot-box-advisory")[0].text.en.startswith("Advisory for an unknown train: Axle 1")


def test_a_lemon_alarm_is_not_repeated_as_an_advisory():
    bench = HotboxBench()
    bench.post(0, axles=[Axle(left=75, right=20), *[Axle(left=20, right=21)] * 7])
    bench.expect("hotbox H1", "lemon")
    assert bench.alarms("hot-box-advisory") == []


def test_a_booked_possession_shows_on_the_detector_until_it_is_ended():
    bench, word = HotboxBench(), "possession=line-1129,2026-09-01T22:00,2026-09-02T04:00"
    bench.do("possession book line-1129 2026-09-01T22:00 04:00")
    bench.expect("detector HJ", f"working {word}")
    bench.restart("hotbox")
    bench.expect("detector HJ", word)
    bench.do("possession end line-1129")
    bench.expect("detector HJ", f"not {word}")


def test_nobody_on_a_sites_list_can_share_a_name_with_a_task():
    site, case = bundled(SITE), Case(HotboxSheet(level="red"), needs=list(CHECKLIST_IDS))
    own = {step.id for step in checklist.steps(site, case)} - site.spec.hotbox.tell.keys()
    assert own == set(CHECKLIST_IDS)
    for key, why in (("driver", "has a task"), ("Dispatcher", "lower case")):
        with pytest.raises(ValueError, match=why):
            HotboxSpec(tell={key: {"en": "a", "hu": "a"}})
