"""The route setter never walls trams in."""

import pytest

from bench import Bench


def all_get_through(bench, *trains):
    bench.do("setter on", *(f"train add {number} {way}" for number, way in enumerate(trains, start=1)))
    assert len(bench.system.view.names("train")) == len(trains)
    bench.wait(1800)
    return bench.system.view.names("train") == [] and bench.hazards() == []


@pytest.mark.parametrize("second", ["10:00", "10:01", "10:03"])
@pytest.mark.parametrize(
    ("site", "place", "way"),
    [
        ("hatar-ut", "ferde-utca", "--from from-ady-endre --to ady-endre --track I"),
        ("hatar-ut", "ulloi-ut", "--from from-ulloi --to ulloi --track IV"),
        ("mester-utca", "", "--from from-haller --to haller --track II"),
    ],
)
def test_a_tram_reverses_out_of_a_stub_while_the_next_approaches(site, place, way, second):
    assert all_get_through(Bench(site, place), f"{way} --leaves 10:04", f"{way} --at {second}")


@pytest.mark.parametrize("inward", ["10:00", "10:01", "10:02", "10:03"])
@pytest.mark.parametrize(
    ("site", "place", "start", "line", "track", "end"),
    [
        ("hatar-ut", "ferde-utca", "from-ady-endre", "szava", "II", "ady-endre"),
        ("mester-utca", "", "from-haller", "korut", "I", "haller"),
    ],
)
def test_trams_at_both_ends_of_a_single_line_both_get_through(site, place, start, line, track, end, inward):
    assert all_get_through(
        Bench(site, place),
        f"--from {start} --to {line} --track {track} --at 10:01 --confirm",
        f"--from {line} --to {end} --track {track} --at {inward} --confirm",
    )
