"""The drills that ship with the sites."""

from functools import cache

import pytest

from bakter.drill.loading import DrillReader
from bakter.drill.runner import VirtualStage, play
from bakter.site.loading import bundled_sites, locate_site
from bakter_cli.wiring import SERVICES

FILES = [file for site in bundled_sites() for file in sorted(locate_site(site).parent.glob("drills/*.yaml"))]
READER = DrillReader([service.name for service in SERVICES])


@cache
def drills_of(given):
    return READER.find(str(given))


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parents[1].name}/{file.stem}")
def test_a_bundled_drill_passes_in_any_order_of_messages(file, seed):
    (drill,) = drills_of(file)
    assert play(drill, VirtualStage(drill, SERVICES, seed)) is None


@pytest.mark.parametrize("site", bundled_sites())
def test_a_site_has_drills_of_its_own_and_each_names_its_rules(site):
    drills = drills_of(site)
    assert {drill.site.id for drill in drills} == {site}
    assert [
        drill.path.name for drill in drills if not ((drill.spec.title or drill.spec.exercise) and drill.rules)
    ] == []
