"""Each format, and each way in which a feed can fail, against a stand-in."""

import asyncio
import logging
import threading

import pytest

from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.outside import FeedSettings
from bakter.v1.outside_pb2 import FeedReport, OutsideDeparture, TrackedTrain
from bakter_gateway.feeds_in import fetching
from bakter_gateway.feeds_in.formats import read_positions, read_stop_times, read_trip_updates
from bakter_gateway.feeds_in.polling import dated, next_pause
from stand_in_feed import StandIn, positions, stop_times, trip_updates

NOW, KEY = 1_800_000_000, "a-secret-key"


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr(fetching, "PATIENCE", 120)


def fetched(answer, form="gtfs-rt", wanted=("F1",)):
    with StandIn(answer) as feed:
        fetcher = fetching.Fetcher(FeedSettings("futar", form, f"{feed.url}?version=4", KEY, 1))
        return asyncio.run(fetcher.fetch(wanted)), feed.asked


def status(code, **headers):
    def answer(request):
        request.send_response(code)
        for name, value in headers.items():
            request.send_header(name, value)
        request.end_headers()

    return answer


def test_trip_updates_give_absolute_times_whatever_extension_they_carry(caplog):
    caplog.set_level(logging.DEBUG)
    body = trip_updates(NOW, ("F1", "C1", "3420", NOW + 60), ("F2", "C2", "3420", NOW + 90))
    report, asked = fetched(lambda _: body)
    departure = OutsideDeparture(stop="F1", trip="C1", route="3420", expected=NOW + 60)
    assert report == FeedReport(state="live", made=NOW, departures=[departure])
    assert asked == [f"/feed?version=4&key={KEY}"]
    assert KEY not in caplog.text


def test_the_json_api_is_asked_for_the_stops_and_its_prefix_is_dropped():
    calls = [("F1", "C1", "3420", NOW, NOW + 60), ("01", "C2", "3500", NOW, 0), ("F1", "ends", "3420", 0, 0)]
    report, asked = fetched(lambda _: stop_times(NOW, *calls), "json", ("F1", "01"))
    assert list(report.departures) == [
        OutsideDeparture(stop="F1", trip="C1", route="3420", scheduled=NOW, expected=NOW + 60),
        OutsideDeparture(stop="01", trip="C2", route="3500", scheduled=NOW, expected=NOW),
    ]
    assert report.made == NOW
    assert "stopId=BKK_01&stopId=BKK_F1" in asked[0]


def test_positions_are_in_microdegrees_and_an_engine_may_have_no_train():
    body = positions(("712", "915504800012", 47.25, 20.125), ("", "915504800020", 47, 20))
    train = TrackedTrain(number="712", locomotive="915504800012", latitude=47.25, longitude=20.125)
    assert list(read_positions(body, {"712"}).trains) == [train]


@pytest.mark.parametrize(
    ("read", "body"),
    [
        (read_trip_updates, trip_updates(NOW)),
        (read_stop_times, stop_times(NOW)),
        (read_positions, positions()),
    ],
)
def test_a_feed_with_no_trains_is_empty(read, body):
    assert read(body, {"F1"}).state == "empty"


def test_xml_that_declares_entities_is_not_read():
    body = b'<!DOCTYPE response [<!ENTITY n "712">]>' + positions(("&n;", "915504800012", 47, 20))
    with pytest.raises(ValueError, match="DTD"):
        read_positions(body, {"712"})


@pytest.mark.parametrize(
    ("state", "form", "answer"),
    [
        ("down", "gtfs-rt", status(503)),
        ("down", "gtfs-rt", lambda request: None),
        ("down", "gtfs-rt", status(302, Location="/elsewhere")),
        ("refused", "gtfs-rt", status(401)),
        ("empty", "gtfs-rt", lambda _: b""),
        ("oversized", "gtfs-rt", lambda _: bytes(fetching.MOST_BYTES + 1)),
        ("oversized", "gtfs-rt", lambda _: trip_updates(NOW, *[("F1", "C1", "3420", NOW)] * 1001)),
        ("malformed", "gtfs-rt", lambda _: b"<html>Closed for maintenance</html>"),
        ("malformed", "json", lambda _: stop_times(NOW, ("F1", "C1", "3420", NOW, float("nan")))),
        ("malformed", "json", lambda _: b"[" * 100_000),
        ("malformed", "xml", lambda _: positions(("F1", "1", 47, 20))[:-5]),
    ],
)
def test_a_failure_comes_out_as_its_word(state, form, answer):
    report, asked = fetched(answer, form)
    assert report == FeedReport(state=state)
    assert len(asked) == 1


def test_an_answer_that_never_ends_is_slow(monkeypatch):
    monkeypatch.setattr(fetching, "PATIENCE", 0.3)
    over = threading.Event()

    def drip(request):
        status(200)(request)
        while not over.wait(0.05):
            request.wfile.write(b" ")

    try:
        assert fetched(drip)[0].state == "slow"
    finally:
        over.set()


@pytest.mark.parametrize(("age", "state", "left"), [(30, "live", 60), (-30, "live", 90), (90, "stale", None)])
def test_data_counts_from_when_it_was_made(age, state, left):
    report = dated(FeedReport(state="live", made=NOW - age), NOW)
    assert (report.state, report.expires) == (state, NOW + left if left else 0)


def test_a_failing_feed_is_asked_less_and_less_often():
    pauses = [0]
    for state in ("live", "down", "slow", "stale", "empty", "live"):
        pauses.append(next_pause(pauses[-1], 15, state))
    assert pauses[1:] == [15, 30, 60, 120, 120, 15]


def test_no_feed_is_polled_without_an_address():
    assert Settings({"BAKTER_FUTAR_KEY": KEY}).feeds == []


@pytest.mark.parametrize(
    "wrong",
    [
        {"URL": f"ftp://127.0.0.1/?key={KEY}"},
        {"URL": f"http://127.0.0.1:port/?key={KEY}"},
        {"URL": "http://feed.invalid/"},
        {"EVERY": "0"},
        {"FORMAT": "xml"},
    ],
)
def test_a_wrong_setting_is_named_without_the_key(wrong):
    given = {"URL": "http://127.0.0.1/", "KEY": KEY} | wrong
    with pytest.raises(UserError, match=f"BAKTER_FUTAR_{next(iter(wrong))}") as raised:
        _ = Settings({f"BAKTER_FUTAR_{name}": value for name, value in given.items()}).feeds
    assert KEY not in str(raised.value)
