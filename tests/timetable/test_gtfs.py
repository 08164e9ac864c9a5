"""Made-up feeds, as `bakter timetable` and `bakter check` show them."""

import shutil
from datetime import datetime

import pytest

from bakter.site.loading import load_site
from bakter.site.timetable import load_timetable
from bakter.site.timetabling.gtfs import loading
from bench import command
from feeds import FEED, TERMINUS, brief, site_with, trains, trips_of, write_feed

WEEK = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
ALWAYS = {"calendar": f"{WEEK}S,1,1,1,1,1,1,1,19990101,99991231\n", "calendar_dates": None}


@pytest.fixture
def site(tmp_path):
    return site_with(tmp_path, TERMINUS)


def briefs(site, day="2027-01-05"):
    return [brief(train) for train in trains(site, day)]


def test_a_block_is_one_train_that_bears_the_trip_that_leaves(site):
    write_feed(site.parent, trips=FEED["trips"].replace("Kőér", '"Kőér\a\nutca"'))
    [train] = trains(site)
    assert brief(train) == "100 from-haller I@10:05-10:12 haller"
    assert (train["line"], train["trip_id"], train["headsign"]) == ("51", "out", "Kőér utca")
    assert train["enters"] == "2027-01-05T10:04:00+01:00"
    assert "feed has trains only from 2027-01-05" in command("timetable", site, "--day", "2027-01-06").out


def test_blocks_decide_who_leaves_and_the_unpaired_use_the_depot(site):
    day = trips_of(
        "first S a 007@05:00 7@05:20",
        "a-in S a 7@09:40 007@10:00",
        "b-in S b 7@09:45 008@10:03",
        "a-out S a 007@10:06 7@10:30",
        "b-out S b 008@10:09 7@10:33",
        "b-rests S b 7@10:40 007@11:00",
        "b-resumes S b 007@14:00 7@14:20",
    )
    write_feed(site.parent, **day)
    found = trains(site)
    assert [(brief(train), train["trip_id"], train["in_service"]) for train in found] == [
        ("100 korut I@04:59-05:00 haller", "first", True),
        ("101 from-haller I@10:00-10:06 haller", "a-out", True),
        ("102 from-haller II@10:03-10:09 haller", "b-out", True),
        ("103 from-haller I@11:00-11:01 korut", "", False),
        ("104 korut I@13:59-14:00 haller", "b-resumes", True),
    ]


def test_a_block_goes_on_differently_on_different_days(site):
    day = trips_of("in S b 7@09:40 007@10:00", "w W b 007@10:06 7@10:30", "e E b 008@10:20 7@10:40")
    calendar = WEEK + "".join(
        f"{service},20270101,20270131\n"
        for service in ("S,1,1,1,1,1,1,1", "W,1,1,1,1,1,0,0", "E,0,0,0,0,0,1,1")
    )
    holiday = "service_id,date,exception_type\nW,20270106,2\nE,20270106,1\n"
    write_feed(site.parent, **day, calendar=calendar, calendar_dates=holiday)
    assert briefs(site, "2027-01-08") == ["100 from-haller I@10:00-10:06 haller"]
    # No tram can move from I to II, so it arrives where it leaves.
    assert (
        briefs(site, "2027-01-06") == briefs(site, "2027-01-31") == ["100 from-haller II@10:00-10:20 haller"]
    )
    assert briefs(site, "2027-02-01") == []


def test_frequencies_repeat_a_loop_up_to_but_not_at_their_end(site):
    frequencies = "trip_id,start_time,end_time,headway_secs\nloop,6:00:00,7:00:00,1800\n"
    write_feed(site.parent, **trips_of("loop S b 007@00:00 7@00:10 007@00:25"), frequencies=frequencies)
    assert briefs(site) == [
        "100 korut I@05:59-06:00 haller",
        "101 from-haller I@06:25-06:30 haller",
        "102 from-haller I@06:55-06:56 korut",
    ]
    assert (
        "assumed: with no block, line 51 leaves as the train that arrived last" in command("check", site).out
    )


@pytest.mark.parametrize(
    ("day", "time", "moment"),
    [
        ("2027-01-05", "25:11", "2027-01-06T01:10:00+01:00"),
        ("2027-01-05", "49:11", "2027-01-07T01:10:00+01:00"),
        ("2027-01-05", "00:00", "2027-01-04T23:59:00+01:00"),
        ("2027-03-28", "01:31", "2027-03-28T00:30:00+01:00"),
        ("2027-03-28", "05:01", "2027-03-28T05:00:00+02:00"),
        ("2027-03-27", "27:31", "2027-03-28T04:30:00+02:00"),
        ("2027-10-31", "01:31", "2027-10-31T02:30:00+02:00"),
        ("2027-10-31", "02:31", "2027-10-31T02:30:00+01:00"),
    ],
)
def test_times_count_from_twelve_hours_before_noon(site, day, time, moment):
    write_feed(site.parent, **trips_of(f"t S - 7@00:00 007@{time} 7@60:00"), **ALWAYS)
    loaded, enters = load_site(str(site)), datetime.fromisoformat(moment).timestamp()
    found = load_timetable(loaded).between(loaded, enters, enters + 1)
    assert [(at, trip.id_on(on)) for at, on, trip in found] == [(enters, f"{day}/100")]


def test_a_blank_time_lies_evenly_or_by_distance_between_its_neighbours(site):
    write_feed(site.parent, **trips_of("t S - 7@10:00 7@ 007@ 7@10:30"))
    assert briefs(site) == ["100 from-haller I@10:20-10:20 haller"]
    rows = "t,3,7,10:30:00,,9\nt,2,007,,,3\nt,1,7,,10:00:00,0\n"
    header = "trip_id,stop_sequence,stop_id,arrival_time,departure_time,shape_dist_traveled\n"
    (site.parent / "feed/stop_times.txt").write_text(header + rows)
    assert briefs(site) == ["100 from-haller I@10:10-10:10 haller"]


