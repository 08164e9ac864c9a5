"""One cluster with an observed field, fed through the adapter's door."""

import itertools
import queue
import threading
import uuid
from contextlib import contextmanager, suppress

import grpc
import pytest

from bakter.v1.adapter_pb2 import AdapterHello, FieldStatus, Heartbeat, WorkRequest, WorkResponse
from bakter.v1.field_pb2 import OCCUPANCY_OCCUPIED, Report, SectionReport, Sighting
from bakter_cli.local.cluster import Cluster
from cluster.test_external import HELLO, OWN, SITE, Code, Desk, is_ended, stream
from observed_bench import Railway
from running import wait_for

pytestmark = pytest.mark.timeout(600)

OBSERVES = WorkRequest(hello=AdapterHello(protocol_version=1, site=SITE, observes=True))


@pytest.fixture(scope="module")
def cluster(kafka, redis, tmp_path_factory):
    variables = {"BAKTER_SITES": SITE, "BAKTER_OBSERVED": SITE, "BAKTER_PREFIX": f"test-{uuid.uuid4().hex}"}
    with Cluster(tmp_path_factory.mktemp("observed"), kafka, redis, variables) as running:
        yield running


@contextmanager
def adapter(cluster, reports):
    """Gives all that it is sent. It connects again whenever a busy machine drops its stream."""
    heard, over = [], threading.Event()
    status = WorkRequest(status=FieldStatus(reports=reports))

    def work():
        while not over.wait(0.25):
            outbox = queue.SimpleQueue()
            with stream(cluster, OWN, OBSERVES, status, outbox=outbox) as call, suppress(grpc.RpcError):
                for token, message in zip(itertools.count(1), call):
                    heard.append(WorkResponse.FromString(message))
                    if over.wait(0.1):
                        return
                    outbox.put(WorkRequest(heartbeat=Heartbeat(token=token)).SerializeToString())

    thread = threading.Thread(target=work)
    thread.start()
    try:
        yield heard
    finally:
        over.set()
        thread.join()


def test_it_follows_an_adapter_and_sends_it_no_order(cluster):
    railway, desk = Railway(SITE), Desk(cluster.folder.path)
    reports = [
        *railway.status(railway.system.now),
        Report(element=f"{SITE}/II", section=SectionReport(occupancy=OCCUPANCY_OCCUPIED)),
        Report(element="car", sighting=Sighting(number="77", piece=f"{SITE}/II", heading="a", standing=True)),
    ]
    with adapter(cluster, reports) as heard:
        desk.sees("signal", "A", "stop")
        desk.sees("track", "II", "occupied")
        desk.sees("train", "77", "standing")
        assert "only observed" in desk.do("route set A I")["reasons"][0]["text"]["en"]
        wait_for(lambda: any(response.HasField("renewal") for response in heard), "a renewal")
    assert {response.WhichOneof("body") for response in heard} == {"welcome", "renewal"}
    assert not any(response.renewal.signals for response in heard)
    assert [site["field"] for site in desk.call("ListSites")["sites"]] == ["observed"]


def test_an_adapter_that_would_work_the_equipment_is_turned_away(cluster):
    is_ended(cluster, [HELLO], Code.FAILED_PRECONDITION, "must set observes")
