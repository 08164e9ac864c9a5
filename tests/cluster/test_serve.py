"""`bakter serve` by itself: its mistakes, its certificates, and several services in one process."""

import asyncio
import json
import queue
import socket
import subprocess
import sys
from contextlib import contextmanager

import grpc
import pytest

from bakter.accounts.file import read_changes
from bakter.cluster.admin import create_topics
from bakter.cluster.identity import Secrets, name_in_certificate
from bakter.cluster.settings import Settings
from bakter.v1.link_pb2_grpc import LinkServiceStub
from bakter_cli.wiring import SERVICES
from running import PATIENCE, bakter, environment, wait_for


@pytest.fixture
def variables(tmp_path, kafka, redis, prefix):
    own = {"PREFIX": prefix, "SITES": "mester-utca", "TRAFFIC": "off", "PORT": "0", "GRPC_PORT": "0"}
    own |= {"SECRETS": str(tmp_path / "secrets"), "DATA": str(tmp_path / "data"), "FIELD_PORT": "0"}
    return kafka.variables | redis.variables | {f"BAKTER_{name}": value for name, value in own.items()}


@contextmanager
def serving(folder, variables, *services):
    """Gives what each service logged as it began to serve."""
    log, command = folder / "serve.log", [sys.executable, "-m", "bakter_cli", "serve", *services]

    def begun():
        lines = [
            json.loads(line) for line in log.read_text().splitlines(keepends=True) if line.endswith("\n")
        ]
        found = {line["service"]: line for line in lines if line["event"] == "serving"}
        return found if len(found) == len(services) else None

    with (
        log.open("w") as file,
        subprocess.Popen(command, env=environment(**variables), stderr=file) as process,
    ):
        try:
            yield wait_for(begun, "the services to begin")
            process.terminate()
            assert process.wait(PATIENCE) == 0, log.read_text()
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("words", "changed", "told"),
    [
        (["interlock"], {}, "nearest: interlocking"),
        (["points"], {"BAKTER_KAFKA": ""}, "BAKTER_KAFKA is not set"),
        (["points"], {"BAKTER_REDIS": "localhost"}, "BAKTER_REDIS must be"),
        (["points"], {"BAKTER_TRAFFIC": "maybe"}, "BAKTER_TRAFFIC must be one of on, off"),
        (["points"], {"BAKTER_EXTERNAL": "mester-utca", "BAKTER_CLOCK_OFFSET": "5"}, "runs on real time"),
        (["points"], {"BAKTER_EXTERNAL": "mester-utca", "BAKTER_OBSERVED": "mester-utca"}, "is in both"),
        (["points"], {}, "`bakter init` makes it"),
    ],
)
def test_a_mistake_is_named(variables, words, changed, told):
    ran = bakter("serve", *words, **variables | changed)
    assert (ran.returncode, told in ran.stderr, "Traceback" in ran.stderr) == (2, True, False), ran.stderr


def test_it_does_not_start_without_its_topics(variables):
    assert bakter("init", "--only", "secrets", **variables).returncode == 0
    ran = bakter("serve", "points", **variables)
    assert (ran.returncode, "`bakter init` creates it" in ran.stderr) == (2, True), ran.stderr


def test_one_process_can_run_everything_and_its_log_stays_simulated(variables, tmp_path):
    assert bakter("init", **variables).returncode == 0
    with serving(tmp_path, variables, "gateway", *(service.name for service in SERVICES)):
        wait_for(lambda: bakter("do", "signal hold A", **variables).returncode == 0, "an act to be done")
    ran = bakter("serve", "interlocking", **variables, BAKTER_EXTERNAL="mester-utca")
    assert (ran.returncode, "never share a log" in ran.stderr) == (2, True), ran.stderr


def test_a_gateway_that_starts_without_kafka_takes_a_known_users_stop_order(variables, tmp_path):
    assert bakter("init", **variables).returncode == 0
    (tmp_path / "gateway").mkdir()
    with serving(tmp_path, variables, *(service.name for service in SERVICES)), socket.socket() as deaf:
        with serving(tmp_path / "gateway", variables, "gateway"):
            token = wait_for(lambda: bakter("token", "create", "cab", "--role", "crew", **variables).stdout)
            wait_for(lambda: read_changes(tmp_path / "data" / "accounts.sqlite"), "the gateway's copy")
        deaf.bind(("127.0.0.1", 0))
        cut_off = variables | {"BAKTER_KAFKA": f"127.0.0.1:{deaf.getsockname()[1]}", "BAKTER_TOKEN": token}
        with serving(tmp_path / "gateway", cut_off, "gateway"):
            wait_for(lambda: bakter("do", "signal stop A", **cut_off).returncode == 0, "a stop order")
            assert "[G-17]" in bakter("do", "route set A I", **cut_off).stdout


def test_a_link_takes_only_the_certificate_of_a_service_that_should_call(variables, tmp_path):
    assert bakter("init", "--only", "secrets", **variables).returncode == 0
    asyncio.run(create_topics(Settings(variables).kafka, ["signals"]))
    assert bakter("init", "--only", "secrets", BAKTER_SECRETS=str(tmp_path / "other")).returncode == 0
    ours, foreign = Secrets(tmp_path / "secrets"), Secrets(tmp_path / "other")

    def answer(address, secrets=None, role="", expected="signals"):
        pair = (
            [path.read_bytes() for path in (secrets.key(role), secrets.certificate(role))] if secrets else []
        )
        credentials = grpc.ssl_channel_credentials(ours.authority.read_bytes(), *pair)
        options = [
            ("grpc.ssl_target_name_override", name_in_certificate(expected)),
            ("grpc.enable_http_proxy", 0),
        ]
        with grpc.secure_channel(address, credentials, options) as channel:
            requests = queue.SimpleQueue()
            try:
                next(LinkServiceStub(channel).Exchange(iter(requests.get, None), timeout=PATIENCE))
            except grpc.RpcError as error:
                return error.code().name
            finally:
                requests.put(None)
        return "OK"

    with serving(tmp_path, variables, "signals") as begun:
        address = begun["signals"]["link"]
        assert answer(address, ours, "interlocking") == "OK"
        assert answer(address, ours, "traffic") == "PERMISSION_DENIED"
        assert answer(address) == answer(address, foreign, "interlocking") == "UNAVAILABLE"
        assert answer(address, ours, "interlocking", expected="points") == "UNAVAILABLE"
