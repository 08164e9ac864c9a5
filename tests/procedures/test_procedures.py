"""Orders' words, a site's own texts, bad site files, and restarts."""

import pytest

from bakter.errors import BadFile
from bakter.site.loading import load_site
from bench import Bench, bundled

PECS = "pecs-pecsvarad"


def lines_of(bench, kind, key):
    return next(event.matter.lines for event in bench.system.view.of_kind(kind) if event.matter.id == key)


def changed(tmp_path, old, new):
    original = bundled(PECS).path
    assert old in original.read_text()
    (tmp_path / "site.yaml").write_text(original.read_text().replace(old, new, 1))
    (tmp_path / "timetable.yaml").write_text(original.with_name("timetable.yaml").read_text())
    return load_site(tmp_path / "site.yaml")


def test_each_order_has_the_crossings_in_running_order_and_what_was_handed_over():
    bench = Bench(PECS, timetable=True)
    bench.wait(60)
    out, back = ([line.en for line in lines_of(bench, "order", key)] for key in ("R1", "R2"))
    crossings = ["32+25", "50+08", "115+66", "126+19", "154+45", "199+24"]
    assert [line[3:].partition(",")[0] for line in out if line.startswith("At ")] == crossings
    assert [line[3:].partition(",")[0] for line in back if line.startswith("At ")] == crossings[::-1]
    assert "lower the barrier" in out[3]
    assert "Signal A" in out[6]
    assert "Bundle of 7 keys for Pécsvárad no. 1" in out[8]


def test_the_order_for_a_failed_block_has_all_that_applies():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do(
        "train add 702 --from szajol-right --to mezotur-right --at 10:05", "line close tiszatenyo-ketpo-right"
    )
    bench.do("field fail block tiszatenyo-ketpo-left")
    bench.do("order compose 702 '{train} <b>'")
    text = " ".join(line.en for line in lines_of(bench, "order", "R1"))
    for part in ("Tiszatenyő–Kétpó left the block", "40 km/h", "90b, 110b", "AS98", "AS152", "wrong track"):
        assert part in text
    assert text.endswith("switch the cab signalling over, and report that. {train} <b>")
    bench.do("field fail block ketpo-mezotur-right", "order compose 702")
    assert "cab signalling" not in " ".join(line.en for line in lines_of(bench, "order", "R2"))


def test_an_assisting_engine_is_told_of_the_failed_train():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("field train 2 --at 110a", "field fail train 2", "field train 90 --at V3 --length 20")
    bench.wait(1)
    bench.do("message sign-in 90 06-00-123-4567", "message offer 90 mezotur", "order compose 90")
    assert lines_of(bench, "order", "R1")[0].en.startswith("2 stands failed on Tiszatenyő–Kétpó right")


def test_a_site_can_have_its_own_wording(tmp_path):
    own = "procedures:\n  texts:\n    sign-in: {en: 'Noted: {train}', hu: 'Vettem: {train}, {phone}'}\n"
    bench = Bench(changed(tmp_path, "procedures:\n", own), timetable=True)
    bench.wait(5)
    assert lines_of(bench, "run", "86410")[0].hu.startswith("10:00 Vettem: 86410, 06-00-")
    with pytest.raises(BadFile, match=r"site.yaml:\d+: 'sign-in' has no field driver; it has: phone, train"):
        Bench(changed(tmp_path, "procedures:\n", own.replace("phone", "driver")))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("has bundle: PP-06", "has bundel: PP-06", "no item 'bundel'; nearest: bundle"),
        ("secured: PP-10", "secure: PP-10", "no condition 'secure'"),
        ("accepted_by: felso", "accepted_by: felsö", "no post 'felsö'"),
        ("pecs-kulvaros/V1,", "V1,", "no signal 'V1'; nearest: pecs-kulvaros/V1"),
    ],
)
def test_a_mistake_in_the_procedures_is_refused_with_its_line(tmp_path, old, new, cause):
    with pytest.raises(BadFile, match=rf"site.yaml:\d+: .*{cause}"):
        changed(tmp_path, old, new)


def test_a_permit_is_in_force_only_with_its_hold_and_outlives_restarts():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("permit ask track-possession III 10:00 11:00")
    bench.system.kill("interlocking")
    bench.do("permit grant P1")
    bench.wait(5)
    bench.expect("permit P1", "granted")
    bench.system.start("interlocking")
    bench.restart("procedures", after=5)
    bench.wait(1)
    bench.expect("permit P1", "in-force")
    bench.expect("track III", "closed")


def test_a_trip_needs_no_typing_and_ends_with_the_keys_handed_in():
    bench = Bench(PECS, timetable=True)
    bench.wait(4 * 3600)
    times = [event.train_time for event in bench.events if event.train_time.kind == "left"]
    assert [time.number for time in times] == ["86411"]
    said = [event.entry.text.en for event in bench.events if event.entry.place == "pecs"]
    assert "Bundle of 7 keys for Pécsvárad no. 1 handed back by the crew of 86411." in said
    assert bench.system.view.names("run") == bench.hazards() == []
