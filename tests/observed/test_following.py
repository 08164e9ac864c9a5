"""An observed site is fed what an adapter could report of a simulated one."""

import pytest

from bakter.runtime.core import FIELD, INTERLOCKING, TRAFFIC
from bakter.v1 import field_pb2 as field
from observed_bench import Observed, differences, railway_day, train_log

RUNS = [("szajol-mezotur", "06:00", 3), ("hatar-ut", "06:00", 2)]
TERMINUS = ("mester-utca", "05:30", 1)
MOST_SECONDS = {"entered": 0, "passed": 0, "left": 0, "arrived": 20, "departed": 60}


def observing(site, start, hours, **how):
    return Observed(site, timetable=True, start=start).hears(railway_day(site, start, hours), **how)


def compared(run, **how):
    observed, truth = observing(*run, **how), train_log(railway_day(*run))
    observed.wait(run[2] * 3600)
    assert {key[1] for key in truth} >= {"entered", "arrived", "departed", "left"}
    assert not observed.to_adapter
    # The bench's adapter connects with an empty status.
    assert {event.alarm.kind for event in observed.events} <= {"", "no-adapter", "unreported"}
    return differences(truth, train_log(observed))


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run[0])
def test_with_position_reports_the_train_log_is_the_same(run):
    odd, most = compared(run, positions=True)
    assert (odd, max(most.values())) == ([], 0)


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run[0])
def test_from_equipment_alone_only_the_times_of_stops_differ(run):
    odd, most = compared(run)
    assert not odd
    assert not {kind: seconds for kind, seconds in most.items() if seconds > MOST_SECONDS[kind]}


def test_positions_that_come_late_add_no_entry():
    odd, most = compared(RUNS[0], positions=True, lag=2)
    assert (odd, max(most.values())) == ([], 2)


def test_a_route_shows_from_its_signal_and_is_released_behind_its_train():
    observed = observing(*TERMINUS)
    observed.until("signal A", "proceed", step=1)
    observed.expect("track I", "clear locked")
    observed.until("train 51004", "at=I", step=1)
    observed.wait(30)
    observed.expect("track V3", "clear free")
    assert not observed.system.view.names("route")


@pytest.mark.parametrize("service", [TRAFFIC, INTERLOCKING, FIELD])
def test_a_standing_train_keeps_its_number_through_a_restart(service):
    observed, railway = observing(*TERMINUS), railway_day(*TERMINUS)
    observed.until("train 51004", "at=I standing", step=1)
    observed.restart(service)
    for report in railway.status(observed.system.now) if service == FIELD else ():
        observed.report(report)
    observed.wait(observed.start + 3600 - observed.system.now)
    assert not differences(train_log(railway), train_log(observed))[0]


def test_an_old_position_that_is_restated_takes_no_train_back():
    observed = observing(*TERMINUS)
    observed.until("train 51004", "at=from-haller", step=1)
    seen = field.Sighting(number="51004", piece="mester-utca/from-haller", heading="b")
    observed.report(field.Report(element="car", sighting=seen))
    observed.until("train 51004", "at=V3", step=0.5)
    observed.restart(TRAFFIC)
    observed.expect("train 51004", "at=V3")


def occupy(observed, section, occupancy=field.OCCUPANCY_OCCUPIED):
    state = field.SectionReport(occupancy=occupancy)
    observed.report(field.Report(element=f"mester-utca/{section}", section=state))


def test_a_false_occupation_beyond_a_signal_at_stop_draws_no_number():
    observed = observing(*TERMINUS)
    observed.until("train 51004", "at=I standing", step=1)
    for section in ("V3", "loop"):
        occupy(observed, section)
        observed.expect("train 51004", "at=I")


def test_identify_corrects_a_number_and_the_other_train_is_awaited_again():
    observed = observing(*TERMINUS)
    observed.until("train 51004", "at=I standing", step=1)
    assert "does not show occupied" in observed.refused("train identify 51005 II")
    observed.do("train identify 77 I")
    observed.expect("train 77", "at=I")
    observed.expect("train 51004", "expected")
    assert "was taken for 51004" in observed.notices("train-corrected")[0].text.en
    observed.until("train 77", "at=haller", step=1)


def test_a_train_that_vanishes_loses_its_place_until_it_is_identified():
    observed = observing(*TERMINUS)
    observed.until("train 51004", "at=I standing", step=1)
    occupy(observed, "I", field.OCCUPANCY_VACANT)
    assert observed.notices("train-lost")[0].train == "51004"
    occupy(observed, "I")
    observed.do("train identify 51004 I")
    observed.until("train 51004", "at=haller", step=1)


def test_a_train_that_never_comes_gives_its_number_to_no_other():
    railway = railway_day(*TERMINUS)
    observed = Observed("mester-utca", timetable=True, start="05:30")
    observed.do("train add 99 --from from-haller --to haller --at 05:31")
    observed.hears(railway).wait(3600)
    assert not differences(train_log(railway), train_log(observed))[0]
    observed.expect("train 99", "expected")
    observed.wait(2 * 3600)
    assert "99" not in observed.system.view.names("train")
