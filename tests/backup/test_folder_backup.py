"""Backups of `bakter up`'s folder, and what is refused."""

import json
import os
import resource
import signal
import sqlite3
import subprocess
import sys
import tracemalloc
from contextlib import closing

import pytest

from bakter.backup.file import write
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.log import FORMAT_VERSION
from bakter.runtime.log_file import LogFile
from bakter.v1.accounts_pb2 import AccountChange
from bakter.v1.backup_pb2 import BackupBlock, BackupHead
from bakter.v1.events_pb2 import Event
from bakter.v1.log_pb2 import Record
from bakter_cli.client import Client
from bakter_cli.main import main
from bench import bundled
from running import Running, bakter, environment, wait_for

SITE = "mester-utca"


@pytest.fixture
def run(capsys):
    def run(*words):
        status = main(list(map(str, words)))
        return status, "".join(capsys.readouterr())

    return run


def record(service, epoch=1, sequence=1, **kept):
    facts = {key.replace("_", "#", 1).replace("_", " "): fact for key, fact in kept.items()}
    whose = {"site": SITE, "service": service}
    return Record(
        **whose, format_version=FORMAT_VERSION, epoch=epoch, sequence=sequence, time=1e9, kept=facts
    )


def folder_with(path, records):
    path.mkdir()
    with closing(LogFile(path / "log.sqlite")) as log:
        log.adopt(records)
    return path


def long_history(path, length):
    records = [record("points", sequence=number) for number in range(1, length + 1)]
    for each in records:
        each.events.append(Event(number=each.sequence, actor=os.urandom(500).hex()))
    return folder_with(path, records)


def claim(folder, service):
    with closing(LogFile(folder / "log.sqlite")) as log:
        return log.claim(service, [SITE])[SITE]


@pytest.fixture
def restored(run, tmp_path):
    def restored(*records):
        assert run("backup", tmp_path / "b", "--data", folder_with(tmp_path / "old", records))[0] == 0
        assert run("restore", tmp_path / "b", "--data", tmp_path / "new")[0] == 0
        return tmp_path / "new"

    return restored


@pytest.fixture
def backup(run, tmp_path):
    assert run("backup", tmp_path / "b", "--data", long_history(tmp_path / "old", 600))[0] == 0
    return tmp_path / "b"


def test_a_running_system_comes_back_with_its_locks_history_clock_and_logins(run, tmp_path):
    file, place = tmp_path / "nightly.backup", ("hatar-ut", "ferde-utca")
    with Running(tmp_path / "old", "hatar-ut", "--no-traffic", "--start", "2026-03-04 04:50") as old:
        client = Client(old.data)
        client.do("route set L ady-endre")
        client.do("signal hold K works")
        wait_for(lambda: "proceed" in client.words("signal", "L", *place), "L to clear")
        token = client.call("CreateToken", name="board", role="viewer")["token"]
        before = client.call("ListEvents", limit=5000)["events"]
        assert run("backup", file, "--data", old.data)[0] == 0
        client.do("signal hold M too-late")
        status, said = run("restore", file, "--data", old.data)
        assert (status, "already running" in said) == (2, True)
    assert file.stat().st_mode & 0o777 == 0o600

    changed = tmp_path / "site.yaml"
    changed.write_text(bundled("hatar-ut").path.read_text("utf-8").replace("\ntimetable:", "\n#"), "utf-8")
    assert "hatar-ut ran another site file" in run("restore", file, changed, "--check")[1]
    status, said = run("restore", file, "--data", tmp_path / "new", "--json")
    assert (status, json.loads(said)["notes"]) == (0, [])
    with Running(tmp_path / "new", "hatar-ut", "--no-traffic") as new:
        client = Client(new.data)
        assert new.token == old.token
        assert bakter("show", "--data", str(new.data), BAKTER_TOKEN=token).returncode == 0
        assert "2026-03-04 04:5" in new.stdout.read_text()
        assert client.call("ListEvents", limit=5000)["events"][: len(before)] == before
        assert {"diverging", "locked"} <= set(client.words("point", "V5", *place))
        assert "held" in client.words("signal", "K", *place)
        assert "held" not in client.words("signal", "M", *place)
        assert "stop" in client.words("signal", "L", *place)
        client.do("route set L ady-endre")
        wait_for(lambda: "proceed" in client.words("signal", "L", *place), "L to clear again")


def test_a_service_starts_above_an_epoch_that_only_its_peer_remembers(restored):
    new = restored(record("points", _epoch_interlocking="3000000000"))
    assert claim(new, "interlocking").epoch > 3_000_000_000


def test_a_service_starts_above_the_epochs_that_came_after_the_backup(restored, tmp_path):
    new = restored(record("simulator"))
    latest = [claim(tmp_path / "old", "simulator").epoch for _ in range(20)][-1]
    assert claim(new, "simulator").epoch > latest


