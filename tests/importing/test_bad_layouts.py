"""A file that cannot be imported is refused with the element and the cause, and nothing is written."""

import gzip
import json

import pytest

from bench import command
from layouts import write_site
from railjson import fork, imported, ladder, layout, run_import, switch_type

WHOLE = json.dumps(fork(), indent=1).encode()


def refusal(folder, file):
    (folder / "site.yaml").write_text("an earlier site")
    ran = run_import(folder, file)
    assert (ran.status, ran.out) == (2, "")
    assert {path.name for path in folder.iterdir()} == {"layout.json", "site.yaml"}
    assert (folder / "site.yaml").read_text() == "an earlier site"
    return ran.err


def changed(table, index, **keys):
    file = fork()
    file[table][index] = {k: v for k, v in (file[table][index] | keys).items() if v is not None}
    return file


def with_point(ports, kind="point_switch", *types):
    switches = layout(P=f"{kind} {ports}")["switches"]
    return fork() | {"switches": switches, "extended_switch_types": types}


def fan(tracks):
    """Every track on one side has a route to every track on the other, all over one neck."""
    parts = {"w0": "100 50:d"}
    for side in "we":
        for n in range(tracks):
            parts[f"{side}{n + 1}"] = f"100 50:d{side}{n}"
            parts[f"{side}t{n}"] = f"500 80:{side}d{n} 100:<{side}S{n}"
            toe = "<w0" if (side, n) == ("e", 0) else f"{side}{n}>"
            parts[f"{side}P{n}"] = f"point_switch A={toe} B1=<{side}{n + 1} B2=<{side}t{n}"
    return layout(**parts)


FORMS = {
    "the file is empty": b"",
    "not JSON, but XML": b"<railML/>",
    "the file is compressed": gzip.compress(WHOLE),
    "not RailJSON: it has no `track_sections`": {"type": "FeatureCollection"},
    "not RailJSON": [1, 2],
    ":2: not JSON: expecting ':' delimiter": WHOLE.replace(b'":', b'"', 1),
    "the key 'length' is repeated in 'west'": WHOLE.replace(b'"length"', b'"length": 1, "length"', 1),
    "it has no tracks": {"track_sections": []},
    "signals: input should be a valid list": fork() | {"signals": {}},
    "number 1 of the `signals`: expected keys and values": fork() | {"signals": ["A"]},
    "number 2 of the `detectors`: id: it is missing": changed("detectors", 1, id=None),
    ":9: track 'I': length: input should be greater than 0": changed("track_sections", 1, length=-1),
    "track 'I': length: input should be a finite": changed("track_sections", 1, length=float("nan")),
    "track 'I': length: input should be a valid number": changed("track_sections", 1, length=True),
    "track 'I': another track has the same id": changed("track_sections", 2, id="I"),
    "signal 'B': there is no track 'III'": changed("signals", 1, track="III"),
    "signal 'B': it lies at 601 m, off the 600 m of 'I'": changed("signals", 1, position=601),
    "signal 'B': direction: input should be 'START_TO_STOP' or": changed("signals", 1, direction="UP"),
    "buffer stop 'stop-1': it stands where 'I' is joined to 'P'": changed("buffer_stops", 1, position=0),
    "switch 'P': there is no switch type 'wye'": changed("switches", 0, switch_type="wye"),
    "switch 'P': its port 'B2' is joined to nothing": with_point("A=west> B1=<I"),
    "switch 'P': a point_switch has no port 'C'": with_point("A=west> B1=<I C=<II"),
    "switch 'P': the beginning of 'I' is already joined": with_point("A=west> B1=<I B2=<I"),
    "switch 'P': there is no track 'III'": with_point("A=west> B1=<I B2=<III"),
    "switch 'P': it joins 'A' twice in the position 'both'": with_point(
        "A=west> B=<I C=<II", "forked", switch_type("forked", both="A-B A-C")
    ),
    "switch type 'x': the port 'C' is not among its `ports`": with_point(
        "A=west> B=<I C=<II", "x", switch_type("x", one="A-B", two="A-C") | {"ports": ["A", "B"]}
    ),
    "nested deeper than the limit of 64": b'{"track_sections": ' + b"[" * 100_000,
    "10,001 elements, over the limit of 10,000": {"track_sections": [{}] * 10_001},
}


@pytest.mark.parametrize("cause", FORMS)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, cause):
    assert cause in refusal(tmp_path, FORMS[cause])


def test_a_file_that_is_cut_short_anywhere_is_refused_as_that(tmp_path):
    for length in range(1, len(WHOLE), 37):
        assert "the file is cut short" in refusal(tmp_path, WHOLE[:length])
    assert "in or after 'P'" in refusal(tmp_path, WHOLE[: WHOLE.index(b"B2")])


def test_a_file_past_the_limit_on_size_is_refused(tmp_path):
    assert "the file is larger than 20 MB" in refusal(tmp_path, WHOLE + b" " * 20_000_000)


def test_a_layout_past_the_limit_on_paths_is_refused(tmp_path):
    assert "the limit of 500,000 pairs of routes" in refusal(tmp_path, fan(25))


def test_a_route_past_the_limit_on_length_is_refused(tmp_path):
    line = "9000 5:A> " + " ".join(f"{10 * n}:d{n}" for n in range(1, 202))
    assert "a route from A is over the limit of 200 sections" in refusal(tmp_path, layout(line=line))


def test_a_site_that_keeps_too_many_paths_is_refused_with_the_setting_to_lower(tmp_path):
    imported(tmp_path, ladder(22))
    with (tmp_path / "site.yaml").open("a") as site:
        site.write("paths_kept: 100\n")
    ran = command("prove", tmp_path)
    assert ran.status == 2 and "lower `paths_kept`" in ran.err


def test_an_edited_site_is_replaced_only_on_request(tmp_path):
    imported(tmp_path, ladder(1))
    imported(tmp_path, fork())
    site = tmp_path / "site.yaml"
    edited = site.read_text().replace("kind: railway", "kind: railway\ncountry: FR")
    site.write_text(edited)
    ran = run_import(tmp_path, fork())
    assert ran.status == 2 and "--replace" in ran.err and site.read_text() == edited
    imported(tmp_path, fork(), "--replace")
    assert site.read_text() != edited


def test_the_file_to_import_is_never_overwritten(tmp_path):
    (file := tmp_path / "layout.json").write_bytes(WHOLE)
    assert command("import", file, "-o", file).status == 2 and file.read_bytes() == WHOLE
    assert "cannot be written" in command("import", file, "-o", tmp_path / "no" / "site.yaml").err


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"P": {"positions": ["N"]}}, "P needs 2 names for straight and diverging"),
        ({"P": {"positions": ["N", "N"]}}, "P joins its toe leg twice in the position N"),
        ({"P": {"positions": ["N", "lost"]}}, "P cannot have a position 'lost'"),
        ({"P": {"ways": {"N": [["toe", "straight"]]}}}, "P has `ways`, so it must be `kind: custom`"),
        ({"P": {"kind": "custom"}}, "P is custom, so it needs `ways`"),
        ({"I": {"end_name": "II"}}, "the end of I cannot be called II"),
    ],
)
def test_a_site_file_with_bad_names_for_positions_or_ends_is_refused(tmp_path, keys, cause):
    ran = command("check", write_site(tmp_path, "west A> P.toe", "P.straight I", "P.diverging II", **keys))
    assert ran.status == 2 and cause in ran.err
