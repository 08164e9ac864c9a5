"""Working the railway line's panel in a real Chromium, with no traffic of its own."""

from itertools import combinations

import pytest
from playwright.sync_api import expect

from bakter.site.drawing.shapes import Box

UP = ("szajol-mezotur", "--no-traffic")
CLOCK = {"paused": False, "speed": 10}
LEFT, RIGHT = "tiszatenyo-ketpo-left", "tiszatenyo-ketpo-right"
# A text's box includes the space between lines, so only the height of its letters is kept.
TEXTS = """texts => texts.map((text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    const size = parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
    const middle = (top + bottom) / 2;
    return [text.textContent, size, [left, middle - size * 0.4, right, middle + size * 0.4]];
})"""
SCROLLS = "frame => frame.scrollWidth > frame.clientWidth || frame.scrollHeight > frame.clientHeight"


@pytest.fixture
def panel(visit):
    panel = visit()
    panel.place = ""
    panel.link_is("live")
    panel.shows("signal", "90a", "proceed")
    return panel


def do(up, act):
    result = up.bakter("do", act)
    assert result.returncode == 0, result.stdout + result.stderr


def counter(panel, name):
    return panel.page.locator(f'#counters [data-name="{name}"] strong')


def tags(panel, kind, name):
    return panel.element(kind, name).locator(".tags")


def test_an_exit_route_ends_at_a_block_signal_and_turns_the_line(panel):
    arrow = panel.element("line", LEFT).locator(".arrow")
    expect(arrow).to_have_css("transform", "matrix(-1, 0, 0, -1, 0, 0)")
    panel.click("signal", "tiszatenyo/V4")
    panel.click("signal", "90b")
    panel.shows("line", LEFT, "even")
    expect(arrow).to_have_css("transform", "none")
    panel.shows("signal", "tiszatenyo/V4", "proceed")
    expect(panel.element("signal", "93a")).to_contain_class("idle")
    expect(panel.element("signal", "90b")).not_to_contain_class("idle")


def test_an_entry_shows_its_speed_and_its_overlap_and_is_announced(panel):
    panel.set_route("tiszatenyo/A", "tiszatenyo/II")
    expect(tags(panel, "signal", "tiszatenyo/A")).to_have_text("40 km/h")
    panel.looks("tiszatenyo/II-out", "overlap")
    panel.shows("signal", "40a", "expect-40")
    glyphs = [panel.element("signal", name).locator(".glyph") for name in ("22a", "40a", "tiszatenyo/A")]
    assert len({glyph.get_attribute("d") for glyph in glyphs}) == 3


def test_a_shunt_signal_begins_a_shunting_route(panel):
    panel.set_route("tiszatenyo/T2", "tiszatenyo/VI")
    panel.shows("signal", "tiszatenyo/T2", "shunt")


def test_an_override_is_confirmed_and_then_counted(panel, up):
    do(up, "field occupy tiszatenyo/2")
    panel.shows("point", "tiszatenyo/2", "occupied")
    panel.choose("point", "tiszatenyo/2", "Throw by override: diverging")
    expect(panel.answer).to_contain_text("Make sure")
    expect(counter(panel, "override")).to_have_text("0")
    panel.press("Confirm")
    panel.shows("point", "tiszatenyo/2", "diverging")
    expect(counter(panel, "override")).to_have_text("1")


def test_a_block_stop_is_sent_only_at_the_second_step_and_keeps_its_reason(panel):
    panel.choose("line", RIGHT, "Block signals to stop")
    panel.page.keyboard.press("Escape")
    panel.choose("line", RIGHT, "Block signals to stop")
    panel.page.get_by_label("Reason").fill("a lorry's load")
    panel.press("Confirm")
    expect(tags(panel, "line", RIGHT)).to_have_text("block stopped")
    expect(counter(panel, "block-stop")).to_have_text("1")
    expect(panel.page.locator("#answers li strong")).to_have_text(["Done", "Not confirmed"])
    panel.click("line", RIGHT)
    expect(panel.page.get_by_role("menu")).to_contain_text("a lorry's load")


def test_a_clamp_needs_the_keeper_of_its_key(panel):
    panel.choose("point", "ketpo/1", "Record a clamp: straight…")
    panel.press("Send")
    panel.page.get_by_label("Who keeps the key").fill("Kiss Éva")
    panel.press("Send")
    panel.press("Confirm")
    panel.shows("point", "ketpo/1", "clamped")
    expect(panel.page.locator("#answers li")).to_have_count(1)


