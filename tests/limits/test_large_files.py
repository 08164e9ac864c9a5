"""A file past a limit is refused with its cause, by a command whose memory and processor time are capped."""

import hashlib
import json
import os
import struct
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path

import pytest

from bakter.backup.file import LARGEST_BLOCK
from bakter.document import read_document
from bakter.errors import BadFile
from bakter.table import LONGEST_LINE, MOST_LINES
from bakter.yaml_limits import DEEPEST, LONGEST_VALUE, MOST_VALUES
from feeds import FEED, TERMINUS, site_with, write_feed
from running import PATIENCE, environment

# One process runs all the commands, as starting it costs more than they do.
CAPPED = """
import json, resource, sys
from bench import command
resource.setrlimit(resource.RLIMIT_DATA, (500 << 20, 500 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
print(json.dumps({name: command(*words) for name, words in json.load(sys.stdin).items()}))
"""
HEADER = "train,axle,left,right\n"


def written(folder, content):
    (file := folder / "file").write_bytes(content.encode() if isinstance(content, str) else content)
    return file


def huge(folder, start=b"", size=5 * 10**9):
    """It takes no room on the disk."""
    os.truncate(file := written(folder, start), size)
    return file


def doubling(first, times):
    return f"a0: &a0 {first}\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(times))


def with_text(folder, template):
    site = site_with(folder, "trains: []")
    sound = read_document(site).data
    site.write_text(json.dumps(sound | {"passengers": {"texts": {"delay": {"en": template, "hu": "a"}}}}))
    return site


def with_pattern(folder, more):
    pattern = "line: 51, first_number: 1, origin: from-haller, destination: haller"
    return site_with(folder, f"trains: [{{{pattern}, {more}}}]")


