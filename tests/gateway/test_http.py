import json
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from bakter_gateway.operations import Operations
from running import PATIENCE, wait_for

HOLD = {"site": "hatar-ut", "act": "signal hold K"}


def words(api, kind, name):
    shown = api.get("Show", params={"site": "hatar-ut", "kind": kind, "name": name})
    return shown.json()["elements"][0]["words"]


def do(api, act, **more):
    return api.post("Do", json={"site": "hatar-ut", "act": act, **more}).json()["reply"]


def acts(api):
    events = api.get("ListEvents", params={"site": "hatar-ut", "limit": 5000}).json()["events"]
    return [(event["actor"], event["act"]["line"]) for event in events if "act" in event]


def messages(stream):
    """Heartbeats keep a stream alive, so a reader needs a limit of its own."""
    data = (json.loads(line[5:]) for line in stream.iter_lines() if line.startswith("data:"))
    for count, message in enumerate(data):
        assert count < 2 * PATIENCE, "gave up reading the stream"
        yield message


def test_every_api_path_needs_a_login(stranger):
    for path in [
        "",
        "/",
        "/Nothing",
        "/Do/more",
        *(f"/{name}" for name in Operations.SERVICE.methods_by_name),
    ]:
        for verb in ("GET", "POST", "DELETE"):
            for headers in ({}, {"Authorization": "Bearer wrong"}, {"Authorization": "Bearer"}):
                assert stranger.request(verb, f"/api/v1{path}", json=HOLD, headers=headers).status_code == 401


def test_probes_and_the_console_need_no_login(stranger):
    for path in ("/healthz", "/readyz", "/metrics", "/", "/console/main.js"):
        assert stranger.get(path).status_code == 200


def test_the_printed_link_logs_in_and_a_wrong_one_does_not(up, api, stranger):
    assert stranger.get(up.link + "0").status_code == 401
    assert not stranger.cookies
    landed = stranger.get(up.link, follow_redirects=True)
    assert landed.url == f"{up.url}/"
    assert up.token not in str(stranger.cookies)
    assert stranger.post("/api/v1/Do", json=HOLD).json()["reply"]["outcome"] == "OUTCOME_DONE"
    assert acts(api)[-1] == ("operator", HOLD["act"])


@pytest.mark.parametrize(
    "headers",
    [{"Origin": "http://127.0.0.1:1"}, {"Sec-Fetch-Site": "same-site"}, {"Content-Type": "text/plain"}],
)
def test_another_page_cannot_use_the_login_cookie(up, stranger, headers):
    stranger.get(up.link)
    assert stranger.post("/api/v1/Do", json=HOLD, headers=headers).status_code == 403


def test_a_token_acts_under_its_name_until_it_is_revoked(api, stranger):
    token = api.post("CreateToken", json={"name": "dashboard"}).json()["token"]
    stranger.headers["Authorization"] = f"Bearer {token}"
    stranger.post("/api/v1/Do", json=HOLD)
    assert acts(api)[-1] == ("dashboard", HOLD["act"])
    assert stranger.post("/api/v1/CreateToken", json={"name": "heir"}).status_code == 403
    with stranger.stream("GET", "/api/v1/Watch?site=hatar-ut") as stream:
        reader = messages(stream)
        next(reader)
        api.post("RevokeToken", json={"name": "dashboard"})
        list(reader)
    assert stranger.post("/api/v1/Do", json=HOLD).status_code == 401


def test_an_act_sent_again_with_its_id_is_done_once(api):
    before = len(acts(api))
    outcomes = [do(api, act, id=act)["outcome"] for act in ("route set K II", "route cancel K") * 2]
    assert outcomes == ["OUTCOME_DONE"] * 4
    assert len(acts(api)) == before + 2


