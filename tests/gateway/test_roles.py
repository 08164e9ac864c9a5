"""G-17 over HTTP and gRPC: every method with every role, and a caller's sites."""

import json
import subprocess
import sys

import grpc
import httpx
import pytest
from google.protobuf import descriptor_pool, json_format
from google.protobuf.message_factory import GetMessageClass
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase

from bakter.acts.permissions import ROLES
from running import PATIENCE, environment

PASSWORD, OWN, OTHER = "a long password", "hatar-ut", "mester-utca"
ONLY_FOR = dict.fromkeys(["ReportPassage", "ReportHeartbeat", "ReportTrains"], "maintainer instructor")
ONLY_FOR |= {"ControlSimulation": "instructor"} | dict.fromkeys(
    [
        *("ListAccounts", "CreateAccount", "ChangeAccount", "SetPassword"),
        *("ListTokens", "CreateToken", "RevokeToken"),
    ],
    "admin",
)
FOR_ALL = {
    *("ListSites", "GetSite", "Do", "Show", "Watch", "ListEvents"),
    *("LogIn", "LogOut", "WhoAmI", "ChangePassword"),
    *("ListBooks", "ReadBook", "ExportBook", "VerifyBooks", "ExportSheet", "ExportOrder"),
    *("ListPeriods", "GetPast", "ShowPast", "MakeDrill", "GetTrainGraph"),
    *("ListAlarms", "ExplainSignal", "DescribeAct", "CompleteAct"),
    *("ListPassengerPlaces", "GetSpeech", "GetOverview"),
    *("ListExercises", "StartTraining", "ListTrainings", "GetTraining"),
    *("BeginTraining", "EndTraining", "ExportTraining"),
}
STATUS = {
    "OK": 200,
    "INVALID_ARGUMENT": 400,
    "UNAUTHENTICATED": 401,
    "PERMISSION_DENIED": 403,
    "NOT_FOUND": 404,
}


class Doors:
    """Calls a method both ways. It learns the methods by reflection, so none that is served is missed."""

    def __init__(self, http, channel):
        self.http, self.channel = http, channel
        reflection = ProtoReflectionDescriptorDatabase(channel)
        pool = descriptor_pool.DescriptorPool(reflection)
        services = [name for name in reflection.get_services() if name.startswith("bakter.")]
        self.methods = {rpc.name: rpc for name in services for rpc in pool.FindServiceByName(name).methods}

    def over_http(self, method, credential, **fields):
        """The status, and the first message."""
        path = "/login" if method == "LogIn" else f"/api/v1/{method}"
        headers = {"Authorization": f"Bearer {credential}"} if credential else {}
        with self.http.stream("POST", path, json=fields, headers=headers) as answer:
            if answer.headers["content-type"].startswith("text/event-stream"):
                return 200, json.loads(next(line for line in answer.iter_lines() if line[:5] == "data:")[5:])
            answer.read()
            return answer.status_code, answer.json() if "json" in answer.headers["content-type"] else None

    def over_grpc(self, method, credential, **fields):
        try:
            answer = self.begin_grpc(method, credential, **fields)
            first = next(answer) if self.methods[method].server_streaming else answer
        except grpc.RpcError as error:
            return STATUS[error.code().name], None
        return 200, json_format.MessageToDict(first, always_print_fields_with_no_presence=True)

    def begin_grpc(self, method, credential, **fields):
        rpc = self.methods[method]
        request = json_format.ParseDict(fields, GetMessageClass(rpc.input_type)())
        call = (self.channel.unary_stream if rpc.server_streaming else self.channel.unary_unary)(
            f"/{rpc.containing_service.full_name}/{method}",
            response_deserializer=GetMessageClass(rpc.output_type).FromString,
        )
        return call(request.SerializeToString(), PATIENCE, [("authorization", f"Bearer {credential}")])


