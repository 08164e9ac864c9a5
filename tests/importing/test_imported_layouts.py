"""What `bakter import` makes of a layout."""

import json

import pytest

from bakter.site.loading import load_site
from bench import command
from layouts import control_table
from railjson import fork, imported, ladder, layout, remarked, run_import, switch_type

CROSS = {
    "w1": "500 400:A> 420:d1",
    "w2": "500 400:B> 420:d2",
    "e1": "500 80:d3 100:<C",
    "e2": "500 80:d4 100:<D",
}
TYPES = [
    switch_type("two-state", normal="A1-B1 B1-A1 A2-B2", reverse="A1-B2 A2-B1"),
    switch_type("triple", middle="A1-B1", up="A1-B2", down="A1-A2"),
    # The first way lies open in two positions, and none in the last.
    switch_type("odd", one="A1-B1", both="A1-B1 B2-A2", across="A2-B1", shut=""),
]


def paths(folder):
    return {name: row["points"] for name, row in control_table(folder, "--all").items()}


def drill(folder, *steps):
    (folder / "drill.json").write_text(json.dumps({"site": "site.yaml", "steps": steps}))
    ran = command("drill", folder / "drill.json")
    assert ran.status == 0, ran.out + ran.err


def works(folder):
    assert command("prove", folder, "--json").json["safe"]
    run = command("run", folder, "--hours", 0.5, "--json").json
    assert run["hazards"] == 0 and run["completed"] == run["trains"] > 0


def test_ids_and_position_names_work_in_acts_and_state(tmp_path):
    imported(tmp_path, fork())
    assert control_table(tmp_path)["A>II"]["to"] == ["II", "stop-2"]
    drill(
        tmp_path,
        {"do": "point throw P diverging"},
        {"wait": "6s"},
        {"expect": {"point P": "A_B2"}},
        {"do": "point throw P A_B1"},
        {"wait": "6s"},
        {"do": "route set A stop-2"},
        {"wait": "6s"},
        {"expect": {"point P": "A_B2 locked", "signal A": "proceed diverging speed-40"}},
        {"do": "route set B stop-w", "refused": "G-02"},
    )


@pytest.mark.parametrize(
    ("kind", "ours", "from_a", "from_b"),
    [
        ("crossing", "diamond", ["e1"], ["e2"]),
        ("single_slip_switch", "single-slip", ["e1 STATIC", "e2 A1_B2"], ["e2 STATIC"]),
        ("double_slip_switch", "double-slip", ["e1 A1_B1", "e2 A1_B2"], ["e1 A2_B1", "e2 A2_B2"]),
        ("two-state", "double-slip", ["e1 normal", "e2 reverse"], ["e1 reverse", "e2 normal"]),
        ("triple", "three-way", ["e1 middle", "e2 up", "w2 down"], ["w1 down"]),
        ("odd", "custom", ["e1 both", "e1 one"], ["e1 across", "e2 both"]),
    ],
)
def test_each_switch_type_gives_its_own_routes_and_is_safe(tmp_path, kind, ours, from_a, from_b):
    file = layout(**CROSS, X=f"{kind} A1=w1> A2=w2> B1=<e1 B2=<e2") | {"extended_switch_types": TYPES}
    imported(tmp_path, file)
    assert load_site(tmp_path).graph.pieces["X"].kind == ours
    rows = control_table(tmp_path, "--all").values()
    for entry, expected in (("A", from_a), ("B", from_b)):
        found = [" ".join((row["to"][0], *row["points"].values())) for row in rows if row["entry"] == entry]
        assert sorted(found) == expected
    assert command("draw", tmp_path, "-o", tmp_path / "site.svg").status == 0
    works(tmp_path)


def test_a_slip_with_four_positions_protects_a_flank(tmp_path):
    file = layout(
        **CROSS | {"e1": "100 50:d3"},
        main="500 400:M> 420:d5",
        on="500 80:d6",
        X="double_slip_switch A1=w1> A2=w2> B1=<e1 B2=<e2",
        P="point_switch A=<on B1=main> B2=e1>",
    )
    imported(tmp_path, file)
    assert control_table(tmp_path)["M>on"]["flank"] == {"X": "A2_B2"}
    works(tmp_path)


