"""Each way of tampering with a book shows: in the log, in the index and in an export."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from bakter.runtime.core import Decision
from bakter.runtime.log_file import LogFile
from bakter.v1.log_pb2 import Record
from bakter.v1.text_pb2 import Text
from bakter_logbook.chain import hash_of
from bakter_logbook.volume import Draft, Volume
from bench import bundled, command


@pytest.fixture(scope="module")
def stopped(kept, tmp_path_factory):
    exports = tmp_path_factory.mktemp("exports")
    for name in ("book.json", "book.csv"):
        assert command("book", "export", "incident", "--data", kept.data, "-o", exports / name).status == 0
    assert command("book", "verify", "--data", kept.data, exports / "book.csv").status == 0
    kept.stop()
    return kept.data, exports


@pytest.fixture
def folder(stopped, tmp_path):
    return shutil.copytree(stopped[0], tmp_path / "data")


def rewrite(folder, change):
    """`change` is given the record of each entry of the incident book, and gives those that are to stay."""
    with closing(sqlite3.connect(folder / "log.sqlite")) as db, db:
        found = [
            (at, Record.FromString(body)) for at, body in db.execute("SELECT position, body FROM records")
        ]
        places, records = zip(*((at, r) for at, r in found if entry_in(r)), strict=True)
        changed = change(list(records))
        for at, record in zip(places, changed, strict=False):
            db.execute("UPDATE records SET body = ? WHERE position = ?", (record.SerializeToString(), at))
        db.executemany("DELETE FROM records WHERE position = ?", [(at,) for at in places[len(changed) :]])


def entry_in(record):
    return next((event.entry for event in record.events if event.entry.book == "incident"), None)


def reword(records, rehash=False):
    entry = entry_in(records[1])
    entry.text.hu = "Nem történt semmi"
    entry.hash = hash_of(entry) if rehash else entry.hash
    return records


@pytest.mark.parametrize("with_index", [True, False])
@pytest.mark.parametrize(
    ("change", "finding"),
    [
        (reword, "entry 2 has been changed"),
        (lambda records: reword(records, rehash=True), "entry 3 does not follow"),
        (lambda records: [records[0], *records[2:]], "entry 2 is missing"),
        (lambda records: [records[1], records[0], *records[2:]], "entry 1 is out of order"),
        (lambda records: records[:2], "entries 3 to 4 are missing"),
    ],
)
def test_tampering_with_the_log_is_found(folder, change, finding, with_index):
    rewrite(folder, change)
    if not with_index:
        (folder / "books.sqlite").unlink()
    ran = command("book", "verify", "--data", folder)
    assert ran.status == 1
    assert ran.out.count("BROKEN") == 1
    assert finding in ran.out


def test_a_book_shortened_without_a_trace_shows_against_an_earlier_export(folder, stopped):
    rewrite(folder, lambda records: records[:3])
    (folder / "books.sqlite").unlink()
    with closing(sqlite3.connect(folder / "log.sqlite")) as db, db:
        db.execute("DELETE FROM facts WHERE key = 'book szajol/incident'")
    assert command("book", "verify", "--data", folder).status == 0
    head = (stopped[1] / "book.csv").read_text().splitlines()[-1]
    for earlier in ([stopped[1] / "book.csv"], [stopped[1] / "book.json"], ["--head", head]):
        ran = command("book", "verify", "--data", folder, *earlier)
        assert (ran.status, "entry 4 is missing" in ran.out) == (1, True)


def test_tampering_with_the_index_is_found_and_a_new_one_is_right(folder, stopped, tmp_path):
    with closing(sqlite3.connect(folder / "books.sqlite")) as db, db:
        db.execute("UPDATE entries SET strikes = NULL")
    ran = command("book", "verify", "incident", "--data", folder, "--json")
    assert (ran.status, ran.json["whole"]) == (1, False)
    assert "entry 4 is not shown as the log has it" in ran.json["verdicts"][0]["problems"][0]["en"]
    (folder / "books.sqlite").unlink()
    assert command("book", "export", "incident", "--data", folder, "-o", tmp_path / "new.csv").status == 0
    assert (tmp_path / "new.csv").read_bytes() == (stopped[1] / "book.csv").read_bytes()


@pytest.mark.parametrize(
    ("change", "status", "said"),
    [
        (lambda entries: None, 0, "whole"),
        (lambda entries: entries[0].update(author="supervisor"), 1, "entry 1 has been changed"),
        (lambda entries: entries.pop(), 1, "entry 4 is missing"),
        (lambda entries: entries.reverse(), 1, "out of order"),
        (lambda entries: entries.append(7), 2, "not a whole JSON export"),
    ],
)
def test_a_json_export_is_checked_by_itself_however_it_was_saved(stopped, tmp_path, change, status, said):
    book = json.loads((stopped[1] / "book.json").read_text())
    change(book["entries"])
    (tmp_path / "book.json").write_text(json.dumps(book, indent=2), encoding="utf-16", newline="\r\n")
    ran = command("book", "verify", tmp_path / "book.json")
    assert (ran.status, said in ran.out + ran.err) == (status, True), ran


def test_an_export_of_some_days_is_checked_too(folder, tmp_path):
    for day, count in (("2026-10-25", 4), ("2026-10-26", 0)):
        file = tmp_path / "days.json"
        assert command("book", "export", "incident", "--data", folder, "--from", day, "-o", file).status == 0
        assert len(json.loads(file.read_text())["entries"]) == count
        assert command("book", "verify", file, "--data", folder).status == 0


def replace_log(folder, *notes):
    """Another history takes the log's place. Its entries lie before the place that the index has reached."""
    for file in folder.glob("log.sqlite*"):
        file.unlink()
    volume, out = Volume(bundled("szajol-mezotur"), "szajol/incident", "simulated"), Decision(0, 0)
    for note in notes:
        volume.add(Draft(0, "note", Text(en=note, hu=note)), out)
    record = Record(site="szajol-mezotur", service="logbook", epoch=1, kept=out.facts, events=out.events)
    with closing(LogFile(folder / "log.sqlite")) as log:
        log.adopt([record])


