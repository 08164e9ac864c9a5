import json
import signal
import socket
from datetime import datetime
from zoneinfo import ZoneInfo

import grpc
import pytest

from bakter.v1.operations_pb2 import ListSitesRequest
from bakter.v1.operations_pb2_grpc import OperationsServiceStub
from bakter_cli.client import Client
from bench import command
from running import PATIENCE, Running, bakter, wait_for


@pytest.fixture(scope="module")
def up(tmp_path_factory):
    with Running(tmp_path_factory.mktemp("up") / "data") as up:
        up.clock = Client(up.data).control()
        yield up


def test_a_fresh_simulation_starts_at_ten_with_trams_on_the_move(up):
    assert datetime.fromtimestamp(up.clock["time"], ZoneInfo("Europe/Budapest")).strftime("%H:%M") == "10:00"
    client = Client(up.data)
    client.control(speed=10)
    wait_for(lambda: any("running" in train["words"] for train in client.show("train")))


def test_only_its_user_can_read_the_data_folder(up):
    assert (up.data / "secret").read_text().strip() == up.token
    assert [path.name for path in (up.data, *up.data.iterdir()) if path.stat().st_mode & 0o077] == []


def test_a_second_up_on_the_folder_says_so_and_harms_nothing(up):
    second = up.bakter("up", "--port", "0")
    assert second.returncode == 2
    assert f"already running on {up.data} (process {up.process.pid}" in second.stderr
    assert up.bakter("show").returncode == 0


def test_a_second_up_on_the_port_says_so_and_makes_nothing(up, tmp_path):
    second = bakter("up", "--data", str(tmp_path / "other"), "--port", str(up.port))
    assert (second.returncode, second.stdout) == (2, "")
    assert second.stderr == f"bakter: port {up.port} on 127.0.0.1 is in use; choose another\n"
    assert not (tmp_path / "other").exists()
    assert up.bakter("show").returncode == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["nowhere"], "nowhere"),
        (["--speed", "0"], "speed"),
        (["--start", "teatime"], "teatime"),
        (["--listen", "8443"], "not an address"),
    ],
)
def test_a_bad_option_is_refused_before_anything_is_made(tmp_path, words, cause):
    result = bakter("up", "--data", str(tmp_path / "data"), "--port", "0", *words)
    assert result.returncode == 2
    assert cause in result.stderr and "Traceback" not in result.stderr
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("name", ["BAKTER_KEEP_DAYS", "BAKTER_SMTP", "BAKTER_FUTAR_FORMAT"])
def test_a_bad_setting_is_refused_before_anything_is_made(tmp_path, monkeypatch, name):
    monkeypatch.setenv(name, "nonsense")
    ran = command("up", "mester-utca", "--data", tmp_path / "data", "--port", "0")
    assert ran.status == 2 and name in ran.err
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_it_stops_cleanly_and_logs_only_json_with_no_secret(tmp_path, how):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        taken = str(busy.getsockname()[1])
        with Running(tmp_path / "data", "mester-utca", "--grpc-port", taken, "--start", "4:50") as up:
            assert not up.grpc.endswith(f":{taken}")
            assert " 04:50:" in up.stdout.read_text()
            assert up.stop(how) == 0
    assert [(line["level"], line["event"]) for line in up.logs()] == [
        ("info", "running"),
        ("info", "stopped"),
    ]
    assert up.token not in up.stderr.read_text()


def test_other_addresses_take_only_tls(tmp_path):
    listen = ("--listen", "127.0.0.1:0", "--grpc-listen", "127.0.0.1:0")
    with Running(tmp_path / "data", "mester-utca", "--no-traffic", *listen) as up:
        said = dict(line.split(maxsplit=1) for line in up.stdout.read_text().splitlines())
        remote = {"BAKTER_URL": said["https"], "BAKTER_TOKEN": up.token}
        trusting = bakter("show", "signal", "A", "--json", **remote, BAKTER_CA=said["certificate"])
        assert json.loads(trusting.stdout)["words"] == ["stop"]
        assert "not trusted" in bakter("show", **remote).stderr
        plain = remote | {"BAKTER_URL": said["https"].replace("https", "http")}
        assert bakter("show", **plain).returncode == 3

        trust = grpc.ssl_channel_credentials((up.data / "tls-certificate.pem").read_bytes())
        with grpc.secure_channel(said["grpcTls"], trust, [("grpc.enable_http_proxy", 0)]) as channel:
            login = [("authorization", f"Bearer {up.token}")]
            answer = OperationsServiceStub(channel).ListSites(ListSitesRequest(), PATIENCE, login)
        assert answer.actor == "operator"
