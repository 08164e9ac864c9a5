"""A controller's and an instructor's day at the desk, in a real Chromium, with no terminal."""

import re

import pytest
from playwright.sync_api import expect

from bakter.acts.grammar import FORMS, RUNNER
from console.audit import faults
from console.calls import call, do

LINE, TERMINUS, DETECTED = "szajol-mezotur", "hatar-ut", "kiskoros-kiskunhalas"
UP = (TERMINUS, LINE, DETECTED, "--no-traffic")
CLOCK = {"paused": False, "speed": 10}
PASSWORD = "a long enough one"
HEARING = """window.tones = 0;
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (...given) { window.tones++; start.apply(this, given) };
    null"""
# Everything that tells two of the legend's symbols apart but colour.
SHAPES = """(entries) => entries.map((entry) => [...entry.querySelectorAll("svg *")].map((part) => {
    const { strokeWidth, strokeDasharray, stroke, fill, transform } = getComputedStyle(part);
    const isDrawn = [stroke != "none", fill != "none"];
    return [part.localName, part.getAttribute("d"), strokeWidth, strokeDasharray, isDrawn, transform];
}).join())"""


@pytest.fixture
def line(visit, up):
    panel = visit(f"{up.link}#{LINE}")
    panel.place = "tiszatenyo"
    panel.page.set_viewport_size({"width": 1366, "height": 768})
    panel.page.click("#guide > button")
    panel.shows("signal", "A", "stop")
    return panel


def log_in(visit, up, name, role):
    call(
        up,
        "CreateAccount",
        name=name,
        role=role,
        sites=[TERMINUS],
        validUntil="2999-01-01",
        password=PASSWORD,
    )
    panel = visit(up.url)
    panel.page.fill("#login [name=name]", name)
    panel.page.fill("#login [name=password]", PASSWORD)
    panel.page.keyboard.press("Enter")
    panel.shows("signal", "K", "stop")
    return panel


def keys(panel, *names):
    for name in names:
        panel.page.keyboard.press(name)


def ask_again_later(panel, seconds):
    panel.page.evaluate(f"{{ const now = Date.now; Date.now = () => now() + {seconds}000 }} null")


def test_the_command_line_completes_every_act_and_sends_it_by_keyboard_alone(line, up):
    page, field = line.page, line.page.locator("#command")
    keys(line, "/", "ArrowDown")
    verbs = page.locator("#completions li code")
    expect(verbs.first).to_have_text("route set")
    of_hot_boxes = {each["word"] for each in call(up, "CompleteAct", site=DETECTED)["completions"]}
    assert {*verbs.all_inner_texts(), *of_hot_boxes} == {
        v for v, form in FORMS.items() if form.service != RUNNER
    }
    assert faults(page) == []
    for typed, completed in (("route s", "route set "), ("tiszatenyo/a", "/A "), ("ii", "/II ")):
        page.keyboard.type(typed)
        keys(line, "Tab")
        expect(field).to_have_value(re.compile(f"{completed}$"))
    keys(line, "Enter")
    line.shows("signal", "A", "proceed")

    field.fill("route release A --confirm")
    keys(line, "Enter")
    expect(line.answer).to_contain_text("ambiguous")
    expect(field).to_have_value("route release A --confirm")
    field.fill("route release tiszatenyo/A --confirm")
    keys(line, "Enter")
    expect(page.locator("#confirmation")).to_be_focused()
    line.shows("signal", "A", "proceed")
    keys(line, "Enter", "Tab", "Enter")
    line.shows("signal", "A", "releasing")
    expect(field).to_be_focused()


