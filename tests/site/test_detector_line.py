"""The single line's site file, and the mistakes that detectors and their limits can hold."""

import pytest

from bakter.site.loading import locate_site
from bench import bundled, command

SITE = "kiskoros-kiskunhalas"


def test_every_chainage_agrees_with_the_lengths_of_track():
    site = bundled(SITE)
    graph, step, run, found = site.graph, site.graph.step_in_from_end("tabdi"), 0, {}
    while step:
        length = graph.pieces[step.piece].length
        found |= {graph.signal_ending(step.reversed()): run, graph.signal_ending(step): run + length}
        found |= {name: run + length / 2 for name, d in site.detectors.items() if d.track == step.piece}
        run += length
        step = next((ahead for ahead in graph.after(step) if ahead.position != "diverging"), None)
    specs = {name: spec for name, spec in (site.signals | site.detectors).items() if name in found}
    assert len(specs) == 37
    assert {int(spec.at.replace("+", "")) - found[name] for name, spec in specs.items()} == {94250}


@pytest.mark.parametrize(
    ("right", "wrong", "blamed", "cause"),
    [
        ("track: line-1129", "track: pirto/I", "  HJ:", "in none of the site's `lines`"),
        ("track: line-1129", "track: line-1129, heartbeat: 1m", "  HJ:", "silent between heartbeats"),
        ("  bearing_hot: 100", "  bearing_hot: 80", "  limits:", "bearing_warm must be below bearing_hot"),
        ("brake_warm: 330", "brake_warm: 430", "  limits:", "brake_warm must be below brake_hot"),
    ],
)
def test_a_mistake_is_refused_with_file_line_and_cause(tmp_path, right, wrong, blamed, cause):
    text = locate_site(SITE).read_text().replace(right, wrong)
    (file := tmp_path / "site.yaml").write_text(text)
    line = text[: text.index(blamed)].count("\n") + 1
    ran = command("check", file)
    assert ran.status == 2
    assert f"{file}:{line}:" in ran.err
    assert cause in ran.err
