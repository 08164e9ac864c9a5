"""A single line with several block sections is worked in one direction at a time."""

import pytest

from bench import Bench
from layouts import build


def two_stations(folder, blocks):
    tracks = [f"line{n}" for n in range(blocks)]
    line = tracks[0] + "".join(f" e{n}> <o{n} {tracks[n]}" for n in range(1, blocks))
    runs = ["west A0> w0.toe", f"e0.toe <F0 {line} A9> w9.toe", "e9.toe <F9 east"]
    keys = {f"{way}{n}": {"kind": "block"} for way in "eo" for n in range(1, blocks)}
    for n in (0, 9):
        runs.append(f"w{n}.straight <B{n} I{n} C{n}> e{n}.straight")
        runs.append(f"w{n}.diverging <D{n} II{n} E{n}> e{n}.diverging")
        keys |= {f"{track}{n}": {"platform": True} for track in ("I", "II")}
    return build(folder, *runs, single={"between": [tracks[0], tracks[-1]]}, **keys), tracks


@pytest.mark.parametrize("odd_comes", ["10:00", "10:01", "10:03"])
@pytest.mark.parametrize("blocks", [2, 4])
def test_trains_at_both_ends_take_the_whole_line_in_turn_and_both_get_through(tmp_path, blocks, odd_comes):
    site, tracks = two_stations(tmp_path, blocks)
    bench = Bench(site)
    bench.do("setter on", "train add 2 --from west --to east --track I0 --at 10:01")
    bench.do(f"train add 1 --from east --to west --track II9 --at {odd_comes}")
    bench.wait(3600)
    on_line = [event.train.number for event in bench.events if event.train.section in tracks]
    assert set(on_line) == {"1", "2"}
    assert on_line in (sorted(on_line), sorted(on_line, reverse=True))
    assert (bench.system.view.names("train"), bench.hazards()) == ([], [])
