"""Logging in, each role's limits, and managing accounts, in a real Chromium."""

import httpx
from playwright.sync_api import expect

from console.calls import PASSWORD, add_account, call, do
from running import PATIENCE

UP = ("hatar-ut", "--no-traffic")
CLOCK = {"paused": False, "speed": 5}


def type_in(page, *values):
    """Into the field that has the focus and those after it, and then Enter."""
    for index, value in enumerate(values):
        if index:
            page.keyboard.press("Tab")
        page.keyboard.press("Control+a")
        page.keyboard.insert_text(value)
    page.keyboard.press("Enter")


def log_in(panel, name, password=PASSWORD):
    expect(panel.page.locator("#login [name=name]")).to_be_focused()
    type_in(panel.page, name, password)
    return panel


def test_a_person_logs_in_changes_the_password_and_logs_out_by_keyboard(visit, up):
    add_account(up, "night shift", "operator")
    panel = log_in(visit(up.url), "night shift", "a wrong one")
    page = panel.page
    expect(page.locator("#login")).to_contain_text("The name or the password is wrong")
    type_in(page, PASSWORD)
    expect(page.locator("#user")).to_contain_text("night shift")
    page.locator("#user").press("Enter")
    page.get_by_role("button", name="Change password").press("Enter")
    type_in(page, PASSWORD, "another long one", "another long one")
    expect(page.get_by_role("dialog", name="Your password is changed")).to_be_visible()
    page.keyboard.press("Escape")
    page.locator("#user").press("Enter")
    page.get_by_role("button", name="Log out").press("Enter")
    log_in(panel, "night shift", "another long one").link_is("live")


def test_a_viewer_is_offered_nothing_that_would_be_refused(visit, up):
    add_account(up, "onlooker", "viewer")
    do(up, "field fail point ferde-utca/V8")
    panel = log_in(visit(up.url), "onlooker")
    page = panel.page
    expect(panel.alarms.first).to_contain_text("V8")
    expect(panel.alarms.get_by_role("button")).to_have_count(0)
    expect(panel.setter).to_be_disabled()
    expect(page.locator("#pause")).to_be_disabled()
    panel.click("signal", "K")
    expect(page.get_by_role("menu")).to_contain_text("Your role has no act here")
    expect(page.get_by_role("link", name="Accounts")).to_have_count(0)
    page.get_by_role("link", name="Books").click()
    expect(page.locator("#page-books th").first).to_be_visible()
    expect(page.locator("#book-text")).to_be_hidden()


def test_a_maintainer_can_stop_a_signal_but_set_no_route(visit, up):
    add_account(up, "lineman", "maintainer")
    panel = log_in(visit(up.url), "lineman")
    panel.click("signal", "K")
    expect(panel.page.get_by_role("menuitem")).to_have_text(["Why at stop?", "Put to stop", "Hold at stop"])


def test_a_draft_outlasts_the_end_of_a_login_and_is_not_shown_to_the_next_person(visit, up):
    add_account(up, "early shift", "operator")
    add_account(up, "late shift", "operator")
    panel = log_in(visit(f"{up.url}/#hatar-ut/books"), "early shift")
    text = panel.page.locator("#book-text")
    text.fill("Half a thought")
    call(up, "SetPassword", name="early shift", password=PASSWORD)
    log_in(panel, "late shift")
    expect(panel.page.locator("#user")).to_contain_text("late shift")
    expect(text).to_have_value("")
    panel.page.locator("#user").click()
    panel.press("Log out")
    log_in(panel, "early shift")
    expect(text).to_have_value("Half a thought")


def test_an_admin_makes_an_account_and_disables_it(visit, up):
    add_account(up, "keeper", "admin")
    admin = log_in(visit(f"{up.url}/#hatar-ut/accounts"), "keeper")
    page, dialog = admin.page, admin.page.get_by_role("dialog")
    expect(page.locator("#accounts")).to_contain_text("Your own account")
    page.get_by_role("button", name="New account").press("Enter")
    page.keyboard.insert_text("<b>relief</b>")
    dialog.get_by_label("Role").select_option("attendant")
    dialog.get_by_label("New password").focus()
    type_in(page, PASSWORD, PASSWORD)
    expect(dialog.get_by_role("alert")).to_contain_text("Latin letters")
    dialog.get_by_label("Name").focus()
    type_in(page, "relief")
    row = page.locator("#accounts tr", has_text="relief")
    expect(row).to_contain_text("attendant")
    relief = log_in(visit(up.url), "relief")
    relief.link_is("live")

    admin.press("Change: relief")
    dialog.get_by_label("Disabled").check()
    admin.press("Save")
    expect(row).to_contain_text("disabled")
    expect(relief.page.locator("#login .ended")).to_be_visible()


def test_a_token_is_shown_once_and_works_until_it_is_revoked(panel, up):
    page = panel.page
    page.get_by_role("link", name="Accounts").click()
    expect(page.locator("#tokens")).to_contain_text("None yet")
    panel.press("New token")
    type_in(page, "wall screen")
    headers = {"authorization": f"Bearer {page.locator('.secret').input_value()}"}

    def status():
        url = f"{up.url}/api/v1/WhoAmI"
        return httpx.get(url, headers=headers, timeout=PATIENCE, trust_env=False).status_code

    assert status() == 200
    page.keyboard.press("Escape")
    panel.press("Revoke: wall screen")
    panel.press("Revoke")
    expect(page.locator("#tokens")).to_contain_text("None yet")
    assert status() == 401
