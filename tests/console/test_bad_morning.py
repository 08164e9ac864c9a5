"""The procedures' page at Szajol, on a morning when much goes wrong."""

import pytest
from playwright.sync_api import expect

from console.calls import add_account, do
from console.procedures import Sheet, reads, run_for

SITE = "szajol-mezotur"
UP = (SITE, "--no-traffic")
CLOCK = {"paused": True, "speed": 1000}
LINE = "tiszatenyo-ketpo-right"
TYPED = """--way <b>odd</b>: it's "wet" $HOME"""


@pytest.fixture
def day(visit, up):
    sheet = Sheet(visit(f"{up.link}#{SITE}/procedures/shifts"))
    sheet.panel.place = "tiszatenyo"
    return sheet


def log_in_relief(visit, up):
    add_account(up, "relief", "operator")
    panel = visit(f"{up.url}/#{SITE}/procedures").log_in("relief")
    panel.place = "tiszatenyo"
    return Sheet(panel)


def confirm(panel):
    panel.press("Confirm")
    expect(panel.answer).to_have_attribute("data-outcome", "done")


def call_on(up, panel, signal, kind, end, over_a_clamp=False):
    panel.choose("signal", signal, "Set a route for call-on…")
    panel.page.locator(f'#frame [data-kind="{kind}"][data-name="{end}"] .name').click()
    expect(panel.answer).to_contain_text(f"Call-on route Tiszatenyő {signal}")
    if over_a_clamp:
        panel.press("Confirm")
    expect(panel.answer).to_have_attribute("data-outcome", "done")
    run_for(up, seconds=40)
    panel.choose("signal", signal, "Show call-on")
    confirm(panel)


def test_four_faults_are_worked_through_a_handover_and_back_to_normal(day, visit, up):
    day.do("shift on controller")
    for act in (
        "field fail point tiszatenyo/10",
        "train add 702 --from szajol-right --to mezotur-right --track II",
    ):
        do(up, act, SITE)
    run_for(up, seconds=10)
    day.go("Panel")
    waiting = day.page.locator('#navigation a[href$="/procedures"] b')
    expect(waiting).to_have_text("1")
    day.go("Procedures")
    day.do("message offer 702 tiszatenyo", "yours")
    expect(waiting).to_be_hidden()
    run_for(up, minutes=6)
    day.do("message depart 702", "yours")
    day.go("Panel")
    day.panel.choose("point", "10", "Record a clamp: diverging…")
    day.page.get_by_label("Who keeps the key").fill("attendant")
    day.page.keyboard.press("Enter")
    confirm(day.panel)
    call_on(up, day.panel, "A", "track", "tiszatenyo/II", over_a_clamp=True)

    for act in ("field fail crossing AS152", f"field fail block {LINE}"):
        do(up, act, SITE)
    day.go("Procedures")
    run_for(up, minutes=8)
    day.do("message arrive 702", "yours")
    day.tab("Written orders")
    day.form("Compose an order", text=TYPED)
    for clause in ("the block is unusable", "Crossing AS152", TYPED):
        expect(day.matter("order R1")).to_contain_text(clause)
    for act in ("order dictate R1", "message flagmen 702", "task done T1", "message offer 702 mezotur"):
        day.do(act, "yours")
    run_for(up, seconds=10)
    day.shows("order R1", "valid")
    day.go("Panel")
    call_on(up, day.panel, "V2", "signal", "90a")
    day.go("Procedures")
    run_for(up, minutes=4)
    do(up, "field fail train 702", SITE)
    run_for(up, minutes=1)
    day.do("message depart 702", "yours")
    day.form("Make a report", kind="repair", place="tiszatenyo", text="702 has broken down", takes="150")

    relief = log_in_relief(visit, up)
    day.tab("Shifts")
    day.do("shift handover controller")
    for matter in (
        "702 has failed",
        "Key of the clamp",
        f"{LINE}: failed",
        "AS152: unusable",
        "call out an attendant",
    ):
        expect(relief.listed("others")).to_contain_text(matter)
    relief.do("shift accept controller")
    expect(day.root).to_contain_text("You hold no post")
    day.page.close()

    for fault in ("train 702", "point tiszatenyo/10", "crossing AS152", f"block {LINE}"):
        do(up, f"field repair {fault}", SITE)
    for task in ("T2", "T3"):
        relief.do(f"task done {task}", "yours")
    relief.go("Panel")
    relief.panel.choose("point", "10", "Permit the clamp to be opened")
    confirm(relief.panel)
    relief.panel.choose("signal", "ketpo/A", "Automatic working on")
    expect(relief.panel.answer).to_have_attribute("data-outcome", "done")
    run_for(up, minutes=30)
    relief.panel.place = ""
    relief.panel.element("track", "right-78").dispatch_event("contextmenu")
    relief.panel.pick("Report the train complete")
    confirm(relief.panel)
    for acknowledge in relief.panel.alarms.get_by_role("button").all()[::-1]:
        acknowledge.click()
    expect(relief.panel.alarms.get_by_role("button")).to_have_count(0)
    run_for(up, seconds=1)
    relief.go("Procedures")
    relief.tab("Shifts")
    relief.do("shift handover controller")
    expect(relief.answer).to_contain_text("Nothing is open")
    reads(up, SITE, "szajol", "train", "is on duty as controller", "handed over by operator to relief")


def test_typed_text_outlasts_a_refusal_and_a_reload_and_an_ending_is_confirmed(day, up):
    day.panel.press("Ask for a permit…")
    day.fill(kind="track-possession", element="tiszatenyo/III", holder=TYPED, to="25:00")
    day.panel.press("Send")
    expect(day.dialog).to_contain_text("'25:00' is not a time")
    day.page.reload()
    day.panel.press("Ask for a permit…")
    expect(day.dialog.locator("[name=holder]")).to_have_value(TYPED)
    day.send(kind="track-possession", element="tiszatenyo/III")
    day.do("permit grant P1 controller", "others")
    run_for(up, seconds=2)
    day.tab("Permits")
    day.shows("permit P1", "in-force")
    expect(day.matter("permit P1")).to_contain_text(f"{TYPED} asks for P1")
    day.click("permit end P1")
    expect(day.answer).to_contain_text("The track is clear and fit for trains")
    day.panel.press("Confirm")
    expect(day.matter("permit P1")).to_have_count(0)
