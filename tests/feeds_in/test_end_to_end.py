"""A running system with a stand-in for FUTÁR. `benchmarks/futar.py` times it."""

import pytest

from futar_terminus import KEY, terminus
from running import wait_for


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with terminus(tmp_path_factory.mktemp("futar")) as found:
        yield found


def test_a_changed_time_turns_the_arrow_the_board_and_the_outgoing_feed(running):
    site, _ = running
    site.late = 600
    wait_for(lambda: site.shown() == ("right", 600, 600), "the new time")


def test_a_tracking_system_gives_the_drivers_address(running):
    site, _ = running
    number = site.board()["departures"][-1]["train"]
    trains = [{"number": number, "driverAddress": "driver@example.org"}, {"number": "0"}]
    assert site.call("ReportTrains", trains=trains).json() == {"unknown": ["0"]}
    wait_for(lambda: "driver@example.org" in site.call("ListEvents", limit=1000).text, "the address")
    for wrong in (
        {"driverAddress": "a@example.org\nBcc: b@example.org"},
        {"expectedEntry": "NaN"},
        {"departures": [{"track": "nowhere", "time": 1}]},
    ):
        assert site.call("ReportTrains", trains=[{"number": number, **wrong}]).status_code == 400


def test_a_broken_feed_is_shown_and_the_key_is_written_nowhere(running):
    site, futar = running
    futar.answer = lambda request: f"<html>No such page: {request.path}</html>".encode()
    wait_for(lambda: site.up.bakter("show", "feed", "futar").stdout.startswith("malformed"), "the failure")
    assert KEY in futar.asked[-1]
    assert {"feed": "futar", "state": "malformed"}.items() <= site.up.logs()[-1].items()
    assert KEY not in site.http.get("/metrics").raise_for_status().text
    files = [path for path in site.up.data.parent.rglob("*") if path.is_file()]
    assert [path for path in files if KEY.encode() in path.read_bytes()] == []
