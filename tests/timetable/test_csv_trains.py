import dataclasses
from datetime import date

import pytest

from bakter.errors import BadFile
from bakter.site.loading import load_site
from bakter.site.timetable import load_timetable
from bench import command
from feeds import brief, site_with, trains

TIMETABLE = "csv: [{file: extra.csv}]\n"
TABLE = """\
number,line,origin,destination,length,enters,track,arrives,leaves,days,first_day,last_day,in_service
7490,S,szajol-right,mezotur-right,110,23:50,III,23:55,23:56,fri-mon,2027-01-01,2027-01-31,
,,,,,,pusztapo/right,00:02,00:03,,,,
45190,freight,mezotur-left,szajol-left,600,03:00,,,,,,,no
"""


@pytest.fixture(scope="module")
def line():
    return load_site("szajol-mezotur")


def loaded(line, folder, table):
    (folder / "timetable.yaml").write_text(f"version: 1\n{TIMETABLE}")
    (folder / "extra.csv").write_text(table, "utf-8")
    return load_timetable(dataclasses.replace(line, path=folder / "site.yaml"))


def test_a_table_gives_trains_with_their_calls_and_days(line, tmp_path):
    timetable = loaded(line, tmp_path, TABLE)
    stopping, freight = timetable.trips
    assert [(call.track, call.arrives, call.leaves) for call in stopping.pattern.calls] == [
        ("tiszatenyo/III", 300, 360),
        ("pusztapo/right", 720, 780),
    ]
    assert (stopping.pattern.in_service, freight.pattern.in_service) == (True, False)
    counts = [len(timetable.on(line, date(2027, *day))) for day in ((1, 3), (1, 4), (1, 5), (2, 1))]
    assert counts == [2, 2, 1, 1]


def test_a_hungarian_spreadsheet_may_give_one_number_other_times_on_other_days(tmp_path):
    site = site_with(tmp_path, TIMETABLE)
    table = (
        "Próbamenetek\nVonatszám;Viszonylat;Honnan;Hová;Hossz (m);Belép;Vágány;Érkezik;Indul;Napok;Első nap\n"
        "9;51;korut;haller;26,5;4:00:00;I;4:01:00;4:03:00;hétfő-péntek;2027. 01. 01.\n"
        "9;51;from-haller;haller;26,5;1:00 PM;II;;1:02 PM;szombat;\n"
    )
    (tmp_path / "extra.csv").write_bytes(table.encode("cp1250"))
    assert [brief(train) for train in trains(site)] == ["9 korut I@04:01-04:03 haller"]
    assert [brief(train) for train in trains(site, "2027-01-09")] == ["9 from-haller II@13:02-13:02 haller"]
    assert "extra.csv: took 2 trips\n" in command("check", site).out


@pytest.mark.parametrize(
    ("old", "new", "row", "cause"),
    [
        ("23:50", "2350", 2, "enters is '2350'"),
        ("23:56", "23:54", 2, "leaves is 23:54, which is before"),
        ("fri-mon", "fri-man", 2, "days is 'fri-man'"),
        ("2027-01-31", "01/02/2027", 2, "last_day is '01/02/2027'"),
        ("2027-01-31", "2026-01-31", 2, "the train runs on no day"),
        ("pusztapo/right", "pusztapo/rite", 3, "there is no track 'pusztapo/rite'"),
        ("00:02,00:03", ",", 3, "a call needs a track, and a time"),
        ("45190", "7490", 4, "the train number 7490 is used twice on 2027-01-01"),
        ("45190", "x", 4, "number is 'x'"),
        ("600", "long", 4, "length is 'long'"),
        ("600", "0", 4, "length: input should be greater than 0"),
        ("freight", "", 4, "line is blank"),
    ],
)
def test_a_mistake_is_told_with_its_row(line, tmp_path, old, new, row, cause):
    with pytest.raises(BadFile) as raised:
        loaded(line, tmp_path, TABLE.replace(old, new))
    assert str(raised.value).startswith(f"{tmp_path / 'extra.csv'}:{row}: {cause}")
