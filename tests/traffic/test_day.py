"""Whole timetables on the virtual clock."""

import json

import pytest

from bench import TRAM_SITES, command
from running import bakter


@pytest.mark.parametrize("site", TRAM_SITES)
def test_a_day_completes_every_trip_with_no_hazard(site):
    ran = command("run", site, "--hours", 24, "--json")
    day = ran.json
    assert (day["hazard_list"], day["unfinished"], day["overruns"]) == ([], [], 0)
    assert day["completed"] == day["trains"] > 100
    assert ran.status == 0


@pytest.mark.parametrize("site", TRAM_SITES)
def test_the_seed_alone_decides_the_digest(site):
    words = ("run", site, "--hours", "1", "--json", "--seed")
    digest = command(*words, 7).json["digest"]
    for hash_seed in ("1", "2"):
        assert json.loads(bakter(*words, "7", PYTHONHASHSEED=hash_seed).stdout)["digest"] == digest
    assert command(*words, 8).json["digest"] != digest
