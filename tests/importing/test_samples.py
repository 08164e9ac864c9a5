"""Other people's layouts. What is expected is read from their files, with no help from the importer."""

import json

import pytest

from bench import command
from layouts import control_table

OSRD = {
    "circle_infra": 0,
    "example_script": 21,
    "nested_switches": 5,
    "one_line": 20,
    "overlapping_routes": 6,
    "small_infra": 62,
    "three_trains": 0,
    "tiny_infra": 5,
}
"""How many published routes start at a signal."""
BAMBERG = ("lite", "standard")


def import_sample(samples, folder, name, *options):
    file = samples / ("swtbahn" if name in BAMBERG else "railjson") / f"{name}.json"
    ran = command("import", file, "-o", folder / "site.yaml", "--json", *options)
    assert (ran.status, ran.err) == (0, "")
    return json.loads(file.read_text("utf-8")), ran.json


def signals_by_detector(file):
    """A route signal belongs to the next detector on its track."""
    found = {}
    for signal in file["signals"]:
        sign = 1 if signal["direction"] == "START_TO_STOP" else -1
        on_track = (each for each in file["detectors"] if each["track"] == signal["track"])
        ahead = [(sign * (each["position"] - signal["position"]), each["id"]) for each in on_track]
        if signal["logical_signals"][0]["settings"]["Nf"] == "true":
            found[min(each for each in ahead if each[0] >= 0)[1], signal["direction"]] = signal["id"]
    return found


@pytest.mark.parametrize("name", OSRD)
def test_every_published_route_from_a_signal_is_derived_with_the_same_points(samples, tmp_path, name):
    file, report = import_sample(samples, tmp_path, name)
    ours, signal_at = control_table(tmp_path, "--all").values(), signals_by_detector(file)
    checked = set()
    for route in file["routes"]:
        if entry := signal_at.get((route["entry_point"]["id"], route["entry_point_direction"])):
            end = route["exit_point"]["id"]
            ends = {end, *(signal for (detector, _), signal in signal_at.items() if detector == end)}
            points = {point: way for point, way in route["switches_directions"].items() if way != "STATIC"}
            assert points in [row["points"] for row in ours if row["entry"] == entry and ends & {*row["to"]}]
            checked.add(route["id"])
    assert len(checked) == len(ours) == OSRD[name]
    if file["routes"]:
        assert (report["comparison"]["same"].keys(), report["comparison"]["different"]) == (checked, {})


@pytest.mark.parametrize("name", BAMBERG)
def test_routes_between_signals_equal_the_publishers_and_have_all_its_conflicts(samples, tmp_path, name):
    file, _ = import_sample(samples, tmp_path, name)
    published = json.loads((samples / "swtbahn" / f"{name}.routes.json").read_text("utf-8"))
    signals = {signal["id"] for signal in file["signals"]}
    rows = [row for row in control_table(tmp_path, "--all").values() if row["to"][0] in signals]

    def path(entry, end, points):
        return entry, end, *sorted(points.items())

    ours = {path(row["entry"], row["to"][0], row["points"]): row for row in rows}
    theirs = {route["id"]: path(route["entry"], route["exit"], route["points"]) for route in published}
    assert sorted(ours) == sorted(theirs.values()) and len(rows) == len(published)
    for route in published:
        expected = {ours[theirs[other]]["id"] for other in route["conflicts"]}
        assert expected and expected <= set(ours[theirs[route["id"]]]["conflicts"])


@pytest.mark.parametrize("name", [name for name in (*OSRD, *BAMBERG) if name != "circle_infra"])
def test_each_with_signals_is_proved_and_runs_an_hour_of_traffic_with_no_hazard(samples, tmp_path, name):
    # None of this one's signals ends a route by itself, so no train could move.
    import_sample(samples, tmp_path, name, *["--routes-end-at", "all"] * (name == "three_trains"))
    assert command("prove", tmp_path, "--json").json["safe"]
    run = command("run", tmp_path, "--hours", 1, "--json").json
    assert run["hazards"] == 0 and run["completed"] == run["trains"] > 0
