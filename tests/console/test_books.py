"""Reading, searching and writing the books in a real Chromium."""

import json

import pytest
from playwright.sync_api import expect

from console.calls import call, do

UP = ("hatar-ut", "--no-traffic")
CLOCK = {"paused": False, "speed": 5}
HOSTILE = """--confirm <img src=x onerror=alert(1)><b>it's "so"</b> $(x) \\ {number}\n  =1+1 --confirm"""


class Book:
    def __init__(self, panel, up, kind):
        heads = (book["head"] for book in call(up, "ListBooks")["books"])
        self.place = next(head["place"] for head in heads if head["book"] == kind)
        self.page, self.up, self.kind = panel.page, up, kind
        self.rows = self.page.locator("#page-books tbody tr")
        self.text = self.page.locator("#book-text")
        self.answer = self.page.locator(".writer .answer")
        self.page.goto(f"{up.url}/#hatar-ut/books/{self.place}/{kind}")
        expect(self.page.locator("#page-books table")).to_have_attribute("data-book", kind)

    def write_elsewhere(self, text):
        do(self.up, f"book write {self.place}/{self.kind} {text}")

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def enter(self, text):
        expect(self.text).to_be_focused()
        self.page.keyboard.insert_text(text)
        self.keys("Enter")
        expect(self.answer).to_contain_text("Entered")

    def stored(self):
        rows = call(self.up, "ReadBook", place=self.place, book=self.kind, limit=500)["rows"]
        return [entry["text"]["en"] for row in rows for entry in row["entries"]]


@pytest.fixture
def book(panel, up):
    return Book(panel, up, "incident")


def test_an_entry_is_written_found_and_corrected_by_keyboard(book):
    book.write_elsewhere("Something else")
    book.keys("n")
    book.enter("Kőér utcai sorompó")
    expect(book.rows.last).to_contain_text("Kőér utcai sorompó")
    expect(book.text).to_have_value("")
    book.keys("Escape", "/")
    book.page.keyboard.type("KOER")
    expect(book.rows).to_have_count(1)
    book.keys("Enter", "Enter", "Enter")
    book.enter("Kőér utcai fényjelző")
    expect(book.rows.first.locator("del").filter(has_text="sorompó")).to_be_visible()
    expect(book.rows.last).to_contain_text("Corrects no.")


def test_a_fault_is_found_reported_and_repaired_in_one_row(panel, up):
    book = Book(panel, up, "fault")
    book.keys("n")
    book.enter("The telephone crackles")
    row = book.rows.filter(has_text="crackles")
    for button, column in (("Record its report", "reported"), ("Record its repair", "repaired")):
        row.click()
        panel.press(button)
        book.enter(f"Now {column}")
        expect(row.locator(f'[data-column="{column}"]')).to_contain_text(f"Now {column}")


def test_hostile_text_is_kept_as_typed_and_stays_text(book):
    book.text.focus()
    book.enter(HOSTILE)
    assert book.stored()[0] == HOSTILE
    book.rows.filter(has_text="onerror").click()
    expect(book.page.get_by_role("dialog")).to_contain_text(HOSTILE)
    expect(book.page.locator("#page-books, dialog").locator("img, b")).to_have_count(0)


def test_text_outlasts_a_refusal_a_lost_answer_and_a_reload_and_is_entered_once(book):
    book.text.fill("x" * 9000)
    book.keys("Enter")
    expect(book.answer).to_contain_text("Refused")
    expect(book.text).to_have_value("x" * 9000)

    def lose_answer(route):
        call(book.up, "Do", **route.request.post_data_json)
        route.abort()

    book.page.route("**/Do", lose_answer, times=1)
    book.text.fill("Said only once")
    book.keys("Enter")
    expect(book.answer).to_contain_text("No sure answer")
    book.page.reload()
    expect(book.text).to_have_value("Said only once")
    book.page.get_by_role("button", name="Send again").click()
    expect(book.answer).to_contain_text("Entered")
    assert book.stored().count("Said only once") == 1


def test_an_open_book_follows_new_entries_and_shows_earlier_ones_on_request(book):
    book.write_elsewhere("The oldest")
    expect(book.rows.last).to_contain_text("The oldest")
    for number in range(100):
        book.write_elsewhere(f"Filler {number}")
    expect(book.rows.filter(has_text="Filler 99")).to_be_in_viewport()
    expect(book.rows.filter(has_text="The oldest")).to_have_count(0)
    book.page.get_by_role("button", name="Earlier rows").click()
    expect(book.rows.filter(has_text="The oldest")).to_have_count(1)


def test_a_book_is_exported_and_verified(book, panel):
    book.write_elsewhere("For the inspector")
    panel.press("Export…")
    book.page.get_by_label("Format").select_option("json")
    with book.page.expect_download() as download:
        panel.press("Download")
    assert download.value.suggested_filename == f"{book.place}-incident.json"
    assert "For the inspector" in str(json.loads(download.value.path().read_text("utf-8")))
    panel.press("Verify")
    expect(book.page.get_by_role("dialog")).to_contain_text("Every book is whole")


def test_an_alarm_shows_over_a_book_and_leads_to_the_panel(book, panel, up):
    do(up, "field fail point ferde-utca/V8")
    expect(book.page.locator("#alarm-notice")).to_be_visible()
    expect(book.page.locator("#alarm-notice")).to_contain_text(" · V8")
    book.page.get_by_role("link", name="Go to the panel").click()
    expect(panel.alarms.filter(has_text="V8 has lost its end position")).to_be_visible()
    expect(book.page.locator("#alarm-notice")).to_be_hidden()
