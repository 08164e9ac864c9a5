"""A freight train from Pécs to Pécsvárad and back, worked from a signaller's desk and the crew's phone."""

from playwright.sync_api import expect
from pypdf import PdfReader

from console.procedures import Sheet, reads, run_for

SITE = "pecs-pecsvarad"
UP = (SITE,)
CLOCK = {"paused": True, "speed": 1000}
WAGON = "3155-001"


def test_a_train_goes_to_pecsvarad_and_back_and_the_books_tell_of_it(visit, up):
    desk, phone = (Sheet(visit(f"{up.link}#{SITE}/{page}")) for page in ("procedures/shifts", "crew"))
    phone.page.set_viewport_size({"width": 360, "height": 740})
    desk.do("shift on pecs")
    phone.do("shift on crew")
    run_for(up, seconds=1)
    phone.root.get_by_role("link", name="86410").click()
    phone.click("message sign-in 86410", "next")
    phone.send(phone="+36 1 000 0000")

    expect(desk.listed("waiting")).to_contain_text("Compose its order")
    for act in ("custody give flags-1 86410", "custody give bundle-1 86410"):
        desk.do(act, "yours")
    for way in ("even", "odd"):
        desk.do(f"order compose 86410 --way {way}", "yours")
    expect(phone.matter("custody bundle-1")).to_be_visible()
    expect(phone.matter("order R1")).to_have_count(0)
    for order in ("R1", "R2"):
        desk.do(f"order hand {order}", "yours")
    for crossing in ("At 32+25, stop before the crossing", "At 126+19, stop. Unlock and lower the barrier"):
        expect(phone.matter("order R1")).to_contain_text(crossing)
    with phone.page.expect_download() as saved:
        phone.matter("order R1").get_by_role("button", name="PDF").click()
    printed = PdfReader(saved.value.path()).pages[0].extract_text()
    assert all(part in printed for part in ("Written order R1 for 86410", "At 199+24", "Handed over"))
    desk.tab("Keys and scotches")
    desk.click("custody give scotch-1")
    desk.send(name="86410")

    run_for(up, minutes=92)
    phone.do("message arrive 86411", "next")
    expect(phone.matter("order R2")).to_be_visible()
    phone.form("Ask for a permit")
    desk.do("permit grant P1 felso", "others")
    phone.shows("permit P1", "in-force")
    phone.do("keys insert pecsvarad")
    phone.click("key unlock pecsvarad/VS4")
    expect(phone.answer).to_contain_text("PP-04")
    for act in ("key unlock {}6", "key unlock {}VS4", "field throw {}6 diverging", "field throw {}VS4 off"):
        phone.do(act.format("pecsvarad/"))
    phone.form("Leave a vehicle", vehicle=WAGON)
    expect(phone.root.locator('[data-act="permit end P1"]')).to_be_disabled()
    phone.do(f"custody place scotch-1 {WAGON}")
    assert phone.root.locator(".scroll").evaluate("list => list.scrollWidth <= list.clientWidth")
    assert phone.page.evaluate("document.documentElement.scrollWidth") <= 360
    for act in ("field throw {}VS4 on", "field throw {}6 straight", "key lock {}VS4", "key lock {}6"):
        phone.do(act.format("pecsvarad/"))
    phone.do("permit end P1")
    expect(phone.listed("waiting")).to_contain_text("keys")
    phone.do("keys remove pecsvarad")

    run_for(up, minutes=36)
    phone.do("message offer 86411 pecs-felso", "next")
    run_for(up, minutes=8)
    phone.do("message depart 86411", "next")
    run_for(up, minutes=85)
    for item in ("bundle-1", "flags-1"):
        desk.do(f"custody return {item}", "yours")
        desk.shows(f"custody {item}", "in")

    bundle = "Bundle of 7 keys for Pécsvárad no. 1"
    reads(up, SITE, "pecs", "train", f"{bundle} handed to", "order R1", "order R2", f"{bundle} handed back")
    reads(
        *(up, SITE, "pecs-felso", "train"),
        *("may 86410 come", "86410 has arrived complete at Pécs felső", "to Pécsvárad: 86410 may go"),
        *("has arrived complete at Pécsvárad", "P1 granted", f"is locked under {WAGON}", "P1 has ended"),
        *("may 86411 come", "86411 has left Pécsvárad", "86411 has arrived complete at Pécs felső"),
        "86411 has arrived complete at Pécs-Külváros",
    )
