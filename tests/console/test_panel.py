"""Working the panel in a real Chromium, on sites with no traffic of their own."""

import re
import signal

from playwright.sync_api import expect

from console.panel import HEARING

UP = ("hatar-ut", "mester-utca", "--no-traffic")
CLOCK = {"paused": False, "speed": 5}
RED, GREEN = "rgb(255, 107, 97)", "rgb(79, 220, 143)"


def do(up, act):
    result = up.bakter("do", "--site", "hatar-ut", "--place", "ferde-utca", act)
    assert result.returncode == 0, result.stdout + result.stderr


def test_two_clicks_set_a_route_and_a_conflicting_one_is_refused_in_words(panel, up):
    lamp = panel.element("signal", "K").locator(".lens")
    expect(lamp).to_have_css("fill", RED)
    panel.set_route("K", "II")
    expect(lamp).to_have_css("fill", GREEN)
    panel.shows("point", "V5", "diverging locked")
    panel.looks("II", "locked")
    panel.looks("I", "clear")

    panel.set_route("L", "ady-endre")
    expect(panel.answer).to_contain_text("Refused")
    expect(panel.answer).to_contain_text("K → II")
    expect(panel.answer).to_contain_text("HU-03")
    panel.shows("signal", "L", "stop")
    assert "proceed" in up.bakter("show", "signal", "ferde-utca/K").stdout


def test_an_entry_lights_only_its_own_exits_and_any_other_track_is_refused(panel):
    lit = panel.page.locator("#frame .exit .name")
    panel.click("signal", "L")
    expect(lit).to_have_text(["to Ady Endre út", "to Határ út"])
    panel.page.keyboard.press("Escape")
    expect(lit).to_have_count(0)
    panel.set_route("L", "II")
    expect(panel.answer).to_contain_text("There is no route L → II")


def test_a_route_can_be_set_by_keyboard(panel):
    panel.element("signal", "N").focus()
    panel.page.keyboard.press("Enter")
    expect(panel.page.locator("#frame .exit:focus")).to_have_count(1)
    panel.page.keyboard.press("Enter")
    panel.shows("signal", "N", "proceed")


def test_an_act_that_needs_a_look_is_done_only_once_confirmed(panel, up):
    do(up, "field occupy alighting")
    panel.choose("point", "V5", "Throw: diverging")
    expect(panel.answer).to_contain_text("HU-09")
    panel.shows("point", "V5", "straight")
    panel.press("Confirm")
    panel.shows("point", "V5", "diverging")


def test_a_silent_detector_does_not_look_like_a_tram(panel, up):
    do(up, "field occupy I")
    do(up, "field fail track exit")
    panel.looks("I", "occupied")
    panel.looks("exit", "unknown")
    expect(panel.rail("I")).to_have_css("stroke", RED)
    expect(panel.rail("I")).to_have_css("stroke-dasharray", "none")
    expect(panel.rail("exit")).not_to_have_css("stroke", RED)
    expect(panel.rail("exit")).not_to_have_css("stroke-dasharray", "none")


def test_an_alarm_is_listed_until_acknowledged_and_mended(panel, up):
    do(up, "field fail point V8")
    panel.shows("point", "V8", "lost")
    alarm = panel.alarms.filter(has_text="V8 has lost its end position")
    # Playwright's own scripts count as a click.
    panel.page.evaluate(
        "Object.defineProperty(navigator, 'userActivation', { value: { hasBeenActive: false } })"
    )
    expect(panel.page.get_by_text("No alarm can sound")).to_be_visible()
    alarm.get_by_role("button", name="Acknowledge").focus()
    # A newer alarm takes its place at the top, but not the key that was meant for it.
    do(up, "field fail signal M")
    expect(panel.alarms).to_contain_text(["M is dark", "V8"])
    panel.page.keyboard.press("Enter")
    expect(alarm).to_contain_text("Acknowledged")
    do(up, "field repair point V8")
    expect(alarm).to_have_count(0)


def test_what_a_person_wrote_is_shown_as_text(panel, up):
    do(up, "signal hold K '<img src=x><b>works</b>'")
    panel.shows("signal", "K", "held")
    panel.click("signal", "K", button="right")
    menu = panel.page.get_by_role("menu")
    expect(menu).to_contain_text("<img src=x><b>works</b>")
    expect(menu.locator("img, b")).to_have_count(0)