@pytest.fixture(scope="module")
def doors(up):
    with (
        httpx.Client(base_url=up.url, trust_env=False, timeout=PATIENCE) as http,
        grpc.insecure_channel(up.grpc, [("grpc.enable_http_proxy", 0)]) as channel,
    ):
        yield Doors(http, channel)


@pytest.fixture(params=["over_http", "over_grpc"])
def call(request, doors):
    return getattr(doors, request.param)


@pytest.fixture(scope="module")
def person(up, doors):
    """Makes an account, and gives its name and a session."""
    names = []

    def make(role, *sites):
        names.append(name := f"{role} {len(names)}")
        access = {"role": role, "sites": sites or ["*"], "validUntil": "2099-12-31"}
        assert doors.over_http("CreateAccount", up.token, name=name, password=PASSWORD, **access)[0] == 200
        return name, doors.over_http("LogIn", "", name=name, password=PASSWORD)[1]["session"]

    return make


def test_this_file_says_who_may_call_each_method_that_is_served(doors):
    assert set(doors.methods) == FOR_ALL | set(ONLY_FOR)


@pytest.mark.parametrize("role", ROLES)
def test_every_method_with_every_role(doors, call, person, role):
    name, session = person(role)
    allowed = FOR_ALL | {method for method, only in ONLY_FOR.items() if role in only.split()}
    assert set(call("WhoAmI", session)[1]["methods"]) == allowed
    requests = {"LogIn": {"name": name, "password": PASSWORD}, "Do": {"act": "field clear I"}}
    found = {}
    for method in sorted(doors.methods, key="LogOut".__eq__):
        site = {"site": OWN} if "site" in doors.methods[method].input_type.fields_by_name else {}
        found[method] = call(method, session, **site, **requests.get(method, {}))[0]
    # An empty request may be a bad one, which only a caller who was let in is told.
    let_in = {method: status in (200, 400, 404) or status for method, status in found.items()}
    assert let_in == {method: method in allowed or 403 for method in doors.methods}
    after_logging_out = {method: call(method, session)[0] for method in doors.methods if method != "LogIn"}
    assert set(after_logging_out.values()) == {401}


@pytest.mark.parametrize("role", ROLES)
def test_an_act_is_refused_by_its_verb(call, person, role):
    def cites_the_rule(act):
        reply = call("Do", session, site=OWN, act=act)[1]["reply"]
        return any("G-17" in reason["rules"] for reason in reply["reasons"])

    _, session = person(role)
    assert cites_the_rule("signal stop K") == (role in ("viewer", "admin"))
    assert cites_the_rule("route cancel K") == (role in ("viewer", "admin", "crew", "maintainer"))
    assert cites_the_rule("field repair signal K") == (role != "instructor")


def test_no_method_takes_another_site(doors, call, person):
    _, session = person("instructor", OWN)
    with_site = {name for name, rpc in doors.methods.items() if "site" in rpc.input_type.fields_by_name}
    for site in (OTHER, OTHER.upper(), "*"):
        assert {call(method, session, site=site)[0] for method in with_site - {"Do"}} == {403}
        reply = call("Do", session, site=site, act="signal stop A")[1]["reply"]
        assert (reply["outcome"], reply["reasons"][0]["rules"]) == ("OUTCOME_REFUSED", ["G-17"])
    assert call("ControlSimulation", session, reset=True)[0] == 403


def test_with_no_site_named_a_caller_gets_only_its_own(up, call, person):
    name, session = person("operator", OTHER)
    assert call("Do", session, act="visibility good", place="ferde-utca")[0] == 400
    assert call("Do", session, act="setter off")[1]["site"] == OTHER
    assert [site["id"] for site in call("ListSites", session)[1]["sites"]] == [OTHER]
    assert call("GetSite", session)[1]["site"]["id"] == OTHER
    for method, items in (("Show", "elements"), ("Watch", "events"), ("ListEvents", "events")):
        assert {item["site"] for item in call(method, session)[1][items]} == {OTHER}
    for method, items in (("ListBooks", "books"), ("VerifyBooks", "verdicts")):
        assert {item["head"]["site"] for item in call(method, session)[1][items]} == {OTHER}
    for method, more in (("ReadBook", {}), ("ExportBook", {"format": "csv"})):
        assert call(method, up.token, place="ferde-utca", book="fault", **more)[0] == 200
        assert call(method, session, place="ferde-utca", book="fault", **more)[0] in (400, 404)
    assert name in {event["actor"] for event in call("ListEvents", session, limit=5000)[1]["events"]}