def test_a_station_stands_for_those_of_its_stops_that_have_no_track_of_their_own(tmp_path):
    site = site_with(tmp_path, TERMINUS.replace('"007": I, "008": II', '"008": I, M: II'))
    write_feed(tmp_path, **trips_of("a S - 7@09:00 007@09:10 7@09:20", "b S - 7@10:00 008@10:10 7@10:20"))
    assert [train["calls"][0]["track"][-3:] for train in trains(site)] == ["/II", "a/I"]


def test_a_zip_of_a_folder_with_marks_padding_and_short_rows_reads_the_same(tmp_path):
    site = site_with(tmp_path, TERMINUS.replace("feed: feed", "feed: feed.zip"))
    files = {name: text.replace("\n", ",extra\n", 1).replace(",", " , ") for name, text in FEED.items()}
    write_feed(tmp_path, **{name: f"\ufeff{text}\n".replace("\n", "\r\n") for name, text in files.items()})
    shutil.make_archive(tmp_path / "feed", "zip", tmp_path, "feed")
    assert briefs(site) == ["100 from-haller I@10:05-10:12 haller"]
    (tmp_path / "feed.zip").write_bytes((tmp_path / "feed.zip").read_bytes()[:-40])
    assert "feed.zip: cannot be read as a zip file" in command("check", site).err


def test_a_line_has_halts_trains_that_pass_and_trains_that_turn_under_a_new_number(tmp_path):
    timetable = """\
gtfs:
  - feed: feed
    stops: {T: III, P: pusztapo/right}
    routes:
      - {route: S, direction: 0, origin: szajol-right, destination: mezotur-right, length: 110, run_in: 4m,
         run_out: 14m, passing: {after_stop: W, before_stop: E, enters_after: 7m, takes: 16m}}
      - {route: M, origin: martfu, destination: martfu, length: 45, stops: {T: II}}
"""
    site = site_with(tmp_path, timetable, "szajol-mezotur")
    day = trips_of(
        "slow S - W@10:00 T@10:10 P@10:17 E@10:40",
        "fast S - W@11:00 E@11:30",
        "short S - W@12:00 X@12:05",
        "back S - E@12:00 T@12:20 W@12:30",
        "in S - X@13:00 T@13:10",
        "out S - T@13:21 X@13:30",
    )
    day["trips"] = (
        "route_id,service_id,trip_id,direction_id,trip_short_name\n1,S,slow,0,7400\n1,S,fast,0,IC 700 Tisza\n"
        "1,S,short,0,7402\n1,S,back,1,7401\n2,S,in,0,37201\n2,S,out,1,37202\n"
    )
    write_feed(
        tmp_path, **day, stops="stop_id\nW\nE\nT\nP\nX\n", routes="route_id,route_short_name\n1,S\n2,M\n"
    )
    timetable = load_timetable(load_site(str(site)))
    slow, fast, turning = timetable.trips
    assert [call.track for call in slow.pattern.calls] == ["tiszatenyo/III", "pusztapo/right"]
    assert (slow.number, slow.enters, slow.lasts) == ("7400", 36360, 25 * 60)
    assert (fast.number, fast.enters, fast.lasts, fast.pattern.calls) == ("700", 40020, 16 * 60, [])
    [turn] = turning.pattern.calls
    assert (turning.number, turn.track, turn.number_rises_by) == ("37201", "tiszatenyo/II", 1)
    assert [(remark.what, remark.example) for remark in timetable.sources[0].left_out] == [
        ("line S has no stop here that is under stops", "short"),
        ("route 1 (S) in direction 1 is not under routes", "back"),
    ]


def test_check_says_what_was_taken_and_what_was_left_out(site):
    times = FEED["stop_times"] + "bus,9:00:00,9:00:00,008,1\n"
    write_feed(site.parent, trips=FEED["trips"] + "510,S,bus\n0510,S,empty\n", stop_times=times)
    lines = command("check", site).out.splitlines()
    assert lines[2].startswith("feed: took 2 trips from 2027-01-05 until 2027-01-05")
    assert lines[3:5] == [
        "  left out: it has fewer than two stop times (1 trip, such as empty)",
        "  left out: route 510 (bus) with no direction is not under routes (1 trip, such as bus)",
    ]
    assert command("check", site, "--json").json["sources"][0]["left_out"][1]["example"] == "bus"


def test_a_feed_is_read_again_only_when_it_or_its_mapping_changes(site, monkeypatch):
    reads, read = [], loading._read
    monkeypatch.setattr(loading, "_read", lambda *given: reads.append(1) or read(*given))
    monkeypatch.setenv("XDG_CACHE_HOME", str(site.parent / "cache"))
    write_feed(site.parent)
    assert trains(site) == trains(site)
    assert len(reads) == 1
    write_feed(site.parent, stop_times=FEED["stop_times"].replace("10:12", "10:13"))
    assert briefs(site) == ["100 from-haller I@10:05-10:13 haller"]
    site_with(site.parent, TERMINUS.replace("100", "200"))
    assert briefs(site) == ["200 from-haller I@10:05-10:13 haller"]


def test_a_feeds_trains_run(site):
    day = trips_of("a S b 007@10:03 7@10:04", "b S b 7@10:04 008@10:06", "c S b 008@10:08 7@10:30")
    write_feed(site.parent, **day, **ALWAYS)
    outcome = command("run", site, "--hours", "0.2", "--start", "10:00", "--json").json
    assert (outcome["trains"], outcome["completed"], outcome["hazards"]) == (2, 2, 0)