def test_the_language_follows_the_browser_and_then_the_choice(visit):
    panel = visit(locale="hu-HU")
    expect(panel.page.locator("#field")).to_have_text("Szimulált külsőtér")
    panel.set_route("L", "II")
    expect(panel.answer).to_contain_text("Nincs L → II vágányút")
    panel.press("English")
    expect(panel.answer).to_contain_text("There is no route L → II")
    panel.page.reload()
    expect(panel.page.locator("#field")).to_have_text("Simulated field")


def test_labels_follow_the_language(panel):
    name = panel.element("track", "alighting").locator(".name")
    expect(name).to_have_text("alighting")
    panel.press("Magyar")
    expect(name).to_have_text("leszállóhely")
    expect(panel.element("crossing", "koer-utca").locator(".name")).to_have_text("Kőér utca")


def test_each_site_has_its_own_panel(panel):
    panel.page.get_by_role("link", name="Mester utca").click()
    panel.set_route("mester-utca/A", "mester-utca/II")
    panel.shows("signal", "mester-utca/A", "proceed")
    panel.shows("crossing", "mester-utca/angyal-utca", "closed")
    expect(panel.element("signal", "K")).to_have_count(0)


def test_the_guide_tells_of_a_route_only_at_its_own_site(panel):
    guide = panel.page.locator("#guide")
    panel.set_route("L", "ady-endre")
    expect(guide).to_contain_text("Your route is set")
    panel.page.get_by_role("link", name="Mester utca").click()
    panel.shows("signal", "mester-utca/A", "stop")
    expect(guide).to_be_hidden()


def test_the_legend_explains_shapes_as_well_as_states(panel):
    panel.press("Legend")
    for words in ("route being set", "bar signal", "board, without lamps"):
        expect(panel.page.locator("#legend")).to_contain_text(words)


def test_a_paused_field_stands_still_and_a_reset_frees_the_route(panel):
    panel.press("Pause")
    expect(panel.page.locator("#pause")).to_have_text("Resume")
    panel.set_route("K", "II")
    panel.looks("II", "setting")
    panel.shows("signal", "K", "stop")
    panel.page.locator("#speed").select_option("10")
    panel.press("Resume")
    panel.shows("signal", "K", "proceed")
    panel.page.reload()
    expect(panel.page.locator("#speed")).to_have_value("10")

    panel.press("Reset")
    panel.page.get_by_role("dialog").get_by_role("button", name="Reset").click()
    panel.looks("II", "clear")


def test_without_a_login_the_page_shows_no_site(visit, up):
    panel = visit(up.url)
    expect(panel.page.get_by_role("button", name="Log in")).to_be_visible()
    expect(panel.page.locator("#frame svg")).to_have_count(0)


def test_a_picture_that_waits_for_the_log_is_grey_but_still_in_reach(panel):
    # The stream is doctored in the page, since the real log cannot be made to fail from outside.
    panel.page.add_init_script("""
        const parse = JSON.parse;
        JSON.parse = (text) => Object.assign(parse(text), /"cursor"/.test(text) && {silentServices: ["log"]});
    """)
    panel.page.reload()
    expect(panel.page.locator("#silent")).to_contain_text("Only stop orders work")
    expect(panel.page.locator("#frame")).to_have_css("filter", "grayscale(1)")
    panel.choose("signal", "K", "Hold at stop")
    expect(panel.answer).to_contain_text("Done")


def test_a_server_that_hangs_is_seen_and_heard(panel, up):
    panel.page.evaluate(HEARING)
    up.process.send_signal(signal.SIGSTOP)
    try:
        panel.link_is("lost")
        assert panel.page.title().startswith("Connection lost")
        assert panel.page.evaluate("tones") > 0
    finally:
        up.process.send_signal(signal.SIGCONT)
    panel.link_is("live")
    expect(panel.page).not_to_have_title(re.compile("Connection lost"))


def test_a_lost_connection_greys_the_panel_out_until_the_true_state_is_back(panel, up):
    frame = panel.page.locator("#frame")
    panel.set_route("K", "II")
    panel.shows("signal", "K", "proceed")
    up.kill()
    try:
        expect(panel.page.locator("#link")).to_contain_text("Connection lost")
        expect(frame).to_have_css("filter", "grayscale(1)")
        expect(frame).to_have_js_property("inert", True)
    finally:
        up.start()
    expect(frame).to_have_css("filter", "none")
    panel.shows("signal", "K", "stop")
    panel.looks("II", "locked")
