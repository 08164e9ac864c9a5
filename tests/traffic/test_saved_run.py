"""All of a virtual run's state is in its services, so another process can take it up from a file.

This is not a restart from the log, which puts signals to stop on purpose.
"""

import os
import subprocess
import sys

import pytest

import saved_run
from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import Options
from bakter.site.calendar import parse_start
from bakter.site.loading import bundled_sites
from bakter.v1.events_pb2 import TRAIN_PHASE_RUNNING
from bakter_cli.wiring import SERVICES
from bench import bundled

AFTERWARDS = 1800


def under_way(name, doing):
    """The timetable, run until a train moves, and an element of some kind shows some word."""
    site, (kind, word) = bundled(name), doing.split()
    system = VirtualSystem(site, SERVICES, Options(traffic=True, seed=7), parse_start("10:00", site.zone))
    system.start_all()
    system.wait(300)
    view = system.view
    for _ in range(7200):
        moving = any(event.train.phase == TRAIN_PHASE_RUNNING for event in view.of_kind("train"))
        if moving and any(word in view.words(kind, element) for element in view.names(kind)):
            return system
        system.wait(0.5)
    raise AssertionError(f"never {doing}")


@pytest.mark.parametrize("doing", ["signal proceed", "point moving"])
@pytest.mark.parametrize("site", bundled_sites())
def test_a_run_that_is_saved_loaded_and_continued_equals_the_uninterrupted_one(tmp_path, site, doing):
    if (site, doing) == ("pecs-pecsvarad", "point moving"):
        # Its trains run straight through, but its crews have errands to be caught in.
        doing = "crossing flagged"
    saved_run.save(under_way(site, doing), tmp_path / "run")
    continued = subprocess.run(
        [sys.executable, saved_run.__file__, tmp_path / "run", str(AFTERWARDS)],
        env=os.environ | {"PYTHONHASHSEED": "1"},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    uninterrupted = saved_run.events_over(under_way(site, doing), AFTERWARDS)
    assert len(uninterrupted) > 100
    assert continued.stdout.split() == uninterrupted
