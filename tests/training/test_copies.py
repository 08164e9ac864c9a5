"""Copies behind a real gateway: who may use one, and that nothing done in one reaches the live site."""

import json
import os
import signal
import subprocess
from pathlib import Path

import httpx
import pytest

from running import PATIENCE, Running, wait_for

SITE, OTHER, PASSWORD = "hatar-ut", "mester-utca", "a long password"
PEOPLE = {"anna": ("viewer", SITE), "bea": ("operator", SITE), "tutor": ("instructor", SITE)}
PEOPLE |= {"outsider": ("instructor", OTHER)}


@pytest.fixture(scope="module")
def up(tmp_path_factory):
    data = tmp_path_factory.mktemp("training") / "data"
    with Running(data, SITE, OTHER, "--no-traffic", BAKTER_SOME_SECRET="live") as up:
        yield up
        up.stop()


@pytest.fixture(scope="module")
def post(up):
    sessions = {"owner": up.token}
    with httpx.Client(base_url=up.url, trust_env=False, timeout=PATIENCE) as http:

        def post(who, method, copy="", **request):
            path = f"/api/v1/training/{copy}/{method}" if copy else f"/api/v1/{method}"
            return http.post(path, json=request, headers={"Authorization": f"Bearer {sessions[who]}"})

        for name, (role, site) in PEOPLE.items():
            access = {"role": role, "sites": [site], "validUntil": "2099-12-31"}
            post("owner", "CreateAccount", name=name, password=PASSWORD, **access).raise_for_status()
            sessions[name] = http.post("/login", json={"name": name, "password": PASSWORD}).json()["session"]
            http.cookies.clear()
        sessions["dashboard"] = post("owner", "CreateToken", name="dashboard", role="viewer").json()["token"]
        yield post


@pytest.fixture(scope="module")
def call(post):
    def call(*arguments, **request):
        answer = post(*arguments, **request)
        assert answer.is_success, answer.text
        return answer.json()

    return call


@pytest.fixture(scope="module")
def start(call):
    def start(who, trainee=""):
        key = call(who, "StartTraining", site=SITE, exercise="long-tram", trainee=trainee)["training"]["id"]
        call(who, "BeginTraining", id=key)
        call(who, "ControlSimulation", key, paused=True)
        return key

    return start


@pytest.fixture(scope="module")
def exam(start):
    return start("tutor", "anna")


def process_of(up):
    children = subprocess.run(
        ["pgrep", "-P", str(up.process.pid), "-f", "bakter_cli.training"], capture_output=True
    )
    return int(children.stdout)


def test_nothing_done_in_a_copy_reaches_the_live_site_nor_the_other_way(call, exam):
    def live():
        return call("owner", "ListEvents", site=SITE, limit=5000), call("owner", "Show", site=SITE)

    def words(kind, name, copy=""):
        return call("tutor", "Show", copy, place="ferde-utca", kind=kind, name=name)["elements"][0]["words"]

    call("owner", "ControlSimulation", paused=True)
    before = live()
    for who, act in (
        ("anna", "route set K I"),
        ("anna", "book write incident Only a drill"),
        ("tutor", "field fail point V8"),
    ):
        assert (
            call(who, "Do", exam, site=SITE, place="ferde-utca", act=act)["reply"]["outcome"]
            == "OUTCOME_DONE"
        )
    call("tutor", "ControlSimulation", exam, speed=30, runFor=5)
    wait_for(lambda: call("tutor", "ControlSimulation", exam)["clock"]["paused"])
    assert "lost" in words("point", "V8", exam)
    assert "Only a drill" in str(call("anna", "ReadBook", exam, place="ferde-utca", book="incident"))
    assert live() == before
    assert "Only a drill" not in str(call("owner", "ReadBook", place="ferde-utca", book="incident"))
    assert call("owner", "ControlSimulation")["clock"]["speed"] == 1
    call("owner", "Do", site=SITE, act="signal hold ferde-utca/N")
    assert "held" in words("signal", "N") and "held" not in words("signal", "N", exam)


@pytest.mark.skipif(not Path("/proc/self/fd").exists(), reason="reads /proc")
def test_the_copies_process_is_niced_and_has_no_setting_file_or_connection_of_the_live_system(up, exam):
    pid = process_of(up)
    proc = Path(f"/proc/{pid}")
    opened = [os.path.realpath(each) for each in (proc / "fd").iterdir()]
    tables = (path.read_text().splitlines()[1:] for path in (proc / "net").glob("[tu][cd]p*"))
    on_a_network = {f"socket:[{row.split()[9]}]" for table in tables for row in table}
    assert on_a_network and [name for name in opened if Path(name).name in on_a_network] == []
    assert [name for name in opened if name.startswith(f"{up.data}/")] == []
    assert b"BAKTER_" not in (proc / "environ").read_bytes()
    assert os.getpriority(os.PRIO_PROCESS, pid) == min(
        19, os.getpriority(os.PRIO_PROCESS, up.process.pid) + 10
    )


