"""The wall screen, and a dashboard of one's own on another origin."""

import re
import shutil
import threading
from contextlib import ExitStack, contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from playwright.sync_api import expect

import bakter
from bakter.cluster.settings import Settings
from bakter.errors import UserError
from console.audit import faults
from console.calls import call, do
from running import PATIENCE, Running

LINE, TERMINUS = "szajol-mezotur", "mester-utca"
COPIES = [f"copy-{number}" for number in range(1, 7)]
CLOCK = {"paused": False, "speed": 1}
FETCH = """async ([url, options]) => {
  const response = await fetch(url, options).catch(() => null);
  if (!response) return "blocked";
  if (!response.ok) return response.status;
  return new TextDecoder().decode((await response.body.getReader().read()).value);
}"""


@contextmanager
def page_server(folder):
    handler = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def origins(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dashboard")
    with ExitStack() as held:
        listed, unlisted = (held.enter_context(page_server(folder)) for _ in range(2))
        yield SimpleNamespace(listed=listed, unlisted=unlisted)


@pytest.fixture(scope="module")
def system(browser, origins, tmp_path_factory):
    folder = tmp_path_factory.mktemp("overview")
    for name in COPIES:
        site = shutil.copytree(Path(bakter.__file__).parent / "sites" / TERMINUS, folder / name) / "site.yaml"
        text = site.read_text("utf-8").replace(f"\nid: {TERMINUS}", f"\nid: {name}")
        site.write_text(text.replace("\nname: Mester utca", f"\nname: Másolat {name[-1]}"), "utf-8")
    sites = [LINE, TERMINUS, *(str(folder / name / "site.yaml") for name in COPIES)]
    with Running(folder / "data", *sites, "--start", "2026-03-04 10:00", "--origin", origins.listed) as up:
        yield up


def token_for(up, name, role, *sites):
    return call(up, "CreateToken", name=name, role=role, sites=sites)["token"]


def figure(tile, name):
    return tile.locator(f'[data-figure="{name}"] dd')


def test_the_wall_shows_a_viewers_own_sites_as_things_happen(up, visit):
    page = visit(f"{up.url}/login?token={token_for(up, 'wall', 'viewer', LINE, TERMINUS)}").page
    page.get_by_role("link", name="Overview").click()
    line, terminus = (page.locator(f'[data-site-id="{site}"]') for site in (LINE, TERMINUS))
    expect(page.locator("[data-site-id]")).to_have_count(2)
    expect(terminus).to_contain_text("In order")
    expect(terminus).to_contain_text("services answer")

    do(up, "permit ask point-maintenance 14 10:00 10:30", LINE)
    do(up, "train delay 710 12", LINE)
    do(up, "field fail point V3", TERMINUS)
    expect(figure(line, "permits")).to_have_text("1")
    expect(line.locator(".overview-permits")).to_contain_text("asked for")
    expect(figure(line, "worst")).to_have_text("+12 min")
    expect(line.locator(".overview-trains li").first).to_contain_text("710")
    expect(terminus).to_contain_text("New alarm")
    alarm = page.locator(".overview-alarms li", has_text="V3").first
    expect(alarm).to_contain_text("Mester utca")
    expect(alarm).to_contain_text("2 Fault")
    assert faults(page) == []

    page.route("**/GetOverview", lambda route: route.abort())
    expect(page.get_by_text("these figures are out of date")).to_be_visible()
    page.unroute("**/GetOverview")
    alarm.get_by_role("link").click()
    expect(page.locator("#alarms")).to_contain_text("V3")


def test_among_many_sites_the_troubled_come_first_and_each_can_be_found(up, visit):
    page = visit().page
    page.get_by_role("link", name="Overview").click()
    tiles = page.locator("[data-site-id]")
    expect(tiles).to_have_count(8)
    do(up, "field fail point V3", "copy-5")
    expect(tiles.first).to_contain_text("Másolat 5")
    assert faults(page) == []
    page.get_by_role("searchbox").fill("masolat 2")
    expect(tiles).to_have_count(1)
    page.set_viewport_size({"width": 1100, "height": 700})
    page.select_option("#site-list", label="Másolat 3")
    expect(page).to_have_title(re.compile("Másolat 3 – Bakter$"))


def test_a_silent_service_makes_its_figures_unknown(up, visit):
    def without_traffic(route):
        overview = route.fetch().json()
        overview["sites"][0]["silentServices"] = ["traffic"]
        route.fulfill(json=overview)

    page = visit(f"{up.url}/login?token={token_for(up, 'line', 'viewer', LINE)}").page
    page.route("**/GetOverview", without_traffic)
    page.get_by_role("link", name="Overview").click()
    tile = page.locator("[data-site-id]")
    expect(tile).to_contain_text("Not answering: traffic")
    expect(figure(tile, "late")).to_have_text("?")
    page.unroute_all(behavior="ignoreErrors")


def test_the_theme_is_the_systems_until_another_is_chosen(up, visit):
    page = visit().page
    body, dark, light = page.locator("body"), "rgb(14, 19, 25)", "rgb(238, 241, 244)"
    expect(body).to_have_css("background-color", dark)
    page.get_by_role("button", name="Dark theme").click()
    page.reload()
    expect(body).to_have_css("background-color", light)
    page.get_by_role("button", name="Dark theme").click()
    expect(body).to_have_css("background-color", dark)
    page.emulate_media(color_scheme="light")
    expect(body).to_have_css("background-color", light)


def test_a_listed_origin_only_reads_and_an_unlisted_one_does_nothing(system, browser, origins):
    viewer = token_for(system, "dashboard", "viewer", "*")
    watch = f"Watch?site={TERMINUS}"
    command = {"method": "POST", "body": f'{{"site": "{TERMINUS}", "act": "book write telephone intruder"}}'}

    def fetch(path, token="", **options):
        options |= {"headers": {"Authorization": f"Bearer {token}"}} if token else {"credentials": "include"}
        return page.evaluate(FETCH, [f"{system.url}/api/v1/{path}", options])

    def entries():
        return str(call(system, "ListEvents", site=TERMINUS, limit=5000)).count("intruder")

    with browser.new_context() as context:
        page = context.new_page()
        page.goto(system.link)
        page.goto(origins.listed)
        assert '"snapshot":true' in fetch(watch, viewer)
        assert TERMINUS in fetch("GetOverview", viewer)
        assert fetch(watch, "wrong") == 401
        assert [fetch("Do", token, **command) for token in (viewer, system.token)] == [403, 403]
        assert [fetch(watch), fetch("Do", **command)] == ["blocked", "blocked"]

        page.goto(origins.unlisted)
        for token in (system.token, ""):
            assert [fetch(watch, token), fetch("Do", token, **command)] == ["blocked", "blocked"]
        fetch("Do", mode="no-cors", **command)
        assert entries() == 0

        page.goto(system.url)
        assert "OUTCOME_DONE" in fetch("Do", **command)
        assert entries() > 0
    # The server refuses too, and does not leave it to the browser.
    headers = {"Authorization": f"Bearer {viewer}", "Origin": origins.unlisted}
    refused = httpx.get(f"{system.url}/api/v1/ListSites", headers=headers, trust_env=False, timeout=PATIENCE)
    assert refused.status_code == 403
    policy = httpx.get(system.url, trust_env=False, timeout=PATIENCE).headers["content-security-policy"]
    sources = {name: allowed for name, *allowed in map(str.split, policy.split(";"))}
    assert [sources[name] for name in ("default-src", "base-uri", "frame-ancestors")] == [["'none'"]] * 3
    assert sources.pop("img-src") == ["'self'", "data:"]
    assert {source for allowed in sources.values() for source in allowed} == {"'none'", "'self'"}


def test_origins_are_read_as_a_browser_writes_them():
    given = {"BAKTER_ORIGINS": "HTTPS://Wall.example.org:443/, http://[::1]:3000"}
    assert Settings(given).origins == ("https://wall.example.org", "http://[::1]:3000")


@pytest.mark.parametrize("text", ["*", "null", "example.org", "https://*.example.org", "http://a/page"])
def test_what_is_no_origin_is_refused(text):
    with pytest.raises(UserError, match=r"BAKTER_ORIGINS.*not an origin"):
        Settings({"BAKTER_ORIGINS": text}).origins  # noqa: B018
