import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from console.calls import call
from console.panel import Panel
from running import PATIENCE, Running

# The headless shell builds no window round each page, and so takes a third less time.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")


# Playwright keeps an event loop running in this thread, so it must end before other modules' tests.
@pytest.fixture(scope="module")
def browser():
    given = os.environ.get("BAKTER_CHROMIUM")
    path = next(filter(None, map(shutil.which, [given] if given else BROWSERS)), None)
    if given and not path:
        pytest.fail(f"BAKTER_CHROMIUM is '{given}', which is not a program")
    if not path:
        pytest.skip("no Chromium browser: put chromium on PATH, or set BAKTER_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def system(request, browser, tmp_path_factory):
    """One `bakter up` for a whole module, with the module's `UP` as its arguments."""
    with Running(tmp_path_factory.mktemp("console") / "data", *request.module.UP) as running:
        yield running


@pytest.fixture
def up(request, system):
    """The module's system, with its simulation started afresh on the module's `CLOCK`."""
    call(system, "ControlSimulation", reset=True, **request.module.CLOCK)
    return system


@pytest.fixture
def visit(browser, up):
    """Opens a new browser profile. A script error, a breach of the policy or an outside request fails."""
    contexts, faults = [], []

    def visit(address=up.link, locale="en-GB"):
        viewport, look = {"width": 1366, "height": 700}, {"color_scheme": "dark", "reduced_motion": "reduce"}
        contexts.append(browser.new_context(locale=locale, viewport=viewport, **look))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", faults.append)
        page.on("console", lambda note: "Content Security Policy" in note.text and faults.append(note.text))
        page.on("request", lambda request: request.url.startswith(up.url) or faults.append(request.url))
        page.goto(address)
        return Panel(page)

    yield visit
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def panel(visit):
    panel = visit()
    panel.link_is("live")
    panel.shows("signal", "N", "stop")
    return panel
