"""The pictures of docs/passengers.md."""

from playwright.sync_api import Page

from pictures import call, picture

_UP = ("szajol-mezotur", "--start", "2026-03-04 10:20")


def _amend(page: Page) -> None:
    call(page, "ControlSimulation", paused=True)
    for act in ("train delay 7413 8", "train cancel 7412", "train track 37213 V"):
        call(page, "Do", act=act)
    page.click('#navigation a[href$="/passengers"]')
    page.get_by_label("Message in Hungarian").fill("Az aluljáró felújítás miatt zárva.")
    page.get_by_label("In English").fill("The subway is closed for repairs.")
    page.get_by_role("button", name="Tell the passengers").click()
    page.wait_for_selector('.passengers-list li:has-text("subway")')


@picture("console-passengers.png", *_UP, dark=False)
def announcements(page: Page) -> None:
    _amend(page)


@picture("board.png", *_UP)
def board(page: Page) -> None:
    _amend(page)
    page.goto(f"{page.url.partition('/#')[0]}/boards/szajol-mezotur/tiszatenyo")
    page.wait_for_selector('#message:has-text("subway")')
