"""Odd values in the fields of every method of the API, sent to a real gateway."""

import json
import pkgutil
from functools import cache
from importlib import import_module

import httpx
import pytest
from google.protobuf.descriptor import FieldDescriptor
from hypothesis import given
from hypothesis import strategies as st

import bakter.v1
from fuzzing import fuzzing, odd_numbers, odd_words
from running import PATIENCE, Running

SITE = "kiskoros-kiskunhalas"
SOUND = {"site": SITE, "place": "kiskoros", "book": "train", "detector": "HJ", "id": "H1", "kind": "signal"}
SOUND |= {"signal": "pirto/A", "verb": "route set", "line": "route set pirto/A ", "act": "signal stop A"}
METHODS = {
    method.name: method
    for module in pkgutil.iter_modules(bakter.v1.__path__)
    if module.name.endswith("_pb2")
    for service in import_module(f"bakter.v1.{module.name}").DESCRIPTOR.services_by_name.values()
    for method in service.methods
    if not method.client_streaming
}


@cache
def requests(message, depth=3):
    def value(field):
        if field.message_type:
            one = requests(field.message_type, depth - 1) if depth else st.just({})
        elif field.type == FieldDescriptor.TYPE_STRING:
            one = odd_words | st.just("\ud800")
        else:
            one = st.booleans() if field.type == FieldDescriptor.TYPE_BOOL else odd_numbers
        return st.lists(one, max_size=2) if field.is_repeated else one

    sound = {field.name: SOUND[field.name] for field in message.fields if field.name in SOUND}
    if not message.fields:
        return st.just({})
    odd = st.sampled_from([*message.fields]).flatmap(
        lambda field: st.tuples(st.just(field.name), value(field))
    )
    return st.lists(odd, min_size=1, max_size=3).map(lambda changed: sound | dict(changed))


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    with (
        Running(tmp_path_factory.mktemp("fuzz") / "data", SITE, "--no-traffic") as up,
        httpx.Client(base_url=up.url, trust_env=False, timeout=PATIENCE) as client,
    ):
        client.headers["Authorization"] = f"Bearer {up.token}"
        yield client
        assert client.get("/healthz").is_success
        assert [entry for entry in up.logs() if entry["level"] in ("error", "critical")] == []


@fuzzing(100)
@given(st.sampled_from(sorted(METHODS)), st.data())
def test_a_request(api, name, data):
    body = json.dumps(data.draw(requests(METHODS[name].input_type)))
    with api.stream("POST", f"/api/v1/{name}", content=body) as answer:
        assert answer.status_code != 500