def test_only_nf_as_the_string_true_ends_a_route_unless_all_do(tmp_path):
    file = layout(line="4000 500:A> 520:d1 1500:B>? 1520:d2 2500:C> 2520:d3 3500:D> 3520:d4")
    file["signals"][2]["logical_signals"][0]["settings"]["Nf"] = True
    assert remarked(imported(tmp_path, file), "neither") == ["C"]
    assert [row["to"][0] for row in control_table(tmp_path).values()] == ["D", "line:5"]
    imported(tmp_path, file, "--routes-end-at", "all")
    assert [row["to"][0] for row in control_table(tmp_path).values()][:3] == ["B", "C", "D"]


def test_a_signal_finds_its_detector_across_a_link_or_is_given_one(tmp_path):
    file = layout(
        one="500 490:A>", two="900 600:B> 300:<C 880:d1", L="link A=one> B=two>", three="1 ", four="1 "
    )
    report = imported(tmp_path, file)
    assert (remarked(report, "moved up"), remarked(report, "is given one")) == (["A"], ["B", "C"])
    assert remarked(report, "joined to nothing") == ["three from 0 to 1 m", "four from 0 to 1 m"]
    site = load_site(tmp_path)
    assert site.sections[site.graph.approach("A")] == ("one", "two:4")
    assert control_table(tmp_path)["A>two:2"]["to"][0] == "C"


def test_a_signal_on_a_loop_that_has_no_other_detector_still_sees_trains_pass(tmp_path):
    file = layout(
        west="900 800:A> 820:d1",
        I="900",
        II="900 800:B> 820:d2",
        east="900 100:d3",
        P="point_switch A=west> B1=<I B2=<II",
        Q="point_switch A=<east B1=I> B2=II>",
    )
    assert remarked(imported(tmp_path, file), "on both sides") == ["B"]
    assert control_table(tmp_path)["A>II"]["sections"] == ["P", "II"]
    works(tmp_path)


def test_a_route_over_a_diamond_is_safe_in_a_section_that_has_a_point_off_its_path(tmp_path):
    parts = {"e2": "50", "f1": "500 80:d5", "f2": "500 80:d6", "P": "point_switch A=e2> B1=<f1 B2=<f2"}
    imported(tmp_path, layout(**CROSS | parts, X="crossing A1=w1> A2=w2> B1=<e1 B2=<e2"))
    works(tmp_path)


def test_a_ring_has_routes_all_round_and_traffic(tmp_path):
    ring = "3000 500:A> 520:d1 1500:B> 1520:d2 2500:C> 2520:d3"
    imported(tmp_path, layout(ring=ring, L="link A=ring> B=<ring"))
    assert [row["entry"] + row["to"][0] for row in control_table(tmp_path).values()] == ["AB", "BC", "CA"]
    works(tmp_path)


def test_geometry_tells_the_straight_leg_and_may_be_missing_or_broken(tmp_path):
    file = fork()
    lines = ([[0, 0], [1, 0]], [[1, 0], [2, 1]], [[1, 0], [2, 0]])
    for track, line in zip(file["track_sections"], lines, strict=True):
        track["geo"] = {"type": "LineString", "coordinates": line}
    imported(tmp_path, file)
    assert load_site(tmp_path).graph.pieces["P"].diverging == ("A_B1",)
    for broken in (None, {}, {"coordinates": [[1, 0], [1, 0]]}, {"coordinates": "x"}, 7):
        file["track_sections"][1]["geo"] = broken
        assert remarked(imported(tmp_path, file), "no geometry") == ["P"]


def test_what_is_unknown_or_newer_is_reported_and_changes_nothing(tmp_path):
    imported(tmp_path, fork())
    plain = (tmp_path / "site.yaml").read_text()
    file = fork() | {"version": "4.1.0", "level_crossings": [{"id": "LC1"}], "routes": None}
    file["signals"][0]["colour"] = "red"
    report = imported(tmp_path, file)
    assert (remarked(report, "level_crossings"), remarked(report, "colour")) == (["LC1"], ["A"])
    assert remarked(report, "4.1.0") == [] and (tmp_path / "site.yaml").read_text() == plain
    for encoding in ("utf-8-sig", "utf-16"):
        imported(tmp_path, json.dumps(fork(), indent="\t").replace("\n", "\r\n").encode(encoding))
        assert (tmp_path / "site.yaml").read_text() == plain


def test_the_lowest_speed_limit_on_a_piece_holds_and_there_are_no_overlaps(tmp_path):
    ranges = [{"track": "I", "begin": 200, "end": 300}]
    imported(tmp_path, fork() | {"speed_sections": [{"id": "s", "speed_limit": 10, "track_ranges": ranges}]})
    site = load_site(tmp_path)
    assert {name: track.speed for name, track in site.tracks.items() if track.speed} == {"I": 36}
    assert site.practice.overlap == 0


