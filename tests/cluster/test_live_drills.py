"""Drills on a cluster's real clock: the bundled ones with no long wait, and a hot box with Kafka down."""

import json
from contextlib import suppress

import pytest

from bakter.drill.loading import DrillReader
from bakter.site.loading import bundled_sites
from bakter_cli.live_stage import unfit_for_live
from bakter_cli.local.cluster import Cluster
from bakter_cli.main import main
from bakter_cli.status import NoAnswer
from bakter_cli.wiring import SERVICES
from cluster_bench import ClusterBench
from running import wait_for

LINE = "kiskoros-kiskunhalas"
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
def test_a_short_drill_passes_live(cluster, drill, capsys):
    cluster.wait_until_ready()
    status = main(["drill", str(drill.path), "--live", "--json", "--data", str(cluster.folder.path)])
    said = capsys.readouterr()
    assert (status, json.loads(said.out).get("passed")) == (0, 1), said.out + said.err


def test_a_hot_box_holds_its_train_though_kafka_and_both_services_that_know_of_it_die(cluster, kafka):
    bench = ClusterBench(cluster, LINE, place="")
    axles = [{"left": 30, "right": 30}] * 7 + [{"left": 110, "right": 30}]
    passage = {"id": "1", "direction": "even", "train": "4522", "axles": axles}

    def post():
        with suppress(NoAnswer):
            return bench.client.call("ReportPassage", site=LINE, detector="HJ", passage=passage)["recorded"]
        return None

    def alarms(kind):
        shown = bench.client.show("alarm", site=LINE)
        return [alarm["name"] for alarm in shown if alarm["name"].startswith(f"hotbox:{kind}:")]

    def has_cleared_since_its_stop():
        elements = (e.get("element", {}) for e in bench.events(LINE)[seen:] if e["service"] == "simulator")
        aspects = ["proceed" in each["words"] for each in elements if each.get("name") == "1168"]
        return any(aspects[aspects.index(False) :])

    bench.reset()
    bench.clear("soltvadkert/V1 1090")
    # This test is the detector from now on, and sends no heartbeat while its passage is not recorded.
    bench.do("field fail detector-link HJ")
    bench.do("field train 4522 --at 1148")
    bench.expect("train 4522", "at=line-1149")
    bench.expect("signal 1168", "proceed")
    seen, hotbox, owner = len(bench.events(LINE)), cluster["hotbox-1"], bench.owner("interlocking")

    kafka.kill()
    assert [post(), post()] == [False, False]
    bench.expect("signal 1168", "stop")
    # The alarm and its holds were nowhere but in these two.
    owner.kill()
    hotbox.kill()
    owner.launch()
    kafka.start()
    bench.owner("interlocking")
    bench.do("signal hold kiskoros/A the interlocking is back")
    bench.expect("signal 1168", "stop held")
    assert bench.ask("route set pirto/A I") == "refused"

    hotbox.start()
    wait_for(post, "the passage to be recorded")
    wait_for(post, "its repeat to be recorded")
    bench.do("field repair detector-link HJ")
    # The interlocking's own holds are gone, so only the alarm's are left.
    bench.clear("kiskunhalas/A I")
    bench.expect("hotbox H1", "red train=4522")
    assert (alarms("hot-box"), alarms("stray-hold")) == (["hotbox:hot-box:H1"], [])

    # Now they are in the log, and outlive both without the detector's help.
    for member in (hotbox, bench.owner("interlocking")):
        member.kill()
        member.launch()
    cluster.wait_until_ready()
    bench.clear("kiskunhalas/A I")
    assert wait_for(post) and alarms("hot-box") == ["hotbox:hot-box:H1"]
    assert bench.metric(hotbox, "bakter_alarms_by_kind", site=LINE, kind="hot-box") == 1
    bench.do(last := "field train 4524 --at kiskoros/V2")
    wait_for(lambda: bench.times_done(last), "the field's events to be listed")
    assert not has_cleared_since_its_stop()
    bench.expect("signal 1168", "stop")
    assert not any("hazard" in event for event in bench.events(LINE))