def test_a_reset_that_had_reached_only_some_services_is_finished(restored):
    new = restored(record("simulator", _resets="2", train="new"), record("points", _resets="1", alarm="old"))
    assert (claim(new, "simulator").facts, claim(new, "points").facts) == ({"train": "new"}, {})


def test_the_logbook_forgets_its_place_in_the_old_log_but_not_what_it_has_seen(restored):
    new = restored(record("logbook", _cursor="99", _seen_points="7"))
    assert claim(new, "logbook").facts == {"#seen points": "7"}


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda whole: whole[:-1], "cut short"),
        (lambda whole: whole[: len(whole) // 2], "cut short"),
        (lambda whole: whole[:20], "cut short"),
        (lambda whole: whole + b"\n", "damaged"),
        (lambda whole: whole[:-99] + bytes([whole[-99] ^ 1]) + whole[-98:], "damaged"),
        (lambda whole: whole[:17] + b"\2" + whole[18:], "has format 2"),
        (lambda whole: b"", "not a backup"),
    ],
)
def test_a_spoilt_file_is_refused_before_anything_is_made(run, backup, tmp_path, spoil, cause):
    backup.write_bytes(spoil(backup.read_bytes()))
    status, said = run("restore", backup, "--data", tmp_path / "new")
    assert (status, cause in said, (tmp_path / "new").exists()) == (2, True, False)


@pytest.mark.parametrize(
    "block",
    [
        BackupBlock(records=[Record(format_version=FORMAT_VERSION + 1)]),
        BackupBlock(head=BackupHead(made=1, accounts=[AccountChange(format_version=99)])),
    ],
)
def test_what_a_later_release_has_recorded_is_refused(run, tmp_path, block):
    write(tmp_path / "b", [BackupBlock(head=BackupHead(made=1)), block])
    status, said = run("restore", tmp_path / "b", SITE, "--data", tmp_path / "new")
    assert (status, "upgrade Bakter" in said, (tmp_path / "new").exists()) == (2, True, False)


def test_nothing_is_written_over(run, backup, tmp_path):
    old = tmp_path / "old"
    log, earlier = (old / "log.sqlite").read_bytes(), backup.read_bytes()
    assert "is not empty" in run("restore", backup, "--data", old)[1]
    assert "not a backup" in run("backup", old / "log.sqlite", "--data", old, "--replace")[1]
    assert "--replace" in run("backup", backup, "--data", old)[1]
    assert ((old / "log.sqlite").read_bytes(), backup.read_bytes()) == (log, earlier)
    assert run("backup", backup, "--data", old, "--replace")[0] == 0
    assert backup.read_bytes() != earlier


def test_a_failed_backup_leaves_the_earlier_one_and_no_other_file(run, backup, tmp_path):
    earlier = backup.read_bytes()
    with closing(sqlite3.connect(tmp_path / "old" / "log.sqlite")) as db, db:
        db.execute("UPDATE records SET body = x'ff' WHERE position = 500")
    status, said = run("backup", backup, "--data", tmp_path / "old", "--replace")
    assert (status, "the log cannot be read" in said) == (2, True)
    assert (backup.read_bytes(), sorted(tmp_path.iterdir())) == (earlier, [backup, tmp_path / "old"])


def test_a_restore_that_runs_out_of_room_can_be_run_again(run, backup, tmp_path):
    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    words = ["restore", str(backup), SITE, "--data", str(tmp_path / "new")]
    command = [sys.executable, "-m", "bakter_cli", *words]
    done = subprocess.run(command, capture_output=True, text=True, env=environment(), preexec_fn=little_room)
    assert (done.returncode, "nothing is restored" in done.stderr) == (2, True)
    assert run(*words)[0] == 0


def test_nothing_runs_on_a_restore_that_was_killed(run, backup, tmp_path):
    script = """import os, sys
from bakter.runtime.log_file import LogFile
from bakter_cli.main import main
LogFile.write = lambda *_: os.kill(os.getpid(), 9)
main(sys.argv[1:])"""
    new = DataFolder(tmp_path / "new")
    done = subprocess.run([sys.executable, "-c", script, "restore", backup, SITE, "--data", new.path])
    assert (done.returncode, new.log.exists()) == (-signal.SIGKILL, True)
    for words in (("up", SITE, "--port", "0"), ("backup", tmp_path / "again"), ("restore", backup)):
        status, said = run(*words, "--data", new.path)
        assert (status, "has not finished" in said) == (2, True)


def test_memory_does_not_grow_with_the_history(run, backup, tmp_path):
    old = long_history(tmp_path / "long", 10_000)
    run("restore", backup, SITE, "--check")
    tracemalloc.start()
    try:
        assert run("backup", backup, "--data", old, "--replace")[0] == 0
        assert run("restore", backup, SITE, "--data", tmp_path / "new")[0] == 0
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert claim(tmp_path / "new", "points").last_event == 10_000
    assert peak < 4 << 20 < backup.stat().st_size