def zipped_feed(folder, stops, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(folder / "feed.zip", "w", method) as archive:
        for name, text in (FEED | {"stops": stops}).items():
            archive.writestr(f"{name}.txt", text)
    return site_with(folder, TERMINUS.replace("feed: feed", "feed: feed.zip"))


def feed_with_a_huge_file(folder):
    write_feed(folder)
    site = site_with(folder, TERMINUS)
    os.truncate(folder / "feed" / "stops.txt", 5 * 10**9)
    return site


def swelling_backup(folder):
    """Its block would unpack to 1 GiB."""
    packer = zlib.compressobj()
    first, again = (packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
    block = first + again * 1023
    body = b"Bakter backup\n" + struct.pack(">II", 1, len(block)) + block + bytes(4)
    return written(folder, body + hashlib.sha256(body).digest())


# The command, what makes its file, and the cause.
CASES = {
    "huge site": ("check", huge, "larger than 4 MB"),
    "huge drill": ("drill", huge, "larger than 4 MB"),
    "aliases of values": (
        "check",
        lambda f: written(f, doubling("x", 30)),
        "500,000 values, with its aliases",
    ),
    "aliases of text": ("check", lambda f: written(f, doubling("x" * 9000, 16)), "4 MB, with its aliases"),
    "aliases in depth": (
        "check",
        lambda f: written(f, f"a: &a {'[' * 20}{']' * 20}\nb: {'[' * 20}*a{']' * 20}"),
        ":2: the file is nested more than 32 deep, with its aliases",
    ),
    "deep YAML": ("check", lambda f: written(f, "- " * 10**6), "nested more than 32 deep"),
    "deep JSON": ("drill", lambda f: written(f, '{"a":' * 200_000), "nested more than 32 deep"),
    "long value": ("check", lambda f: written(f, "a: " + "1" * (LONGEST_VALUE + 1)), "10,000 characters"),
    "long time": ("check", lambda f: with_pattern(f, "length: 9, takes: 1e300, enters: []"), "366 days"),
    "long train": ("check", lambda f: with_pattern(f, "length: 1e300, enters: []"), "equal to 10000000"),
    "many trains": (
        "check",
        lambda f: with_pattern(
            f, f"length: 9, enters: [&a {{first: 0:00, last: 39:00, every: 30}}{', *a' * 999}]"
        ),
        "more than 50,000 trains a day",
    ),
    "looping text": ("check", lambda f: with_text(f, "{% for a in to %}{% endfor %}"), "may not have a loop"),
    "power in a text": ("check", lambda f: with_text(f, "{{ 9 ** (9 ** 12) }}"), "may not have a power"),
    "repeated text": ("check", lambda f: with_text(f, "{{ 'a' * 9000000000 }}"), "only on numbers"),
    "padded text": ("check", lambda f: with_text(f, "{{ to|center(9000000000) }}"), "No filter named"),
    "call in a text": ("check", lambda f: with_text(f, "{{ to.ljust(9000000000) }}"), "may not have a call"),
    "huge table": ("hotbox judge", huge, "larger than 50 MB"),
    "many rows": ("hotbox judge", lambda f: written(f, HEADER + "1,1,1,1\n" * MOST_LINES), "1,000,000 lines"),
    "long row": (
        "hotbox judge",
        lambda f: written(f, HEADER + "," * (LONGEST_LINE + 1)),
        ":2: the line has more",
    ),
    "huge feed": ("check", feed_with_a_huge_file, "larger than 4 GB"),
    "swelling zip": (
        "check",
        lambda f: zipped_feed(f, FEED["stops"] + "\n" * 11_000_000),
        "more than 200 times",
    ),
    "unbounded method": ("check", lambda f: zipped_feed(f, FEED["stops"], zipfile.ZIP_BZIP2), "Deflate"),
    "huge RailJSON": ("import -o site.yaml", huge, "20 MB"),
    "deep RailJSON": ("import -o site.yaml", lambda f: written(f, "[" * 10**6), "64 levels"),
    "swelling backup": ("restore --check", swelling_backup, f"larger than {LARGEST_BLOCK >> 20} MiB"),
    "huge export": ("book verify", lambda f: huge(f, b'{"site": '), "past 100 MB"),
    "deep export": ("book verify", lambda f: written(f, '{"a":' * 10**6), "not a whole JSON export"),
    "export with no head": ("book verify", lambda f: written(f, "x" * 10**6), "no whole export"),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    commands = {
        name: [*words.split(), str(make(tmp_path_factory.mktemp("large")))]
        for name, (words, make, _) in CASES.items()
    }
    ran = subprocess.run(
        [sys.executable, "-c", CAPPED],
        input=json.dumps(commands),
        capture_output=True,
        text=True,
        cwd=tmp_path_factory.mktemp("capped"),
        env=environment(PYTHONPATH=str(Path(__file__).parents[1]), BAKTER_SITES="mester-utca"),
        timeout=4 * PATIENCE,
        check=False,
    )
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stdout)


@pytest.mark.parametrize("name", CASES)
def test_it_is_refused_with_its_cause(outcomes, name):
    status, _, said = outcomes[name]
    assert status == 2
    assert CASES[name][2] in said


def test_too_many_values_are_refused_before_the_slow_parser_begins(tmp_path, monkeypatch):
    monkeypatch.delattr("bakter.yaml_limits.YAML")
    with pytest.raises(BadFile, match=":250001: the file holds more than 500,000 values"):
        read_document(written(tmp_path, "a: 1\n" * MOST_VALUES))


def test_commas_in_comments_and_quotes_are_no_values(tmp_path, monkeypatch):
    monkeypatch.setattr("bakter.yaml_limits.MOST_VALUES", 7)
    text = "# 1, 2, 3\na: '1, 2, 3'  # 1, 2\nb: \"1, 2, 3\"\nc: 10:00:05\n"
    assert len(read_document(written(tmp_path, text)).data) == 3


def test_a_file_at_its_limits_is_read(tmp_path):
    deep = "[" * (DEEPEST - 2) + "x" * LONGEST_VALUE + "]" * (DEEPEST - 2)
    data = read_document(written(tmp_path, f"a: &a {deep}\nb: *a")).data
    assert data["a"] == data["b"]
