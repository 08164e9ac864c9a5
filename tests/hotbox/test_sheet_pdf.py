from dataclasses import replace
from datetime import datetime
from io import BytesIO

import pytest
from pypdf import PdfReader

from bakter.site.hotbox_spec import DetectorSpec, HotboxLimits
from bakter.site.loading import load_site
from bakter.v1.readings_pb2 import Axle, HotboxSheet, Measure, Passage, Task
from bakter.v1.text_pb2 import Text
from bakter_hotbox.judging import judge, limits_for
from bakter_hotbox.sheet_pdf import sheet_pdf

NOON = datetime.fromisoformat("2026-07-01T12:00:00+02:00").timestamp()


@pytest.fixture(scope="module")
def site():
    detector = DetectorSpec(track="any", at="1129+50", label={"en": "By the mill", "hu": "A malomnál"})
    return replace(load_site("mester-utca"), detectors={"HJ": detector})


def made_up(axles: int = 8, findings: str = "Olvadt csapágyfém, őrölt görgők") -> HotboxSheet:
    readings = [Axle(left=30 + n % 7, right=32 + n % 5, brake=90 + 9 * (n % 11)) for n in range(axles)]
    passage = Passage(time=NOON, direction="even", axles=readings, ambient=20, speed=97)
    passage.axles[2].left, passage.axles[-2].brake = 112.5, 345
    passage.axles[4].ClearField("right")
    verdict = judge(passage, HotboxLimits())
    told = Text(en="Tell the driver of 45220", hu="A 45220 mozdonyvezetőjének értesítése")
    return HotboxSheet(
        id="H3",
        detector="HJ",
        passage=passage,
        level=verdict.level,
        defects=verdict.defects,
        limits=limits_for(HotboxLimits(), rola=False),
        train="45220",
        stage="ready",
        stop=Text(en="At the next block signal", hu="A következő térközjelzőnél"),
        raised=NOON + 1,
        measures=[
            Measure(time=NOON + 2, text=Text(en="Block signals at stop", hu="Térközjelzők Megállj! állásban"))
        ],
        tasks=[
            Task(id="driver", title=told, done_by="kovacs", done_at=NOON + 65, note="by radio"),
            Task(id="inspect", title=Text(en="Inspect", hu="Vizsgálat"), done_by="szabo", note=findings),
            Task(id="ready", title=Text(en="Ready", hu="Készre jelentés"), done_by="szabo", note="20 km/h"),
            Task(id="release", title=Text(en="Release", hu="Továbbengedés")),
        ],
    )


def pages(site, sheet: HotboxSheet, language: str = "en", field: str = "simulated") -> list[str]:
    return [page.extract_text() for page in PdfReader(BytesIO(sheet_pdf(site, sheet, field, language))).pages]


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", ("RED", "even", "2026-07-01 12:01:05", "Axle 3: left bearing hot, 112.5 °C", "not done")),
        ("hu", ("VÖRÖS", "páros", "2026.07.01. 12:00:00", "7. tengely: fék meleg", "Megállj! állásban")),
    ],
)
def test_a_short_train_fits_one_page_with_all_that_was_recorded(site, language, expected):
    (page,) = pages(site, made_up(), language)
    for text in ("H3", "HJ", "1129+50", "45220", "kovacs", "by radio", "őrölt görgők", "20 km/h", *expected):
        assert text in page


@pytest.mark.parametrize(("field", "said"), [("simulated", "szimuláció"), ("external", "külső berendezés")])
def test_long_texts_run_on_and_each_page_names_its_sheet_and_field(site, field, said):
    words = [f"szó{number}" for number in range(1500)]
    printed = pages(site, made_up(findings=" ".join(words)), "hu", field)
    assert len(printed) > 2
    assert all("H3" in page and said in page for page in printed)
    assert [word for page in printed for word in page.split() if word.startswith("szó")] == words
    assert "Forgalomszabályozó" in printed[-1]


def test_every_axle_of_a_long_train_is_drawn(site):
    words = {word for page in pages(site, made_up(200)) for word in page.split()}
    assert {str(number) for number in range(1, 201)} | {"?"} <= words


def test_a_sheet_prints_whatever_the_detector_has_sent(site):
    axles = [Axle(left=float("inf"), right=1400), Axle(left=float("nan"), right=-20)]
    sheet = made_up()
    sheet.passage.CopyFrom(Passage(time=1e18, direction="up", axles=axles, ambient=float("nan")))
    sheet.train = ""
    assert pages(site, sheet)[0].count("not known") == 3
