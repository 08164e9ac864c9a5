"""The pages that docs/console.md shows."""

from playwright.sync_api import Page

from pictures import call, picture, run_for


@picture("console-train-log.png", "szajol-mezotur", "--start", "2026-03-04 10:00", dark=False)
def train_log(page: Page) -> None:
    """Some trains have run, and a note has been written and corrected between them."""

    def write(text: str) -> None:
        page.fill("#book-text", text)
        page.keyboard.press("Enter")
        page.wait_for_selector(f'#page-books td:has-text("{text}")')

    page.click('#navigation a[href="#szajol-mezotur/books"]')
    page.select_option("#speed", "30")
    page.wait_for_selector("#page-books tbody tr:nth-child(6)")
    write("Track walk between Tiszatenyő and Kétpó begins at 10:30.")
    page.click('#page-books td:has-text("Track walk")')
    page.click('dialog button:has-text("Correct")')
    write("Track walk between Tiszatenyő and Kétpó begins at 11:30.")
    page.wait_for_selector("#page-books tbody tr:nth-child(11)")
    page.select_option("#speed", "1")


@picture("hotbox.png", "kiskoros-kiskunhalas", "--start", "2026-03-04 10:00")
def hot_box(page: Page) -> None:
    """A red alarm has just been raised for a freight train, and nobody has answered yet."""
    site = "kiskoros-kiskunhalas"
    acts = ("field train 45122 --at soltvadkert/V1 --length 450", "field hotbox 45122 23 112")
    page.click(f'#navigation a[href="#{site}/hotbox"]')
    for act in ("setter off", *acts, "route set soltvadkert/V1 1090"):
        call(page, "Do", site=site, act=act)
    page.select_option("#speed", "30")
    page.wait_for_selector("#hotbox-banner .sounding")
    page.select_option("#speed", "1")


@picture("console-overview.png", "--start", "2026-03-04 10:00")
def overview(page: Page) -> None:
    """A late train, a permit and a failed point, at different sites."""
    page.click('#navigation a[href$="/overview"]')
    run_for(page, 420)
    for site, act in (
        ("szajol-mezotur", "permit ask point-maintenance 14 10:30 11:00"),
        ("szajol-mezotur", "train delay 710 12"),
        ("mester-utca", "field fail point V3"),
    ):
        call(page, "Do", site=site, act=act)
    page.wait_for_selector('[data-site-id="mester-utca"][data-standing="new"]')
    page.wait_for_selector(".overview-permits li")


@picture("console-procedures.png", "szajol-mezotur", "--start", "2026-03-04 10:00", dark=False)
def handover(page: Page) -> None:
    """A post is being handed over, with trains about and a permit asked for."""
    page.goto(f"{page.url.partition('#')[0]}#szajol-mezotur/procedures/shifts")
    run_for(page, 420)
    call(page, "Do", act="permit ask point-maintenance 14 10:30 11:00")
    post = page.locator('[data-matter^="shift"]').first
    post.get_by_role("button", name="Sign on").click()
    post.get_by_role("button", name="Hand over").click()
    post.get_by_text("P1").wait_for()
