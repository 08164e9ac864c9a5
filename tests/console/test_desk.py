"""A controller's and an instructor's day at the desk, in a real Chromium, with no terminal."""

import re

import pytest
from playwright.sync_api import expect

from bakter.acts.grammar import FORMS, HOTBOX, RUNNER
from bakter.acts.permissions import ROLES
from console.audit import faults
from console.calls import add_account, call, do
from console.panel import HEARING, Panel
from running import PATIENCE

LINE, TERMINUS = "szajol-mezotur", "hatar-ut"
UP = (TERMINUS, LINE, "--no-traffic", "--speed", "10")
# Everything that tells two of the legend's symbols apart but colour.
SHAPES = """(entries) => entries.map((entry) => [...entry.querySelectorAll("svg *")].map((part) => {
    const { strokeWidth, strokeDasharray, stroke, fill, transform } = getComputedStyle(part);
    const isDrawn = [stroke != "none", fill != "none"];
    return [part.localName, part.getAttribute("d"), strokeWidth, strokeDasharray, isDrawn, transform];
}).join())"""


@pytest.fixture
def up(system):
    """Never reset, which is slow. Each test keeps to its own part of the sites."""
    return system


@pytest.fixture(scope="module")
def page(browser, system):
    with browser.new_context(locale="en-GB", viewport={"width": 1366, "height": 768}) as context:
        page, errors = context.new_page(), []
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(f"{system.link}#{LINE}")
        page.click("#guide > button")
        yield page
    assert not errors


def go_to(page, site, place):
    page.keyboard.press("Escape")
    page.evaluate("(site) => { location.hash = site }", site)
    panel = Panel(page)
    panel.place = place
    expect(page.locator(f'[data-link="live"] #frame [data-name^="{place}/"]').first).to_be_attached()
    return panel


@pytest.fixture
def line(page):
    return go_to(page, LINE, "tiszatenyo")


def log_in(visit, up, name):
    add_account(up, name, "operator")
    panel = visit(f"{up.url}/#{TERMINUS}").log_in(name)
    panel.shows("signal", "K", "stop")
    return panel


def keys(panel, *names):
    for name in names:
        panel.page.keyboard.press(name)


def cut_the_stream(page):
    """The page then connects anew."""
    page.evaluate("""{
        const parse = JSON.parse;
        JSON.parse = () => { JSON.parse = parse; throw new Error("cut") };
    } null""")


def put_the_clock_on(panel, seconds):
    panel.page.evaluate(f"{{ const now = Date.now; Date.now = () => now() + {seconds}000 }} null")


def test_the_command_line_completes_every_act_and_sends_it_by_keyboard_alone(line, up):
    page, field = line.page, line.page.locator("#command")
    keys(line, "/", "ArrowDown")
    verbs = page.locator("#completions li code")
    expect(verbs.first).to_have_text("route set")
    expect(verbs).to_have_text([verb for verb, form in FORMS.items() if form.service not in (RUNNER, HOTBOX)])
    assert faults(page) == []
    for typed, completed in (("route s", "route set "), ("ketpo/a", "/A "), ("mezotur-r", "right ")):
        page.keyboard.type(typed)
        keys(line, "Tab")
        expect(field).to_have_value(re.compile(f"{completed}$"))
    keys(line, "Enter")
    line.shows("signal", "ketpo/A", "proceed")

    field.fill("route release A --confirm")
    keys(line, "Enter")
    expect(line.answer).to_contain_text("ambiguous")
    expect(field).to_have_value("route release A --confirm")
    field.fill("route release ketpo/A --confirm")
    keys(line, "Enter")
    expect(page.locator("#confirmation")).to_be_focused()
    line.shows("signal", "ketpo/A", "proceed")
    keys(line, "Enter", "Tab", "Enter")
    line.shows("signal", "ketpo/A", "releasing")
    expect(field).to_be_focused()


def test_a_second_step_runs_out_and_is_dropped_with_the_connection(line, up):
    page, step = line.page, line.page.locator("#confirmation")
    do(up, "route set ketpo/D 181a", LINE)
    line.shows("signal", "ketpo/D", "proceed")
    line.choose("signal", "ketpo/D", "Release the route by force")
    expect(step).to_contain_text("no train is moving on the route")
    expect(step.get_by_role("timer")).to_have_text(re.compile(r"^2\d s$"))
    assert faults(page) == []
    put_the_clock_on(line, 30)
    expect(line.answer).to_contain_text("Not confirmed")
    expect(step).to_be_hidden()

    line.choose("point", "5", "Lock")
    expect(step).to_be_visible()
    page.route("**/api/v1/Watch*", lambda route: route.abort())
    cut_the_stream(page)
    line.link_is("lost")
    do(up, "field fail signal 263b", LINE)
    page.unroute("**/api/v1/Watch*")
    line.link_is("live")
    expect(step).to_be_hidden()
    expect(line.alarms).to_contain_text(["Signal 263b is dark"])
    line.shows("signal", "ketpo/D", "proceed")
    line.shows("point", "5", "free")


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
    line.choose("signal", "A", "Cancel the route")
    line.looks("III", "clear")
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
    columns = page.locator("#legend .entries > div")
    expect(columns.first.locator("li").first).to_be_visible()
    for column in columns.all():
        shapes = column.locator("li").evaluate_all(SHAPES)
        assert len(set(shapes)) == len(shapes), f"only colour tells two of these apart: {column.inner_text()}"


