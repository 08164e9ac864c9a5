"""Orders' words, a site's own texts, bad site files, and restarts."""

from io import BytesIO

import pytest
from pypdf import PdfReader

from bakter.errors import BadFile
from bakter_procedures.order_pdf import order_pdf
from bench import Bench, changed_site

PECS = "pecs-pecsvarad"


def lines_of(bench, kind, key):
    return next(event.matter.lines for event in bench.system.view.of_kind(kind) if event.matter.id == key)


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
    bench = Bench(changed_site(PECS, tmp_path, ("procedures:\n", own)), timetable=True)
    bench.wait(5)
    assert lines_of(bench, "run", "86410")[0].hu.startswith("10:00 Vettem: 86410, 06-00-")
    with pytest.raises(BadFile, match=r"site.yaml:\d+: 'sign-in' has no field driver; it has: phone, train"):
        Bench(changed_site(PECS, tmp_path, ("procedures:\n", own.replace("phone", "driver"))))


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
        changed_site(PECS, tmp_path, (old, new))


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


def test_no_order_is_composed_or_handed_over_while_the_train_is_not_known():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("shift on crew", "shift on controller", "field train 702 --at V3", "order compose 702 Slowly")
    bench.do("order dictate R1", "order readback R1 wrong")
    bench.system.kill("traffic")
    assert "not known" in bench.refused("order hand R1")
    assert "not known" in bench.refused("order compose 702 --way even")


def test_the_order_of_a_train_in_no_plan_has_the_crossings_and_prints_its_giver():
    bench = Bench(PECS)
    bench.do("shift on pecs", "field train 86420 --at pecs-felso/II-V --length 100")
    bench.do("order compose 86420 --way even", by="kovacs")
    (event,) = bench.system.view.of_kind("order")
    printed = PdfReader(BytesIO(order_pdf(bench.site, event, "en"))).pages[0].extract_text()
    assert all(part in printed for part in ("At 199+24", "Signal A", "kovacs"))


def test_a_lost_scotch_secures_nothing():
    bench = Bench(PECS)
    bench.do("permit ask urgent-shunting pecsvarad 10:00 11:00", "permit grant P1")
    bench.do("vehicle leave pecsvarad/I 3155", "custody give scotch-1 guard", "custody place scotch-1 3155")
    bench.do("custody lost scotch-1")
    bench.expect("vehicle 3155", "unsecured")
    assert "not secured: 3155" in bench.refused("permit end P1")


def test_a_clamps_key_is_handed_on_by_its_step_and_never_to_nobody():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("point clamp 14 diverging attendant --confirm")
    bench.wait(1)
    for keeper in ("Kiss Pál", "foreman"):
        key = next(e.matter for e in bench.system.view.of_kind("custody") if e.matter.id.startswith("clamp"))
        assert "Name its keeper" in bench.refused(f"{key.steps[0].act} ''")
        bench.do(f"{key.steps[0].act} '{keeper}'")
    bench.expect("custody clamp-tiszatenyo/14", "keeper=foreman")


def test_a_handover_names_holds_in_both_languages():
    bench = Bench("szajol-mezotur", "tiszatenyo")
    bench.do("shift on controller", "point lock 14 Laza fedél")
    listed = bench.ask("shift handover controller").remark
    assert listed.en == "14: lock, operator (Laza fedél)"
    assert listed.hu == "14: egyénileg lezárva, operator (Laza fedél)"
