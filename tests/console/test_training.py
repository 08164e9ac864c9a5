"""An instructor and a trainee, each in a browser of their own, from an exercise's start to its report."""

import re

from playwright.sync_api import expect
from pypdf import PdfReader

from console.audit import accessibility_faults, keyboard_faults, layout_faults
from console.calls import add_account, call
from console.panel import Panel

SITE = "hatar-ut"
UP = [SITE, "--no-traffic"]
CLOCK = {"paused": True}


def log_in(visit, up, name, role):
    add_account(up, name, role, SITE)
    return visit(f"{up.url}/#{SITE}/training").log_in(name).page


def open_copy(page, link, errors):
    with page.context.expect_page() as opened:
        page.get_by_role("link", name=link).press("Enter")
    copy = Panel(opened.value)
    copy.page.on("pageerror", lambda error: errors.append(error))
    copy.link_is("live")
    page.close()
    return copy


def faults_of(page):
    found = []
    for language, theme, width in (("hu", "light", 1366), ("en", "dark", 1920)):
        page.click(f"#languages [lang={language}]")
        page.emulate_media(color_scheme=theme)
        page.set_viewport_size({"width": width, "height": width * 9 // 16})
        found += layout_faults(page) + accessibility_faults(page)
    return found


def test_a_trainee_is_examined_while_the_instructor_watches_and_interferes(up, visit):
    errors, asked = [], []
    tutor, anna = log_in(visit, up, "tutor", "instructor"), log_in(visit, up, "anna", "viewer")
    tutor.get_by_role("button", name="A long tram").press("Enter")
    tutor.get_by_role("dialog").get_by_label("Trainee").select_option("anna")
    tutor.get_by_role("button", name="Make the copy").press("Enter")
    expect(tutor.get_by_role("link", name="Watch")).to_be_focused()
    assert layout_faults(tutor) == []
    before = call(up, "ListEvents", limit=5000)

    instructor, trainee = open_copy(tutor, "Watch", errors), open_copy(anna, "Open", errors)
    trainee.page.on("request", lambda request: asked.append(request.url))
    strip = trainee.page.locator("#training-strip")
    expect(strip).to_contain_text("Training copy, not live")
    expect(trainee.page).to_have_title(re.compile("training"))
    expect(trainee.page.locator('[data-part="brief"]')).to_contain_text("a 54 m tram is expected")
    strip.get_by_role("button", name="Begin").press("Enter")
    instructor.page.click(f'#navigation a[href="#{SITE}"]')
    expect(strip).to_contain_text("I stand before K")
    instructor.press("Pause")
    expect(trainee.page.locator("body")).to_have_class(re.compile("paused"))
    expect(trainee.page.locator("#pause")).to_be_disabled()
    expect(strip.get_by_role("button", name="Fault…")).to_have_count(0)

    trainee.set_route("K", "I")
    instructor.shows("signal", "K", "proceed")
    instructor.press("Fault…")
    instructor.page.get_by_role("dialog").get_by_label("Element").select_option("ferde-utca/V8")
    assert accessibility_faults(instructor.page) == []
    instructor.press("Cause it")
    trainee.shows("point", "V8", "lost")
    trainee.page.fill("#command", "route set ferde-utca/L ady-endre")
    trainee.page.keyboard.press("Enter")
    expect(trainee.answer).to_contain_text("Refused")
    trainee.choose("signal", "L", "Why at stop?")
    expect(trainee.page.locator("#why")).to_contain_text("V8")
    assert faults_of(trainee.page) == []
    instructor.press("Fault…")
    instructor.page.get_by_role("dialog").get_by_label("Element").select_option("ferde-utca/V8")
    instructor.press("Repair it")
    instructor.page.select_option("#speed", "30")
    expect(trainee.page.locator("#speed")).to_have_value("30")
    # With Resume, a slow machine would let the exercise run on past the next step.
    key = call(up, "ListTrainings")["trainings"][0]["id"]
    call(up, f"training/{key}/ControlSimulation", runFor=50)
    expect(strip).to_contain_text("with 54 m")

    instructor.press("End…")
    instructor.press("End it")
    strip.get_by_role("link", name="Report").press("Enter")
    for page in (instructor.page, trainee.page):
        expect(page.locator('[data-rule=""] td')).to_have_text(["1", "–", "4", "1", "–", "–"])
    expect(trainee.page.locator('[data-kind="instructor"]').first).to_contain_text("field fail point")
    assert faults_of(trainee.page) + keyboard_faults(trainee.page) == []
    with trainee.page.expect_download() as saved:
        trainee.press("PDF to print")
    assert "Receive 4201 on track I" in PdfReader(saved.value.path()).pages[0].extract_text()

    outside = {
        url.partition("/api/v1/")[2].partition("?")[0] for url in asked if "/api/v1/training/" not in url
    }
    assert outside - {""} == {"GetTraining", "BeginTraining", "ExportTraining"}
    assert call(up, "ListEvents", limit=5000) == before
    assert errors == []


def test_the_address_of_a_copy_that_is_gone_never_opens_the_live_site(up, visit):
    page = visit().page
    for key in ("0123456789abcdef", "", ".."):
        page.goto(f"{up.url}/?training={key}#{SITE}")
        expect(page.locator("#training-strip")).to_contain_text("This copy is gone")
        expect(page.locator("#frame svg")).to_have_count(0)