def test_an_instructor_stands_a_train_at_a_dark_signal_and_it_is_authorised_past(line, up):
    page = line.page
    line.press("Next trains")
    line.choose("signal", "B", "In the simulated field")
    line.pick("Stand a train here…")
    page.get_by_label("Train number").fill("702")
    page.get_by_label("Length").fill("long")
    line.press("Send")
    expect(page.get_by_role("dialog")).to_contain_text("'long' is not a length")
    assert faults(page) == []
    page.get_by_label("Length").fill("120")
    line.press("Send")
    expect(page.locator("#trains tbody")).to_contain_text("120 m")
    line.choose("signal", "B", "In the simulated field")
    line.pick("Fault: dark signal")
    line.shows("signal", "B", "dark")

    page.locator("#trains tbody").get_by_role("button", name="702").press("Enter")
    line.pick("Give it a new number…")
    page.get_by_label("New number", exact=True).fill("704")
    line.press("Send")
    line.set_route("B", "IV")
    line.shows("track", "IV", "locked")
    page.locator('#frame .train[data-name="704"]').click()
    line.pick("Authorise it past its signal…")
    line.press("Send")
    line.press("Confirm")
    line.looks("IV", "occupied")


def test_one_list_has_every_sites_alarms_by_priority_each_with_its_next_step(page, up):
    panel = go_to(page, TERMINUS, "ferde-utca")
    page.evaluate(HEARING)
    panel.press("Taller list of alarms")
    do(up, "field trail tiszatenyo/5", LINE)
    do(up, "field fail signal ferde-utca/T")
    expect(panel.alarms).to_contain_text(["trailed", "T is dark"])
    trailed = panel.alarms.filter(has_text="trailed")
    expect(trailed).to_contain_text(re.compile("1 Danger.*Szajol–Mezőtúr.*Next: .*clamped for every move"))
    assert faults(page) == []
    heard = page.evaluate("tones")
    assert heard > 0
    put_the_clock_on(panel, 10)
    page.wait_for_function(f"() => tones > {heard}")

    trailed.get_by_role("button", name="Acknowledge").click()
    expect(panel.alarms).to_contain_text(["T is dark", "trailed"])
    panel.press("Taller list of alarms")
    trailed.get_by_role("link", name="Show").click()
    expect(page.get_by_role("menu")).to_contain_text(re.compile("Point Tiszatenyő 5.*trailed"))


def test_two_operators_see_each_others_work_and_lift_only_their_own_holds(page, visit, up):
    early, late = log_in(visit, up, "early"), go_to(page, TERMINUS, "ferde-utca")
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
    late.page.get_by_role("button", name="Holds").click()
    expect(late.page.locator("#holds")).to_contain_text("Held – early: --wet leaves")
    late.press("Signal N")
    expect(late.page.get_by_role("menuitem", name="Lift the hold")).to_have_count(0)
    late.pick("Hold at stop")
    early.choose("signal", "N", "Lift the hold")
    expect(late.page.locator("#holds")).not_to_contain_text("early")
    early.shows("signal", "N", "held")

    do(up, "field fail signal ferde-utca/M")
    late.alarms.filter(has_text="M is dark").get_by_role("button").click()
    expect(early.alarms.filter(has_text="M is dark")).to_contain_text("Acknowledged")


def test_each_role_is_offered_its_own_acts_and_refused_a_typed_one(visit, up):
    items = ["Put to stop", "Set a route…", "Take from the route setter"]
    items += ["Lift every hold of operator", "In the simulated field"]
    how_many = {"viewer": 0, "admin": 0, "maintainer": 1, "crew": 1, "attendant": 2}
    how_many |= {"operator": 3, "supervisor": 4, "instructor": 5}
    do(up, "signal hold ferde-utca/S")
    panel = log_in(visit, up, "relief")
    for role in ROLES:
        call(up, "ChangeAccount", name="relief", role=role)
        cut_the_stream(panel.page)
        expect(panel.page.locator("#user")).to_contain_text(role)
        panel.click("signal", "S", button="right")
        expect(panel.page.get_by_role("menuitem").first).to_have_text("Why at stop?")
        found = panel.page.get_by_role("menuitem").all_text_contents()
        assert [item for item in items if item in found] == items[: how_many[role]], role
        keys(panel, "/")
        panel.page.fill("#command", "field clear ferde-utca/I")
        keys(panel, "Enter")
        expect(panel.answer).to_contain_text("Done" if role == "instructor" else f"has the role {role}")
