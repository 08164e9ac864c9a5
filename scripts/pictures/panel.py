"""The panel."""

from playwright.sync_api import Page

from pictures import picture


@picture("console.png", width=1280)
def terminus(page: Page) -> None:
    """A tram is let in to track II at Ferde utca."""

    def element(kind: str, name: str) -> str:
        return f'#frame [data-kind="{kind}"][data-name="ferde-utca/{name}"]'

    page.click("#guide button")
    page.wait_for_selector(f'{element("track", "II")}[data-state~="locked"]')
    # A route across the one that is being set, so that the picture shows a refusal.
    page.click(f"{element('signal', 'L')} .name")
    page.click(f"{element('track', 'ady-endre')} .name")
    page.wait_for_selector('#answers [data-outcome="refused"]')
    page.wait_for_selector(f'{element("signal", "K")}[data-state~="proceed"]')


@picture("console-line.png", "szajol-mezotur", "--start", "2026-03-04 10:00")
def line(page: Page) -> None:
    """A train is let in to Tiszatenyő, while others are out on the line."""
    page.click("#guide button")
    page.select_option("#speed", "10")
    page.wait_for_selector('#frame [data-name^="tiszatenyo/"][data-state~="speed-40"]')
    page.wait_for_selector('#frame [data-look="overlap"]', state="attached")
    page.select_option("#speed", "1")