def test_a_block_signal_is_put_to_stop_and_works_again(panel):
    panel.choose("signal", "110a", "Put to stop")
    panel.shows("signal", "110a", "stop")
    panel.choose("signal", "110a", "Let it work again")
    panel.shows("signal", "110a", "proceed")


def test_crossings_lines_and_circuits_say_in_words_what_was_done_to_them(panel):
    panel.choose("crossing", "AS98", "Close by hand")
    expect(tags(panel, "crossing", "AS98")).to_have_text("by hand")
    panel.choose("crossing", "AS152", "Switch the lights off")
    panel.press("Confirm")
    expect(tags(panel, "crossing", "AS152")).to_have_text("isolated")
    panel.choose("crossing", "AS152", "Put back to work")
    expect(tags(panel, "crossing", "AS152")).to_have_text("")
    panel.choose("circuit", "tiszatenyo/left", "Record as isolated")
    expect(tags(panel, "circuit", "tiszatenyo/left")).to_have_text("isolated")
    panel.choose("line", LEFT, "Turn the direction to even")
    panel.shows("line", LEFT, "even")
    panel.choose("line", LEFT, "Close the line")
    panel.press("Confirm")
    expect(tags(panel, "line", LEFT)).to_have_text("closed")
    panel.looks("left-110", "closed")


def test_a_track_left_occupied_asks_for_its_report(panel, up):
    for act in ("occupy right-110", "occupy right-129", "clear right-129"):
        do(up, f"field {act}")
    berth = panel.page.locator('.berth[data-section="right-110"]')
    expect(berth).to_have_text("tail?")
    panel.element("track", "right-110").dispatch_event("contextmenu")
    panel.pick("Report the train complete")
    panel.press("Confirm")
    expect(berth).to_have_text("")


def test_a_station_is_handed_to_its_attendant_and_visibility_is_recorded(panel):
    panel.press("Visibility: good")
    panel.pick("Record poor visibility")
    expect(panel.page.locator("#switches")).to_contain_text("Visibility: poor")
    panel.press("Tiszatenyő: on, remote")
    panel.pick("Sign an attendant on…")
    panel.page.get_by_label("login name").fill("kiss")
    panel.press("Send")
    panel.press("Tiszatenyő: on, remote, attended")
    panel.pick("Hand over to local control")
    panel.press("Confirm")
    expect(panel.page.locator("#switches")).to_contain_text("on, local, attended")


@pytest.mark.parametrize(("width", "height", "language"), [(1366, 768, "Magyar"), (1920, 1080, "English")])
def test_the_whole_line_fits_and_no_label_covers_another(panel, up, width, height, language):
    for act in (f"block stop {RIGHT}", "crossing close SR1", "signal hold tiszatenyo/K3"):
        do(up, act)
    panel.shows("signal", "tiszatenyo/K3", "held")
    panel.page.set_viewport_size({"width": width, "height": height})
    panel.press(language)
    panel.page.evaluate("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
    assert not panel.page.locator("#frame").evaluate(SCROLLS)
    texts = panel.page.locator("#frame text").evaluate_all(TEXTS)
    assert len(texts) > 130
    assert min(size for _, size, _ in texts) > 8.5
    pairs = combinations(texts, 2)
    assert [(a, b) for (a, _, one), (b, _, other) in pairs if Box(*one).overlap(Box(*other))] == []


def test_the_replay_fits_the_whole_line_with_its_events_below_or_beside_it(panel):
    page = panel.page
    page.get_by_role("link", name="Replay").click()
    frame, events = page.locator(".replay-frame"), page.locator(".replay-events")
    expect(frame.locator("> svg")).to_be_visible()
    for width, height, is_below in ((1366, 768, True), (1920, 1080, False)):
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
        assert not frame.evaluate(SCROLLS)
        assert (events.bounding_box()["y"] > height / 2) == is_below


def test_a_fresh_start_raises_no_alarm(panel):
    panel.shows("signal", "O", "proceed")
    panel.shows("signal", "N", "expect-clear")
    expect(panel.alarms).to_have_class(["empty"])
