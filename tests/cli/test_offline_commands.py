"""The commands that need no running system: what they print, and their exit statuses."""

import shutil
from functools import partial
from importlib.metadata import version
from xml.etree import ElementTree

import pytest

from bakter.site.loading import load_site
from bakter_cli.commands import prove
from bench import command, weakened
from running import bakter


def test_with_no_command_the_help_is_shown_and_the_version_can_be_asked_for():
    bare = command()
    assert bare.status == 2
    assert "prove a site's locking rules safe" in bare.err
    assert bakter("--version").stdout.split() == ["bakter", version("bakter")]


def test_sites_lists_the_bundled_sites_with_their_places():
    sites = {site["id"]: site for site in command("sites", "--json").json["sites"]}
    assert sites["hatar-ut"]["places"] == ["ferde-utca", "ulloi-ut"]
    assert sites["mester-utca"]["kind"] == "tramway"
    assert [line.split()[0] for line in command("sites").out.splitlines()] == list(sites)


def test_a_site_is_found_by_its_id_in_any_spelling_by_its_file_or_by_its_folder(halt):
    found = [
        command("check", site, "--json").json["site"] for site in ("Határ-Út", halt.site, halt.site.parent)
    ]
    assert found == ["hatar-ut", "halt", "halt"]


def test_an_unknown_site_gets_the_nearest_suggested():
    ran = command("routes", "mester")
    assert ran.status == 2
    assert "there is no site 'mester'; nearest: mester-utca" in ran.err


@pytest.mark.parametrize("words", [[], ["routes"], ["sites", "-x"]])
def test_bad_usage_exits_with_2_and_shows_the_usage(words):
    ran = bakter(*words)
    assert (ran.returncode, ran.stdout) == (2, "")
    assert ran.stderr.startswith("usage: bakter")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["rotes"], "invalid choice"),
        (["routes"], "required: SITE"),
        (["routes", "hatar-ut", "--csv"], "not allowed with"),
        (["run", "hatar-ut", "--hours", "sok"], "'sok'"),
        (["sites", "-x"], "unrecognized arguments: -x"),
    ],
)
def test_bad_usage_with_json_prints_one_json_value(words, cause):
    ran = command(*words, "--json")
    assert ran.status == 2
    assert cause in ran.json["error"]
    assert ran.err.startswith("usage: bakter")


def test_check_counts_what_the_site_holds(halt):
    counts = "2 signals, 1 point, 5 sections, 0 crossings, 3 routes, 3 trips"
    assert command("check", halt.site) == (0, f"halt is valid: {counts}\n", "")


def test_check_lists_each_assumed_value_and_no_other(halt):
    halt.edit("site", "length: 40", "length: 40, assumed: [length]")
    halt.edit("site", "layout:", "practice: {speed: 20, assumed: [release_delay]}\nlayout:")
    assert command("check", halt.site, "--json").json["assumed"] == [
        {"of": "practice", "key": "release_delay", "value": "30"},
        {"of": "siding", "key": "length", "value": "40"},
    ]
    assert "assumed: siding length: 40\n" in command("check", halt.site).out


def test_check_lists_an_assumed_agency_and_position(halt):
    agency = "agency: {name: Made up, url: 'http://example.org', assumed: [url]}"
    geography = "geography: {neighbours: {far: {name: Far, edges: [east], lat: 47, lon: 19, assumed: [lat]}}}"
    halt.edit("site", "layout:", f"{agency}\n{geography}\nlayout:")
    lines = command("check", halt.site).out.splitlines()
    assert lines[1:] == ["assumed: agency url: http://example.org", "assumed: far neighbour lat: 47"]


def test_check_spells_out_an_assumed_flag_or_group_of_settings(halt):
    signal = "A: {call_on: true, authority_check: {en: look, hu: nézd}, assumed: [call_on, authority_check]}"
    halt.edit("site", "A: {}", signal)
    lines = command("check", halt.site).out.splitlines()
    assert lines[1:] == ["assumed: A call_on: true", "assumed: A authority_check: en look, hu nézd"]


def test_check_owns_up_to_a_made_up_timetable_and_an_assumed_exclusion():
    lines = command("check", "hatar-ut").out.splitlines()
    assert "Its timetable is made up." in lines
    assert "assumed: ferde-utca/M excludes: ferde-utca/N" in lines


