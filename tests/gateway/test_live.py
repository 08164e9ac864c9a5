import pytest

from bakter.site.loading import load_site
from bakter.v1.events_pb2 import ElementState, Event
from bakter_gateway.live import LiveSite


def occupy(live, number, track):
    element = ElementState(kind="track", name=track, words=["occupied"])
    live.apply(Event(service="interlocking", number=number, element=element))


def told(response):
    return response.snapshot, [event.number for event in response.events]


@pytest.fixture
def live():
    live = LiveSite(load_site("mester-utca"), ["interlocking"], events_kept=3)
    occupy(live, 1, "I")
    live.returned("interlocking")
    return live


def test_a_reader_resumes_with_just_what_it_missed(live):
    cursor = live.since("").cursor
    assert told(live.since(cursor)) == (False, [])
    for number in (2, 3, 4):
        occupy(live, number, "II")
    assert told(live.since(cursor)) == (False, [2, 3, 4])


def test_a_reader_too_far_behind_gets_a_snapshot(live):
    cursor = live.cursor
    for number in (2, 3, 4, 5):
        occupy(live, number, "II")
    assert told(live.since(cursor)) == (True, [1, 5])


@pytest.mark.parametrize("cursor", ["", "nonsense", "abc-0", "{run}-9", "{run}--1", "{run}-" + "9" * 30])
def test_an_unknown_cursor_gets_a_snapshot(live, cursor):
    assert told(live.since(cursor.format(run=live.cursor.partition("-")[0]))) == (True, [1])


def test_what_a_silent_service_said_is_withdrawn(live):
    cursor = live.cursor
    live.fell_silent("interlocking")
    assert told(live.since(cursor)) == (True, [])
    assert live.view.words("track", "I") == ["unknown"]