def test_a_copy_has_no_method_for_accounts_or_outside_systems(post, exam):
    for method in ("CreateToken", "ListAccounts", "LogOut", "ReportTrains", "StartTraining"):
        assert post("owner", method, exam).status_code == 403
    assert post("owner", "ControlSimulation", exam, reset=True).status_code == 400
    assert post("owner", "ControlSimulation", exam, speed=31).status_code == 400
    assert (
        post("owner", "Do", exam, site=OTHER, act="signal stop A").json()["reply"]["outcome"]
        == "OUTCOME_REFUSED"
    )
    assert post("owner", "Do", "unknown", act="signal stop K").status_code == 404


def test_the_panels_questions_are_answered_in_a_copy_and_its_files_are_marked(post, call, exam):
    why = call("anna", "ExplainSignal", exam, site=SITE, signal="ferde-utca/M")["explanation"]
    assert why["reasons"]
    assert {each["route"] for each in why["prospects"]} == {"ferde-utca/M>ady-endre", "ferde-utca/M>hatar-ut"}
    saved = post("anna", "ExportBook", exam, place="ferde-utca", book="incident", format="csv")
    assert 'filename="training-' in saved.headers["content-disposition"]
    assert "training" in call("anna", "ListSites", exam)["sites"][0]["name"]


def test_a_training_is_known_only_to_its_trainee_and_its_sites_instructors(post, call, exam):
    for who in ("bea", "outsider", "dashboard"):
        for method in ("GetTraining", "BeginTraining", "EndTraining", "ExportTraining"):
            assert post(who, method, id=exam).status_code == 404
        assert {post(who, method, exam).status_code for method in ("Watch", "Show", "WhoAmI")} == {404}
        assert exam not in str(call(who, "ListTrainings"))
    assert all(exam in str(call(who, "ListTrainings")) for who in ("anna", "tutor", "owner"))


def test_a_trainee_has_the_exercises_role_in_the_copy_only_and_is_told_no_answers(post, call, exam):
    assert [call("anna", "WhoAmI", copy)["role"] for copy in ("", exam)] == ["viewer", "operator"]
    assert "G-17" in str(call("anna", "Do", exam, act="field repair point V8"))
    assert "G-17" in str(call("anna", "Do", act="signal stop K"))
    assert post("anna", "ControlSimulation", exam, paused=True).status_code == 403
    assert "route set S K" in str(call("tutor", "GetTraining", id=exam))
    assert "route set S K" not in str(call("anna", "GetTraining", id=exam))
    assert post("anna", "ExportTraining", id=exam).status_code == 400


def test_who_may_start_what_for_whom(post, call, exam):
    def status(who, **request):
        return post(who, "StartTraining", **{"site": SITE, "exercise": "long-tram"} | request).status_code

    assert [status("bea", trainee="anna"), status("dashboard"), status("outsider")] == [403] * 3
    assert [status("tutor", trainee="outsider"), status("bea", exercise="none"), status("anna")] == [400] * 3
    assert [call(who, "ListExercises", site=SITE)["trainees"] for who in ("anna", "tutor")] == [
        [],
        ["anna", "bea", "tutor"],
    ]


def test_acts_count_once_and_only_between_the_beginning_and_the_end(post, call, exam):
    key = call("bea", "StartTraining", site=SITE, exercise="long-tram")["training"]["id"]
    act = {"act": "route set ferde-utca/K I", "id": "once"}
    assert "not begun" in post("bea", "Do", key, **act).text
    call("bea", "BeginTraining", id=key)
    assert [call("bea", "Do", key, **act)["reply"]["outcome"] for _ in range(2)] == ["OUTCOME_DONE"] * 2
    total = call("bea", "EndTraining", id=key)["training"]["total"]
    assert (total["done"], total["missed"], total["needless"]) == (1, 4, 0)
    assert "is over" in post("bea", "Do", key, act="signal stop K").text
    assert call("tutor", "ExportTraining", id=key, format="json")["training"]["total"] == total
    text = post("bea", "ExportTraining", id=key, language="hu")
    assert text.content.startswith(b"%PDF")


def test_the_live_site_goes_on_when_the_copies_process_stalls_or_dies(up, post, call, start, exam):
    pid = process_of(up)
    os.kill(pid, signal.SIGSTOP)
    assert call("bea", "Do", act="signal stop K")["reply"]["outcome"] == "OUTCOME_DONE"
    os.kill(pid, signal.SIGKILL)
    wait_for(lambda: not call("anna", "GetTraining", id=exam)["training"]["hasCopy"])
    report = call("anna", "GetTraining", id=exam)["training"]
    assert (report["ending"], report["tasks"][0]["result"]) == ("interrupted", "done")
    assert post("anna", "Do", exam, act="signal stop K").status_code == 404
    again = start("anna")
    up.stop()
    saved = json.loads((up.data / "training" / f"{again}.json").read_text("utf-8"))
    assert (saved["formatVersion"], saved["training"]["ending"]) == (1, "interrupted")
    assert [line for line in up.logs() if line["level"] in ("error", "critical")] == []