def test_draw_writes_an_svg_that_names_the_elements(halt, tmp_path):
    assert command("draw", halt.site, "-o", tmp_path / "halt.svg") == (0, "", "")
    picture = ElementTree.parse(tmp_path / "halt.svg").getroot()
    assert picture.tag == "{http://www.w3.org/2000/svg}svg"
    assert {"A", "B", "V1"} <= set(picture.itertext())


def test_draw_says_when_it_cannot_write(halt, tmp_path):
    ran = command("draw", halt.site, "-o", tmp_path / "gone" / "halt.svg")
    assert ran.status == 2
    assert "cannot be written" in ran.err


def test_draw_never_writes_over_the_site_file(halt):
    before = halt.site.read_bytes()
    assert command("draw", halt.site, "-o", halt.site).status == 2
    assert halt.site.read_bytes() == before


@pytest.mark.parametrize("site", ["hatar-ut", "mester-utca"])
def test_prove_finds_the_termini_safe(site):
    ran = command("prove", site, "--json")
    assert (ran.status, ran.json["safe"], ran.json["counterexample"]) == (0, True, None)
    assert ran.json["invariants"] > 0
    assert isinstance(ran.json["seconds"], float)


def test_prove_exits_with_1_and_a_counterexample_when_a_rule_is_unsafe(halt, monkeypatch):
    careless = weakened(load_site(halt.site), "clear", on="", off="")
    monkeypatch.setattr(prove, "prove", partial(prove.prove, rule_set=careless))
    ran = command("prove", halt.site, "--json")
    assert (ran.status, ran.json["safe"]) == (1, False)
    assert ran.json["counterexample"]["text"] in command("prove", halt.site).out


def test_run_counts_the_trains_that_are_due_within_it(halt):
    ran = command("run", halt.site, "--hours", 0.5, "--json")
    counts = [ran.json[key] for key in ("trains", "completed", "faults", "hazards")]
    assert (ran.status, counts) == (0, [2, 2, 0, 0])


def test_the_same_seed_gives_the_same_digest_in_any_process_and_another_seed_another():
    def digest(seed, hashing):
        ran = bakter("run", "mester-utca", "--hours", "0.3", "--seed", seed, PYTHONHASHSEED=hashing)
        [line] = [line for line in ran.stdout.splitlines() if line.startswith("digest")]
        return line

    assert digest("1", "1") == digest("1", "2") != digest("2", "1")


def test_run_exits_with_1_and_names_a_train_that_does_not_finish(halt):
    halt.edit("site", "length: 70, end: out", "length: 90000, end: out")
    ran = command("run", halt.site, "--hours", 0.2, "--json")
    assert (ran.status, ran.json["completed"], ran.json["unfinished"]) == (1, 0, ["100"])


@pytest.mark.parametrize("option", [("--hours", "0"), ("--hours", "nan"), ("--start", "noon")])
def test_run_refuses_a_span_that_makes_no_sense(halt, option):
    ran = command("run", halt.site, *option, "--json")
    assert (ran.status, list(ran.json)) == (2, ["error"])


def test_a_drill_that_passes_exits_with_0(halt):
    ran = command("drill", halt.drill, "--json")
    assert (ran.status, ran.json["passed"], ran.json["failed"]) == (0, 1, 0)
    assert ran.json["drills"][0]["rules"] == ["G-02"]


def test_a_drill_that_fails_exits_with_1_and_gives_the_step_the_expected_and_the_found(halt):
    halt.edit("drill", "A: proceed", "B: proceed")
    ran = command("drill", halt.drill, "--json")
    failure = ran.json["drills"][0]["failure"]
    assert (ran.status, failure["step"], failure["line"], failure["expected"]) == (1, 3, 7, "proceed")
    assert "stop" in failure["found"]
    assert f"{halt.drill}:7: step 3: signal B" in command("drill", halt.drill).out


def test_drill_plays_all_the_drills_of_a_site_even_after_a_failure(halt):
    halt.edit("drill", "site.yaml", "../site.yaml")
    drills = halt.site.with_name("drills")
    drills.mkdir()
    shutil.copy(halt.drill, drills / "second.yaml")
    halt.edit("drill", "refused: true", "refused: false")
    shutil.copy(halt.drill, drills / "first.yaml")
    ran = command("drill", halt.site, "--json")
    assert (ran.status, [drill["result"] for drill in ran.json["drills"]]) == (1, ["failed", "passed"])
