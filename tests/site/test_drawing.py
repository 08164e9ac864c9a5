import re
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest

from bakter.site.drawing import draw_svg
from bakter.site.drawing.geometry import UNIT, Geometry
from bakter.site.drawing.shapes import Box
from bakter.site.drawing.sheet import text_width
from bakter.site.loading import bundled_sites, load_site, locate_site
from bench import command
from layouts import build
from running import bakter

UNDRAWN = Path(__file__).with_name("undrawn-station.yaml")
SVG = "{http://www.w3.org/2000/svg}"
DRAW_KEY = r"draw: \[[][\d., -]+\]"
LOOP = """
version: 1
id: ring
name: Ring
kind: tramway
places:
  ring:
    name: Ring
    layout:
      - [line, A>, V1.toe]
      - [V1.straight, out, B>, back, V1.diverging]
    tracks:
      line: {length: 50, end: both}
      out: {length: 50}
      back: {length: 50}
    points:
      V1: {}
    signals:
      A: {}
      B: {}
"""
RUNS = {
    "oval": ("1.straight <K1 I V1> 2.straight", "1.diverging <K2 II V2> 2.diverging", "2.toe <B a A> 1.toe"),
    "scissors": (
        *(
            "a A> 1.toe",
            "1.straight 2.straight",
            "2.toe <B b",
            "c C> 3.toe",
            "3.straight 4.straight",
            "4.toe <D d",
        ),
        *("1.diverging x.a1", "x.b1 4.diverging", "3.diverging x.a2", "x.b2 2.diverging"),
    ),
    "triangle": (
        *("a A> 1.toe", "b B> 2.toe", "c C> 3.toe"),
        *("1.straight d 2.straight", "1.diverging e 3.straight", "2.diverging f 3.diverging"),
    ),
    "long names": (
        "western-approach signal-at-the-western-entry> w.toe",
        *(f"w.{leg} <departure-signal-{leg} platform-track-{leg}" for leg in ("left", "straight", "right")),
    ),
}


def site_from(tmp_path, text):
    (tmp_path / "site.yaml").write_text(text.replace("timetable: timetable.yaml", ""), "utf-8")
    return load_site(tmp_path / "site.yaml")


def without_drawing(text):
    text = re.sub(rf", {DRAW_KEY}|^ *{DRAW_KEY}\n", "", text, flags=re.MULTILINE)
    assert "draw:" not in text
    return text


UNDRAWN_SITES = ["undrawn station", "undrawn terminus", "turning loop", *RUNS]


@pytest.fixture(params=[*bundled_sites(), *UNDRAWN_SITES])
def site(request, tmp_path):
    if request.param in RUNS:
        return build(tmp_path, *RUNS[request.param], x={"kind": "diamond"}, w={"kind": "three-way"})
    match request.param:
        case "undrawn station":
            return load_site(UNDRAWN)
        case "undrawn terminus":
            return site_from(tmp_path, without_drawing(locate_site("hatar-ut").read_text("utf-8")))
        case "turning loop":
            return site_from(tmp_path, LOOP)
    return load_site(request.param)


def drawn(site):
    return ElementTree.fromstring(draw_svg(site))


def labels(root):
    for text in root.iter(f"{SVG}text"):
        x, y, size = (float(text.get(name)) for name in ("x", "y", "font-size"))
        yield text.text, Box.at(complex(x, y - size * 0.35), text_width(text.text, size), size * 0.8)


def overlapping(found):
    return [(a, b) for (a, one), (b, other) in combinations(found, 2) if one.overlap(other)]


def test_every_element_is_drawn_once_under_its_full_name(site):
    root = drawn(site)
    for kind in ("track", "point", "diamond", "signal", "board", "crossing", "indicator", "line", "circuit"):
        names = [element.get("data-name") for element in root.findall(f".//*[@data-kind='{kind}']")]
        assert sorted(names) == sorted(getattr(site, f"{kind}s"))
    berths = [berth.get("data-section") for berth in root.findall(".//*[@class='berth']")]
    assert sorted(berths) == sorted(site.sections)


def test_pieces_that_are_joined_meet(site):
    legs = Geometry(site).legs
    for one, other in site.graph.joints.items():
        assert legs[one][-1] == pytest.approx(legs[other][-1]), (one, other)


def test_a_diamond_that_nobody_drew_is_named(tmp_path):
    assert "x" in dict(labels(drawn(build(tmp_path, *RUNS["scissors"], x={"kind": "diamond"}))))


def test_a_turning_loop_comes_back_on_a_row_of_its_own(tmp_path):
    geometry = Geometry(site_from(tmp_path, LOOP))
    assert geometry.middle("ring/out").imag != geometry.middle("ring/back").imag


def test_no_label_covers_another_or_leaves_the_page(site):
    root = drawn(site)
    left, top, width, height = map(float, root.get("viewBox").split())
    page = Box(left, top, left + width, top + height)
    found = list(labels(root))
    assert [text for text, box in found if box.overlap(page) < box.width * box.height - 1] == []
    assert overlapping(found) == []


def check_legible(site):
    """No track crosses another, or a label."""
    geometry = Geometry(site)
    assert geometry.bridges == []
    strokes = [stroke for leg in geometry.legs.values() for stroke in pairwise(leg)]
    spots = {
        a + (b - a) * n / steps
        for a, b in strokes
        for steps in [int(abs(b - a) / 5) + 1]
        for n in range(steps)
    }
    found = list(labels(drawn(site)))
    assert overlapping(found) == []
    covered = [
        t for t, b in found if any(b.left < z.real < b.right and b.top < z.imag < b.bottom for z in spots)
    ]
    assert covered == []


