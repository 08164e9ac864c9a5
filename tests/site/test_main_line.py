"""The main line's site file against its instruction's annexes, and the mistakes that such a file can hold."""

from collections import Counter

import pytest

from bakter.names import place_of
from bakter.site.loading import locate_site
from bench import bundled, command
from layouts import control_table

SITE = "szajol-mezotur"

ANNEX = """
    20+16 O | 22+43 22a 22b 23a 23b | 24+08 N | 40+83 40a 40b 41a 41b | 42+17 AS42
    91+83 90a 90b 93a 93b | 98+67 AS98 | 110+55 110a 110b 111a 111b | 129+27 128a 128b 131a 131b
    147+99 146a 146b 149a 149b | 152+89 AS152 | 166+71 166a 166b 167a 167b | 180+21 181a 181b
    193+71 192a 192b | 207+21 206a 206b 209a 209b | 223+44 AS223 | 226+30 226a 226b 227a 227b
    244+20 244a 244b 245a 245b | 251+54 AS251 | 262+04 262a 262b 263a 263b | 279+70 278a 278b 281a 281b
    63+93 AS63
"""
STATIONS = {
    "tiszatenyo": """
        58+33 A B | 64+07 K1 K5 | 63+64 K2 | 63+01 K3 | 63+40 K4 | 70+94 V1 | 70+89 V2 | 72+03 V3
        70+99 V4 V5 | 78+04 SR1 | 78+31 D E | 5+88 SR3 | 6+33 C
    """,
    "ketpo": "180+21 A B | 180+44 SR2 | 193+71 C D",
}


def rows(table, prefix=""):
    for at, *names in (row.split() for row in table.strip().replace("\n", "|").split("|")):
        yield from ((prefix + name, at) for name in names)


def metres(chainage):
    hectometres, rest = chainage.split("+")
    return int(hectometres) * 100 + int(rest)


def chainages(site):
    return {name: spec.at for name, spec in (site.signals | site.crossings).items() if spec.at}


def along(site, step):
    """How far each signal and the middle of each crossing lie from the step's start, keeping straight on."""
    graph, run, found = site.graph, 0.0, {}
    while step:
        length = graph.pieces[step.piece].length
        found |= dict.fromkeys(site.crossings_over.get(step.piece, ()), run + length / 2)
        found |= {graph.signal_ending(step.reversed()): run, graph.signal_ending(step): run + length}
        run += length
        step = min(graph.after(step), key=lambda step: step.position == "diverging", default=None)
    return found


def zeros(site, found):
    """Where each thing found puts the chainage 0+00."""
    return {name: found[name] - metres(at) for name, at in chainages(site).items() if name in found}


def test_every_signal_and_crossing_has_the_chainage_of_the_annexes():
    stations = {name: at for place, table in STATIONS.items() for name, at in rows(table, f"{place}/")}
    assert chainages(bundled(SITE)) == dict(rows(ANNEX)) | stations


@pytest.mark.parametrize(("end", "count"), [("szajol-right", 39), ("szajol-left", 41)])
def test_the_distances_along_a_main_track_are_the_differences_of_the_chainages(end, count):
    site = bundled(SITE)
    found = zeros(site, along(site, site.graph.step_in_from_end(end)))
    assert len(found) == count
    assert found == dict.fromkeys(found, 0)


@pytest.mark.parametrize("number", range(1, 6))
def test_a_station_track_lies_between_its_signals_at_their_chainages(number):
    site = bundled(SITE)
    west, east = f"tiszatenyo/K{number}", f"tiszatenyo/V{number}"
    track = site.graph.step_before(east)
    eastward, westward = along(site, track), along(site, track.reversed())
    at = {name: metres(chainage) for name, chainage in chainages(site).items()}
    entry = "tiszatenyo/A" if number <= 3 else "tiszatenyo/B"
    assert eastward[east] - eastward[west] == at[east] - at[west]
    assert westward[entry] - westward[west] == at[west] - at[entry]


def test_the_branch_counts_its_own_chainage():
    site = bundled(SITE)
    found = zeros(site, along(site, site.graph.step_before("tiszatenyo/V2")))
    assert found["tiszatenyo/SR3"] == found["tiszatenyo/C"] == found["AS63"]


def test_there_are_fifty_two_block_signals():
    assert Counter(signal.kind for signal in bundled(SITE).signals.values())["block"] == 52


def test_tiszatenyo_has_fifty_default_train_routes_and_ketpo_eight():
    routes = [row for row in control_table(SITE).values() if row["kind"] == "train" and row["default"]]
    assert Counter(place_of(row["entry"]) for row in routes) == {"tiszatenyo": 50, "ketpo": 8}


@pytest.mark.parametrize(
    ("right", "wrong", "blamed", "cause"),
    [
        ("either_way: true", "either_way: true, warning: 3m", "  AS63:", "too near the end of martfu"),
        (
            "[right-193, mezotur-right]",
            "[right-193, mezotur-left]",
            "  ketpo-mezotur-right:",
            "no plain track",
        ),
        ("[right-193, mezotur-right]", "[right-193, mezotur-rihgt]", "rihgt", "nearest: mezotur-right"),
        ("[martfu-6, martfu]", "[martfu-6]", "[martfu-6]", "between"),
        (
            "beside: ketpo-mezotur-left",
            "beside: tiszatenyo-martfu",
            "  ketpo-mezotur-right:",
            "does not say so",
        ),
        ("beside: ketpo-mezotur-left", "beside: ketpo-mezotur-right", "  ketpo-mezotur-right:", "itself"),
        ('works_with: "16"', 'works_with: "14"', "works_with", "no derailer on one of its legs"),
        ('works_with: "16"', 'works_with: "61"', "works_with", "'61' names nothing"),
        ('works_with: "16"', "works_with: KS2", "works_with", "cannot work with"),
        ('works_with: "16"', 'works_with: "16", worked: hand', "works_with", "both must be remote"),
        ('works_with: "16"', 'works_with: "16", rest: "off"', "works_with", "cannot rest"),
    ],
)
def test_a_mistake_is_refused_with_file_line_and_cause(tmp_path, right, wrong, blamed, cause):
    text = locate_site(SITE).read_text()
    assert text.count(right) == 1
    text = text.replace(right, wrong)
    file = tmp_path / "site.yaml"
    file.write_text(text)
    line = text[: text.index(blamed)].count("\n") + 1
    ran = command("check", file)
    assert ran.status == 2
    assert f"{file}:{line}:" in ran.err
    assert cause in ran.err
