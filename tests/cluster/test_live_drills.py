"""The bundled drills with no long wait, on a cluster's real clock."""

import json

import pytest

from bakter.drill.loading import DrillReader
from bakter.site.loading import bundled_sites
from bakter_cli.live_stage import unfit_for_live
from bakter_cli.local.cluster import Cluster
from bakter_cli.wiring import SERVICES
from running import bakter

_LONGEST = 15
_READER = DrillReader([service.name for service in SERVICES])
SHORT = [
    drill
    for site in bundled_sites()
    for drill in _READER.find(site)
    if not unfit_for_live(drill) and sum(step.wait for step in drill.steps) <= _LONGEST
]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, kafka, redis):
    variables = {"BAKTER_PREFIX": "drills", "BAKTER_TRAFFIC": "off"}
    with Cluster(tmp_path_factory.mktemp("drills"), kafka, redis, variables) as running:
        yield running


@pytest.mark.parametrize("drill", SHORT, ids=lambda drill: f"{drill.site.id}/{drill.path.stem}")
def test_a_short_drill_passes_live(cluster, drill):
    cluster.wait_until_ready()
    ran = bakter("drill", str(drill.path), "--live", "--json", "--data", str(cluster.folder.path))
    assert (ran.returncode, json.loads(ran.stdout).get("passed")) == (0, 1), ran.stdout + ran.stderr
