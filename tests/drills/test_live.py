"""`bakter drill --live` against a real `bakter up`."""

import pytest

from bakter.errors import UserError
from bakter.site.loading import locate_site
from bakter_cli.client import Client
from bench import command, drill_file
from running import Running


@pytest.fixture(scope="module")
def up(tmp_path_factory):
    data = tmp_path_factory.mktemp("live") / "data"
    with Running(data, "hatar-ut", "--no-traffic", "--speed", "1000") as running:
        yield running


def live(up, *files):
    return command("drill", "--live", "--json", "--data", up.data, *files)


def bundled_drills(*starts):
    return [next(locate_site("hatar-ut").parent.glob(f"drills/{start}*")) for start in starts]


def test_drills_that_count_seconds_pass_one_after_another_at_any_speed(up):
    ran = live(up, *bundled_drills("g-02", "g-08-cancelling", "g-10", "hu-02"))
    assert (ran.status, ran.json["passed"]) == (0, 4), ran.out


def test_a_wrong_expectation_fails_and_the_clock_runs_on(up, tmp_path):
    ran = live(up, drill_file(tmp_path, "do: route set K I", "expect: {signal K: dark}"))
    assert (ran.status, ran.json["drills"][0]["failure"]["found"]) == (1, "proceed straight")
    assert not Client(up.data).control()["paused"]


def test_an_unknown_train_is_a_bad_file_and_no_refusal(up, tmp_path):
    file = drill_file(tmp_path, "{do: train hold 9, refused: true}")
    ran = live(up, file)
    assert ran.status == 2
    assert f"{file}:4: There is no train 9" in ran.err


def test_a_hazard_fails_its_own_drill_and_not_the_next(up, tmp_path):
    acts = (
        "field train 1 --at L --length 36",
        "field fail blades V5",
        "route set K II",
        "field train 2 --at K",
    )
    crash = drill_file(tmp_path, *(f"do: {act}" for act in acts), "wait: 1m", "wait: 1s", name="crash")
    first, second = live(up, crash, drill_file(tmp_path, "expect: {track I: clear}")).json["drills"]
    assert "Collision" in first["failure"]["found"]
    assert second["result"] == "passed"


def test_a_train_that_one_drill_leaves_expected_does_not_bar_the_next(up, tmp_path):
    file = drill_file(tmp_path, "do: setter on", "do: train add 1 --from szava --to hatar-ut --at 11:00")
    assert live(up, file, file).status == 0


def test_a_drill_that_kills_a_service_is_skipped_and_does_not_count_as_passed(up):
    ran = live(up, *bundled_drills("g-14-restart"))
    assert (ran.status, ran.json["skipped"]) == (1, 1)


@pytest.mark.parametrize("seconds", [-1, "NaN", "Infinity"])
def test_the_clock_runs_only_for_a_real_length_of_time(up, seconds):
    with pytest.raises(UserError, match="run_for"):
        Client(up.data).call("ControlSimulation", run_for=seconds)


def test_a_system_with_traffic_is_refused_and_left_as_it_is(tmp_path):
    with Running(tmp_path / "data", "hatar-ut") as busy:
        assert busy.bakter("do", "point lock V8").returncode == 0
        ran = live(busy, drill_file(tmp_path, "wait: 1s"))
        assert ran.status == 2
        assert "--no-traffic" in ran.err + ran.out
        assert busy.bakter("do", "point unlock V8").returncode == 0


def test_with_no_system_running_the_status_is_3(tmp_path):
    assert command("drill", "--live", "--data", tmp_path, drill_file(tmp_path, "wait: 1s")).status == 3
