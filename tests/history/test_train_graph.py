import pytest

from bakter.site.loading import bundled_sites
from bakter_gateway.train_graph.axis import Axis
from bench import bundled
from history_bench import Recorded


def names(band):
    return [mark.name.en for mark in band.marks]


def test_a_line_has_its_stations_in_order_and_its_branch_apart():
    line, branch = Axis(bundled("szajol-mezotur")).bands
    assert names(line) == ["Szajol", "Tiszatenyő", "Pusztapó", "Kétpó", "Csugar", "Mezőtúr"]
    assert names(branch) == ["Tiszatenyő", "Martfű"]
    assert line.marks[-1].metres == pytest.approx(29_800, abs=200)


def test_each_terminus_has_a_band_with_a_row_for_each_platform():
    ferde, ulloi = Axis(bundled("hatar-ut")).bands
    assert (ferde.name, names(ferde)[1:3], names(ulloi)[:3]) == (
        "Ferde utca",
        ["Track I", "Track II"],
        ["Üllői út", "Track III", "Track IV"],
    )


@pytest.mark.parametrize("site", bundled_sites())
def test_every_section_has_a_place(site):
    axis = Axis(bundled(site))
    assert all(axis.within(section) for section in bundled(site).sections)
    assert all(mark.name.en for band in axis.bands for mark in band.marks)


def test_a_held_train_falls_behind_its_booked_line_and_is_predicted_from_where_it_stands(tmp_path):
    system = Recorded(tmp_path, "szajol-mezotur", traffic=True)
    system.act("train hold 45104")
    system.wait(1200)
    graph = system.call("get_train_graph")
    szajol, tiszatenyo, *_, mezotur = (mark.metres for mark in graph.bands[0].marks)
    (train,) = (train for train in graph.trains if train.state.number == "45104")
    (booked,), (actual,), (predicted,) = train.booked, train.actual, train.predicted
    assert [time - system.began for time in booked.times] == [0, 420, 840, 2040]
    assert booked.metres == [szajol, tiszatenyo, tiszatenyo, mezotur]
    assert list(actual.metres) == sorted(actual.metres) and len(actual.metres) > 10
    assert (actual.metres[0], actual.metres[-1], actual.times[-1]) == (szajol, tiszatenyo, system.now)
    assert (predicted.times[0], predicted.metres[0], predicted.metres[-1]) == (
        system.now,
        tiszatenyo,
        mezotur,
    )
    assert predicted.times[-1] > booked.times[-1]
    # A train of the branch is cut at the junction.
    assert any({stroke.band for stroke in train.booked} == {0, 1} for train in graph.trains)
