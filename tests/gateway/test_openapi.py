"""/openapi.json is valid, and tells the truth about what is served."""

import json

import pytest
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate


@pytest.fixture
def description(stranger):
    return stranger.get("/openapi.json").raise_for_status().json()


def test_it_is_valid_and_has_every_method(description, api):
    validate(description)
    paths = {f"/api/v1/{name}" for name in api.get("WhoAmI").json()["methods"] if name != "LogIn"}
    assert set(description["paths"]) == paths | {"/login"}
    assert set(description["paths"]["/api/v1/Do"]) == {"post"}


def test_it_carries_the_comments_of_the_protos(description):
    assert description["paths"]["/api/v1/Do"]["post"]["description"].startswith("Does one act")
    event, watch = (description["components"]["schemas"][name] for name in ("Event", "WatchResponse"))
    assert "is in the log" in event["description"]
    assert "Counts from 1" in event["properties"]["number"]["description"]
    assert "do not answer" in watch["properties"]["silentServices"]["description"]


@pytest.mark.parametrize("method", ["ListSites", "GetSite", "ListEvents", "Watch", "GetOverview", "WhoAmI"])
def test_real_answers_fit_it(description, api, method):
    for schema in description["components"]["schemas"].values():
        schema["additionalProperties"] = False
    operation = description["paths"][f"/api/v1/{method}"]["get"]
    query = {"site": "hatar-ut"} if any(each["name"] == "site" for each in operation["parameters"]) else {}
    with api.stream("GET", method, params=query) as answer:
        content = operation["responses"][str(answer.status_code)]["content"]
        schema = content[answer.headers["content-type"].partition(";")[0]]["schema"]
        text = next(line for line in answer.iter_lines() if not line.startswith("id:"))
    validator = Draft202012Validator(schema | {"components": description["components"]})
    validator.validate(json.loads(text.removeprefix("data:")))