@pytest.mark.parametrize(("notes", "finding"), [("ab", "entries 3 to 4"), ("abcde", "given for entry 4")])
def test_another_history_is_shown_and_the_old_books_are_kept_as_evidence(folder, notes, finding):
    replace_log(folder, *notes)
    ran = command("book", "export", "incident", "--data", folder, "-o", folder / "new.json")
    assert ran.status == 0, ran.err
    assert [e["text"]["en"] for e in json.loads((folder / "new.json").read_text())["entries"]] == list(notes)
    ran = command("book", "verify", "--data", folder)
    (old,) = folder.glob("books-*")
    assert (ran.status, ran.out.count("BROKEN"), finding in ran.out, old.name in ran.out) == (
        1,
        1,
        True,
        True,
    )
    with closing(sqlite3.connect(old)) as db:
        assert db.execute("SELECT count(*) FROM entries").fetchone() == (4,)
    old.unlink()
    assert command("book", "verify", "--data", folder).status == 0
    assert not list(folder.glob("books-*"))


def test_books_whose_site_file_is_unknown_are_not_passed_over(folder):
    (folder / "books.sqlite").unlink()
    with closing(sqlite3.connect(folder / "log.sqlite")) as db, db:
        db.execute("INSERT INTO facts VALUES ('my-yard', 'logbook', 'book yard/train', '{}')")
    ran = command("book", "verify", "--data", folder)
    assert (ran.status, "my-yard" in ran.err) == (2, True)
    assert command("book", "verify", "--site", "szajol-mezotur", "--data", folder).status == 0


def test_an_export_under_another_books_name_is_found(stopped, tmp_path):
    book = json.loads((stopped[1] / "book.json").read_text())
    (tmp_path / "book.json").write_text(json.dumps(book | {"place": "tiszatenyo"}))
    ran = command("book", "verify", tmp_path / "book.json")
    assert (ran.status, "entry 1 is of another book" in ran.out) == (1, True)


def test_a_csv_is_not_called_whole_without_saying_that_its_rows_are_unchecked(folder, stopped):
    ran = command("book", "verify", stopped[1] / "book.csv", "--data", folder)
    assert (ran.status, "book.csv: only its head was checked" in ran.out) == (0, True)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"entries": 4', '"entries": "4"', 'entries is "4", and not a whole number'),
        ('"stretch": null, ', "", "it lacks 'stretch'"),
        ('"position": 3,', '"position": 3,,', "book.json:4"),
    ],
)
def test_a_spoilt_json_export_is_refused_with_the_cause(stopped, tmp_path, old, new, cause):
    (tmp_path / "book.json").write_text((stopped[1] / "book.json").read_text().replace(old, new))
    ran = command("book", "verify", tmp_path / "book.json")
    assert (ran.status, cause in ran.err) == (2, True), ran.err
