"""A drill that should fail does, and says where."""

import pytest

from bench import command, drill_file


@pytest.fixture
def failure(tmp_path):
    def of(*steps):
        ran = command("drill", drill_file(tmp_path, *steps), "--json")
        assert (ran.status, ran.json["failed"]) == (1, 1)
        return ran.json["drills"][0]["failure"]

    return of


def test_a_wrong_expectation_prints_the_step_what_was_expected_and_what_was_found(tmp_path):
    file = drill_file(tmp_path, "do: route set K I", "expect: {signal K: stop}")
    ran = command("drill", file)
    assert ran.status == 1
    assert f"{file}:5: step 2: signal K" in ran.out
    assert "expected: stop" in ran.out
    assert "found:    proceed straight" in ran.out


@pytest.mark.parametrize("words", ["straight locked", "not straight", "diverging free"])
def test_an_expectation_needs_every_one_of_its_words(failure, words):
    assert failure(f"expect: {{point V5: {words}}}")["found"] == "straight free clear"


def test_time_passes_only_in_a_wait(failure):
    assert failure("do: route set K II", "expect: {signal K: proceed}")["found"] == "stop"


def test_an_unexpected_refusal_fails_with_its_reasons(failure):
    failed = failure("do: field occupy I", "do: route set K I")
    assert (failed["step"], failed["expected"]) == (2, "accepted")
    assert "G-02" in failed["found"]


def test_an_act_that_should_be_refused_and_is_not_fails(failure):
    assert failure("{do: route set K I, refused: true}")["found"] == "accepted"


def test_a_refusal_under_another_rule_fails(failure):
    failed = failure("do: field occupy I", "{do: route set K I, refused: HU-10}")
    assert failed["expected"] == "refused by HU-10"


def test_an_act_for_a_dead_service_is_not_taken_for_accepted(failure):
    assert "not running" in failure("do: service kill interlocking", "do: route set K I")["found"]


def test_a_hazard_fails_a_drill_that_expects_nothing(failure):
    # The blades of V5 stay straight, so the tram for track II runs into the one on track I.
    failed = failure(
        "do: field train 1 --at L --length 36",
        "do: field fail blades V5",
        "do: route set K II",
        "do: field train 2 --at K",
        "wait: 1m",
    )
    assert (failed["step"], failed["expected"]) == (5, "no hazard")
    assert "Collision" in failed["found"]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("{do: rout set K I, refused: true}", "rout"),
        ("{do: route set Q I, refused: true}", "Q"),
        ("do: service kill nobody", "nobody"),
        ("{do: alarm acknowledge nothing, refused: true}", "nothing"),
        ("expect: {signal K: not procede}", "procede"),
        ("expect: {signal K: green}", "a signal never shows 'green'"),
        ("expect: {signal K: proceed expect-stpo}", "nearest: expect-stop"),
        ("expect: {train 1: standing on=I}", "on=i"),
        ("expect: {alarm point-lost: opne}", "an alarm never shows 'opne'"),
        ("expect: {order 1: drfat}", "an order never shows 'drfat'"),
        ("expect: {counter call-on: one}", "one"),
        ("{do: train hold 9, refused: true}", "no train 9"),
        ("{do: field fail train 9, refused: G-15}", "No train 9"),
        ("do: setter off --train 9", "no train 9"),
        ("expect: {signal Q: stop}", "Q"),
        ("{do: route set K I, wait: 5s}", "exactly one"),
        ("{do: route set K I, refuse: true}", "refuse"),
        ("{wait: 1s, wait: 2s}", "wait"),
    ],
)
def test_a_mistake_is_a_bad_file_and_never_a_refusal(tmp_path, step, cause):
    file = drill_file(tmp_path, "wait: 1s", step)
    ran = command("drill", file)
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err.partition(f"{file}:5")[2]
