"""Sites, timetables, drills, exercises and acts. Whatever is accepted is also used a little."""

import dataclasses
from functools import cache
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bakter.acts.grammar import FORMS, RUNNER
from bakter.acts.parsing import check_names_known, parse_act, service_for
from bakter.document import read_document
from bakter.drill.loading import DrillReader
from bakter.site import loading, timetable
from bakter.site.drawing import draw_svg
from bakter.site.loading import BUNDLED, bundled_sites, load_site
from bakter.training.catalogue import described
from bakter_cli.wiring import SERVICES
from bench import Bench, bundled
from fuzzing import fuzzing, odd_words, refused, spoilt_data, spoilt_file, spoilt_text

SERVICE_NAMES = [service.name for service in SERVICES]
sound = cache(read_document)
sites = st.sampled_from(bundled_sites())
drills, exercises = (st.sampled_from(sorted(BUNDLED.glob(f"*/{kind}/*"))) for kind in ("drills", "exercises"))


def spoilt_document(path):
    """It is spoilt after parsing, which is the slow part, and has a test of its own."""
    document = sound(path)
    return spoilt_data(document.data).map(
        lambda data: dataclasses.replace(document, data=data, text=repr(data))
    )


@fuzzing(50)
@given(spoilt_file('a: &a {b: [1, "\\u0151"], c: ~}\nd:\n  - *a  # e\n  - >\n    f\n  - {"g": \'h\'}\n'))
def test_yaml(tmp_path, raw):
    (file := tmp_path / "file.yaml").write_bytes(raw)
    with refused:
        assert () in read_document(file).lines


@fuzzing(12)
@given(sites.flatmap(lambda name: spoilt_document(BUNDLED / name / "site.yaml")))
def test_a_site(document):
    with refused:
        with patch.object(loading, "read_document", return_value=document):
            site = load_site(document.path)
        assert draw_svg(site).encode()
        if len(site.signals) < 50:
            Bench(site, timetable=True).wait(120)


@fuzzing(12)
@given(sites, st.data())
def test_a_timetable(name, data):
    site, document = bundled(name), data.draw(spoilt_document(BUNDLED / name / "timetable.yaml"))
    with refused, patch.object(timetable, "read_document", return_value=document):
        timetable.load_timetable(site).between(site, 1.8e9, 1.8e9 + 86400)
        if len(site.signals) < 50:
            Bench(site, timetable=True).wait(120)


@fuzzing(60)
@given(drills | exercises, st.data())
def test_a_drill(path, data):
    document = data.draw(spoilt_document(path))
    with refused:
        drill = DrillReader(SERVICE_NAMES).read(document, bundled(path.parents[1].name))
        assert described(drill).title if drill.spec.exercise else drill.steps


@pytest.fixture(scope="module")
def benches():
    return cache(Bench)


@fuzzing(80)
@given(drills, st.data())
def test_an_act(benches, path, data):
    """The services take every act that parses, in whatever state the earlier ones have left them."""
    drill = sound(path).data
    lines = st.sampled_from([step["do"] for step in drill["steps"] if "do" in step] or ["setter on"])
    anything = st.tuples(st.sampled_from(list(FORMS)), *[odd_words] * 2).map(" ".join)
    line = data.draw(st.one_of(lines.flatmap(spoilt_text), lines.flatmap(_with_an_odd_word), lines, anything))
    with refused:
        act = parse_act(bundled(path.parents[1].name), line, drill.get("place", ""))
        if service_for(act) != RUNNER and service_for(act) in SERVICE_NAMES:
            bench = benches(path.parents[1].name)
            check_names_known(bench.system.do(act, "operator"))
            bench.wait(2)


@st.composite
def _with_an_odd_word(draw, line):
    words = line.split()
    words[draw(st.integers(min(2, len(words) - 1), len(words) - 1))] = draw(odd_words)
    return " ".join(words)
