import sqlite3
from contextlib import closing

import pytest

from bakter.errors import BadFile
from bakter.runtime.log import FORMAT_VERSION, Recovered, Superseded
from bakter.runtime.log_file import LogFile, read_events
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record


@pytest.fixture
def log(tmp_path):
    with closing(LogFile(tmp_path / "log.sqlite")) as log:
        log.claim("points", ["a", "b"])
        yield log


def record(sequence, site="a", epoch=1, numbers=(), **rest):
    events = [Event(site=site, number=number) for number in numbers]
    return Record(site=site, service="points", epoch=epoch, sequence=sequence, events=events, **rest)


def test_a_claim_gives_the_folded_records_under_a_higher_epoch(log):
    first = record(1, kept={"V1": "straight", "V2": "lost"}, numbers=[1, 2], time=5)
    log.write([first, record(2, kept={"V1": "diverging"}, dropped=["V2"], time=6)])
    with closing(LogFile(log.path)) as reopened:
        assert reopened.claim("points", ["a", "b"]) == {
            "a": Recovered(epoch=2, facts={"V1": "diverging"}, last_event=2, time=6),
            "b": Recovered(epoch=2),
        }


def test_a_repeated_write_changes_nothing(log):
    first = record(1, kept={"V1": "straight"}, numbers=[1])
    log.write([first, record(2, kept={"V1": "diverging"})])
    log.write([first])
    assert log.claim("points", ["a"])["a"].facts == {"V1": "diverging"}
    assert len(read_events(log.path, frozenset(), 0, 10)[0]) == 1


def test_an_earlier_owner_commits_nothing(log):
    log.claim("points", ["a"])
    with pytest.raises(Superseded):
        log.write([record(1, site="b", numbers=[1]), record(1, kept={"V1": "straight"}, numbers=[1])])
    assert log.claim("points", ["a"])["a"].facts == {}
    assert read_events(log.path, frozenset(), 0, 10)[0] == []


@pytest.mark.parametrize("limit", [1, 2, 3, 100])
def test_pages_of_events_miss_and_repeat_nothing(log, limit):
    log.write([record(1, numbers=[1, 2, 3]), record(1, "b", numbers=[1]), record(2), record(3, numbers=[4])])
    found, after = [], 0
    for _ in range(6):
        page, after = read_events(log.path, frozenset({"a"}), after, limit)
        assert len(page) <= limit
        found += page
    assert [(event.site, event.number) for event in found] == [("a", 1), ("a", 2), ("a", 3), ("a", 4)]


def test_the_clock_never_resumes_before_a_record(log):
    assert log.site_time(["a"]) is None
    log.write([record(1, time=120)], site_time=100)
    assert (log.site_time(["a"]), log.site_time(["b"])) == (120, 100)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (f"PRAGMA user_version = {FORMAT_VERSION + 1}", "upgrade Bakter"),
        ("PRAGMA application_id = 7", "not a Bakter log"),
    ],
)
def test_a_later_or_foreign_log_is_refused_untouched(log, change, cause):
    log.close()
    with closing(sqlite3.connect(log.path)) as db:
        db.execute(change)
    before = log.path.read_bytes()
    with pytest.raises(BadFile, match=cause):
        LogFile(log.path)
    assert log.path.read_bytes() == before


def test_a_damaged_log_is_named(tmp_path):
    (tmp_path / "log.sqlite").write_text("no database" * 100)
    with pytest.raises(BadFile, match=r"log\.sqlite: the log is damaged"):
        LogFile(tmp_path / "log.sqlite")


def test_a_large_group_comes_to_the_same_as_its_records_one_by_one(log):
    group = [
        record(n, "ab"[n % 2], kept={f"k{n}": "x", "last": str(n)}, dropped=[f"k{n - 500}"], time=n)
        for n in range(1, 900)
    ]
    group[10].events.add(number=7)
    log.write(group[:300])
    log.write(group)
    expected = {site: Recovered(epoch=2) for site in "ab"}
    for each in group:
        expected[each.site].apply(each)
    assert log.claim("points", ["a", "b"]) == expected
