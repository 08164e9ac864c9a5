"""One cluster with an external field, and the examples in processes of their own."""

import ast
import json
import queue
import runpy
import shutil
import signal
import subprocess
import sys
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path

import grpc
import pytest

from bakter.cluster.identity import Identity, Secrets, name_in_certificate
from bakter.cluster.pki import adapter_leaf, keep_secrets, service_leaf
from bakter.errors import UserError
from bakter.site.loading import load_site
from bakter.v1.adapter_pb2 import AdapterHello, FieldStatus, Heartbeat, WorkRequest, WorkResponse
from bakter.v1.adapter_pb2_grpc import FieldServiceServicer, add_FieldServiceServicer_to_server
from bakter.v1.events_pb2 import Event
from bakter.v1.field_pb2 import Report, SectionReport
from bakter_cli.client import DONE, Client
from bakter_cli.local.cluster import Cluster, Member
from bakter_cli.local.process import free_port
from bakter_cli.status import NoAnswer
from manual import commands_by_heading, terminal
from running import PATIENCE, environment, wait_for

pytestmark = pytest.mark.timeout(600)

EXAMPLES = Path(__file__).parents[2] / "examples"
SITE = "mester-utca"
OWN = f"adapter.{SITE}"
HELLO = WorkRequest(hello=AdapterHello(protocol_version=1, site=SITE))
STATUS = WorkRequest(status=FieldStatus())
WORK, EXCHANGE = "/bakter.v1.FieldService/Work", "/bakter.v1.LinkService/Exchange"
Code = grpc.StatusCode


@pytest.fixture(scope="module")
def cluster(kafka, redis, tmp_path_factory):
    # After each lost link a route is released by force, and the site's own delay would be spent waiting.
    file = shutil.copytree(load_site(SITE).path.parent, tmp_path_factory.mktemp("sites") / SITE) / "site.yaml"
    file.write_text(file.read_text().replace("release_delay: 30s", "release_delay: 2s"))
    variables = {
        "BAKTER_SITES": str(file),
        "BAKTER_EXTERNAL": SITE,
        "BAKTER_PREFIX": f"test-{uuid.uuid4().hex}",
    }
    with Cluster(tmp_path_factory.mktemp("external"), kafka, redis, variables) as running:
        yield running


@pytest.fixture
def desk(cluster):
    desk = Desk(cluster.folder.path)
    desk.sees("signal", "A", "unknown")
    return desk


@pytest.fixture
def example(cluster, tmp_path):
    started = []

    def example(name, *words):
        variables = environment(**cluster.variables, BAKTER_TOKEN=cluster.token)
        started.append(Example(name, words, variables, tmp_path / f"{len(started)}.out"))
        return started[-1]

    yield example
    for each in started:
        each.kill()


@pytest.fixture
def adapter(cluster, example):
    def adapter(*first):
        addresses = [f"127.0.0.1:{port}" for port in (*first, cluster.settings.field_port)]
        return example("adapter", SITE, *addresses, "--secrets", cluster.folder.secrets.folder)

    return adapter


class Example:
    def __init__(self, name, words, variables, output):
        self._output = output
        with output.open("w") as out:
            command = [sys.executable, EXAMPLES / f"{name}.py", *words]
            self.process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=out, stderr=out, env=variables
            )

    def lines(self, start=""):
        return [line for line in self._output.read_text().splitlines() if line.startswith(start)]

    def says(self, start):
        return wait_for(lambda: self.lines(start), f"'{start}' in {self._output}")

    def type(self, line):
        self.process.stdin.write(f"{line}\n".encode())
        self.process.stdin.flush()

    def drops_unasked(self, name):
        """The stop comes before the next stream, which would order one anyway."""
        lamp = f"signal {SITE}/{name} ASPECT_"

        def since_proceed():
            return "\n".join(self.lines(("working", lamp))).rpartition(f"{lamp}PROCEED")[2].strip()

        return wait_for(since_proceed, "the signal's fall").startswith(f"{lamp}STOP")

    def kill(self):
        self.process.kill()
        self.process.communicate()


class Desk(Client):
    """A busy machine may drop a link at any time, so acts are repeated until they have their effect."""

    def has(self, kind, name, words):
        # A train is an unknown name until traffic has told of it.
        with suppress(NoAnswer, UserError):
            return set(words.split()) <= set(self.words(kind, name))
        return False

    def sees(self, kind, name, words):
        wait_for(lambda: self.has(kind, name, words), f"{kind} {name} {words}")

    def tries(self, act):
        with suppress(NoAnswer):
            return self.do(act)["outcome"] == DONE
        return False

    def gets(self, act, kind, name, words):
        wait_for(lambda: self.has(kind, name, words) or (self.tries(act) and False), f"{act}: {words}")

    def clears(self, track):
        self.gets(f"route set A {track}", "signal", "A", "proceed")

    def frees(self):
        def is_free():
            routes = self.show("route")
            if routes and routes[0]["words"] != ["releasing"]:
                self.tries("route release A --confirm")
            return not routes

        wait_for(is_free, "the route's release")

    def alarms(self):
        return {alarm["name"].split(":")[1] for alarm in self.show("alarm")}


