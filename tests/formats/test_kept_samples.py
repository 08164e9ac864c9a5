"""What an earlier Bakter has stored, and what people have written for it, still opens."""

import base64
import json
import re
from collections import defaultdict
from pathlib import Path
from typing import get_args

import httpx
import pytest

from bakter.accounts.file import read_changes
from bakter.accounts.register import Register
from bakter.cluster.fold import Fold
from bakter.cluster.topics import partition_of
from bakter.document import read_document
from bakter.v1.accounts_pb2 import AccountChange
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import LogEntry, LogSnapshot
from bakter_cli.commands import schema
from bakter_cli.local.folder import ClusterFolder
from bakter_gateway.training.reports import Reports
from bakter_logbook.chain import Audit
from bakter_logbook.shelf.checking import check_export
from bench import command
from kept_samples import (
    CLOCK_OFFSET,
    ENTRY,
    KEPT,
    NAME,
    PASSWORD,
    SITES,
    TOPICS,
    WRITTEN,
    content,
    sample_of,
    samples_of,
)
from running import Running

ROOT = Path(__file__).parents[2]
# These are indexes. One of another version is thrown away, and built again from the log.
REBUILT = {"bakter_gateway.event_index", "bakter_gateway.history.index", "bakter_logbook.shelf.index"}
LINE = "kiskoros-kiskunhalas"


def each_sample_of(*names):
    samples = [sample for name in names for sample in samples_of(name)]
    return pytest.mark.parametrize("sample", samples, ids=lambda sample: sample.name)


def test_every_format_that_bakter_writes_has_a_sample_of_each_version():
    versioned = {
        ".".join(file.relative_to(ROOT / top).with_suffix("").parts)
        for top in ("src", "services")
        for file in (ROOT / top).rglob("*.py")
        if re.search(r"(?m)^\w*FORMAT_VERSION\b.*=", file.read_text("utf-8"))
    }
    assert versioned - REBUILT == {module.__name__ for module, _ in WRITTEN.values()}
    wanted = [
        sample_of(name, version)
        for name, (module, _) in WRITTEN.items()
        for version in range(1, module.FORMAT_VERSION + 1)
    ]
    assert [sample.name for sample in wanted if not sample.exists()] == [], "run tests/kept_samples.py"


@pytest.mark.parametrize("name", schema._FORMATS)
def test_every_format_that_people_write_has_a_sample_of_each_version(name):
    versions = get_args(schema._FORMATS[name].model_fields["version"].annotation)
    kept = {read_document(file).data["version"] for file in KEPT.rglob(f"{name}.yaml")}
    assert kept == set(versions)


@pytest.mark.parametrize("site", sorted(KEPT.rglob("site.yaml")), ids=lambda site: site.parent.name)
def test_a_site_and_its_timetable(site):
    checked = command("check", site, "--json").json
    assert checked["routes"] > 0
    assert checked["trips"] > 0


@pytest.mark.parametrize(
    "sample", [*samples_of("drill"), *KEPT.rglob("exercises")], ids=lambda each: each.name
)
def test_a_drill(sample):
    assert command("drill", sample).status == 0


@each_sample_of("log")
def test_a_data_folder_runs_on_with_its_locks_alarms_books_and_accounts(tmp_path, sample):
    (data := tmp_path / "data").mkdir(0o700)
    (data / "log.sqlite").write_bytes(content(sample))
    (data / "accounts.sqlite").write_bytes(content(samples_of("accounts")[0]))
    with Running(data, *SITES, "--no-traffic") as up:
        shown = command("show", "--data", data).out
        for words in [
            r"ferde-utca/V5 .*diverging locked",
            r"ferde-utca/II .*closed",
            r"H1 .*red .*train=4522",
            r"HJ .*possession=",
            r"permit +P1 ",
        ]:
            assert re.search(words, shown), words
        assert command("do", "--data", data, "--site", "hatar-ut", "book write incident later").status == 0
        book = command(
            "book", "export", "incident", "--data", data, "--site", "hatar-ut", "-o", tmp_path / "b.csv"
        )
        assert book.status == 0
        assert re.search(f"(?s){ENTRY}.*later", (tmp_path / "b.csv").read_text("utf-8"))
        assert command("book", "verify", "--data", data, *samples_of("book-table")[:1]).status == 0
        login = httpx.post(
            f"{up.url}/login", json={"name": NAME, "password": PASSWORD}, trust_env=False, timeout=60
        )
        assert login.status_code == 200


@each_sample_of("accounts")
def test_accounts(tmp_path, sample):
    (tmp_path / "accounts.sqlite").write_bytes(content(sample))
    assert Register(read_changes(tmp_path / "accounts.sqlite")).named(NAME).caller.role == "operator"


@each_sample_of("backup")
def test_a_backup_is_restored_with_its_books(tmp_path, sample):
    data, export = tmp_path / "data", tmp_path / "book.csv"
    assert command("restore", sample, SITES[0], "--data", data).status == 0
    assert (
        command("book", "export", "incident", "--data", data, "--site", "hatar-ut", "-o", export).status == 0
    )
    assert ENTRY in export.read_text("utf-8")
    assert Register(read_changes(data / "accounts.sqlite")).named(NAME)


@each_sample_of("book", "book-table")
def test_an_exported_book(sample):
    head, verdict = check_export(sample)
    assert (head.site, head.book, head.entries) == ("hatar-ut", "incident", 1)
    assert sample.suffix == ".csv" or not verdict.problems


@each_sample_of("training")
def test_a_training_report(tmp_path, sample):
    key = json.loads(content(sample))["training"]["id"]
    (tmp_path / f"{key}.json").write_bytes(content(sample))
    report = Reports(tmp_path).read(key)
    assert (report.exercise.id, report.total.missed, len(report.tasks)) == ("long-tram", 5, 5)


@each_sample_of("cluster")
def test_a_local_cluster_goes_on_with_its_clock(tmp_path, sample):
    (tmp_path / "cluster.json").write_bytes(content(sample))
    assert ClusterFolder(tmp_path).choose_clock_offset(simulated=True) == CLOCK_OFFSET


@each_sample_of("kafka")
def test_kafkas_topics(sample):
    topics = defaultdict(list)
    for topic, partition, value in map(json.loads, content(sample).splitlines()):
        topics[topic, partition].append(base64.b64decode(value))
    partition, fold = partition_of(LINE), Fold()
    for offset, value in enumerate(topics[TOPICS.log("hotbox"), partition]):
        fold.apply(offset, LogEntry.FromString(value))
    (snapshot,) = map(LogSnapshot.FromString, topics[TOPICS.snapshots("hotbox"), partition])
    assert Fold.restore(snapshot).recovered(LINE) == fold.recovered(LINE)
    assert any("4522" in fact for fact in fold.recovered(LINE).facts.values())
    assert "4522" in {Event.FromString(value).hotbox.train for value in topics[TOPICS.events, partition]}
    entries = [Event.FromString(value).entry for value in topics[TOPICS.books, partition_of("hatar-ut")]]
    audit = Audit()
    audit.take(next(entry for entry in entries if entry.text.hu == ENTRY))
    assert not audit.problems
    assert Register(map(AccountChange.FromString, topics[TOPICS.accounts, 0])).named(NAME)
