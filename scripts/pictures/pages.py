"""The pages that docs/console.md shows."""

from playwright.sync_api import Page

from pictures import call, picture


@picture("console-train-log.png")
def train_log(page: Page) -> None:
    """Some trains have run, and a note has been written and corrected between them."""

    def write(text: str) -> None:
        page.fill("#book-text", text)
        page.keyboard.press("Enter")
        page.wait_for_selector(f'#page-books td:has-text("{text}")')

    page.click('#sites a[href="#szajol-mezotur"]')
    page.click('#navigation a[href="#szajol-mezotur/books"]')
    page.select_option("#speed", "30")
    page.wait_for_selector("#page-books tbody tr:nth-child(6)")
    write("Track walk between Tiszatenyő and Kétpó begins at 10:30.")
    page.click('#page-books td:has-text("Track walk")')
    page.click('dialog button:has-text("Correct")')
    write("Track walk between Tiszatenyő and Kétpó begins at 11:30.")
    page.wait_for_selector("#page-books tbody tr:nth-child(11)")
    page.select_option("#speed", "1")


@picture("hotbox.png")
def hot_box(page: Page) -> None:
    """A red alarm has just been raised for a freight train, and nobody has answered yet."""
    site = "kiskoros-kiskunhalas"
    acts = ("field train 45122 --at soltvadkert/V1 --length 450", "field hotbox 45122 23 112")
    page.click(f'#sites a[href="#{site}"]')
    page.click(f'#navigation a[href="#{site}/hotbox"]')
    for act in ("setter off", *acts, "route set soltvadkert/V1 1090"):
        call(page, "Do", site=site, act=act)
    page.select_option("#speed", "30")
    page.wait_for_selector("#hotbox-banner .sounding")
    page.select_option("#speed", "1")
