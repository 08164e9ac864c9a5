"""Takes docs/console.png from a fresh `bakter up`, as a tram is let in to track II at Ferde utca."""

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

_PICTURE = Path(__file__).parent.parent / "docs" / "console.png"
_PATIENCE_MS = 120_000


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


def _pose(page: Page) -> None:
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", nargs="?", type=Path, default=_PICTURE)
    output = parser.parse_args().output
    chromium = shutil.which(os.environ.get("BAKTER_CHROMIUM") or "chromium")
    if not chromium:
        sys.exit("no Chromium browser: put chromium on PATH, or set BAKTER_CHROMIUM")
    with _running() as link, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        page = browser.new_page(
            locale="en-GB", viewport={"width": 1280, "height": 720}, device_scale_factor=1.5
        )
        page.set_default_timeout(_PATIENCE_MS)
        page.goto(link)
        _pose(page)
        page.screenshot(path=output, animations="disabled")


if __name__ == "__main__":
    main()
