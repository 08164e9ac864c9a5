"""Sites that nobody drew: each is refused or proved, and then runs without a hazard.

`BAKTER_LAYOUTS=2000 pytest --timeout=0 tests/interlocking/test_generated_layouts.py` searches for longer.
"""

import os
import re
from collections import Counter

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bakter.errors import BadFile
from bakter.site.loading import load_site
from bakter_interlocking.proof.prover import prove
from bakter_interlocking.table.cache import route_table
from bench import Bench
from generated import layouts
from layouts import build, control_table, write_site
from random_acts import RandomActs

searching = settings(
    max_examples=int(os.environ.get("BAKTER_LAYOUTS", 40)),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
# No interlocking can stop a hand from moving blades ahead of a train that has passed its signal.
BY_HAND = ("field throw", "field trail")
each_kind = pytest.mark.parametrize("kind", ["tramway", "railway"])


class HonestActs(RandomActs):
    """An override rests on the operator's word that no train is there, which a random one cannot give."""

    def _line(self, verb):
        return super()._line(verb).replace(" --override", "")


def with_routes(folder, layout):
    """The site, unless it is refused or has no route."""
    try:
        site = load_site(write_site(folder, *layout.runs, **layout.keys))
        return site if route_table(site).routes else None
    except BadFile:
        return None


@each_kind
def test_a_site_is_proved_or_else_refused_with_an_element_named(tmp_path, kind):
    outcomes = Counter()

    @searching
    @given(layouts(kind))
    def check(layout):
        try:
            proof = prove(load_site(write_site(tmp_path, *layout.runs, **layout.keys)))
        except BadFile as refusal:
            names = {*re.findall(r"\w+", " ".join(layout.runs)), *layout.keys}
            assert refusal.line > 1 and names & {*re.findall(r"\w+", refusal.cause)}
            outcomes["refused"] += 1
        else:
            assert proof.counterexample is None
            outcomes["proved"] += 1

    check()
    assert outcomes["refused"] <= outcomes.total() / 10


@each_kind
def test_conflicts_are_mutual_and_routes_over_one_section_conflict(tmp_path, kind):
    @searching
    @given(layouts(kind))
    def check(layout):
        site = with_routes(tmp_path, layout)
        rows = control_table(site.path, "--all") if site else {}
        conflicts = {(name, other) for name, row in rows.items() for other in row["conflicts"]}
        assert conflicts == {(other, name) for name, other in conflicts}
        for name, row in rows.items():
            meeting = {other for other in rows if {*rows[other]["sections"]} & {*row["sections"]}}
            assert meeting - {*row["conflicts"]} == {name}

    check()


@each_kind
def test_trains_and_random_acts_cause_no_hazard(tmp_path, kind):
    passings = []

    @searching
    @given(layouts(kind), st.integers(0, 999))
    def check(layout, seed):
        if site := with_routes(tmp_path, layout):
            passings.append(run_at_random(site, seed))

    check()
    assert sum(passings) > len(passings), "hardly a train moved"


def run_at_random(site, seed):
    """Gives how often a section was occupied after the trains were placed."""
    bench = Bench(site, seed=seed)
    for number, signal in enumerate([*site.route_signals][:: 2 + seed % 3], start=100):
        bench.ask(f"field train {number} --at {signal} --length 14")
    acts, routes = HonestActs(bench, seed, leave_out=BY_HAND), [*route_table(site)]
    occupations = 0
    for step in range(80):
        if step % 3 == 0:
            route = routes[(seed + step * 7) % len(routes)]
            bench.ask(
                f"route set {route.entry} {route.to[0]} --confirm" + " --shunt" * (route.kind == "shunt")
            )
        before = occupied(bench)
        acts.pause()
        occupations += len(occupied(bench) - before)
        acts.act()
        assert bench.hazards() == [], acts.done
    return occupations


def occupied(bench):
    view = bench.system.view
    return {section for section in bench.site.sections if "occupied" in view.words("track", section)}


def test_a_route_that_comes_to_a_crossing_the_long_way_round_is_no_false_alarm(tmp_path):
    runs = ("west A> 1.toe", "1.straight 2.straight", "2.diverging siding", "2.toe street round 1.diverging")
    road = {"kind": "lights", "worked": "train", "over": ["street"]}
    tracks = {"west": {"length": 1500}, "round": {"length": 2000}, "siding": {"end": "buffer"}}
    assert prove(build(tmp_path, *runs, road=road, **tracks)).counterexample is None