def test_a_second_step_runs_out_and_is_dropped_with_the_connection(line, up):
    page, step = line.page, line.page.locator("#confirmation")
    do(up, "route set tiszatenyo/A III", LINE)
    line.shows("signal", "A", "proceed")
    line.choose("signal", "A", "Release the route by force")
    expect(step).to_contain_text("no train is moving on the route")
    expect(step.get_by_role("timer")).to_have_text(re.compile(r"^2\d s$"))
    assert faults(page) == []
    ask_again_later(line, 30)
    expect(line.answer).to_contain_text("Not confirmed")
    expect(step).to_be_hidden()

    line.choose("point", "5", "Lock")
    expect(step).to_be_visible()
    page.route("**/api/v1/Watch*", lambda route: route.abort())
    page.evaluate("{ const parse = JSON.parse; JSON.parse = () => { JSON.parse = parse; throw 'cut' } } null")
    line.link_is("lost")
    do(up, "field fail signal tiszatenyo/B", LINE)
    page.unroute("**/api/v1/Watch*")
    line.link_is("live")
    expect(step).to_be_hidden()
    expect(line.alarms).to_contain_text(["Signal B is dark"])
    assert {each["words"][0] for each in call(up, "Show", site=LINE, kind="counter")["elements"]} == {"0"}


def test_why_follows_the_site_and_another_path_can_be_chosen(line, up):
    page, why = line.page, line.page.locator("#why")
    do(up, "field occupy tiszatenyo/III", LINE)
    line.choose("signal", "A", "Why at stop?")
    expect(why.locator(".prospect", has_text="III is occupied").locator("strong")).to_have_text("→ III")
    expect(why.locator(".prospect").first).to_contain_text("Can be set")
    assert faults(page) == []
    do(up, "field clear tiszatenyo/III", LINE)
    line.choose("signal", "A", "Set a route by another path…")
    line.click("track", "III")
    expect(line.element("point", "4").locator(".previewed")).to_have_count(2)
    line.pick("Diverging at 2, 4, 6, 8")
    line.shows("point", "6", "diverging")
    expect(why).to_have_text("The signal is not at stop.")
    line.place = ""
    line.element("signal", "93b").press("?")
    expect(why).to_contain_text("runs the other way")


def test_the_diagram_is_zoomed_dragged_and_walked_with_the_keys(line):
    page, frame = line.page, line.page.locator("#frame")
    line.element("signal", "A").focus()
    keys(line, "ArrowRight")
    expect(line.element("signal", "T2")).to_be_focused()
    keys(line, "+", "+", "+")
    before = frame.evaluate("frame => frame.scrollLeft")
    keys(line, "Shift+ArrowRight")
    expect(frame).to_have_js_property("scrollLeft", before + 80)
    # The drag begins on a signal, and must not choose it.
    box = line.element("signal", "T2").locator(".target").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    page.mouse.down()
    page.mouse.move(box["x"] - 95, box["y"] + 5, steps=2)
    page.mouse.up()
    expect(frame).to_have_js_property("scrollLeft", before + 180)
    expect(page.locator("#frame .exit")).to_have_count(0)
    keys(line, "0")
    expect(frame).to_have_js_property("scrollLeft", 0)

    line.press("Legend")
    for column in page.locator("#legend .entries > div").all():
        shapes = column.locator("li").evaluate_all(SHAPES)
        assert len(set(shapes)) == len(shapes), f"only colour tells two of these apart: {column.inner_text()}"


def test_an_instructor_stands_a_train_at_a_dark_signal_and_it_is_authorised_past(line, up):
    page = line.page
    line.choose("signal", "A", "In the simulated field")
    line.pick("Stand a train here…")
    page.get_by_label("Train number").fill("702")
    page.get_by_label("Length").fill("long")
    line.press("Send")
    expect(page.get_by_role("dialog")).to_contain_text("'long' is not a length")
    assert faults(page) == []
    page.get_by_label("Length").fill("120")
    line.press("Send")
    expect(page.locator("#trains tbody")).to_contain_text("120 m")
    line.choose("signal", "A", "In the simulated field")
    line.pick("Fault: dark signal")
    line.shows("signal", "A", "dark")

    page.locator("#trains tbody").get_by_role("button", name="702").press("Enter")
    line.pick("Give it a new number…")
    page.get_by_label("New number").fill("704")
    line.press("Send")
    line.set_route("A", "III")
    line.looks("III", "setting")
    page.locator('#frame .train[data-name="704"]').click()
    line.pick("Authorise it past its signal…")
    line.press("Send")
    line.press("Confirm")
    line.looks("III", "occupied")


