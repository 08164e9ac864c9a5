"""The train graph, the replay and `bakter replay`, over one morning at Mester utca and a reset after it."""

import json
import re

import pytest
from playwright.sync_api import expect

from console.audit import faults, keyboard_faults
from console.calls import call, do
from running import PATIENCE, wait_for

SITE = "mester-utca"
UP = [SITE, "--start", "2026-03-04 10:00"]
TEN = 1772614800


def run_for(system, seconds):
    call(system, "ControlSimulation", speed=300, runFor=seconds)
    wait_for(lambda: call(system, "ControlSimulation")["clock"]["paused"])


@pytest.fixture(scope="module")
def page(browser, system):
    """Signal D is held from 10:03 to 10:04 in the second period. It is now 10:09, and paused."""
    do(system, "signal hold C first period", SITE)
    call(system, "ControlSimulation", reset=True, paused=True)
    to_go = TEN + 180 - call(system, "ControlSimulation")["clock"]["time"]
    for seconds, act in ((to_go, "signal hold D <b>sand</b>"), (60, "signal release D")):
        run_for(system, seconds)
        do(system, act, SITE)
    run_for(system, 300)
    context = browser.new_context(
        locale="en-GB", viewport={"width": 1366, "height": 768}, timezone_id="Asia/Tokyo"
    )
    page, errors = context.new_page(), []
    page.set_default_timeout(PATIENCE * 1000)
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: request.url.endswith("/Do") and errors.append("an act was sent"))
    page.goto(system.link)
    yield page
    context.close()
    assert not errors


def signal(page, name):
    return page.locator(f'.replay-frame [data-kind="signal"][data-name="{SITE}/{name}"]')


def go_to(page, moment):
    page.get_by_label("Date and time").fill(moment)
    page.keyboard.press("Enter")


def test_the_graph_has_three_kinds_of_line_and_keeps_them_over_a_reload(page):
    page.get_by_role("link", name="Train graph").click()
    tram = page.locator("[data-train]:has(.graph-actual):has(.graph-predicted):has(.graph-booked)").first
    number = tram.get_attribute("data-train")
    dashes = tram.locator("path:not(.graph-target)").evaluate_all(
        "(paths) => paths.map((path) => getComputedStyle(path).strokeDasharray)"
    )
    assert len(set(dashes)) == 3
    actual = page.locator(f'[data-train="{number}"] .graph-actual')
    drawn = actual.get_attribute("d")
    page.reload()
    expect(actual).to_have_attribute("d", drawn)
    assert drawn.count("L") > 3
    page.locator(".graph-trains button").first.focus()
    page.keyboard.press("ArrowDown")
    expect(page.locator(".graph-details")).to_contain_text(
        re.compile(r"In: from Haller utca\d\d:\d\d\d\d:\d\d")
    )
    assert faults(page) == []


def test_the_replay_shows_a_past_moment_and_who_did_what_and_sends_no_act(page):
    page.get_by_role("link", name="Replay", exact=True).click()
    expect(page.get_by_role("heading", name="Replay · not live")).to_be_visible()
    expect(signal(page, "D")).to_have_attribute("data-state", "stop")
    expect(page.locator("#clock")).to_be_hidden()
    page.get_by_label("Events listed").select_option("people")
    row = page.get_by_role("button", name="signal hold D <b>sand</b>")
    expect(row).to_contain_text("10:03:00operator")
    row.click()
    expect(signal(page, "D")).to_have_attribute("data-state", "stop held")
    expect(signal(page, "C")).not_to_have_attribute("data-state", re.compile("held"))
    page.keyboard.press("ArrowDown")
    expect(signal(page, "D")).to_have_attribute("data-state", "stop")
    page.get_by_role("slider").press("ArrowLeft")
    expect(signal(page, "D")).to_have_attribute("data-state", "stop held")
    for button in ("left", "right"):
        signal(page, "A").locator(".name").click(button=button)
    expect(page.locator("#menu")).to_be_hidden()
    page.wait_for_url(re.compile(rf"/replay/2/{TEN + 239}$"))
    page.reload()
    expect(signal(page, "D")).to_have_attribute("data-state", "stop held")
    assert faults(page) + keyboard_faults(page) == []
    page.get_by_role("button", name="Play", exact=True).click()
    expect(signal(page, "D")).to_have_attribute("data-state", "stop")


def test_an_earlier_period_is_kept_and_a_time_that_is_not_held_is_said_to_be_so(page):
    page.evaluate(f"location.hash = '#{SITE}/replay'")
    page.get_by_label("Period between resets").select_option("1")
    expect(signal(page, "C")).to_have_attribute("data-state", re.compile("held"))
    go_to(page, "2026-03-03 09:00")
    expect(page.locator(".replay-problem")).to_contain_text("Nothing was recorded at 2026-03-03 09:00:00")
    expect(signal(page, "C")).to_be_hidden()


def test_a_saved_stretch_plays_as_a_drill(page, system, tmp_path):
    page.evaluate(f"location.hash = '#{SITE}/replay/2/{TEN + 330}'")
    expect(page.locator(".replay-when")).to_have_text("2026-03-04 10:05:30")
    page.get_by_role("button", name="Save as a drill").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Play and save").click()
    download.value.save_as(drill := tmp_path / download.value.suggested_filename)
    expect(page.locator(".replay-report")).to_contain_text("came out as in the log")
    page.keyboard.press("Escape")
    assert "signal mester-utca/D: stop held" in drill.read_text("utf-8")
    assert system.bakter("drill", str(drill)).returncode == 0


def test_the_command_says_the_same_whether_or_not_the_system_runs(page, system):
    def replay(*words):
        done = system.bakter("replay", *words)
        return done.returncode, done.stdout or done.stderr

    shown = json.loads(replay("--at", "10:03:30", "--json")[1])
    system.stop()
    assert json.loads(replay("--at", "10:03:30", "--json")[1]) == shown
    assert {"site": SITE, "kind": "signal", "name": f"{SITE}/D", "words": ["stop", "held"]} in shown[
        "elements"
    ]
    assert re.search(
        r"10:04:00 +operator +signal release D", replay("--from", "10:03:30", "--to", "10:05")[1]
    )
    status, said = replay("--at", "9:00", "signal", "D")
    assert (status, "nothing was recorded at 2026-03-04 09:00:00" in said) == (2, True)
