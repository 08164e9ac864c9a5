"""Published feeds, on the track of the bundled termini. Which stop is which track is made up."""

import shutil

from bench import command
from feeds import brief, site_with, trains, trips_of


def test_googles_sample_feed_loads(samples, tmp_path):
    timetable = f"""\
gtfs:
  - feed: "{samples / "gtfs/sample-feed-1.zip"}"
    stops: {{BULLFROG: I, NANAA: II}}
    routes:
      - {{route: AB, origin: from-haller, destination: haller, length: 27, first_number: 100}}
      - {{route: BFC, origin: from-haller, destination: haller, length: 27, first_number: 200}}
      - {{route: CITY, direction: 0, origin: from-haller, destination: haller, length: 27, first_number: 300}}
"""
    site = site_with(tmp_path, timetable)
    day = trains(site, "2007-06-05")
    # Los Angeles is nine hours behind the site.
    assert [(brief(train), train["trip_id"]) for train in day if train["line"] != "40"] == [
        ("200 from-haller I@17:10-17:20 haller", "BFC1"),
        ("100 from-haller I@21:00-21:05 haller", "AB2"),
    ]
    assert sum(train["trip_id"] == "CITY1" for train in day) == 4 + 12 + 12 + 18 + 6
    assert trains(site, "2007-06-04") == []


def test_bkks_partial_feed_loads_once_it_has_made_up_trips(samples, tmp_path):
    timetable = """\
gtfs:
  - feed: bkk
    stops: {MERGED_008490: I}
    routes: [{route: "42", origin: from-ady-endre, destination: ady-endre, length: 27, first_number: 42001}]
"""
    site = site_with(tmp_path, timetable, "hatar-ut")
    (tmp_path / "bkk").mkdir()
    for file in (samples / "bkk-gtfs").iterdir():
        shutil.copyfile(file, tmp_path / "bkk" / file.name)
    assert "trips.txt: the feed lacks this file" in command("check", site).err
    made_up = trips_of("in 51677 b 002138@23:50 008490@24:05", "out 51677 b F01460@24:12 002138@24:30")
    for name, text in made_up.items():
        (tmp_path / "bkk" / f"{name}.txt").write_text(text.replace("0510", "3420"))
    [train] = trains(site, "2025-05-18")
    assert brief(train) == "42001 from-ady-endre I@00:05-00:12 ady-endre"
    assert (train["enters"][:10], train["headsign"]) == ("2025-05-19", "Kőbánya alsó vasútállomás")
