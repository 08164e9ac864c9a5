"""Takes the pictures of docs/console.md, each from a fresh `bakter up`."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

_DOCS = Path(__file__).parent.parent / "docs"
_PATIENCE_MS = 300_000


@contextmanager
def _running() -> Iterator[str]:
    """Gives the login link."""
    with tempfile.TemporaryDirectory() as data:
        command = [sys.executable, "-m", "bakter_cli", "up", "--json", "--data", data]
        command += ["--port", "0", "--grpc-port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                assert process.stdout
                yield json.loads(process.stdout.readline() or sys.exit("bakter up did not start"))["ready"]
            finally:
                process.terminate()


def _pose_terminus(page: Page) -> None:
    """A tram is let in to track II at Ferde utca."""

    def element(kind: str, name: str) -> str:
        return f'#frame [data-kind="{kind}"][data-name="ferde-utca/{name}"]'

    page.click("#guide button")
    page.wait_for_selector(f'{element("track", "II")}[data-state~="locked"]')
    # A route across the one that is being set, so that the picture shows a refusal.
    page.click(f"{element('signal', 'L')} .name")
    page.click(f"{element('track', 'ady-endre')} .name")
    page.mouse.move(0, 0)
    page.wait_for_selector('#answers [data-outcome="refused"]')
    page.wait_for_selector(f'{element("signal", "K")}[data-state~="proceed"]')


def _pose_line(page: Page) -> None:
    """A train is let in to Tiszatenyő, while others are out on the line."""
    page.click("#guide button")
    page.click('#sites a[href="#szajol-mezotur"]')
    page.select_option("#speed", "10")
    page.wait_for_selector('#frame [data-name^="tiszatenyo/"][data-state~="speed-40"]')
    page.wait_for_selector('#frame [data-look="overlap"]', state="attached")
    page.select_option("#speed", "1")
    page.mouse.move(0, 0)


def _pose_train_log(page: Page) -> None:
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
    page.mouse.move(0, 0)


def _pose_hot_box(page: Page) -> None:
    """A red alarm has just been raised for a freight train, and nobody has answered yet."""
    site = "kiskoros-kiskunhalas"
    acts = ("field train 45122 --at soltvadkert/V1 --length 450", "field hotbox 45122 23 112")
    page.click(f'#sites a[href="#{site}"]')
    page.click(f'#navigation a[href="#{site}/hotbox"]')
    for act in ("setter off", *acts, "route set soltvadkert/V1 1090"):
        request = {"site": site, "act": act}
        page.evaluate("async (request) => (await import('/console/api.js')).call('Do', request)", request)
    page.select_option("#speed", "30")
    page.wait_for_selector("#hotbox-banner .sounding")
    page.select_option("#speed", "1")
    page.mouse.move(0, 0)


_PICTURES = (
    ("console.png", _pose_terminus, 1280),
    ("console-line.png", _pose_line, 1440),
    ("console-train-log.png", _pose_train_log, 1440),
    ("hotbox.png", _pose_hot_box, 1440),
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=_DOCS)
    parser.add_argument("--only", choices=[name for name, *_ in _PICTURES], help="take just this picture")
    arguments = parser.parse_args()
    chromium = shutil.which(os.environ.get("BAKTER_CHROMIUM") or "chromium")
    if not chromium:
        sys.exit("no Chromium browser: put chromium on PATH, or set BAKTER_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        for name, pose, width in _PICTURES:
            if arguments.only not in (None, name):
                continue
            with _running() as link:
                page = browser.new_page(
                    locale="en-GB",
                    viewport={"width": width, "height": width * 9 // 16},
                    device_scale_factor=1920 / width,
                )
                page.set_default_timeout(_PATIENCE_MS)
                page.goto(link)
                pose(page)
                page.screenshot(path=arguments.folder / name, animations="disabled")
                page.close()


if __name__ == "__main__":
    main()