@pytest.mark.parametrize(
    ("change", "status"),
    [({"disabled": True}, 401), ({"validUntil": "2020-01-01"}, 401), ({"sites": [OTHER]}, 403)],
)
def test_a_stream_ends_with_the_access_that_began_it(up, doors, person, change, status):
    name, session = person("viewer", OWN)
    over_grpc = doors.begin_grpc("Watch", session)
    next(over_grpc)
    with doors.http.stream(
        "GET", "/api/v1/Watch", headers={"Authorization": f"Bearer {session}"}
    ) as over_http:
        doors.over_http("ChangeAccount", up.token, name=name, **change)
        assert all(count < 2 * PATIENCE for count, _ in enumerate(over_http.iter_lines()))
    with pytest.raises(grpc.RpcError) as ended:
        list(over_grpc)
    assert STATUS[ended.value.code().name] == status


def test_a_browser_logs_in_changes_its_password_and_logs_out(stranger, person):
    name, _ = person("operator")
    login = {"name": name, "password": PASSWORD}
    assert stranger.post("/api/v1/LogIn", json=login).status_code == 401
    assert stranger.post("/login", json=login, headers={"Origin": "http://127.0.0.1:1"}).status_code == 403
    assert stranger.post("/login", json=login | {"password": "wrong"}).status_code == 401
    assert not stranger.cookies
    assert "httponly" in stranger.post("/login", json=login).headers["set-cookie"].lower()
    stranger.post("/api/v1/ChangePassword", json={"oldPassword": PASSWORD, "newPassword": PASSWORD * 2})
    assert stranger.get("/api/v1/WhoAmI").json()["name"] == name
    stranger.post("/api/v1/LogOut", json={})
    assert not stranger.cookies


def test_attempts_over_http_and_grpc_count_together(doors, stranger):
    guess = {"name": "nobody", "password": PASSWORD}
    assert [doors.over_grpc("LogIn", "", **guess)[0] for _ in range(5)] == [401] * 5
    refused = stranger.post("/login", json=guess)
    assert (refused.status_code, 0 < int(refused.headers["retry-after"]) <= 60) == (429, True)
    with pytest.raises(grpc.RpcError) as exhausted:
        doors.begin_grpc("LogIn", "", **guess)
    assert exhausted.value.code() == grpc.StatusCode.RESOURCE_EXHAUSTED


def test_the_command_makes_an_account_with_a_password_from_standard_input(up, doors):
    def account(*words):
        command = [sys.executable, "-m", "bakter_cli", "account", "--data", str(up.data), *words]
        ran = subprocess.run(
            command, input=f"{PASSWORD}\n", capture_output=True, text=True, env=environment(), check=False
        )
        return ran.returncode, ran.stdout.strip()

    made = account(
        "create", "éjjeles", "--role", "crew", "--sites", f"{OTHER},{OWN}", "--until", "2099-01-31"
    )
    assert made == (0, f"éjjeles  crew  {OWN},{OTHER}  until 2099-01-31")
    assert doors.over_http("LogIn", "", name="éjjeles", password=PASSWORD)[0] == 200
    assert account("disable", "éjjeles") == (0, f"{made[1]}  disabled")
    assert up.bakter("token", "create", "board", "--sites", "").returncode == 2
    assert PASSWORD not in up.stderr.read_text()
