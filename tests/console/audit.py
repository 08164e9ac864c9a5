"""What is wrong with the page as it stands. Each function gives a list of faults, in words.

`test_every_page.py` runs them on each page at rest. Use them in a page's own tests for its busier states:

    assert faults(panel.page) == []
"""

from importlib.resources import files
from pathlib import Path

_AXE = files("axe_playwright_python") / "axe.min.js"
_CHECKS = Path(__file__).with_suffix(".js")
_MOST_TAB_STOPS = 600


def faults(page):
    return accessibility_faults(page) + layout_faults(page)


def accessibility_faults(page):
    """What axe-core finds serious or critical."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text("utf-8"))
    return _check(page, "accessibility")


def layout_faults(page):
    """Text that overlaps other text, is cut off, or is too small to read."""
    return _check(page, "layout")


def keyboard_faults(page):
    """Goes once round the page with Tab, and names what a mouse can work and Tab does not lead to."""
    _check(page, "startTabbing")
    for _ in range(_MOST_TAB_STOPS // 10):
        for _ in range(10):
            page.keyboard.press("Tab")
        if _check(page, "hasGoneRound"):
            return _check(page, "unreached")
    return [f"Tab does not come round in {_MOST_TAB_STOPS} presses"]


def _check(page, name):
    if not page.evaluate("'audit' in window"):
        page.evaluate(_CHECKS.read_text("utf-8"))
    return page.evaluate("(name) => audit.drawn().then(audit[name])", name)
