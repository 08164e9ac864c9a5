"""The pages that docs/replay.md shows."""

from playwright.sync_api import Page

from pictures import call, picture, run_and_pause

_START = ("--start", "2026-03-04 10:00")


def _run_for(page: Page, seconds: float) -> None:
    run_and_pause(page, seconds, speed=500)
    call(page, "ControlSimulation", speed=1)


@picture("console-graph.png", "szajol-mezotur", *_START, dark=False)
def graph(page: Page) -> None:
    """A freight train has been held at Tiszatenyő, and is now on its way."""
    call(page, "Do", act="train hold 45104")
    _run_for(page, 2700)
    call(page, "Do", act="train release 45104")
    _run_for(page, 1100)
    page.click('#navigation a[href$="/graph"]')
    page.click('.graph-trains button:has-text("45104")')
    page.wait_for_selector(".graph-details table")


@picture("console-replay.png", "hatar-ut", *_START)
def replay(page: Page) -> None:
    """A point had failed, and has since been repaired."""
    _run_for(page, 640)
    call(page, "Do", act="field fail point V8")
    _run_for(page, 35)
    call(page, "Do", act="signal hold L a fitter is at V8")
    _run_for(page, 60)
    for act in ("field repair point V8", "signal release L"):
        call(page, "Do", act=act)
    _run_for(page, 400)
    page.click('#navigation a[href$="/replay"]')
    page.click('.replay-events button:has-text("signal hold L")')
    page.click("text=+10 s")
    page.wait_for_selector('.replay-frame [data-name="ferde-utca/L"][data-state~="held"]')
