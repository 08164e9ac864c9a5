"""A hot-box alarm in a real Chromium, from its reading to its closed sheet."""

import pytest
from playwright.sync_api import expect

from console.calls import call, do

SITE = "kiskoros-kiskunhalas"
UP = ("hatar-ut", SITE, "--no-traffic")
CLOCK = {"paused": True, "speed": 1}
FINDINGS = """<b>Axle 7's</b> bearing is "warm" --confirm"""

# Listens to what is sent to the loudspeaker, and counts the times that it rises out of silence.
EAR = """
window.ear = { bursts: 0, heardAt: 0 };
const connect = AudioNode.prototype.connect;
AudioNode.prototype.connect = function (target) {
    if (target instanceof AudioDestinationNode) {
        const tap = connect.call(this, new AnalyserNode(this.context));
        const samples = new Float32Array(tap.fftSize);
        setInterval(() => {
            tap.getFloatTimeDomainData(samples);
            if (samples.every((sample) => Math.abs(sample) < 0.05)) return;
            if (performance.now() - ear.heardAt > 500) ear.bursts++;
            ear.heardAt = performance.now();
        }, 50);
    }
    return connect.call(this, target);
};
"""


@pytest.fixture
def page(visit, up):
    panel = visit(f"{up.link}#{SITE}/hotbox")
    panel.link_is("live")
    return panel.page


def task(page, name):
    return page.locator(f'[data-task="{name}"]')


def do_next(page, name, text=""):
    expect(task(page, name)).to_have_attribute("data-progress", "next")
    if text:
        task(page, name).get_by_role("textbox").fill(text)
    task(page, name).locator("form button").click()


def press(within, button):
    within.get_by_role("button", name=button, exact=True).click()


def test_an_alarm_sounds_at_another_site_and_is_worked_through_to_a_closed_sheet(page, up):
    do(up, "field train 4522 --at soltvadkert/V1 --length 300", SITE)
    do(up, "route set soltvadkert/V1 1090", SITE)
    do(up, "route set pirto/A I", SITE)
    press(page, "Hot box…")
    page.get_by_label("Train number").fill("4522")
    page.get_by_label("Temperature, °C", exact=True).fill("85")
    press(page, "Send")
    expect(page.get_by_role("dialog")).to_have_count(0)

    page.evaluate(f"() => {{ {EAR} }}")
    page.click('#sites a[href^="#hatar-ut"]')
    expect(page.locator('#navigation a[href="#hatar-ut"]')).to_be_visible()
    expect(page.locator('#navigation a[href$="/hotbox"]')).to_have_count(0)
    call(up, "ControlSimulation", run_for=270, speed=1000)
    banner = page.locator("#hotbox-banner")
    expect(banner).to_contain_text("HOT BOX H1orangeTrain 4522")
    listed = page.locator("#alarms li").first
    expect(listed).to_contain_text("1 Danger")
    expect(listed.locator(".next")).not_to_contain_text("checklist")
    page.keyboard.press("Escape")
    page.wait_for_function("() => ear.bursts >= 2")
    press(banner, "Acknowledge")
    page.wait_for_function("() => performance.now() - ear.heardAt > 2000")
    expect(banner).to_contain_text("Hot-box alarm H1")

    banner.get_by_role("link").click()
    expect(page.locator(".hotbox-readings .number")).to_have_text("7")
    expect(page.locator('.hotbox-readings td[data-level="orange"]')).to_have_text("85")
    expect(task(page, "driver").locator("blockquote")).to_contain_text("do not go on until you are told to")
    for name in ("driver", "line-controller", "regional-controller", "path-owner"):
        do_next(page, name)
    expect(task(page, "inspect")).to_contain_text("once the train stands")
    call(up, "ControlSimulation", run_for=300)
    task(page, "inspect").get_by_role("textbox").fill(FINDINGS)
    page.reload()
    do_next(page, "inspect")
    expect(task(page, "inspect").locator(".note")).to_have_text(FINDINGS)
    do_next(page, "ready", "At most 40 km/h")
    expect(task(page, "stations-ahead").locator("blockquote")).to_contain_text("At most 40 km/h")
    for name in ("stations-ahead", "conditions", "release"):
        do_next(page, name)
    press(task(page, "release"), "Confirm")
    do_next(page, "close")
    expect(page.locator(".hotbox-stage")).to_have_text("closed")
    with page.expect_download() as saved:
        press(page, "Sheet as PDF")
    assert saved.value.path().read_bytes().startswith(b"%PDF")
    page.click(f'#navigation a[href="#{SITE}"]')
    expect(page.locator("#page-panel")).to_be_visible()
    expect(banner).to_be_hidden()


def test_a_detector_comes_out_only_for_a_possession_which_a_person_ends(page, up):
    detector = page.locator('[data-detector="HJ"]')
    press(detector, "Record removal")
    expect(page.locator(".hotbox-detectors .attempt")).to_contain_text("HB-11")
    press(page, "Book…")
    page.get_by_role("dialog").get_by_role("combobox").select_option("line-1129")
    page.get_by_label("From", exact=True).fill("2020-01-01T00:00")
    press(page, "Send")
    press(page.get_by_role("dialog", name="Done"), "Close")
    press(detector, "Record removal")
    expect(detector).to_contain_text("HJ: removed")
    call(up, "ControlSimulation", run_for=1)
    expect(page.locator(".hotbox-detectors")).to_contain_text("line-1129, until")
    press(page, "End or cancel…")
    press(page, "Send")
    press(page, "Confirm")
    expect(page.locator(".hotbox-detectors")).to_contain_text("None is under way")