@contextmanager
def stream(cluster, role, *messages, port=None, method=WORK, outbox=None):
    """The stream stays open after these messages."""
    secrets, outbox = cluster.folder.secrets, outbox or queue.SimpleQueue()
    files = [secrets.authority, *([secrets.key(role), secrets.certificate(role)] if role else [])]
    credentials = grpc.ssl_channel_credentials(*(file.read_bytes() for file in files))
    options = [
        ("grpc.ssl_target_name_override", name_in_certificate("simulator")),
        ("grpc.enable_http_proxy", 0),
    ]
    for message in messages:
        outbox.put(message if isinstance(message, bytes) else message.SerializeToString())
    address = f"127.0.0.1:{port or cluster.settings.field_port}"
    with grpc.secure_channel(address, credentials, options) as channel:
        try:
            yield channel.stream_stream(method)(iter(outbox.get, None), timeout=PATIENCE)
        finally:
            outbox.put(None)


def ending(cluster, role, *messages, **where):
    with stream(cluster, role, *messages, **where) as call:
        with suppress(grpc.RpcError):
            list(call)
        return call.code(), call.details()


def is_ended(cluster, messages, code, told):
    def as_expected():
        found, detail = ending(cluster, OWN, *messages)
        assert found in (code, Code.UNAVAILABLE, Code.ALREADY_EXISTS), detail
        return found == code and detail

    assert told in wait_for(as_expected, told)


def test_with_no_adapter_nothing_is_set_and_nothing_is_simulated(desk):
    assert "no-adapter" in wait_for(desk.alarms)
    assert not desk.tries("route set A I")
    assert "is external" in desk.do("field occupy I")["reasons"][0]["text"]["en"]


def test_the_example_adapter_works_the_terminus(desk, adapter):
    field = adapter()

    def tram_releases_the_route():
        desk.clears("II")
        assert field.lines(f"point {SITE}/V3")[-2:] == [
            f"point {SITE}/V3 {w}" for w in ("moving", "diverging")
        ]
        streams, behind = len(field.lines("working")), None
        for section in ("alighting", "V2", "V3", "V4", "II"):
            field.type(f"occupy {section}")
            desk.sees("track", section, "occupied")
            if behind:
                field.type(f"clear {behind}")
                desk.sees("track", behind, "clear")
            behind = section
        desk.sees("signal", "A", "stop")
        released = not desk.show("route") and len(field.lines("working")) == streams
        field.type("clear II")
        desk.frees()
        return released

    # A link that drops under the tram rightly leaves the route locked.
    assert any(tram_releases_the_route() for _ in range(3))
    assert "no-adapter" not in desk.alarms()


def test_a_killed_adapter_leaves_the_locks_and_its_successor_is_believed(desk, adapter):
    field = adapter()
    desk.clears("II")
    field.kill()
    desk.sees("signal", "A", "unknown")
    desk.sees("point", "V3", "unknown locked")
    assert "no-adapter" in desk.alarms()
    # A new toy starts with its points at rest.
    field = adapter()
    desk.sees("point", "V3", "straight locked clear")
    desk.sees("signal", "A", "stop")
    assert not field.lines("point") + field.lines("signal")
    desk.frees()


def test_a_frozen_adapter_wakes_to_stop_and_resynchronises(desk, adapter):
    field = adapter()
    desk.clears("I")
    field.process.send_signal(signal.SIGSTOP)
    desk.sees("signal", "A", "unknown")
    desk.sees("track", "I", "unknown locked")
    field.type("occupy II")
    field.process.send_signal(signal.SIGCONT)
    wait_for(lambda: desk.words("track", "II") == ["occupied", "free"], "the occupation")
    desk.sees("signal", "A", "stop")
    assert field.drops_unasked("A")
    desk.sees("track", "I", "clear locked")
    desk.clears("I")
    desk.frees()


def test_the_adapter_drops_its_signal_by_itself_and_follows_a_takeover(cluster, desk, adapter):
    owner, standby, port = cluster["simulator-1"], Member(cluster, "simulator", 2), free_port()
    try:
        standby.start(BAKTER_FIELD_PORT=str(port))
        wait_for(lambda: "does not own" in ending(cluster, OWN, HELLO, port=port)[1], "the standby's answer")
        field = adapter(port)
        desk.clears("I")
        owner.signal(signal.SIGSTOP)
        assert field.drops_unasked("A")
        wait_for(lambda: len(set(field.lines("working"))) > 1, "a new epoch")
        desk.sees("signal", "A", "stop")
        desk.clears("I")
        desk.frees()
    finally:
        owner.signal(signal.SIGCONT)
        standby.stop()


def test_a_second_adapter_is_refused(cluster, desk, adapter):
    adapter().says("working")
    wait_for(lambda: ending(cluster, OWN, HELLO)[0] == Code.ALREADY_EXISTS, "the refusal")


