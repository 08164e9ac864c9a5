"""Services die and come back while the timetable runs."""

import random
from functools import cache

import pytest

from bakter.runtime.core import FIELD, TRAFFIC, Decision
from bakter.site.loading import load_site
from bakter.site.timetable import load_timetable
from bakter.v1.events_pb2 import TRAIN_PHASE_COMPLETED
from bakter_cli.wiring import SERVICES
from bakter_traffic.plan import TIMER, Plan
from bench import TRAM_SITES, Bench


def completed(bench):
    return {event.train.id for event in bench.events if event.train.phase == TRAIN_PHASE_COMPLETED}


def test_sites_that_start_together_extend_their_plans_at_different_moments():
    def first_extension(name):
        site, out = load_site(name), Decision(1e9, 1)
        Plan(site, load_timetable(site)).start({}, out)
        return out.timers[TIMER]

    delays = [*map(first_extension, TRAM_SITES)]
    assert len(set(delays)) == len(delays) > 1
    assert all(0 < delay <= 600 for delay in delays)


def release_stranded_routes(bench):
    """A tram that passed unseen has freed nothing behind it, so that takes an operator (G-14)."""
    before = bench.system.view.of_kind("route")
    bench.wait(120)
    for event in bench.system.view.of_kind("route"):
        if event in before:
            signal = event.route.entry
            bench.do(f"route release {signal} --confirm", f"setter on --signal {signal}")


@pytest.mark.parametrize("service", [service.name for service in SERVICES])
@pytest.mark.parametrize("site", TRAM_SITES)
def test_restarting_a_service_under_traffic_causes_no_hazard_and_trams_run_on(site, service):
    bench, draw = Bench(site, timetable=True, start="7:00"), random.Random(service)
    for _ in range(25):
        bench.wait(draw.uniform(1, 90))
        bench.restart(service, after=draw.choice((0, 1, 20)))
    release_stranded_routes(bench)
    bench.wait(1800)
    assert bench.hazards() == []
    assert completed(bench) >= undisturbed(site)


@pytest.mark.parametrize("service", [FIELD, TRAFFIC])
def test_a_restart_neither_loses_nor_doubles_a_tram(service):
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("setter on", "train add 1 --from from-ady-endre --to ady-endre --track II --leaves 10:05")
    bench.until("track V5", "occupied")
    bench.restart(service)
    bench.until("train 1", "standing at=II")
    assert bench.system.view.names("train") == ["1"]
    bench.until("train 1", "none")
    assert len(completed(bench)) == 1


@cache
def undisturbed(site):
    """The trips that end within the restarts' first 20 minutes, when nothing is restarted."""
    bench = Bench(site, timetable=True, start="7:00")
    bench.wait(1200)
    assert completed(bench)
    return completed(bench)