def test_a_refusal_gives_its_reasons_and_is_counted_but_not_logged(api, stranger):
    do(api, "route set K II")
    reply = do(api, "point throw V5 straight")
    reason = reply["reasons"][0]
    assert reply["outcome"] == "OUTCOME_REFUSED"
    assert "" != reason["text"]["en"] != reason["text"]["hu"] != ""
    assert acts(api)[-1] == ("operator", "route set K II")
    assert f'bakter_refusals_total{{rule="{reason["rules"][0]}"' in stranger.get("/metrics").text


def test_the_stream_is_a_snapshot_then_events_and_resumes(api):
    with api.stream("GET", "Watch?site=hatar-ut") as stream:
        first = next(messages(stream))
    assert first["snapshot"]
    assert "ferde-utca/K" in {event.get("element", {}).get("name") for event in first["events"]}
    do(api, "signal hold K")
    with api.stream("GET", "Watch?site=hatar-ut", headers={"Last-Event-ID": first["cursor"]}) as stream:
        reader = messages(stream)
        resumed = next(reader)
        assert not resumed["snapshot"]
        assert [event["act"]["line"] for event in resumed["events"] if "act" in event] == ["signal hold K"]
        do(api, "signal release K")
        events = (event for message in reader for event in message["events"])
        assert next(event["act"]["line"] for event in events if "act" in event) == "signal release K"


def test_a_pause_stops_the_field_but_no_signal_lapses(api):
    do(api, "route set K II")
    wait_for(lambda: "proceed" in words(api, "signal", "K"))
    clock = api.post("ControlSimulation", json={"paused": True}).json()["clock"]
    with api.stream("GET", "Watch?site=hatar-ut") as stream:
        # Heartbeats are half a second apart, so these outlast a lease.
        assert [message["clock"] for _, message in zip(range(7), messages(stream), strict=False)][-1] == clock
    assert "proceed" in words(api, "signal", "K")


def test_a_reset_frees_everything_and_keeps_the_history(api):
    do(api, "route set K II")
    clock = api.post("ControlSimulation", json={"reset": True, "paused": True}).json()["clock"]
    assert datetime.fromtimestamp(clock["time"], ZoneInfo("Europe/Budapest")).strftime("%H:%M") == "10:00"
    assert "free" in words(api, "point", "V5")
    assert acts(api)[-2:] == [("operator", "route set K II"), ("operator", "simulation reset")]


def test_a_site_comes_with_its_diagram_and_routes(api):
    site = api.get("GetSite", params={"site": "Mester-utca"}).json()
    assert "<svg" in site["svg"]
    assert "mester-utca/A" in {route["entry"] for route in site["routes"]}


@pytest.mark.parametrize(
    ("method", "body", "status", "cause"),
    [
        ("Do", "{", 400, "cannot be read"),
        ("Do", "[]", 400, "JSON object"),
        ("Do", '{"act": "\\ud800"}', 400, "cannot be read"),
        ("Do", '{"akt": "setter on"}', 400, "akt"),
        ("Do", "{}", 400, "no act"),
        ("Do", '{"act": "setter on"}', 400, "--site"),
        ("Do", '{"act": "service kill points"}', 400, "drill"),
        ("Do", '{"act": "alarm acknowledge x", "site": "hatar-ut"}', 400, "no alarm"),
        ("Do", '{"act": "setter on", "site": "nowhere"}', 404, "hatar-ut, mester-utca"),
        pytest.param("Do", " " * 70_000, 400, "at most", id="oversize"),
        ("ControlSimulation", '{"speed": "NaN"}', 400, "speed"),
        ("ListEvents", '{"after": "-1"}', 400, "cannot be read"),
        ("Watch", '{"site": "nowhere"}', 404, "nowhere"),
        ("Nothing", "{}", 404, "ListSites"),
    ],
)
def test_a_bad_request_is_explained(up, stranger, method, body, status, cause):
    answer = stranger.post(f"/api/v1/{method}", content=body, headers={"Authorization": f"Bearer {up.token}"})
    assert answer.status_code == status
    assert cause in answer.json()["error"]["en"]


def test_a_get_changes_nothing(api):
    assert api.get("Do", params=HOLD).status_code == 405
    assert "held" not in words(api, "signal", "K")
