"""What traffic makes of a feed's reports."""

import dataclasses

import pytest

from bakter.runtime.core import GATEWAY, Decision, Options
from bakter.site.calendar import parse_start
from bakter.site.timetable import load_timetable
from bakter.v1.acts_pb2 import Act
from bakter.v1.field_pb2 import Report
from bakter.v1.outside_pb2 import FeedReport
from bakter_traffic import core, feeds
from bench import bundled


class Desk:
    """Traffic alone, at 10:00."""

    def __init__(self, site="mester-utca", facts=()):
        self.site = bundled(site)
        self.now = parse_start("10:00", self.site.zone)
        self.out = Decision(self.now, 1, facts=dict(facts))
        self.core = core.Traffic(self.site, Options(traffic=True))
        self.core.start(dict(facts), self.out)

    def hear(self, feed="futar", state="live", age=0, **said):
        made = self.out.now - age
        report = FeedReport(state=state, made=made, expires=made + 90, **said)
        self.core.on_report(GATEWAY, Report(element=feed, feed=report), self.out)

    def run_timer(self):
        self.out.now += self.out.timers.pop(feeds.TIMER)
        self.core.on_timer(feeds.TIMER, self.out)

    def train(self, number="51021"):
        return [event.train for event in self.out.events if event.train.number == number][-1]

    def words(self):
        return " ".join([e.element for e in self.out.events if e.element.kind == "feed"][-1].words)

    def alarms(self):
        return [event.alarm.open for event in self.out.events if event.alarm.kind == "feed-failed"]

    def departure(self, late, **changed):
        booked = self.train().calls[0].booked_departure
        given = {"stop": "007887", "trip": "C1", "route": "3510", "scheduled": booked}
        return [given | {"expected": booked + late} | changed]

    def governed(self):
        call = self.train().calls[0]
        return call.governed_by, call.departure - call.booked_departure


@pytest.mark.parametrize("late", [10, 240, -120])
def test_futars_time_governs_a_departure(late):
    desk = Desk()
    desk.hear(departures=desk.departure(late))
    assert (desk.governed(), desk.words()) == (("futar", late), "live trains=1")


@pytest.mark.parametrize(
    "other", [{"stop": "F01459"}, {"route": "3511"}, {"scheduled": 0}, {"expected": 1}, {"expected": 1e12}]
)
def test_what_does_not_clearly_fit_is_left_unused(other):
    desk = Desk()
    desk.hear(departures=desk.departure(60, **other))
    assert (desk.governed(), desk.words()) == (("", 0), "live trains=0")


def test_a_train_from_gtfs_is_matched_by_its_trip_alone(monkeypatch):
    timetable = load_timetable(bundled("mester-utca"))
    trips = tuple(dataclasses.replace(trip, trip_id=f"C{trip.number}") for trip in timetable.trips)
    monkeypatch.setattr(core, "load_timetable", lambda site: dataclasses.replace(timetable, trips=trips))
    desk = Desk()
    desk.hear(departures=desk.departure(60, trip="another"))
    assert desk.governed() == ("", 0)
    desk.hear(departures=desk.departure(60, trip="C51021", route="", scheduled=0))
    assert desk.governed() == ("futar", 60)


def test_the_timetable_returns_when_the_data_expires_and_one_alarm_says_so():
    desk = Desk()
    desk.hear(departures=desk.departure(240))
    desk.hear(state="down")
    assert (desk.governed(), desk.words(), desk.alarms()) == (("futar", 240), "down trains=1", [])
    desk.run_timer()
    desk.hear(state="slow")
    assert (desk.governed(), desk.words(), desk.alarms()) == (("", 0), "slow timetable", [True])
    desk.hear(departures=desk.departure(120))
    assert (desk.governed(), desk.alarms()) == (("futar", 120), [True, False])


def test_a_repeated_or_older_answer_writes_nothing():
    desk = Desk()
    desk.hear(departures=desk.departure(240))
    desk.out.facts.clear()
    count = len(desk.out.events)
    desk.hear(departures=desk.departure(240))
    desk.hear(departures=desk.departure(60), age=20)
    assert (len(desk.out.events), desk.out.facts) == (count, {})


def test_a_time_outlasts_a_restart_and_still_expires():
    desk = Desk()
    desk.hear(departures=desk.departure(240))
    desk = Desk(facts={key: fact for key, fact in desk.out.facts.items() if fact is not None})
    assert desk.governed() == ("futar", 240)
    desk.run_timer()
    assert desk.governed() == ("", 0)


def test_no_feed_brings_forward_a_train_that_a_person_has_put_back():
    desk = Desk()
    desk.core.on_act(Act(verb="train delay", args={"train": "51021", "delay": "300"}), desk.out)
    desk.hear(departures=desk.departure(60))
    assert desk.governed() == ("", 300)
    desk.hear(departures=desk.departure(400))
    assert desk.governed() == ("futar", 400)


def test_a_late_entry_is_carried_forward_and_tracking_outranks_emig():
    desk = Desk("szajol-mezotur")
    enters = desk.train("7412").enters
    said = {"expected_entry": enters + 600, "driver_address": "driver@example.org", "locomotive": "415 001"}
    desk.hear("tracking", trains=[{"number": "7412", **said}])
    desk.hear("emig", trains=[{"number": "7412", "locomotive": "945514150016"}])
    train = desk.train("7412")
    assert (train.enters, train.driver_address, train.locomotive) == tuple(said.values())
    lateness = [call.arrival - call.booked_arrival for call in train.calls]
    assert 600 >= lateness[0] > lateness[-1] > 300
    desk.run_timer()
    train = desk.train("7412")
    assert (train.enters, train.driver_address, train.locomotive) == (enters, "", "")


# 7412 is due from Szajol in 32 minutes, and runs at 120 km/h.
@pytest.mark.parametrize(("km_north", "late"), [(20, 0), (85, 600), (-85, 0)])
def test_a_train_too_far_off_to_be_on_time_is_expected_late(km_north, late):
    desk = Desk("szajol-mezotur")
    szajol, enters = desk.site.spec.geography.neighbours["szajol"], desk.train("7412").enters
    position = {"latitude": szajol.lat + km_north / 111.2, "longitude": szajol.lon}
    desk.hear("emig", trains=[{"number": "7412", **position}])
    assert desk.train("7412").enters == enters + late
