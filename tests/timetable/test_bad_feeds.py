import dataclasses

import pytest

from bakter.errors import BadFile
from bakter.site.loading import load_site
from bakter.site.timetable import load_timetable
from feeds import FEED, TERMINUS, write_feed

FREQUENCIES = "trip_id,start_time,end_time,headway_secs\nout,6:00:00,7:00:00,1800\n"


@pytest.fixture(scope="module")
def terminus():
    return load_site("mester-utca")


def refusal(terminus, folder, timetable=TERMINUS):
    (folder / "timetable.yaml").write_text(f"version: 1\n{timetable}")
    with pytest.raises(BadFile) as raised:
        load_timetable(dataclasses.replace(terminus, path=folder / "site.yaml"))
    return str(raised.value).removeprefix(f"{folder}/")


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        ("agency", "Budapest", "Pest", 2, "there is no time zone 'Europe/Pest'"),
        ("stops", "008", "007", 3, "the stop_id '007' is used twice"),
        ("stops", "Nagysándor", "\udce1", 5, "this is not UTF-8"),
        ("stops", "Nagysándor", '"Nagy', 5, "a quotation mark is misplaced"),
        pytest.param("stops", "Nagysándor", "x" * 600_000, 5, "the row is longer", id="endless"),
        ("calendar_dates", "20270105", "20270230", 2, "date is '20270230'"),
        ("calendar_dates", ",1", ",3", 2, "exception_type is '3'"),
        ("trips", "S,out", "X,out", 3, "the service_id 'X' is in neither"),
        ("trips", "0510,S,out", "51,S,out", 3, "the route_id '51' is not in routes.txt"),
        ("trips", "S,out", "S,in", 3, "the trip_id 'in' is used twice"),
        ("trips", "S,out", "S,", 3, "trip_id is blank"),
        ("trips", "Kőér", "Kőér, Budapest", 3, "the row has more cells"),
        ("stop_times", "stop_id", "stop", 1, "the header lacks the column stop_id"),
        ("stop_times", "out,10:12:00", "out,10.12", 4, "arrival_time is '10.12'"),
        ("stop_times", "out,10:12:00", "out,10:13:00", 4, "departure_time is before arrival_time"),
        ("stop_times", "out,10:12", "gone,10:12", 4, "the trip_id 'gone' is not in trips.txt"),
        ("stop_times", "007,2", "07,2", 3, "the stop_id '07' is not in stops.txt"),
        ("stop_times", "007,2", "007,1", 3, "trip in has the stop_sequence 1 in line 2 too"),
        ("stop_times", "007,2", "007,b", 3, "stop_sequence is 'b'"),
        ("stop_times", "10:30:00", "00:30:00", 5, "the times of trip out run backwards"),
        ("stop_times", "10:30:00", "", 5, "trip out needs times at its first and last stops"),
        ("frequencies", "1800", "0", 2, "headway_secs is 0"),
        ("frequencies", "7:00:00,1800", "99:00:00,1", 2, "the listed routes' frequencies give over"),
    ],
)
def test_a_mistake_in_a_feed_is_told_with_file_row_and_cause(terminus, tmp_path, name, old, new, line, cause):
    text = (FEED | {"frequencies": FREQUENCIES})[name].replace(old, new)
    write_feed(tmp_path, **{name: text.encode(errors="surrogateescape")})
    assert refusal(terminus, tmp_path).startswith(f"feed/{name}.txt:{line}: {cause}")


@pytest.mark.parametrize(("gone", "named"), [("trips", "trips"), ("calendar_dates", "calendar")])
def test_a_missing_file_is_named(terminus, tmp_path, gone, named):
    write_feed(tmp_path, **{gone: None})
    assert refusal(terminus, tmp_path).startswith(f"feed/{named}.txt: the feed lacks this file")


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("feed: feed", "feed: gone.zip", 3, "there is no file or folder"),
        ('"008"', "8", 4, "the feed has no stop '8'; did you mean '008'?"),
        ("II", "IX", 4, "there is no track 'IX'"),
        ("0510", "52", 6, "the feed has no route '52'"),
        ("origin: from-haller", "origin: haller", 6, "trains do not enter the site by mester-utca/haller"),
        ("length: 27", "length: 27, stops: {'007': from-haller}", 3, "line 51: no train can run from"),
        ("first_number: 100,", "", 3, "trip_short_name holds no number; give it a first_number"),
        (
            "gtfs:",
            "trains: [{line: x, first_number: 100, length: 9, origin: korut, destination: haller,\n"
            "  calls: [{track: I, arrives: 1m, leaves: 2m}], enters: [{first: '4:00'}]}]\ngtfs:",
            5,
            "the train number 100 is used twice on 2027-01-05",
        ),
    ],
)
def test_a_mistake_in_the_mapping_is_told_with_its_line(terminus, tmp_path, old, new, line, cause):
    write_feed(tmp_path)
    message = refusal(terminus, tmp_path, TERMINUS.replace(old, new))
    assert message.startswith(f"timetable.yaml:{line}: ")
    assert cause in message
