"""Backups, exported books, training reports, and RailJSON."""

import hashlib
import json
import shutil
from contextlib import suppress
from functools import cache
from unittest.mock import patch

from google.protobuf.json_format import MessageToDict, ParseDict, ParseError
from google.protobuf.message import DecodeError
from hypothesis import example, given
from hypothesis import strategies as st

from bakter.backup import file
from bakter.v1.backup_pb2 import BackupBlock
from bakter_cli.commands import restore
from bakter_gateway.training.reports import Reports
from bakter_logbook.shelf.checking import check_export
from bench import bundled, command
from fuzzing import fuzzing, refused, spoilt_bytes, spoilt_data, spoilt_file
from kept_samples import sample_of

BOOK, TABLE, REPORT = (sample_of(name).read_text("utf-8") for name in ("book", "book-table", "training"))


@cache
def small_backup():
    with file.opened(sample_of("backup")) as backup:
        whole = BackupBlock.FromString(b"".join(block.SerializeToString() for block in backup.blocks()))
    small = BackupBlock(head=whole.head)
    small.head.accounts[0].account_created.hash = "x"
    facts = {"#resets": "1", "#epoch points": "2", "#site": "a", "#field": "simulated"}
    small.records.add(
        format_version=1, site="a", service="signals", epoch=1, sequence=1, time=1.8e9, kept=facts
    )
    return small


def resealed(body):
    """With the checksum of what is now there, so that the damage gets past it."""
    return body + hashlib.sha256(body).digest()


def spoilt_json(sound):
    return spoilt_file(sound) | spoilt_data(json.loads(sound)).map(lambda data: json.dumps(data).encode())


@fuzzing(25)
@given(st.data())
def test_a_backup(tmp_path, data):
    path, block = tmp_path / "backup", small_backup()
    if data.draw(st.integers(0, 3)):
        with suppress(DecodeError, OverflowError, ParseError):
            block = data.draw(
                spoilt_bytes(block.SerializeToString()).map(BackupBlock.FromString)
                | spoilt_data(MessageToDict(block)).map(lambda fields: ParseDict(fields, BackupBlock()))
            )
        file.write(path, [block])
    else:
        file.write(path, [block])
        path.write_bytes(resealed(data.draw(spoilt_bytes(path.read_bytes()[:-32]))))
    shutil.rmtree(tmp_path / "data", ignore_errors=True)
    with patch.object(restore, "load_site", bundled):
        assert command("restore", path, "mester-utca", "--data", tmp_path / "data", "--json").status in (0, 2)


@fuzzing(25)
@given(spoilt_json(BOOK) | spoilt_file(TABLE))
def test_an_exported_book(tmp_path, raw):
    (path := tmp_path / "book.json").write_bytes(raw)
    with refused:
        check_export(path)


@fuzzing(25)
@given(spoilt_json(REPORT))
def test_a_training_report_is_read_or_left_out(tmp_path, raw):
    key = json.loads(REPORT)["training"]["id"]
    (tmp_path / f"{key}.json").write_bytes(raw)
    assert set(Reports(tmp_path).summaries()) <= {key}


def _port(track, endpoint):
    return {"track": track, "endpoint": endpoint}


def _on(name, track, position, **more):
    return {"id": name, "track": track, "position": position, **more}


LAYOUT = {
    "version": "3.4.12",
    "track_sections": [
        {
            "id": name,
            "length": 900,
            "geo": {"type": "LineString", "coordinates": [[19, 47], [19.01, 47 + n / 99]]},
        }
        for n, name in enumerate("abcd")
    ],
    "extended_switch_types": [
        {"id": "own", "ports": ["X", "Y"], "groups": {"G": [{"src": "X", "dst": "Y"}]}}
    ],
    "switches": [
        {
            "id": "p",
            "switch_type": "point_switch",
            "group_change_delay": 4,
            "ports": {"A": _port("a", "END"), "B1": _port("b", "BEGIN"), "B2": _port("c", "BEGIN")},
        },
        {"id": "q", "switch_type": "own", "ports": {"X": _port("b", "END"), "Y": _port("d", "BEGIN")}},
    ],
    "detectors": [_on("da", "a", 800), _on("db", "b", 100), _on("dc", "c", 100)],
    "signals": [
        _on("sa", "a", 780, direction="START_TO_STOP", logical_signals=[{"settings": {"Nf": "true"}}]),
        _on("sb", "b", 120, direction="STOP_TO_START", logical_signals=[{"settings": {"Nf": "true"}}]),
    ],
    "buffer_stops": [_on("ba", "a", 0), _on("bc", "c", 900)],
    "speed_sections": [
        {"id": "v", "speed_limit": 22, "track_ranges": [{"track": "a", "begin": 0, "end": 500}]}
    ],
    "routes": [
        {
            "id": "r",
            "entry_point": {"type": "Detector", "id": "da"},
            "entry_point_direction": "START_TO_STOP",
            "exit_point": {"type": "BufferStop", "id": "bc"},
            "switches_directions": {"p": "A_B2"},
        }
    ],
}
SOUND = json.dumps(LAYOUT).encode()


@fuzzing(25)
@given(
    st.one_of(
        *[spoilt_data(LAYOUT).map(lambda data: json.dumps(data).encode())] * 3,
        spoilt_file(json.dumps(LAYOUT)),
    )
)
@example(SOUND)
def test_railjson(tmp_path, raw):
    (path := tmp_path / "layout.json").write_bytes(raw)
    (site := tmp_path / "site.yaml").unlink(missing_ok=True)
    ran = command("import", path, "-o", site)
    assert (ran.status, site.exists()) in ([(0, True)] if raw == SOUND else [(0, True), (2, False)]), ran.err