@pytest.mark.parametrize(
    ("given", "name"),
    [
        *((name, name) for name in ("null", "07", "Voie 1, #2", "a: [b]", "Kőér'\"\\", "😀")),
        *(("a/b", "a_b"), ("<x>", "_x_"), ("a\tb\n", "a_b_"), ("--x", "_-x")),
    ],
)
def test_an_id_is_kept_if_it_can_be_a_name(tmp_path, given, name):
    text = json.dumps(fork())
    for old in ("A", "P", "II"):
        text = text.replace(f'"id": "{old}"', f'"id": {json.dumps(given)}')
    report = imported(tmp_path, text.replace('"track": "II"', f'"track": {json.dumps(given)}').encode())
    assert paths(tmp_path)[f"{name}>{name}_2"] == {name: "A_B2"}
    assert f"{given} to {name}_2" in remarked(report, "is changed")


def test_an_id_with_spaces_works_in_traffic(tmp_path):
    text = json.dumps(fork())
    for old in ("A", "P", "II", "west", "stop-w"):
        text = text.replace(f': "{old}"', f': "the {old} one"')
    imported(tmp_path, text.encode())
    works(tmp_path)


def test_all_paths_are_kept_while_that_is_cheap(tmp_path):
    report = imported(tmp_path, ladder(7))
    assert report["routes"] == 55 and load_site(tmp_path).spec.paths_kept == 21
    assert not [remark for remark in report["dropped"] if "paths" in remark["what"]]
    page = command("routes", tmp_path, "--html").out
    assert "--all adds 51" in page and "Left out" not in page + command("routes", tmp_path, "--csv").out


def test_paths_that_double_beyond_counting_are_cut_short_and_reported(tmp_path):
    report = imported(tmp_path, ladder(16))
    assert report["routes"] == 48 and remarked(report, "the 12 straightest") == ["A", "B"]
    assert command("check", tmp_path, "--json").json["paths_left_out"] == ["A", "B"]
    assert command("routes", tmp_path, "--json").json["paths_left_out"] == ["A", "B"]
    for words in (["check"], ["routes"], ["routes", "--html"], ["routes", "--csv"]):
        assert "from 2 signals, are all but the 12 straightest" in command(*words, tmp_path).out


def published(name, entry, direction, end, **points):
    entry, end = ({"type": "BufferStop" if "stop" in i else "Detector", "id": i} for i in (entry, end))
    ends = {"entry_point": entry, "entry_point_direction": direction, "exit_point": end}
    return {"id": name, **ends, "switches_directions": points}


def test_the_files_routes_are_compared_and_never_copied(tmp_path):
    imported(tmp_path, fork())
    derived = paths(tmp_path)
    routes = [
        published("right", "dw", "START_TO_STOP", "stop-1", P="A_B1"),
        published("wrong-point", "dw", "START_TO_STOP", "stop-2", P="A_B1"),
        published("no-way", "d1", "STOP_TO_START", "stop-2", P="A_B1"),
        published("stale", "d2", "STOP_TO_START", "stop-w", Q="A_B2"),
        published("from-buffer", "stop-w", "START_TO_STOP", "dw"),
    ]
    assert imported(tmp_path, fork() | {"routes": routes})["comparison"] == {
        "same": {"right": ["A>I"]},
        "different": {
            "wrong-point": "the nearest is A>II, with P A_B2, not A_B1",
            "no-way": "no route of ours leads from B to stop-2",
            "stale": "the file has no switch 'Q'",
        },
        "not_from_a_signal": ["from-buffer"],
        "only_ours": ["A>II", "B>west", "C>west"],
    }
    assert paths(tmp_path) == derived
    assert "wrong-point: the nearest is A>II" in run_import(tmp_path, fork() | {"routes": routes}).out


def test_a_published_route_matches_several_of_ours_when_all_signals_end_routes(tmp_path):
    file = layout(line="3000 500:A> 520:d1 1500:B>? 1520:d2 3000:stop")
    file["routes"] = [published("through", "d1", "START_TO_STOP", "stop")]
    report = imported(tmp_path, file, "--routes-end-at", "all")
    assert report["comparison"]["same"] == {"through": ["A>line:2", "B>line"]}
