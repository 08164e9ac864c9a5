"""Every page in pages.js: axe-core in both themes, the layout at both sizes in both languages, and Tab."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import bakter_gateway
from console.audit import accessibility_faults, faults, keyboard_faults, layout_faults
from console.calls import call, do
from running import PATIENCE, wait_for

LINE, DETECTED, TERMINUS = "szajol-mezotur", "kiskoros-kiskunhalas", "hatar-ut"
UP = [LINE, DETECTED, TERMINUS, "--start", "2026-03-04 10:00"]
CONSOLE = Path(bakter_gateway.__file__).parent / "console"
PAGES = [
    re.search(r'\bid: "(.+?)"', (CONSOLE / name).read_text("utf-8"))[1]
    for name in re.findall(r'from "(.+?)"', (CONSOLE / "pages.js").read_text("utf-8"))
]
LAPTOP, WALL = {"width": 1366, "height": 768}, {"width": 1920, "height": 1080}
ADDRESSES = {page: f"{DETECTED if page == 'hotbox' else LINE}/{page}" for page in PAGES} | {
    "a terminus's panel": f"{TERMINUS}/panel",
    "a panel with many stations": f"{DETECTED}/panel",
    "a terminus's passengers": f"{TERMINUS}/passengers",
    "permits": f"{LINE}/procedures/permits",
    "shifts": f"{LINE}/procedures/shifts",
}
DIALOGS = {
    "legend": (f"{TERMINUS}/panel", "#show-legend"),
    "permit": (f"{LINE}/procedures", "#page-procedures .bar button"),
    "account": (f"{LINE}/accounts", "#page-accounts .bar button"),
}


@pytest.fixture(scope="module")
def page(browser, system):
    """Some minutes into a bad morning, and paused there."""
    for act in ("field train 45122 --at soltvadkert/V1 --length 450", "field hotbox 45122 23 112"):
        do(system, act, DETECTED)
    for act in ("route set soltvadkert/V1 1090", "attendant pirto on relief", "visibility poor"):
        do(system, act, DETECTED)
    for act in ("permit ask point-maintenance 14 10:00 10:30", "field fail signal tiszatenyo/B"):
        do(system, act, LINE)
    call(system, "ControlSimulation", speed=200)
    wait_for(lambda: call(system, "Show", kind="hotbox")["elements"], "the hot box", 3 * PATIENCE)
    call(system, "ControlSimulation", speed=1, paused=True)
    context = browser.new_context(locale="en-GB", viewport=LAPTOP, reduced_motion="reduce")
    page, errors = context.new_page(), []
    page.set_default_timeout(PATIENCE * 1000)
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(system.link)
    page.click("#guide > button")
    expect(page.locator("#hotbox-banner .sounding")).to_be_visible()
    yield page
    context.close()
    assert not errors


def faults_in_every_look(page, choose_language):
    found = []
    for language, theme in (("hu", "light"), ("en", "dark")):
        choose_language(language)
        page.emulate_media(color_scheme=theme)
        for size in (WALL, LAPTOP):
            page.set_viewport_size(size)
            found += [f"{language}, {size['width']}: {fault}" for fault in layout_faults(page)]
        found += [f"{theme}: {fault}" for fault in accessibility_faults(page)]
    return found


def console_faults(page):
    looks = faults_in_every_look(page, lambda language: page.click(f"#languages [lang={language}]"))
    return "\n".join(looks + keyboard_faults(page))


def open_page(page, address):
    site, name, *_ = address.split("/")
    page.evaluate("(address) => { location.hash = address }", address)
    expect(page.locator(f'#navigation [aria-current="page"][href^="#{site}"]')).to_be_visible()
    expect(page.locator(f'body[data-page="{name}"][data-link="live"]')).to_be_visible()
    # A page has fetched what it shows once its text stands still.
    page.wait_for_function(
        "() => window.seen === (window.seen = document.querySelector('#pages').innerText)", polling=300
    )


@pytest.mark.parametrize("address", ADDRESSES.values(), ids=ADDRESSES)
def test_a_page(page, address):
    open_page(page, address)
    assert not (found := console_faults(page)), found


@pytest.mark.parametrize(("address", "button"), DIALOGS.values(), ids=DIALOGS)
def test_a_dialog(page, address, button):
    open_page(page, address)

    def open_in(language):
        page.keyboard.press("Escape")
        page.click(f"#languages [lang={language}]")
        page.locator(button).first.click()
        expect(page.locator("dialog:modal")).to_be_visible()

    found = faults_in_every_look(page, open_in) + keyboard_faults(page)
    page.keyboard.press("Escape")
    assert not found, "\n".join(found)


def test_the_public_boards(page, system):
    """They have one look, with both languages in it."""
    board = page.context.new_page()
    board.goto(f"{system.url}/boards")
    found = faults(board)
    for site in (TERMINUS, LINE):
        board.goto(f"{system.url}/boards")
        board.locator(f'a[href*="{site}"]').first.click()
        expect(board.locator("tbody tr").first).to_be_visible()
        for size in (WALL, LAPTOP):
            board.set_viewport_size(size)
            found += faults(board)
    board.close()
    assert not found, "\n".join(found)


def test_the_login(browser, system):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(system.url)
        expect(page.locator("#login")).to_be_visible()
        assert not (found := console_faults(page)), found


def test_the_checks_find_what_they_look_for(browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(
            """<p>under</p><p style="margin-top: -34px">over</p>
            <p style="width: 20px; overflow: hidden">unabridged</p><p style="font-size: 6px">tiny</p>
            <p style="color: #ddd">pale</p><p style="cursor: pointer">mouse</p>
            <button>one</button><button>two</button>"""
        )
        found = "\n".join(layout_faults(page) + accessibility_faults(page) + keyboard_faults(page))
    for fault in ("overlaps “over”", "cut off: “unabridged”", "px: “tiny”", "contrast", "reach: “mouse”"):
        assert fault in found