@pytest.mark.parametrize("site", UNDRAWN_SITES, indirect=True)
def test_an_automatic_layout_is_legible(site):
    check_legible(site)


@pytest.mark.parametrize("sample", ["railjson/tiny_infra", "railjson/small_infra", "swtbahn/lite"])
def test_an_imported_sample_is_legible(samples, sample, tmp_path):
    assert command("import", samples / f"{sample}.json", "-o", tmp_path / "site.yaml").status == 0
    check_legible(load_site(tmp_path))


def test_a_ring_is_drawn_as_one(tmp_path):
    legs = Geometry(build(tmp_path, *RUNS["oval"])).legs
    level = {
        a.imag for leg in legs.values() for a, b in pairwise(leg) if a.imag == b.imag and abs(b - a) > 20
    }
    assert len(level) == 3


def test_a_track_that_must_cross_another_is_broken_as_under_a_bridge(tmp_path):
    # Each of three points is joined to each of three others, which no plane can hold.
    legs = ("toe", "straight", "diverging")
    site = build(tmp_path, *(f"p{a}.{legs[b]} t{a}{b} q{b}.{legs[a]}" for a in range(3) for b in range(3)))
    assert Geometry(site).bridges
    rails = [path.get("d") for path in drawn(site).findall(".//*[@class='rail']")]
    assert any(rail.count("M") > 1 for rail in rails)


def test_the_main_line_names_what_a_controller_needs_and_no_connecting_piece():
    site = load_site("szajol-mezotur")
    root = drawn(site)
    named = {track.get("data-name") for track in root.findall(f".//*[@data-kind='track'][{SVG}text]")}
    wanted = {name for name, track in site.tracks.items() if track.platform or track.end}
    assert named == wanted | {"tiszatenyo/I"}
    assert root.find(f".//*[@data-name='AS98']/{SVG}title").text == "AS98, 98+67"


def test_a_track_that_breaks_off_has_one_letter_at_both_loose_ends():
    site = load_site("szajol-mezotur")
    letters = {}
    for mark in drawn(site).findall(".//*[@class='break']"):
        letters.setdefault(mark.find(f"{SVG}text").text, []).append(mark.get("data-of"))
    assert sorted(letters.values()) == sorted([name, name] for name in Geometry(site).continued) != []
    rows = [{spot.imag for spot in Geometry(site).legs["right-78", port]} for port in "ab"]
    assert [len(row) for row in rows] == [1, 1] and rows[0] != rows[1]


def test_a_signal_stands_before_its_joint_on_the_drivers_right():
    root = drawn(load_site("hatar-ut"))

    def lamp(name):
        anchor = root.find(f".//*[@data-kind='signal'][@data-name='ferde-utca/{name}']/*[@class='lamp']")
        return complex(*map(float, re.findall(r"[-\d.]+", anchor.get("transform")))) / UNIT

    # K leads east out of the alighting place, and L west out of track I. Both tracks lie at y = 2.
    assert lamp("K").real < 12.5 and lamp("K").imag > 2
    assert lamp("L").real > 17.5 and lamp("L").imag < 2


def test_one_undrawn_piece_is_fitted_in_and_the_rest_stay_where_they_were_drawn(tmp_path):
    whole = locate_site("hatar-ut").read_text("utf-8")
    text, undrawn = re.subn(rf"(N-approach: .*), {DRAW_KEY}", r"\1", whole)
    assert undrawn == 1
    assert Geometry(site_from(tmp_path, text)).lines == Geometry(load_site("hatar-ut")).lines


def test_an_undrawn_main_line_runs_straight_in_the_order_of_the_file():
    lines = Geometry(load_site(UNDRAWN)).lines
    spots = [lines[f"station/{name}"][0] for name in ("west", "block-1", "block-2", "1", "II", "2", "east")]
    assert len({spot.imag for spot in spots}) == 1
    assert [spot.real for spot in spots] == sorted({spot.real for spot in spots})
    assert lines["station/I"][0].imag != spots[0].imag


def test_names_stay_text_and_nothing_needs_a_looser_content_policy():
    root = drawn(load_site(UNDRAWN))
    assert "Nowhere & <Beyond>" in [text for text, _ in labels(root)]
    assert {element.tag.removeprefix(SVG) for element in root.iter()}.isdisjoint({"style", "script"})
    assert not root.findall(".//*[@style]")


def test_draw_writes_the_same_file_each_time(tmp_path):
    output = tmp_path / "station.svg"
    assert bakter("draw", str(UNDRAWN), "-o", str(output), PYTHONHASHSEED="1").returncode == 0
    assert bakter("draw", str(UNDRAWN), PYTHONHASHSEED="2").stdout == output.read_text("utf-8")
    assert ElementTree.parse(output).getroot().tag == f"{SVG}svg"


def test_draw_says_why_it_cannot_write(tmp_path):
    result = bakter("draw", "mester-utca", "-o", str(tmp_path / "missing" / "site.svg"))
    assert result.returncode == 2
    assert "cannot be written" in result.stderr and "Traceback" not in result.stderr
