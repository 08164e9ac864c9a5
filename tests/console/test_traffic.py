"""The console in a real Chromium, with the timetable running."""

import re

from playwright.sync_api import expect

from running import wait_for

UP = ("hatar-ut",)
# Paused, so that the trams are in the same places however slow the machine is.
CLOCK = {"paused": True, "speed": 10}


def test_trams_show_on_the_diagram_and_in_the_list(panel):
    trains = panel.page.locator("#trains")
    expect(trains).to_contain_text("The timetable is made up")
    row = trains.locator("tbody tr", has=panel.page.locator(".line", has_text="52")).first
    expect(row.locator(".leaves")).to_have_text(re.compile(r"^10:\d\d$"))
    expect(row.locator(".track")).to_have_text("II")
    expect(row.locator(".length")).to_have_text("34 m")
    number = row.locator(".number").inner_text()
    panel.press("Resume")
    expect(panel.page.locator('.berth[data-section="ferde-utca/II"]')).to_have_text(number)
    panel.looks("II", "occupied")


def test_the_switch_turns_the_route_setter_off_and_on(panel, up):
    expect(panel.setter).to_be_checked()
    panel.setter.click()
    expect(panel.setter).not_to_be_checked()
    assert "off" in up.bakter("show", "setter").stdout.split()
    panel.setter.click()
    expect(panel.setter).to_be_checked()


def test_the_guide_leads_to_a_first_route_and_does_not_come_back(panel):
    page = panel.page
    step = page.locator("#guide [aria-current]")
    expect(step).to_contain_text("Switch the route setter off")
    panel.setter.click()
    expect(step).to_contain_text("Click the entry signal")
    page.locator("#frame .suggested .name").click()
    exit_name = wait_for(lambda: re.search(r"such as (.+)\.", step.inner_text()))[1]
    page.locator("#frame .exit .name").get_by_text(exit_name, exact=True).click()
    expect(panel.answer).to_contain_text("Done")
    expect(page.locator("#guide")).to_contain_text("Your route is set")

    page.reload()
    panel.link_is("live")
    expect(page.locator("#guide")).to_be_hidden()
    panel.press("Guide")
    expect(step).to_be_visible()