def test_one_list_has_every_sites_alarms_by_priority_each_with_its_next_step(panel, up):
    page = panel.page
    page.evaluate(HEARING)
    panel.press("Taller list of alarms")
    for act in (
        "field train 45122 --at soltvadkert/V1",
        "field hotbox 45122 3 112",
        "route set soltvadkert/V1 1090",
    ):
        do(up, act, DETECTED)
    do(up, "field trail ketpo/1", LINE)
    do(up, "field fail signal ferde-utca/K")
    expect(panel.alarms).to_contain_text(["45122", "trailed", "K is dark"])
    call(up, "ControlSimulation", paused=True)
    expect(panel.alarms.first.locator(".next")).to_contain_text("Next: Tell")
    trailed = panel.alarms.filter(has_text="trailed")
    expect(trailed).to_contain_text(re.compile("1 Danger.*Szajol–Mezőtúr.*clamped for every move"))
    assert faults(page) == []
    assert (heard := page.evaluate("tones")) > 0
    ask_again_later(panel, 10)
    page.wait_for_function(f"() => tones > {heard}")

    trailed.get_by_role("button", name="Acknowledge").click()
    expect(panel.alarms).to_contain_text(["45122", "K is dark", "trailed"])
    trailed.get_by_role("link", name="Show").click()
    expect(page.get_by_role("menu")).to_contain_text(re.compile("Point Kétpó 1.*trailed"))


def test_two_operators_see_each_others_work_and_lift_only_their_own_holds(visit, up):
    early, late = (log_in(visit, up, name, "operator") for name in ("early", "late"))
    early.click("signal", "K")
    late.set_route("L", "ady-endre")
    early.shows("signal", "L", "proceed")
    early.click("track", "II")
    expect(early.answer).to_contain_text(re.compile("Refused.*L → ady-endre"))

    early.choose("signal", "N", "Hold at stop")
    early.shows("signal", "N", "held")
    early.choose("signal", "N", "Give the reason…")
    early.page.get_by_role("dialog").get_by_label("Reason").fill("--wet leaves")
    early.press("Send")
    late.press("Holds (1)")
    expect(late.page.locator("#holds")).to_contain_text("Held – early: --wet leaves")
    late.press("Signal N")
    expect(late.page.get_by_role("menuitem", name="Lift")).to_have_count(0)
    late.pick("Hold at stop")
    early.choose("signal", "N", "Lift the hold")
    expect(late.page.locator("#holds p")).to_have_text("Held – late")
    early.shows("signal", "N", "held")

    do(up, "field fail signal ferde-utca/M")
    late.press("Acknowledge")
    expect(early.alarms).to_contain_text(["Acknowledged"])


@pytest.mark.parametrize(
    ("role", "offered"),
    [
        ("viewer", ""),
        ("admin", ""),
        ("maintainer", "stop"),
        ("crew", "stop"),
        ("attendant", "stop route"),
        ("operator", "stop route setter"),
        ("supervisor", "stop route setter lift"),
        ("instructor", "stop route setter lift field"),
    ],
)
def test_a_role_is_offered_its_own_acts_and_refused_a_typed_one(visit, up, role, offered):
    items = {"stop": "Put to stop", "route": "Set a route…", "setter": "Take from the route setter"}
    items |= {"lift": "Lift every hold of operator", "field": "In the simulated field"}
    do(up, "signal hold ferde-utca/K")
    panel = log_in(visit, up, f"the {role}", role)
    panel.click("signal", "K", button="right")
    expect(panel.page.get_by_role("menuitem").first).to_have_text("Why at stop?")
    found = panel.page.get_by_role("menuitem").all_text_contents()
    assert [key for key, item in items.items() if item in found] == offered.split()
    keys(panel, "/")
    panel.page.keyboard.insert_text("field occupy ferde-utca/I")
    keys(panel, "Enter")
    expect(panel.answer).to_contain_text("Done" if role == "instructor" else "G-17")