def test_only_the_sites_own_certificate_will_do(cluster, desk):
    keep_secrets(cluster.folder.secrets, [adapter_leaf("hatar-ut")])
    for role in ("signals", "gateway", "adapter.hatar-ut"):
        assert ending(cluster, role, HELLO)[0] == Code.PERMISSION_DENIED
    assert ending(cluster, None, HELLO)[0] == Code.UNAVAILABLE
    elsewhere = WorkRequest(hello=AdapterHello(protocol_version=1, site="hatar-ut"))
    assert ending(cluster, OWN, elsewhere)[0] == Code.PERMISSION_DENIED
    said = next(line for line in cluster["simulator-1"].output().splitlines() if '"serving"' in line)
    port = json.loads(said)["link"].rpartition(":")[2]
    assert ending(cluster, OWN, b"", port=port, method=EXCHANGE)[0] == Code.PERMISSION_DENIED


def test_mistakes_are_explained_and_harm_nothing(cluster, desk):
    misspelt = Report(element="III", section=SectionReport())
    for messages, code, told in (
        ([WorkRequest(hello=AdapterHello(protocol_version=2))], Code.FAILED_PRECONDITION, "is 1, not 2"),
        ([STATUS], Code.INVALID_ARGUMENT, "a hello was due"),
        ([HELLO, WorkRequest(heartbeat=Heartbeat())], Code.INVALID_ARGUMENT, "a status was due"),
        ([HELLO, WorkRequest(status=FieldStatus(reports=[misspelt]))], Code.INVALID_ARGUMENT, "no section"),
        ([HELLO, STATUS, WorkRequest(report=misspelt)], Code.INVALID_ARGUMENT, f"nearest: {SITE}/II"),
        ([HELLO, STATUS, b"\xff\xff"], Code.INVALID_ARGUMENT, "not a WorkRequest"),
        ([HELLO, STATUS], Code.DEADLINE_EXCEEDED, "nothing was heard"),
    ):
        is_ended(cluster, messages, code, told)
    with stream(cluster, OWN, HELLO) as call:
        assert f"{SITE}/V3" in [each.name for each in WorkResponse.FromString(next(call)).welcome.elements]
    assert all(member.running for member in cluster.members.values())


def test_the_example_client_acts_once_and_the_example_consumer_sees_it(
    cluster, desk, adapter, example, tmp_path
):
    adapter()
    desk.sees("signal", "C", "stop")
    for _ in range(2):
        client = example("client", SITE, "signal hold C", "--id", "once", "--until", "signal", "C", "held")
        assert client.process.wait(3 * PATIENCE) == 0, client.lines()
        assert (client.lines()[0], client.lines()[-1]) == ("OUTCOME_DONE", f"signal {SITE}/C held")
    wait_for(lambda: desk.tries("signal release C"))
    commands = commands_by_heading()["Live events from Kafka"].replace(
        ".cluster/env", str(cluster.folder.env)
    )
    with terminal(commands, tmp_path / "consumer.out") as consumer:
        consumer.shows('"signal release"')
    lines = consumer.text().splitlines()
    assert sum('"signal hold"' in line for line in lines if line.startswith(f"{SITE} interlocking")) == 1
    assert not any(line.startswith("gap") for line in lines)


def test_the_example_adapter_ignores_a_replaced_owner(tmp_path):
    secrets, epochs = Secrets(tmp_path / "secrets"), iter([5])
    keep_secrets(secrets, [service_leaf("simulator"), adapter_leaf(SITE)])

    class Owners(FieldServiceServicer):
        def Work(self, requests, context):
            yield WorkResponse(welcome={"epoch": next(epochs, 4)})

    server = grpc.server(ThreadPoolExecutor(2))
    add_FieldServiceServicer_to_server(Owners(), server)
    port = server.add_secure_port("127.0.0.1:0", Identity(secrets, "simulator").for_server())
    server.start()
    words = (SITE, f"127.0.0.1:{port}", "--secrets", secrets.folder)
    field = Example("adapter", words, environment(), tmp_path / "out")
    try:
        wait_for(lambda: any("5 has replaced it" in line for line in field.lines()), "the refusal")
        assert field.lines("working") == [f"working {SITE} in epoch 5"]
    finally:
        field.kill()
        server.stop(None)


def test_the_example_consumer_drops_repeats_and_tells_gaps():
    numbering = runpy.run_path(str(EXAMPLES / "consumer.py"))["Numbering"]()
    sent = [("points", 5), ("signals", 1), ("points", 6), ("points", 5), ("points", 6), ("points", 9)]
    events = [Event(site="s", service=service, number=number) for service, number in sent]
    lines = [line.removesuffix(" unknown ") for event in events for line in numbering.lines_for(event)]
    assert lines == ["s points 5", "s signals 1", "s points 6", "gap s points 7-8", "s points 9"]


def test_the_examples_import_nothing_of_bakter_but_the_protos():
    nodes = [node for file in EXAMPLES.glob("*.py") for node in ast.walk(ast.parse(file.read_text()))]
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    assert {".".join(name.split(".")[:2]) for name in modules if name.startswith("bakter")} == {"bakter.v1"}
