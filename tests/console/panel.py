"""The console as an operator meets it: things to click, and things to see."""

import re

from playwright.sync_api import expect

from console.calls import PASSWORD
from running import PATIENCE

expect.set_options(timeout=PATIENCE * 1000)
HEARING = """window.tones = 0;
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (...given) { window.tones++; start.apply(this, given) };
    null"""


class Panel:
    """A name with no place is taken to be at `place`, unless that is empty."""

    def __init__(self, page):
        self.page = page
        self.place = "ferde-utca"
        self.answer = page.locator("#answers li").first
        self.alarms = page.locator("#alarms li")
        self.setter = page.get_by_role("switch")

    def log_in(self, name):
        self.page.fill("#login [name=name]", name)
        self.page.fill("#login [name=password]", PASSWORD)
        self.page.keyboard.press("Enter")
        return self

    def element(self, kind, name):
        name = name if "/" in name or not self.place else f"{self.place}/{name}"
        return self.page.locator(f'#frame [data-kind="{kind}"][data-name="{name}"]')

    def click(self, kind, name, **how):
        self.element(kind, name).locator(".name, .sign").click(**how)

    def press(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()

    def set_route(self, entry, track):
        self.click("signal", entry)
        self.click("track", track)

    def choose(self, kind, name, item):
        self.click(kind, name, button="right")
        self.pick(item)

    def pick(self, item):
        self.page.get_by_role("menuitem", name=item, exact=True).click()

    def rail(self, track):
        return self.element("track", track).locator(".rail").first

    def shows(self, kind, name, word):
        expect(self.element(kind, name)).to_have_attribute("data-state", re.compile(rf"(^| ){word}( |$)"))

    def looks(self, track, look):
        expect(self.element("track", track).locator(".leg").first).to_have_attribute("data-look", look)

    def link_is(self, state):
        expect(self.page.locator("body")).to_have_attribute("data-link", state)
