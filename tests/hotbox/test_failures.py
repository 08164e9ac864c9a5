"""Whatever dies during an alarm, the train stays."""

import pytest

from bakter_cli.wiring import SERVICES
from hotbox_bench import HotboxBench

NAMES = [service.name for service in SERVICES]
STOPS = [(104, "line-1130"), (85, "pirto/I")]


@pytest.mark.parametrize(("degrees", "stop"), STOPS)
def test_killing_each_service_in_turn_frees_no_train(degrees, stop):
    bench = HotboxBench(degrees=degrees)
    bench.until("hotbox H1", "stopped", step=5)
    for name in NAMES:
        bench.system.kill(name)
        bench.try_to_clear()
        bench.wait(40)
        bench.system.start(name)
        bench.try_to_clear()
        bench.wait(40)
        assert bench.head() == stop, name
    assert list(bench.sheets()) == ["H1"]
    assert bench.system.promises.broken == bench.hazards() == []


@pytest.mark.parametrize(
    "killed", [[], ["hotbox"], ["interlocking"], ["hotbox", "interlocking"], ["traffic"]]
)
def test_a_stop_needs_no_log_and_outlives_the_services_that_could_not_record_it(killed):
    bench = HotboxBench(degrees=104)
    bench.until("train 4522", "at=line-1129", step=1)
    for name in set(NAMES) - {"simulator"}:
        bench.system.fail_log(name, 60)
    bench.wait(30)
    bench.expect("signal 1148", "stop")
    assert bench.sheets() == {}
    for name in killed:
        bench.system.kill(name)
    bench.wait(120)
    since = len(bench.events)
    for name in reversed(killed):
        bench.system.start(name)
        bench.wait(30)
    bench.wait(120)
    assert bench.head() == "line-1130"
    assert not [e for e in bench.events[since:] if e.element.name == "1148" and "proceed" in e.element.words]
    assert [(sheet.level, sheet.train) for sheet in bench.sheets().values()] == [("red", "4522")]


def test_after_a_restart_nothing_clears_until_the_service_has_answered_or_a_supervisor_overrides():
    bench = HotboxBench()
    bench.system.kill("hotbox")
    bench.restart("interlocking")
    bench.expect("signal 1148", "stop held")
    assert "Confirm that" in bench.refused("hold lift restart")
    bench.do("hold lift restart --confirm")
    bench.expect("signal 1148", "proceed")
    bench.expect("counter hold-lift", "1")
    bench.restart("interlocking")
    bench.expect("signal 1148", "stop held")
    bench.system.start("hotbox")
    bench.expect("signal 1148", "proceed")


def test_a_hold_whose_alarm_was_lost_stays_until_a_person_lifts_it():
    bench = HotboxBench()
    bench.system.fail_log("hotbox", 5)
    bench.post(120)
    bench.restart("hotbox", after=10)
    bench.wait(15)
    bench.expect("alarm stray-hold", "open")
    bench.expect("line soltvadkert-pirto", "stopped")
    assert "HB-07" in bench.refused("hold lift hotbox --confirm")
    bench.do("hotbox lift --confirm")
    bench.expect("line soltvadkert-pirto", "not stopped")
    bench.expect("alarm stray-hold", "none")


def test_a_release_waits_for_the_log_and_is_finished_after_a_crash():
    bench = HotboxBench(degrees=104)
    bench.until("hotbox H1", "stopped", step=5)
    bench.do("hotbox told H1 driver", "hotbox inspect H1 Cold", "hotbox ready H1 None")
    bench.do("hotbox told H1 stations-ahead", "hotbox told H1 conditions")
    bench.system.stall(("hotbox", "log"), 5)
    bench.ask("hotbox release H1 --confirm")
    bench.expect("signal 1148", "stop")
    bench.system.crash("hotbox", records_saved=1)
    bench.wait(10)
    bench.system.start("hotbox")
    bench.expect("signal 1148", "proceed")
    bench.expect("alarm stray-hold", "none")
