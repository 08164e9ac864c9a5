"""BAKTER_KEEP_DAYS: old records go, and neither the state, the books nor the replay notice."""

import asyncio
import shutil
import sqlite3
from contextlib import closing

import pytest

from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.runtime.core import LOGBOOK
from bakter.runtime.errors import NotFound
from bakter.runtime.feed import CURSOR_FACT
from bakter.runtime.file_pruning import FilePruner, read_summaries
from bakter.runtime.log_file import EVENT_BITS, LogFile, read_events
from bakter.runtime.sqlite_log import SqliteLog
from bakter_cli.main import main
from bakter_cli.wiring import SERVICES
from history_bench import Recorded
from runtime.in_process import in_process

SITE, EVERYTHING = "hatar-ut", 1 << 40


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    system, shown = Recorded(tmp_path_factory.mktemp("whole"), SITE, traffic=True), {}
    system.act("track close ulloi-ut/III a broken rail")
    for step in range(8):
        system.wait(331.7)
        shown[system.now] = system.shown_now()
        if step == 1:
            system.kill("traffic")
            system.start("traffic")
    system.write()
    return system, shown, system.folder / "log.sqlite"


@pytest.fixture
def log(recorded, tmp_path, monkeypatch):
    monkeypatch.setattr("bakter.runtime.file_pruning._RECORDS_AT_ONCE", 200)
    system, _, whole = recorded
    system.folder = tmp_path
    system.open_history()
    path = tmp_path / "log.sqlite"
    shutil.copy(whole, path)
    logbook_has_read(path, EVERYTHING)
    return path


def logbook_has_read(path, position):
    with closing(sqlite3.connect(path)) as db, db:
        place = f'{{"0": {position << EVENT_BITS}}}'
        db.execute("REPLACE INTO facts VALUES (?, ?, ?, ?)", (SITE, LOGBOOK, CURSOR_FACT, place))


def prune(path, moment):
    async def work():
        with closing(SqliteLog(LogFile(path), lambda: 0)) as log:
            return await FilePruner(log, path).prune(moment)

    return asyncio.run(work())


def events_in(path, of_books):
    events = read_events(path, frozenset(), 0, 1_000_000)[0]
    return [event for event in events if (event.service == LOGBOOK) == of_books]


def test_older_events_go_but_no_entry_of_a_book(recorded, log):
    books, events, moment = events_in(log, True), events_in(log, False), sorted(recorded[1])[3]
    assert prune(log, moment) > 200
    assert prune(log, moment) == 0
    assert events_in(log, False) == [event for event in events if event.time >= moment]
    assert events_in(log, True) == books
    assert any(event.HasField("entry") and event.time < moment for event in books)


def test_nothing_goes_that_the_logbook_has_yet_to_read(recorded, log):
    unread = read_events(log, frozenset(), 300 << EVENT_BITS, 1_000_000)[0]
    logbook_has_read(log, 300)
    assert 0 < prune(log, recorded[0].now) < 300
    assert read_events(log, frozenset(), 300 << EVENT_BITS, 1_000_000)[0] == unread


def test_a_backup_of_a_pruned_log_restores_the_same_state(recorded, log, tmp_path):
    def restored(name):
        assert main(["backup", str(tmp_path / f"{name}.backup"), "--data", str(tmp_path)]) == 0
        assert main(["restore", str(tmp_path / f"{name}.backup"), SITE, "--data", str(tmp_path / name)]) == 0
        with closing(LogFile(tmp_path / name / "log.sqlite")) as file:
            claims = [file.claim(service.name, [SITE])[SITE] for service in SERVICES]
        return [(claim.facts, claim.last_event, claim.time) for claim in claims]

    before = restored("whole")
    for moment in (min(recorded[1]), recorded[0].now + 1):
        assert prune(log, moment)
    assert events_in(log, False) == []
    assert restored("pruned") == before


@pytest.mark.parametrize("indexed_before", [True, False])
def test_the_replay_knows_the_whole_state_at_the_oldest_moment_that_is_kept(recorded, log, indexed_before):
    system, shown, _ = recorded
    moments = sorted(shown)
    if indexed_before:
        system.call("list_periods")
    prune(log, moments[0] - 1)
    prune(log, moments[3] - 60)
    with pytest.raises(NotFound, match="no longer held"):
        system.shown_at(moments[2])
    oldest = system.call("list_periods").periods[0].start
    assert not system.call("show_past", time=oldest).partial_services
    assert "closed" in system.shown_at(oldest)["track", "ulloi-ut/III"]
    assert oldest <= moments[-1 if indexed_before else 4]
    for moment in (moment for moment in moments if moment >= oldest):
        assert system.shown_at(moment) == shown[moment]


def test_a_running_system_prunes_what_is_older_than_the_setting(recorded, log, tmp_path, monkeypatch):
    async def run():
        async with in_process(tmp_path) as up:
            await up.until(lambda: "interlocking" in [summary.service for summary in read_summaries(log)])
            await up.shows("track", "III", "closed")

    moment = sorted(recorded[1])[3]
    with closing(LogFile(log)) as file:
        file.write([], moment + 2 * 24 * 3600)
    monkeypatch.setenv("BAKTER_KEEP_DAYS", "2")
    asyncio.run(run())
    kept = [event.time for event in events_in(log, False) if event.service == "interlocking"]
    assert min(kept) < moment + 331.7


@pytest.mark.parametrize("given", ["0", "-1", "1.5", "a week", "9" * 20])
def test_a_setting_that_is_no_number_of_days_is_refused(given):
    with pytest.raises(UserError, match="BAKTER_KEEP_DAYS must be a whole number"):
        _ = Settings({"BAKTER_KEEP_DAYS": given}).kept_seconds


def test_a_cluster_keeps_what_the_logbook_may_still_need(monkeypatch, capsys):
    settings = {"KAFKA": "127.0.0.1:1", "REDIS": "redis://127.0.0.1:1", "KEEP_DAYS": "29"}
    for name, value in settings.items():
        monkeypatch.setenv(f"BAKTER_{name}", value)
    assert main(["serve", "points"]) == 2
    assert "at least 30" in capsys.readouterr().err
