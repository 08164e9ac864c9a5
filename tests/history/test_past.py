"""The past as the log tells it is what the live view showed then."""

import asyncio
import math
import shutil
import sqlite3
from contextlib import closing
from types import SimpleNamespace

import pytest

from bakter.acts.permissions import Caller
from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.runtime.errors import Forbidden, NotFound
from bakter.runtime.feed import Batch
from bakter.v1.events_pb2 import ActDone, Event
from bakter_gateway.event_index import EventIndex
from bakter_gateway.history.fold import Fold
from bakter_gateway.history.upkeep import SilenceWatch
from history_bench import Recorded


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """Over an hour of trams, and what was shown at some moments of it."""
    system, shown = Recorded(tmp_path_factory.mktemp("morning"), "hatar-ut", traffic=True), {}
    system.act("track close ulloi-ut/III a broken rail")
    for _ in range(12):
        system.wait(331.7)
        shown[system.now] = system.shown_now()
    system.write()
    return system, shown, system.folder / "log.sqlite"


@pytest.fixture
def morning(recorded, tmp_path):
    """With a log of its own, and no index yet."""
    system, shown, log = recorded
    shutil.copy(log, tmp_path)
    system.folder, system.events_read = tmp_path, 0
    system.open_history()
    return system, shown


def test_every_moment_is_as_it_was_shown_and_is_read_from_near_by(morning):
    system, shown = morning
    system.call("list_periods")
    whole_log = system.events_read
    for time, then in shown.items():
        system.events_read = 0
        assert system.shown_at(time) == then
        assert system.events_read < whole_log
    assert len({str(then) for then in shown.values()}) == len(shown)


def test_pages_of_events_join_up_with_none_lost_or_repeated(morning, monkeypatch):
    monkeypatch.setattr("bakter_gateway.history.service._PAGE", 500)
    system, _ = morning
    start, numbers, pages = system.began, [], 0
    while start <= system.now:
        stretch = system.call("get_past", time=start, until=system.now).stretch
        numbers += [event.number for event in stretch.events if event.service == "interlocking"]
        start, pages = math.nextafter(stretch.until, math.inf), pages + 1
    assert pages > 1
    assert numbers == list(range(1, len(numbers) + 1))


def test_a_pruned_moment_is_said_to_be_gone_and_later_ones_keep_what_was_set_before(morning):
    system, shown = morning
    system.call("list_periods")
    system.prune(0.5)
    with pytest.raises(NotFound, match=r"10:05:31 is no longer held; the log holds 2026-03-04 10:[345]"):
        system.shown_at(min(shown))
    assert not system.call("list_periods").periods[0].whole
    assert system.shown_at(max(shown)) == shown[max(shown)]
    assert "closed" in shown[max(shown)]["track", "ulloi-ut/III"]


def test_an_index_built_from_a_pruned_log_says_what_it_does_not_know(morning):
    system, shown = morning
    system.prune(0.5)
    assert "interlocking" in system.call("show_past", time=max(shown)).partial_services
    assert system.shown_at(max(shown))["track", "ulloi-ut/III"] == ["unknown"]


def test_a_damaged_index_is_built_again(morning):
    system, shown = morning
    system.call("list_periods")
    (system.folder / "history.sqlite").write_bytes(b"not a database" * 100)
    system.open_history()
    assert system.shown_at(min(shown)) == shown[min(shown)]


def test_what_a_service_said_before_its_restart_is_forgotten(tmp_path):
    system = Recorded(tmp_path, "mester-utca")
    system.act("field fail point V3")
    system.wait(20)
    before = system.shown_now()
    system.kill("points")
    system.kill("interlocking")
    system.act("field repair point V3")
    system.wait(5)
    system.start("points")
    system.start("interlocking")
    system.wait(5)
    assert system.shown_at(system.began + 19) == before
    assert system.shown_at(system.now) == system.shown_now() != before
    breaks = system.call("get_past", time=system.now).stretch.breaks
    assert ("interlocking", system.began + 25, False) in [(b.service, b.time, b.lost) for b in breaks]


def event(service, number, epoch, time, **what):
    return Event(site="s", service=service, number=number, epoch=epoch, time=time, **what)


def test_only_what_is_stated_again_outlives_a_restart_or_a_gap():
    for number, epoch, partial in ((3, 2, []), (9, 1, ["traffic"])):
        fold = Fold()
        fold.apply(event("traffic", 1, 1, 100, train={"id": "a"}))
        fold.apply(event("traffic", 2, 1, 100, train={"id": "b"}))
        fold = Fold(fold.packed())
        assert fold.apply(event("traffic", number, epoch, 110, train={"id": "b"})).lost == bool(partial)
        assert ([each.train.id for each in fold.events()], fold.partial_services) == (["b"], partial)


def test_in_a_cluster_a_service_may_have_reset_before_the_act_is_recorded():
    fold = Fold()
    fold.apply(event("traffic", 1, 1, 100, train={"id": "old"}))
    fold.apply(event("points", 1, 1, 100, alarm={"id": "old", "open": True}))
    fold.apply(event("traffic", 2, 2, 900, train={"id": "new"}))
    fold.apply(event("simulator", 1, 0, 901, act=ActDone(verb="simulation reset")))
    assert [each.train.id for each in fold.events()] == ["new"]


def test_a_clusters_gateway_reads_its_own_index_and_remembers_who_was_silent(tmp_path, monkeypatch):
    monkeypatch.setenv("BAKTER_KAFKA", "127.0.0.1:1")
    system, events = (
        Recorded(tmp_path, "mester-utca"),
        EventIndex(tmp_path / "events.sqlite", Settings().kafka),
    )
    system.events = events.events
    system.open_history(summaries=list)
    peers = SimpleNamespace(sites={"mester-utca": system.live}, services=["interlocking"])
    watch = SilenceWatch(system.indexed, peers, SimpleNamespace(now=lambda: system.now))
    system.act("route set A I")
    for silent in (set(), {"interlocking"}, {"interlocking"}, set()):
        system.wait(10)
        system.live.silent = silent
        asyncio.run(watch.listen())

    def publish():
        published = [event for record in system.unwritten for event in record.events]
        with closing(sqlite3.connect(tmp_path / "events.sqlite")) as db:
            db.execute("DELETE FROM events")
            events._store(db, Batch(published, {}, 0))

    system.write = lambda: None
    # The second time, the events' index has been built again, and every place in it is another.
    for _ in range(2):
        publish()
        tracks = [system.shown_at(system.began + at)["track", "mester-utca/I"] for at in (15, 25, 35)]
        assert tracks == [["clear", "locked"], ["unknown"], ["clear", "locked"]]


def test_bad_times_and_other_peoples_sites_are_refused(tmp_path):
    system = Recorded(tmp_path, "mester-utca")
    system.wait(60)
    for time in (math.nan, math.inf, -1):
        with pytest.raises(UserError, match="seconds since 1970"):
            system.call("get_past", time=time)
    with pytest.raises(NotFound, match="nothing was recorded at 2026-03-04 10:01:01"):
        system.call("get_past", time=system.now + 1)
    with pytest.raises(UserError, match="ends before it starts"):
        system.call("make_drill", start=system.now, until=system.began)
    stranger = Caller("stranger", "viewer", frozenset(["hatar-ut"]))
    for method in ("list_periods", "get_past", "show_past", "make_drill", "get_train_graph"):
        with pytest.raises(Forbidden):
            system.call(method, stranger)
