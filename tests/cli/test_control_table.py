"""The printable control table, and `bakter diff`."""

import re
from html import unescape

import pytest

from bench import command
from layouts import control_table, write_site

LOOP = (
    "west A> 1.toe",
    "1.straight <K1 I V1> 2.straight",
    "1.diverging <K2 II V2> 2.diverging",
    "2.toe <B east",
)


@pytest.fixture
def diff(tmp_path):
    def compare(*runs, old=LOOP, options=("--json",), **keys):
        for name in ("old", "new"):
            (tmp_path / name).mkdir(exist_ok=True)
        ran = command(
            "diff", write_site(tmp_path / "old", *old), write_site(tmp_path / "new", *runs, **keys), *options
        )
        assert ran.status == 0
        return ran.json if options else ran.out

    return compare


def printed_rows(page):
    found = []
    for table in page.split("<table>")[1:]:
        rows = (re.findall(r"<t[dh]>(.*?)</t[dh]>", row) for row in re.findall(r"<tr>(.*?)</tr>", table))
        head, *body = ([unescape(re.sub("<.*?>", "", cell)) for cell in row] for row in rows)
        found += [dict(zip(head, row, strict=True)) for row in body]
    return found


def test_the_page_has_the_diagram_and_every_route_with_its_conflicts_by_number():
    page, table = command("routes", "szajol-mezotur", "--html").out, control_table("szajol-mezotur")
    rows = printed_rows(page)
    assert 'data-name="tiszatenyo/14"' in page and sorted(row["Route"] for row in rows) == sorted(table)
    for row in rows:
        ranges = re.findall(r"(\d+)(?:\N{EN DASH}(\d+))?", row["Conflicts, by No."])
        numbers = [n for first, last in ranges for n in range(int(first), int(last or first) + 1)]
        assert sorted(rows[n - 1]["Route"] for n in numbers) == table[row["Route"]]["conflicts"]


def test_names_stay_text_on_the_page(tmp_path):
    site = write_site(tmp_path, "west A&amp;B> a<b>c")
    site.write_text(site.read_text().replace('"Test"', '"</title><script>"'))
    page = command("routes", site, "--html").out
    assert "<script" not in page and "<b>" not in page
    assert printed_rows(page)[0]["Route"] == "A&amp;B>a<b>c"


def test_a_long_diagram_is_printed_in_strips(tmp_path):
    site = write_site(tmp_path, " ".join(f"track-{n} signal-{n}>" for n in range(20)) + " east")
    assert re.findall(r"Part (\d) of 2", command("routes", site, "--html").out) == ["1", "2"]


def test_the_output_files_name_gives_the_form_and_the_site_is_never_overwritten(tmp_path):
    site = write_site(tmp_path, "west 07> 3-4 5> east")
    assert command("routes", site, "-o", tmp_path / "t.CSV").status == 0
    rows = (tmp_path / "t.CSV").read_bytes().decode("utf-8-sig").split("\r\n")
    assert [row.split(";")[3:5] for row in rows[1:3]] == [["'07", "'5, 3-4"], ["5", "east"]]
    assert command("routes", site, "-o", site).status == 2 and command("check", site).status == 0


def test_a_change_of_length_alters_no_route(diff):
    assert diff(*LOOP, I={"length": 500})["same"]
    assert diff(*LOOP, options=()) == "No route or conflict differs, of 8 routes.\n"


def test_a_signal_that_is_taken_away_takes_its_routes_and_lengthens_others(diff):
    found = diff(*(run.replace(" V2>", "") for run in LOOP))
    assert [row["id"] for row in found["removed"]] == ["A>II", "V2>east"]
    assert [row["id"] for row in found["added"]] == ["A>east"]
    assert {route["id"] for route in found["changed"]} == {"V1>east", "B>I"}
    assert not found["same"]


def test_overlaps_bring_conflicts_and_losing_them_takes_those_away(diff, tmp_path):
    found = diff(*LOOP, practice={"overlap": 30})
    assert ["A>I", "B>II"] in found["conflicts_added"] and found["conflicts_removed"] == []
    assert found["changed"][0]["changes"]["overlap"] == {"old": {}, "new": {"2": "straight"}}
    back = command("diff", tmp_path / "new", tmp_path / "old", "--json").json
    assert (back["conflicts_removed"], back["conflicts_added"]) == (found["conflicts_added"], [])


def test_a_renamed_track_changes_its_routes_and_none_of_their_conflicts(diff):
    found = diff(*(run.replace("east", "Szolnok") for run in LOOP))
    assert [route["changes"]["id"]["new"] for route in found["changed"]] == ["V1>Szolnok", "V2>Szolnok"]
    assert found["added"] == found["removed"] == found["conflicts_added"] == found["conflicts_removed"] == []


def test_a_change_in_how_a_route_releases_is_told(diff):
    old = ("west A> 1.toe", "1.straight 2.toe", "1.diverging a", "2.straight b", "2.diverging c")
    assert "released behind: 1, 2, b -> 2, b" in diff(*old, old=old, options=(), A={"releases_behind": ["2"]})


def test_a_bad_file_is_named(tmp_path):
    ran = command("diff", "hatar-ut", tmp_path / "missing.yaml")
    assert ran.status == 2 and "missing.yaml" in ran.err
