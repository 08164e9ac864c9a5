"""The simulator sees danger for itself, whatever the interlocking believes."""

import pytest

from bench import Bench, bundled, weakened


def mistaken(site, place, title, **dropped):
    return Bench(site, place, rules=weakened(bundled(site), title, **dropped))


def test_a_tram_led_onto_an_occupied_track_collides():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("field train 1 --at L --length 36", "field fail blades V5", "route set K II")
    bench.do("field train 2 --at K")
    bench.wait(60)
    assert bench.hazards() == [("collision", "ferde-utca/I")]
    assert [sorted(event.hazard.trains) for event in bench.events if event.hazard.kind] == [["1", "2"]]


def test_a_point_thrown_with_a_tram_on_it_is_moved_under_a_train():
    bench = mistaken("hatar-ut", "ferde-utca", "throw ferde-utca/V8", on="clear ", off="lock")
    bench.do("field train 1 --at M", "route set M ady-endre")
    bench.until("point V8", "occupied")
    bench.do("point throw V8 diverging")
    assert bench.hazards() == [("moved-under-train", "ferde-utca/V8")]


def test_a_remote_point_trailed_from_the_wrong_leg_is_run_through():
    bench = Bench("mester-utca")
    bench.do("field fail blades V5", "field train 1 --at D", "route set D korut")
    bench.wait(60)
    assert bench.hazards() == [("run-through", "mester-utca/V5")]
    bench.expect("point V5", "trailed")


def test_a_tram_signalled_over_an_open_road_is_on_an_unwarned_crossing():
    titles = ("close mester-utca/angyal-utca", "clear mester-utca/C")
    bench = mistaken("mester-utca", "", titles, sets="demanded", on=("demanded", "protected"))
    bench.do("field train 1 --at C", "route set C haller")
    bench.wait(60)
    assert bench.hazards() == [("unwarned-crossing", "mester-utca/angyal-utca")]


@pytest.mark.parametrize(
    ("warned_for", "hazards"),
    [(26, [("unwarned-crossing", "AS98")]), (29, [("unwarned-crossing", "AS98")]), (31, [])],
)
def test_a_crossing_that_has_warned_for_under_thirty_seconds_is_a_hazard(warned_for, hazards):
    def approaching():
        forgets = ("a train on right-78", "a train on right-91", "a train on AS98-right")
        bench = mistaken("szajol-mezotur", "", (*forgets, "clear 90a"), sets="warned", on="clear right-78")
        bench.do("route set V3 mezotur-right", "field train 2 --at V3")
        return bench

    to_the_road = approaching().until("track AS98-right", "occupied")
    bench = approaching()
    bench.wait(to_the_road - warned_for)
    bench.do("crossing close AS98")
    bench.until("track AS98-right", "occupied")
    bench.expect("crossing AS98", "closed")
    assert bench.hazards() == hazards


def test_trailing_a_spring_point_is_no_hazard():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("field train 1 --at K", "route set K I")
    bench.until("point V4", "straight occupied")
    bench.until("point V4", "diverging clear")
    assert bench.hazards() == []


def test_overrunning_a_signal_that_dropped_too_late_is_counted_apart():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("route set S K", "route set K I", "field train 1 --at S")
    to_k = bench.until("track V5", "occupied")

    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("route set S K", "route set K I", "field train 1 --at S")
    bench.wait(to_k - 0.5)
    bench.do("signal stop K")
    bench.wait(60)
    assert [(notice.element, notice.train) for notice in bench.notices("overrun")] == [("ferde-utca/K", "1")]
    assert bench.hazards() == []
