"""`do`, `show`, `events` and `token`, as a script would use them."""

import json
import subprocess
import sys

import pytest

from bakter_cli.client import Client
from running import Running, bakter, environment, wait_for


@pytest.fixture(scope="module")
def system(tmp_path_factory):
    data = tmp_path_factory.mktemp("commands") / "data"
    with Running(data, "hatar-ut", "mester-utca", "--no-traffic", "--speed", "10") as up:
        yield up


@pytest.fixture
def up(system):
    Client(system.data).control(reset=True)
    return system


def test_a_route_is_set_and_a_conflicting_one_refused(up):
    done = up.bakter("do", "--place", "ferde-utca", "route", "set", "k", "II")
    assert (done.returncode, done.stdout) == (0, "done\n")
    wait_for(lambda: up.bakter("show", "signal", "K").stdout.startswith("proceed"))
    assert up.bakter("show", "point", "ferde-utca/V5").stdout == "diverging locked clear\n"
    refused = up.bakter("do", "route set M ady-endre")
    assert refused.returncode == 1
    assert refused.stdout.startswith("refused [")


def test_an_act_takes_options_and_quoted_text_among_the_commands_own(up):
    act = ("signal", "hold", "K", "driver's request", "--confirm")
    reply = json.loads(up.bakter("do", *act, "--json", "--site", "hatar-ut").stdout)
    assert (reply["outcome"], reply["site"]) == ("OUTCOME_DONE", "hatar-ut")
    events = json.loads(up.bakter("events", "--json", "--site", "hatar-ut").stdout)["events"]
    args = [event["act"]["args"] for event in events if "act" in event][-1]
    assert args == {"signal": "ferde-utca/K", "reason": "driver's request", "confirm": "true"}


def test_show_lists_a_kind_at_a_place(up):
    listed = json.loads(up.bakter("show", "--json", "--place", "ulloi-ut", "point").stdout)["elements"]
    assert [point["name"] for point in listed] == [f"ulloi-ut/V{number}" for number in (9, 10, 11, 12)]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["do"], "say what to do"),
        (["do", "rout", "set", "K", "II"], "nearest: route set"),
        (["do", "route", "set", "K"], "TO is missing"),
        (["do", "point", "lock", "V5"], "add --site"),
        (["show", "signal", "KK"], "nearest: ferde-utca/K"),
        (["show", "semaphore"], "the kinds are"),
        (["events", "--site", "nowhere"], "no site 'nowhere'"),
        (["token", "revoke", "nobody"], "no token 'nobody'"),
    ],
)
def test_a_mistake_exits_with_2_and_one_json_value(system, words, cause):
    result = system.bakter(*words, "--json")
    assert result.returncode == 2
    assert cause in json.loads(result.stdout)["error"]
    assert cause in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize("site", [[], ["--site", "mester-utca"]])
@pytest.mark.parametrize("act", ["train hold 19", "field fail train 19"])
def test_an_unknown_train_exits_with_2_and_the_nearest_numbers(up, site, act):
    assert up.bakter("do", "field train 190 --at A").returncode == 0
    wait_for(lambda: "190" in up.bakter("show", "train").stdout)
    result = up.bakter("do", *site, act)
    assert (result.returncode, result.stdout) == (2, "")
    assert "nearest: 190" in result.stderr


def test_a_bad_value_is_reported_without_the_sites_that_lack_the_element(system):
    result = system.bakter("do", "field train 1 --at A --length long")
    assert result.returncode == 2
    assert "'long' is not a length" in result.stderr
    assert "no signal" not in result.stderr


@pytest.mark.parametrize("words", [["do", "signal stop K"], ["show"], ["events"], ["token"]])
def test_with_no_system_running_the_status_is_3(tmp_path, words):
    result = bakter(*words, BAKTER_DATA=str(tmp_path / "data"))
    assert result.returncode == 3
    assert "bakter up" in result.stderr
    assert not (tmp_path / "data").exists()


def test_a_token_works_from_the_environment_and_follow_shows_its_acts(up, tmp_path):
    remote = {"BAKTER_URL": up.url, "BAKTER_TOKEN": up.bakter("token", "create", "műszerfal").stdout.strip()}
    assert up.bakter("token").stdout == "műszerfal  instructor  *\n"
    followed, command = tmp_path / "events", [sys.executable, "-m", "bakter_cli", "events", "--follow"]
    with followed.open("w") as out:
        follower = subprocess.Popen(command, stdout=out, env=environment(**remote, PYTHONUNBUFFERED=""))
    try:
        wait_for(followed.read_text)
        assert bakter("do", "signal hold K", **remote).returncode == 0
        wait_for(lambda: '"actor": "műszerfal"' in followed.read_text())
    finally:
        follower.kill()
        follower.wait()
    assert up.bakter("token", "revoke", "műszerfal").returncode == 0
    none_left = up.bakter("token")
    assert (none_left.returncode, none_left.stdout) == (0, "")
    assert "token create NAME" in none_left.stderr
    refused = bakter("do", "signal release K", **remote)
    assert refused.returncode == 2
    assert "not logged in" in refused.stderr
