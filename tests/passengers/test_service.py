"""The boards' rows and the queue of announcements, through amendments and restarts."""

import pytest

from bakter.site.loading import load_site
from bench import Bench
from feeds import site_with


@pytest.fixture
def bench():
    return Bench("szajol-mezotur", "tiszatenyo", timetable=True, start="10:20")


def board(bench, place="tiszatenyo"):
    rows = (event.departure for event in bench.system.view.of_kind("departure"))
    return {row.train: row for row in rows if row.place == place}


def begun(bench):
    return [event.announcement for event in bench.events if event.announcement.stage == "speaking"]


def test_a_cancelled_train_stays_on_the_board_until_its_time_has_passed(bench):
    bench.do("train cancel 7412")
    bench.restart("passenger-info")
    bench.wait(20 * 60)
    assert board(bench)["7412"].status == "cancelled"
    bench.wait(3 * 60)
    assert "7412" not in board(bench)


def test_a_cancellation_is_learnt_of_after_an_absence(bench):
    bench.system.kill("passenger-info")
    bench.do("train cancel 7412")
    bench.system.start("passenger-info")
    bench.wait(5)
    assert board(bench)["7412"].status == "cancelled"
    assert [(each.kind, each.train) for each in begun(bench)] == [("cancellation", "7412")]


def test_a_fast_train_that_is_held_at_a_platform_is_on_no_board():
    bench = Bench("szajol-mezotur", "tiszatenyo", timetable=True, start="10:05")
    bench.do("train hold 710")
    bench.until("train 710", "standing at=III", step=10)
    assert "710" not in board(bench)
    assert begun(bench) == []


def test_restarts_repeat_nothing_and_no_zone_has_two_voices(bench):
    bench.do("train delay 7412 7", "train track 7413 V", "passengers tell all Pótlóbusz közlekedik.")
    for _ in range(20):
        bench.wait(47)
        bench.restart("passenger-info")
        bench.wait(47)
        bench.restart("traffic")
    said = [(each.place, each.kind, each.train) for each in begun(bench)]
    assert len(said) == len(set(said)) > 15
    assert "cancellation" not in {kind for _, kind, _ in said}
    speaking = {}
    for each in (event.announcement for event in bench.events if event.announcement.id):
        speaking[each.id] = list(each.zones) if each.stage == "speaking" else []
        zones = [zone for own in speaking.values() for zone in own]
        assert len(zones) == len(set(zones))


def test_a_change_of_track_goes_before_what_was_queued_earlier(bench):
    bench.do("passengers tell tiszatenyo Első", "train cancel 7412", "train track 7413 V")
    bench.wait(60)
    assert [each.kind for each in begun(bench)] == ["message", "track-change", "cancellation"]


def test_a_message_is_bounded_in_length_and_in_number(bench):
    assert "at most 600" in bench.refused(f"passengers tell csugar {'a' * 601}")
    bench.do(*["passengers tell csugar Figyelem"] * 10)
    assert "withdraw one first" in bench.refused("passengers tell all Figyelem")
    bench.do("passengers withdraw 3", "passengers tell all Figyelem")


def test_with_the_loudspeakers_out_the_route_setter_keeps_a_train_to_its_posted_track():
    def track_taken(*acts):
        bench = Bench("szajol-mezotur", "tiszatenyo", timetable=True, start="10:28")
        bench.do("field occupy III", *acts)
        bench.wait(13 * 60)
        times = (event.train_time for event in bench.events)
        return [time.track for time in times if (time.number, time.kind) == ("7412", "arrived")]

    assert track_taken() != []
    assert track_taken("loudspeakers tiszatenyo out") == []


def test_the_timetables_headsign_is_shown_and_announced_until_the_train_is_turned(tmp_path):
    (tmp_path / "extra.csv").write_text(
        "number,line,origin,destination,length,enters,track,arrives,leaves,headsign\n"
        "7490,S,szajol-right,mezotur-right,110,10:05,III,10:10,10:11,Békéscsaba\n",
        "utf-8",
    )
    site = site_with(tmp_path, "csv: [{file: extra.csv}]", "szajol-mezotur")
    bench = Bench(load_site(str(site)), "tiszatenyo", timetable=True)
    bench.do("train delay 7490 6")
    bench.wait(5)
    assert board(bench)["7490"].destination.hu == "Békéscsaba"
    assert "Békéscsaba felé" in begun(bench)[0].text.hu
    bench.do("train turn 7490")
    assert board(bench)["7490"].destination.hu == "Szajol"
