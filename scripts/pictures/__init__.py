"""The pictures that screenshot.py takes. Any module here adds one with `@picture`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from playwright.sync_api import Page

Pose = Callable[[Page], None]


@dataclass(frozen=True)
class Picture:
    pose: Pose
    up: tuple[str, ...]
    width: int
    dark: bool


PICTURES: dict[str, Picture] = {}


def picture(name: str, *up: str, width: int = 1440, dark: bool = True) -> Callable[[Pose], Pose]:
    """The pose gets the console of a fresh `bakter up` with the arguments `up`, logged in and live."""

    def add(pose: Pose) -> Pose:
        PICTURES[name] = Picture(pose, up, width, dark)
        return pose

    return add


def call(page: Page, method: str, **request: Any) -> Any:
    script = "async ([method, request]) => (await import('/console/api.js')).call(method, request)"
    return page.evaluate(script, [method, request])


def run_and_pause(page: Page, seconds: float, speed: float) -> None:
    call(page, "ControlSimulation", speed=speed, runFor=seconds)
    while not call(page, "ControlSimulation")["clock"]["paused"]:
        page.wait_for_timeout(200)


def run_for(page: Page, seconds: float) -> None:
    """Lets that much site time pass quickly, and goes on at the real pace."""
    run_and_pause(page, seconds, speed=60)
    call(page, "ControlSimulation", speed=1, paused=False)
