"""A real Chromium at the console of a `bakter up`."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import httpx
from playwright.sync_api import Page, sync_playwright
from rows.processes import Up

PATIENCE = 120


@contextmanager
def console_of(up: Up) -> Iterator[Page]:
    chromium = shutil.which(os.environ.get("BAKTER_CHROMIUM") or "chromium")
    if not chromium:
        sys.exit("no Chromium browser: put chromium on PATH, or set BAKTER_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(locale="en-GB", viewport={"width": 1366, "height": 768})
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(f"{up.url}/login?token={up.secret}")
        page.wait_for_selector('body[data-link="live"]')
        yield page


def api_of(up: Up) -> httpx.Client:
    headers = {"Authorization": f"Bearer {up.secret}"}
    return httpx.Client(base_url=f"{up.url}/api/v1", headers=headers, trust_env=False, timeout=PATIENCE)
