"""A sample of every stored format, as the Bakter of its day wrote it. A sample is never changed.

After raising a format's version, run `python tests/kept_samples.py`, which adds those that are missing.
The samples of the files that people write are written as people would.
"""

import asyncio
import base64
import gzip
import json
import sqlite3
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx

from bakter.accounts import register
from bakter.backup import file as backup_file
from bakter.backup.into_kafka import _Logs
from bakter.cluster.topics import Topics
from bakter.runtime import log
from bakter_cli.local import folder as cluster_folder
from bakter_gateway.training import reports
from bakter_logbook import chain
from running import Running, bakter, wait_for

KEPT = Path(__file__).parent / "formats" / "kept"
SITES = [str(KEPT / "site-1" / name) for name in ("terminus", "line")]
TOPICS = Topics("sample")
NAME, PASSWORD = "night-shift", "a made-up password"
ENTRY = "Kőér utca: made-up entry"
CLOCK_OFFSET = -5400
WRITTEN = {
    "log": (log, "sqlite.gz"),
    "kafka": (log, "jsonl.gz"),
    "accounts": (register, "sqlite.gz"),
    "backup": (backup_file, "bin"),
    "book": (chain, "json"),
    "book-table": (chain, "csv"),
    "training": (reports, "json"),
    "cluster": (cluster_folder, "json"),
}
"""For each format that Bakter writes, the module with its FORMAT_VERSION, and its sample's ending."""

_ON_KAFKA = ("hotbox", "logbook")
"""Every service's topics have one format, so two keep the sample small."""
_ACTS = {
    "hatar-ut": [
        "route set L ady-endre",
        "track close ferde-utca/II works",
        f"book write incident {ENTRY}",
        "permit ask point-cleaning ferde-utca 11:00 11:20",
    ],
    "kiskoros-kiskunhalas": [
        "possession book line-1129 22:30 23:30",
        "field train 4522 --at soltvadkert/V1 --length 100",
        "field hotbox 4522 12 104",
        "route set soltvadkert/V1 1090",
    ],
}


def sample_of(name, version=None):
    module, ending = WRITTEN[name]
    return KEPT / f"{name}-{version or module.FORMAT_VERSION}.{ending}"


def samples_of(name):
    return sorted(KEPT.glob(f"{name}-[0-9]*"))


def content(sample):
    return gzip.decompress(sample.read_bytes()) if sample.suffix == ".gz" else sample.read_bytes()


def _work(up):
    with httpx.Client(base_url=f"{up.url}/api/v1", trust_env=False, timeout=60) as api:
        api.headers["Authorization"] = f"Bearer {up.token}"
        account = {"name": NAME, "role": "operator", "sites": ["hatar-ut"], "validUntil": "2999-12-31"}
        api.post("CreateAccount", json=account | {"password": PASSWORD}).raise_for_status()
        for site, act in ((site, act) for site, acts in _ACTS.items() for act in acts):
            answer = api.post("Do", json={"site": site, "act": act}).json()
            assert answer["reply"]["outcome"] == "OUTCOME_DONE", answer
        started = api.post("StartTraining", json={"site": "hatar-ut", "exercise": "departure"})
        for method in ("BeginTraining", "EndTraining"):
            api.post(method, json={"id": started.json()["training"]["id"]}).raise_for_status()
        api.post("ControlSimulation", json={"speed": 100, "runFor": 450}).raise_for_status()
        wait_for(lambda: '"stopped"' in api.get("Show?site=kiskoros-kiskunhalas&kind=hotbox").text)


def _compacted(database):
    with closing(sqlite3.connect(database)) as db:
        db.execute("VACUUM")
    return database.read_bytes()


def _as_on_kafka(backup):
    """Each message of each topic, as a restore into a cluster sends it."""
    lines, ends = [], Counter()

    class Recorder:
        async def send(self, topic, partition, messages, patience):
            for _, value in messages:
                lines.append(json.dumps([topic, partition, base64.b64encode(value).decode()]) + "\n")
            ends[topic, partition] += len(messages)
            return ends[topic, partition] - len(messages)

    async def send_all():
        logs = _Logs(recorder := Recorder(), TOPICS, epoch=1)
        with backup_file.opened(backup) as opened:
            for block in opened.blocks():
                changes = [(b"", change.SerializeToString()) for change in block.head.accounts]
                await recorder.send(TOPICS.accounts, 0, changes, 0)
                await logs.add([record for record in block.records if record.service in _ON_KAFKA])
        await logs.close()

    asyncio.run(send_all())
    return "".join(lines).encode()


def _make(folder):
    with Running(folder / "data", *SITES, "--no-traffic", "--start", "2026-03-16 10:00") as up:
        _work(up)
        up.stop()
    export = ("export", "incident", "--site", "hatar-ut", "--data", str(up.data), "-o")
    for words in (
        ("book", *export, "book.json"),
        ("book", *export, "book.csv"),
        ("backup", *export[4:6], "backup"),
    ):
        ran = bakter(*words[:-1], str(folder / words[-1]))
        assert ran.returncode == 0, ran.stderr
    (local := cluster_folder.ClusterFolder(folder)).keep_clock_offset(CLOCK_OFFSET)
    return {
        "cluster": local.data.cluster.read_bytes(),
        "log": _compacted(up.data / "log.sqlite"),
        "kafka": _as_on_kafka(folder / "backup"),
        "accounts": _compacted(up.data / "accounts.sqlite"),
        "backup": (folder / "backup").read_bytes(),
        "book": (folder / "book.json").read_bytes(),
        "book-table": (folder / "book.csv").read_bytes(),
        "training": next((up.data / "training").iterdir()).read_bytes(),
    }


if __name__ == "__main__":
    if not (missing := [name for name in WRITTEN if not sample_of(name).exists()]):
        sys.exit("every format has its sample")
    with TemporaryDirectory() as scratch:
        made = _make(Path(scratch))
    for name in missing:
        sample = sample_of(name)
        sample.write_bytes(gzip.compress(made[name], mtime=0) if sample.suffix == ".gz" else made[name])
        print("made", sample.name)
