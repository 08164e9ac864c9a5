"""Takes the pictures of the operator's guide, each from a fresh `bakter up`. They are posed in pictures/."""

import argparse
import json
import os
import pkgutil
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

import pictures
from playwright.sync_api import Browser, sync_playwright

_DOCS = Path(__file__).parent.parent / "docs"
_PATIENCE_MS = 300_000


@contextmanager
def _running(*arguments: str) -> Iterator[str]:
    """Gives the login link."""
    with tempfile.TemporaryDirectory() as data:
        command = [sys.executable, "-m", "bakter_cli", "up", "--json", "--data", data]
        command += ["--port", "0", "--grpc-port", "0", *arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            try:
                assert process.stdout
                yield json.loads(process.stdout.readline() or sys.exit("bakter up did not start"))["ready"]
            finally:
                process.terminate()


def _take(browser: Browser, picture: pictures.Picture, path: Path) -> None:
    with (
        _running(*picture.up) as link,
        browser.new_context(
            locale="en-GB",
            viewport={"width": picture.width, "height": picture.width * 9 // 16},
            device_scale_factor=1920 / picture.width,
            reduced_motion="reduce",
            color_scheme="dark" if picture.dark else "light",
        ) as context,
    ):
        page = context.new_page()
        page.set_default_timeout(_PATIENCE_MS)
        page.goto(link)
        page.wait_for_selector('body[data-link="live"]')
        picture.pose(page)
        page.mouse.move(0, 0)
        page.screenshot(path=path, animations="disabled")


def main() -> None:
    for module in pkgutil.iter_modules(pictures.__path__):
        import_module(f"pictures.{module.name}")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=_DOCS)
    parser.add_argument("--only", nargs="+", choices=pictures.PICTURES, help="take just these pictures")
    arguments = parser.parse_args()
    chromium = shutil.which(os.environ.get("BAKTER_CHROMIUM") or "chromium")
    if not chromium:
        sys.exit("no Chromium browser: put chromium on PATH, or set BAKTER_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        for name in arguments.only or pictures.PICTURES:
            _take(browser, pictures.PICTURES[name], arguments.folder / name)


if __name__ == "__main__":
    main()
