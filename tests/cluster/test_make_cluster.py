"""The command round the cluster: its folder, its restarts and its ending.

The servers are real. The services are a stub that answers the health checks, as their own work is
tested elsewhere.
"""

import json
import os
import signal
import socket
import subprocess
import sys
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from bakter.errors import UserError
from bakter.runtime.data_folder import DataFolder
from bakter_cli.local.folder import ClusterFolder
from bakter_cli.local.jars import java, kafka_jars
from bakter_cli.local.process import PATIENCE, Missing, Process, free_port, program
from running import environment, wait_for

STUB = """
import http.server, os, sys, threading
class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
names = ["BAKTER_METRICS_PORT"] + ["BAKTER_PORT"] * (sys.argv[1] == "gateway")
for server in [http.server.HTTPServer(("127.0.0.1", int(os.environ[name])), Handler) for name in names]:
    threading.Thread(target=server.serve_forever).start()
print('{"event": "serving"}', flush=True)
"""
COMMAND = f"""
import sys
from bakter_cli.local.__main__ import main
sys.exit(main(serve=[sys.executable, "-c", {STUB!r}]))
"""


@pytest.fixture
def data(tmp_path):
    return tmp_path / "a clüster"


@pytest.fixture
def launch(data, tmp_path, jar_cache):
    launched = []

    def launch(*words):
        process = Process("cluster", tmp_path / f"{len(launched)}.log")
        launched.append(process)
        command = [
            sys.executable,
            "-c",
            COMMAND,
            "--data",
            str(data),
            "--sites",
            "mester-utca",
            "--port",
            "0",
        ]
        process.spawn([*command, *words], environment(XDG_CACHE_HOME=str(tmp_path)))
        return process

    try:
        java(), program("redis-server", "redis-server")
        jars = kafka_jars(jar_cache)
    except Missing as missing:
        pytest.skip(str(missing))
    (tmp_path / "bakter").mkdir()
    (tmp_path / "bakter" / jars.name).symlink_to(jars)
    yield launch
    for process in launched:
        process.kill()


def ready(process):
    process.wait_until(lambda: "\nready http" in process.output(), "ready")
    return process


def pid(data, name):
    try:
        return int((data / "pids" / f"{name}.pid").read_text())
    except FileNotFoundError:
        return None


def pids(data):
    return {file.stem: pid(data, file.stem) for file in data.glob("pids/*.pid")}


def alive(ids):
    command = ["ps", "-o", "stat=", "-p", ",".join(map(str, ids))]
    return [
        state for state in subprocess.run(command, capture_output=True).stdout.split() if state[:1] != b"Z"
    ]


def sourced(data, name):
    script = f'. "$0" && printf %s "${name}"'
    return subprocess.run(["sh", "-c", script, data / "env"], capture_output=True, text=True).stdout


def test_a_cluster_restarts_what_dies_ends_everything_and_comes_back_as_it_was(launch, data):
    port = free_port()
    cluster = launch("--traffic", "off", "--port", str(port))
    cluster.wait_until(lambda: "Starting Kafka" in cluster.output(), "starting")
    # Taken after the check, and before the gateway binds it.
    with socket.create_server(("127.0.0.1", port)):
        ready(cluster)
    assert f"ready http://127.0.0.1:{sourced(data, 'BAKTER_PORT')}/" in cluster.output()
    assert sourced(data, "BAKTER_PORT") != str(port)
    first, token = pids(data), (data / "secret").read_text().strip()
    assert {"kafka", "redis", "interlocking-1", "interlocking-2", "points-1", "gateway-1"} < set(first)
    assert f"/login?token={token}\n" in cluster.output()
    assert (sourced(data, "BAKTER_DATA"), sourced(data, "BAKTER_TRAFFIC")) == (str(data), "off")
    targets = json.loads((data / "targets.json").read_text())
    assert {target["labels"]["instance"] for target in targets} == set(first) - {"kafka", "redis"}
    kept = {name: sourced(data, name) for name in ("BAKTER_CLOCK_OFFSET", "BAKTER_KAFKA")}
    chosen = (data / "cluster.json").stat().st_mtime + float(kept["BAKTER_CLOCK_OFFSET"])
    assert datetime.fromtimestamp(chosen + 600, ZoneInfo("Europe/Budapest")).hour == 10

    second = launch()
    assert second.wait(PATIENCE) == 2
    assert "already running" in second.output()
    assert pids(data) == first

    for name in ("points-1", "redis"):
        os.kill(first[name], signal.SIGKILL)
    wait_for(lambda: all(pid(data, name) not in (None, first[name]) for name in ("points-1", "redis")))
    ids = pids(data).values()
    assert len(alive(ids)) == len(first)
    cluster.signal(signal.SIGINT)
    assert cluster.wait(PATIENCE) == 0
    assert not alive(ids) and not pids(data)

    cluster = ready(launch())
    assert token in cluster.output()
    assert {name: sourced(data, name) for name in kept} == kept
    ids = pids(data).values()
    cluster.kill()
    wait_for(lambda: not alive(ids), "the end of every process")


@pytest.mark.parametrize("words", [("--sites", "nowhere"), ("--external", "nowhere")])
def test_an_unknown_site_is_refused_before_the_folder_is_made(launch, data, words):
    cluster = launch(*words)
    assert cluster.wait(PATIENCE) == 2
    assert cluster.output().startswith("bakter: ") and "nowhere" in cluster.output()
    assert not data.exists()


def test_a_folder_that_began_with_an_external_field_stays_on_real_time(tmp_path):
    assert ClusterFolder(tmp_path).choose_clock_offset(simulated=False) == 0
    assert ClusterFolder(tmp_path).choose_clock_offset(simulated=True) == 0


@pytest.mark.parametrize(
    ("kept", "words", "cause"),
    [
        ('{"format_version": 2}', (), "has format 2"),
        ('{"format_version": 1, "clock_offset": "soon"}', (), "is damaged"),
        ('{"format_version": 1, "clock_offset": 60}', ("--external", "mester-utca"), "on simulated time"),
    ],
)
def test_a_folder_that_will_not_do_is_refused_and_left_as_it_is(launch, data, kept, words, cause):
    data.mkdir()
    (data / "cluster.json").write_text(kept)
    cluster = launch(*words)
    cluster.wait_until(lambda: cluster.output().endswith("\n"), "answering")
    assert cause in cluster.output()
    assert cluster.wait(PATIENCE) == 2
    assert [file.name for file in data.iterdir()] == ["cluster.json"]


def test_bakter_up_does_not_begin_another_history_in_a_stopped_clusters_folder(tmp_path):
    ClusterFolder(tmp_path).keep_clock_offset(60)
    with pytest.raises(UserError, match="make cluster DATA="), DataFolder(tmp_path).held():
        pass
    assert [file.name for file in tmp_path.iterdir()] == ["cluster.json"]
