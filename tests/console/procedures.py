"""The procedures' page and the crew's, as a person meets them."""

import re
import time

from playwright.sync_api import expect

from console.calls import call
from running import wait_for


def run_for(up, minutes=0, seconds=0):
    """It takes as long as the machine needs, and fails only if the clock stands still."""
    clock = call(up, "ControlSimulation", run_for=60 * minutes + seconds)["clock"]

    def moved_on():
        # Each call wakes the pages, which takes time from the simulation.
        time.sleep(0.2)
        now = call(up, "ControlSimulation")["clock"]
        return now != clock and now

    while not clock["paused"]:
        clock = wait_for(moved_on, "the clock to move")


def entries(up, site, place, book):
    rows = call(up, "ReadBook", site=site, place=place, book=book, limit=500)["rows"]
    found = sorted((entry for row in rows for entry in row["entries"]), key=lambda entry: entry["position"])
    return [entry["text"]["en"] for entry in found]


def reads(up, site, place, book, *parts):
    """The book has these, in this order."""
    wait_for(lambda: parts[-1] in "\n".join(entries(up, site, place, book)), f"the entry '{parts[-1]}'")
    rest = whole = "\n".join(entries(up, site, place, book))
    for part in parts:
        assert part in rest, f"'{part}' is missing or out of turn in:\n{whole}"
        rest = rest.partition(part)[2]


class Sheet:
    def __init__(self, panel):
        panel.link_is("live")
        self.panel, self.page = panel, panel.page
        self.root = self.page.locator("#pages > main:not([hidden])")
        self.dialog = self.page.get_by_role("dialog")
        self.answer = self.root.locator(".procedures-answer")

    def go(self, page):
        self.page.locator("#navigation").get_by_role("link", name=page).click()

    def tab(self, name):
        self.root.locator(".procedures-tabs").get_by_role("link", name=name).click()

    def listed(self, name):
        return self.root.locator(f'[data-list="{name}"]')

    def matter(self, name):
        return self.root.locator(f'[data-matter="{name}"]')

    def shows(self, name, word):
        expect(self.matter(name)).to_have_attribute("data-state", re.compile(rf"(^| ){word}( |$)"))

    def click(self, act, within=""):
        (self.listed(within) if within else self.root).locator(f'[data-act="{act}"]').first.click()

    def do(self, act, within=""):
        with self.page.expect_response("**/Do") as answered:
            self.click(act, within)
        assert (reply := answered.value.json()["reply"])["outcome"] == "OUTCOME_DONE", reply
        expect(self.answer.locator("[data-outcome]")).to_have_attribute("data-outcome", "done")

    def fill(self, **fields):
        for name, value in fields.items():
            control = self.dialog.locator(f'[name="{name}"]')
            is_choice = control.evaluate("control => control.tagName === 'SELECT'")
            (control.select_option if is_choice else control.fill)(value)

    def send(self, **fields):
        self.fill(**fields)
        with self.page.expect_response("**/Do") as answered:
            self.panel.press("Send")
        assert (said := answered.value.json()).get("reply", {}).get("outcome") == "OUTCOME_DONE", said
        expect(self.dialog).to_have_count(0)

    def form(self, button, **fields):
        self.panel.press(f"{button}…")
        self.send(**fields)
