"""Keeps one console open through a twelve-hour shift of the timetable, sped up, and weighs the page.

In each hour a point fails and is repaired, an entry is written, and every page is opened. At the hour's end,
back at the panel, the garbage is collected and what is left is counted. The page gets a shift's events,
but in fewer frames than at the real pace.
"""

import argparse
import tempfile
import time

import httpx
from browser import api_of, console_of
from playwright.sync_api import Page
from rows.processes import bakter_up

_SITE, _POINT = "mester-utca", "V3"
_COUNT_EVENTS = """async () => {
  const { SiteState } = await import("/console/state.js");
  const { apply } = SiteState.prototype;
  window.heard = 0;
  SiteState.prototype.apply = function (message) {
    heard += message.events?.length ?? 0;
    return apply.call(this, message);
  };
}"""


def _run_for(api: httpx.Client, seconds: float) -> None:
    api.post("ControlSimulation", json={"runFor": seconds}).raise_for_status()
    while not api.post("ControlSimulation").json()["clock"]["paused"]:
        time.sleep(0.2)


def _work_an_hour(api: httpx.Client, page: Page) -> None:
    for act, seconds in ((f"field fail point {_POINT}", 60), (f"field repair point {_POINT}", 3540)):
        for each in (act, f"book write telephone Reported: {act}"):
            api.post("Do", json={"act": each}).raise_for_status()
        _run_for(api, seconds)
    # By script, as Playwright keeps hold of the elements that it has found.
    addresses = page.evaluate("[...document.querySelectorAll('#navigation a')].map((link) => link.hash)")
    for address in [*addresses, f"#{_SITE}"]:
        page.evaluate("(address) => { location.hash = address }", address)
        page.wait_for_timeout(300)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=int, default=12)
    parser.add_argument("--speed", default="500")
    given = parser.parse_args()
    print("| Hour | Events heard | Heap | DOM nodes | Listeners |\n|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as data,
        bakter_up(data, _SITE, "--start", "2026-03-04 06:00") as up,
        console_of(up) as page,
        api_of(up) as api,
    ):
        tools = page.context.new_cdp_session(page)
        page.evaluate(_COUNT_EVENTS)
        api.post("ControlSimulation", json={"speed": float(given.speed), "paused": True}).raise_for_status()
        for hour in range(1, given.hours + 1):
            _work_an_hour(api, page)
            for _ in range(2):
                tools.send("HeapProfiler.collectGarbage")
            heap, dom = tools.send("Runtime.getHeapUsage")["usedSize"], tools.send("Memory.getDOMCounters")
            counts = dom["nodes"], dom["jsEventListeners"]
            cells = hour, page.evaluate("heard"), f"{heap / 1e6:.2f} MB", *counts
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
