"""A real Chromium at the console of a `bakter up`."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
from playwright.sync_api import Page, sync_playwright
from rows.processes import Up

PATIENCE = 120
_FLAGS = (
    *("--headless", "--no-sandbox", "--remote-debugging-port=0", "--no-first-run", "--disable-dev-shm-usage"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-gpu"),
    # The page is on loopback, and the browser has no business anywhere else.
    *("--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
)


@contextmanager
def _chromium() -> Iterator[str]:
    """Gives its address. Playwright would start it in a session of its own, which is scheduled apart."""
    chromium = shutil.which(os.environ.get("BAKTER_CHROMIUM") or "chromium")
    if not chromium:
        sys.exit("no Chromium browser: put chromium on PATH, or set BAKTER_CHROMIUM")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        command = [chromium, *_FLAGS, f"--user-data-dir={profile}", "about:blank"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL, process_group=0) as process:
            try:
                told = Path(profile, "DevToolsActivePort")
                while not (told.exists() and told.read_text()):
                    if process.poll() is not None:
                        sys.exit("Chromium did not start")
                    time.sleep(0.1)
                yield f"http://127.0.0.1:{told.read_text().split()[0]}"
            finally:
                # Debian starts Chromium from a script, and ending only that would leave the browser running.
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGTERM)


@contextmanager
def console_of(up: Up) -> Iterator[Page]:
    with _chromium() as address, sync_playwright() as playwright:
        browser = playwright.chromium.connect_over_cdp(address)
        page = browser.new_page(locale="en-GB", viewport={"width": 1366, "height": 768})
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(f"{up.url}/login?token={up.secret}")
        page.wait_for_selector('body[data-link="live"]')
        yield page


def api_of(up: Up) -> httpx.Client:
    headers = {"Authorization": f"Bearer {up.secret}"}
    return httpx.Client(base_url=f"{up.url}/api/v1", headers=headers, trust_env=False, timeout=PATIENCE)
