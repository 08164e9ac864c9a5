"""Situations that other interlockings and simulators have got wrong, tried on every tram route."""

import pytest

from bakter.runtime.core import FIELD, INTERLOCKING
from bakter_interlocking.table.cache import route_table
from bench import TRAM_SITES, Bench, bundled

every_route = pytest.mark.parametrize(
    ("site", "route"),
    [pytest.param(site, route, id=route.id) for site in TRAM_SITES for route in route_table(bundled(site))],
)


def cleared(site, route):
    bench = Bench(site)
    bench.do(f"route set {route.entry} {route.to[0]}")
    bench.until(f"signal {route.entry}", "proceed", within=30)
    return bench


@every_route
def test_a_vehicle_anywhere_on_a_route_drops_its_signal_in_the_same_step(site, route):
    for section in route.sections:
        bench = cleared(site, route)
        bench.do(f"field occupy {section}")
        bench.expect(f"signal {route.entry}", "stop")


@every_route
def test_a_point_lost_under_a_route_drops_the_signal_and_keeps_the_lock(site, route):
    for point in route.driven:
        bench = cleared(site, route)
        bench.do(f"field fail point {point}")
        bench.expect(f"signal {route.entry}", "stop")
        bench.wait(60)
        bench.expect(f"point {point}", "lost locked")
        bench.do(f"field repair point {point}")
        bench.wait(60)
        bench.expect(f"signal {route.entry}", "stop")


def test_a_detector_that_has_not_reported_since_the_start_is_neither_clear_nor_a_train():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.system.kill(FIELD)
    bench.restart(INTERLOCKING)
    bench.expect("track I", "unknown not clear")
    assert "G-14" in bench.refused("route set K I")
    bench.system.start(FIELD)
    bench.do("route set K I")
    bench.expect("signal K", "proceed")


@pytest.mark.parametrize("release", ["route cancel K", "route release K --confirm"])
@pytest.mark.parametrize("next_route", ["K II", "N II"])
def test_the_delayed_release_of_an_old_route_leaves_a_new_lock_alone(release, next_route):
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("route set K II")
    bench.wait(3)
    bench.do("field occupy alighting", release)
    bench.wait(5)
    # The tram goes after all, and frees the route before the delay is over.
    for act in ("occupy V5", "clear alighting", "occupy scissors", "clear V5", "occupy V3", "clear scissors"):
        bench.do(f"field {act}")
    bench.do("field occupy II", "field clear V3", "field clear II", f"route set {next_route}")
    bench.wait(120)
    bench.expect("track II", "locked")
    bench.expect(f"route {next_route}", "cleared")


@pytest.mark.parametrize("route", ["A I", "A II", "B haller", "C haller"])
@pytest.mark.parametrize("fails_after", [0, 4, 10])
def test_a_signal_stays_at_stop_while_the_road_is_not_stopped(route, fails_after):
    bench = Bench("mester-utca")
    bench.do(f"route set {route}")
    bench.wait(fails_after)
    bench.do("field fail crossing angyal-utca")
    bench.expect(f"signal {route[0]}", "stop")
    bench.wait(60)
    bench.expect(f"signal {route[0]}", "stop")


def test_the_road_opens_only_behind_the_last_of_two_trams():
    bench = Bench("mester-utca")
    bench.do("field train 1 --at A", "route set A I", "route set C haller")
    bench.wait(90)
    bench.expect("train 1", "standing at=I")
    bench.expect("crossing angyal-utca", "closed")
    bench.do("field train 2 --at C")
    bench.until("track V1", "occupied")
    bench.expect("crossing angyal-utca", "closed")
    bench.until("crossing angyal-utca", "open")
    bench.expect("track V1", "clear")
    assert bench.hazards() == []
