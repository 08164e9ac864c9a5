"""The public boards, the passengers' page and its speech, on one running system."""

import io
import shutil
import wave

import httpx
import pytest
from playwright.sync_api import expect

from console.calls import do
from running import PATIENCE

LINE = "szajol-mezotur"
UP = ("hatar-ut", LINE, "--start", "2026-03-04 10:20")
CLOCK = {"paused": True, "speed": 1}
TYPED = """<b>Az aluljáró</b> "zárva" --confirm"""

needs_speech = pytest.mark.skipif(not shutil.which("espeak-ng"), reason="espeak-ng is not installed")


def get(up, path, **more):
    return httpx.get(up.url + path, trust_env=False, timeout=PATIENCE, **more)


def test_a_board_needs_no_login_and_gives_nothing_that_is_for_staff(up):
    do(up, "train add 9 --from szajol-right --to mezotur-right --track III --at 10:50 --no-passengers", LINE)
    do(up, "train track 7413 V a reason for staff", LINE)
    do(up, "passengers advertise tiszatenyo An advert", LINE)
    answer = get(up, f"/boards/{LINE}/tiszatenyo/departures.json")
    rows = {row["train"]: row for row in answer.json()["departures"]}
    assert {"7412", "7413", "37214"} <= rows.keys() and not {"9", "37213"} & rows.keys()
    assert (rows["7413"]["track"], rows["7413"]["bookedTrack"]) == ("5", "4")
    assert "staff" not in answer.text and "advert" not in answer.text
    assert get(up, f"/boards/{LINE}/szajol").status_code == 404


def test_a_board_shows_changes_in_words_and_says_when_it_is_not_live(visit, up):
    page = visit(f"{up.url}/boards").page
    page.get_by_role("link", name="Tiszatenyő").click()
    for act in ("train delay 7413 8", "train cancel 7412", "train track 37213 V"):
        do(up, act, LINE)
    for number, words in (("7413", "min late"), ("7412", "Nem közlekedik"), ("37214", "Track changed")):
        expect(page.locator("tr", has_text=number)).to_contain_text(words)
    expect(page.get_by_text("Simulation: not real data")).to_be_visible()
    expect(page.get_by_role("alert")).to_be_hidden()
    page.context.set_offline(True)
    expect(page.get_by_role("alert")).to_contain_text("Last updated at 10:20")
    expect(page.locator("tr", has_text="7413")).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_role("alert")).to_be_hidden()


def test_a_typed_message_reaches_the_board_as_text_until_it_is_withdrawn(visit, up):
    page = visit(f"{up.link}#{LINE}/passengers").page
    board = visit(f"{up.url}/boards/{LINE}/csugar").page
    page.get_by_role("combobox", name="Where").select_option("csugar")
    page.get_by_label("Message in Hungarian").fill(TYPED)
    page.get_by_role("button", name="Tell the passengers").click()
    row = page.get_by_role("listitem").filter(has_text=TYPED)
    expect(row).to_contain_text("Speaking · On the board")
    expect(board.locator("#message")).to_have_text(TYPED)
    row.get_by_role("button", name="Withdraw").click()
    expect(row).to_contain_text("Cut short")
    expect(board.locator("#message")).to_be_hidden()


def test_an_arrow_set_on_the_page_turns_on_the_board(visit, up):
    page = visit(f"{up.link}#hatar-ut/passengers").page
    board = visit(f"{up.url}/boards/hatar-ut/ferde-utca").page
    page.get_by_role("button", name="II →", exact=True).click()
    expect(page.locator('[data-place="ferde-utca"]')).to_contain_text("Set by hand")
    expect(board.get_by_role("img", name="→")).to_be_visible()


@needs_speech
def test_an_announcement_is_heard_in_the_console_and_can_be_fetched(visit, up):
    page = visit(f"{up.link}#{LINE}/passengers").page
    page.evaluate("""() => {
        const play = Audio.prototype.play;
        window.heard = new Promise((done) => Audio.prototype.play = function () {
            return play.call(this).then(() => done(this.src));
        });
    }""")
    page.get_by_role("button", name="Listen in").click()
    do(up, "passengers tell csugar Pótlóbusz közlekedik. // A bus replaces the train.", LINE)
    address = page.evaluate("window.heard").removeprefix(up.url)

    def seconds(more=""):
        answer = get(up, address + more, headers={"Authorization": f"Bearer {up.token}"})
        with wave.open(io.BytesIO(answer.content)) as sound:
            return sound.getnframes() / sound.getframerate()

    assert 1 < seconds("&language=hu") < seconds() - 1
    assert get(up, address).status_code == 401
