"""The pictures of docs/training.md."""

from playwright.sync_api import Page

from pictures import call, picture, run_and_pause

_SITE = "hatar-ut"


def _begin(page: Page) -> None:
    started = call(page, "StartTraining", site=_SITE, exercise="long-tram", hints=True)["training"]
    page.goto(f"{page.url.partition('#')[0]}?training={started['id']}#{_SITE}")
    page.wait_for_selector('body[data-link="live"]')
    page.click('#training-strip button:has-text("Begin")')
    page.wait_for_selector("#training-strip .training-left:not(:empty)")
    _do(page, "route set K I")
    run_and_pause(page, 55, speed=30)


def _do(page: Page, act: str) -> None:
    call(page, "Do", place="ferde-utca", act=act)


@picture("training.png", _SITE, "--no-traffic")
def at_work(page: Page) -> None:
    """The first tram is in, and the long one has asked to follow."""
    _begin(page)
    _do(page, "route set K II")
    call(page, "ControlSimulation", speed=1, paused=False)
    page.wait_for_selector('#training-strip :text("Admit 4202")')
    page.wait_for_selector('#frame [data-name="ferde-utca/K"][data-state~="proceed"]')


@picture("training-report.png", _SITE, "--no-traffic", dark=False)
def report(page: Page) -> None:
    """The trainee has tried the routes in the wrong order, been slow, and given up."""
    _begin(page)
    _do(page, "route set S K")
    run_and_pause(page, 65, speed=30)
    for act in ("route set K II", "route set S K"):
        _do(page, act)
    run_and_pause(page, 70, speed=30)
    for act in ("signal hold M", "route set L ady-endre"):
        _do(page, act)
    page.click('#training-strip button:has-text("End")')
    page.click('dialog button:has-text("End it")')
    page.wait_for_selector('#page-training button:has-text("PDF")')
