import grpc
import pytest
from google.protobuf.message_factory import GetMessageClass
from grpc_health.v1.health_pb2 import HealthCheckRequest, HealthCheckResponse
from grpc_health.v1.health_pb2_grpc import HealthStub
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase

from bakter.v1.acts_pb2 import OUTCOME_DONE
from bakter.v1.operations_pb2 import DoRequest, WatchRequest
from bakter.v1.operations_pb2_grpc import OperationsServiceStub
from bakter_gateway.operations import Operations
from running import PATIENCE, wait_for

SERVICE = Operations.SERVICE


def connect(address):
    return grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)])


@pytest.fixture
def stub(up):
    with connect(up.grpc) as channel:
        yield OperationsServiceStub(channel)


def as_holder_of(token):
    return {"metadata": [("authorization", f"Bearer {token}")], "timeout": PATIENCE}


@pytest.mark.parametrize("method", SERVICE.methods_by_name)
def test_every_method_needs_a_token(stub, method):
    for options in ({"timeout": PATIENCE}, as_holder_of("wrong")):
        with pytest.raises(grpc.RpcError) as refused:
            next(
                getattr(stub, method)(
                    GetMessageClass(SERVICE.methods_by_name[method].input_type)(), **options
                )
            )
        assert refused.value.code() == grpc.StatusCode.UNAUTHENTICATED


def test_an_act_shows_on_the_stream_with_who_did_it(up, stub):
    stream = stub.Watch(WatchRequest(site="hatar-ut"), **as_holder_of(up.token))
    assert next(stream).snapshot
    answer = stub.Do(DoRequest(act="route set K II"), **as_holder_of(up.token))
    assert (answer.reply.outcome, answer.site) == (OUTCOME_DONE, "hatar-ut")
    done = next(event for response in stream for event in response.events if event.HasField("act"))
    assert (done.actor, done.act.line) == ("operator", "route set K II")
    stream.cancel()


def test_an_unknown_name_is_an_invalid_argument(up, stub):
    with pytest.raises(grpc.RpcError) as refused:
        stub.Do(DoRequest(act="signal stop Ő"), **as_holder_of(up.token))
    assert refused.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    assert "no signal 'Ő'" in refused.value.details()


def test_every_service_has_health_and_reflection(up):
    links = next(line["links"] for line in up.logs() if line["event"] == "running")
    servers = {up.grpc: SERVICE.full_name} | dict.fromkeys(links.values(), "bakter.v1.LinkService")
    for address, service in servers.items():
        with connect(address) as channel:
            check, request = HealthStub(channel).Check, HealthCheckRequest(service=service)
            wait_for(lambda: check(request).status == HealthCheckResponse.SERVING)  # noqa: B023
            reflection = ProtoReflectionDescriptorDatabase(channel)
            assert service in reflection.get_services()
            assert reflection.FindFileContainingSymbol(service).service


def test_no_other_server_can_share_the_port(up):
    with pytest.raises(RuntimeError):
        grpc.server(None).add_insecure_port(up.grpc)
