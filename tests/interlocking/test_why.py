"""Why a signal is at stop: the reasons are the true ones, and asking changes nothing."""

import random

import pytest

from bakter.runtime.core import GATEWAY, INTERLOCKING
from bakter.site.loading import bundled_sites
from bakter.v1.link_pb2 import Frame
from bakter.v1.why_pb2 import Question
from bench import Bench

LINE, RIGHT = "szajol-mezotur", "tiszatenyo-ketpo-right"


def explain(bench, signal):
    return bench.system.hosts[INTERLOCKING]._core.explain(signal)


def wordings(reasons):
    return [found.text.en for found in reasons]


@pytest.mark.parametrize(
    ("acts", "signal", "told"),
    [
        ([], "90a", []),
        ([], "93b", [f"{RIGHT} runs the other way"]),
        (["field occupy right-110"], "110a", ["is occupied"]),
        (["signal stop 110a"], "110a", ["A person has put it to stop"]),
        ([f"block stop {RIGHT} cattle"], "110a", ["by operator (cattle)"]),
        (["field fail crossing AS98"], "90a", ["Crossing AS98 has failed"]),
        (["field fail signal 110a"], "110a", ["Signal 110a is dark"]),
        (["signal stop 128a", "field fail yellow-lamp 110a"], "110a", ["a lamp out: yellow"]),
        (["signal auto ketpo/A on"], "ketpo/A", ["No route is set", "once a train approaches"]),
        (["route set tiszatenyo/V3 mezotur-right"], "tiszatenyo/V3", ["Crossing SR1 does not protect"]),
        (["route set tiszatenyo/A I"], "tiszatenyo/A", ["10 is moving", "14 is moving", "19 is moving"]),
        (
            ["route set tiszatenyo/A III", "signal stop tiszatenyo/A"],
            "tiszatenyo/A",
            ["until the route is set again"],
        ),
        (
            ["route set tiszatenyo/A III", "field fail point tiszatenyo/10"],
            "tiszatenyo/A",
            ["10 has no end position", "set again"],
        ),
        (
            ["route set tiszatenyo/A III", "route release tiszatenyo/A --confirm"],
            "tiszatenyo/A",
            ["is being released"],
        ),
        (
            ["signal hold tiszatenyo/A works"],
            "tiszatenyo/A",
            ["No route is set", "held at stop by operator (works)"],
        ),
    ],
)
def test_it_gives_each_true_reason_and_no_other(acts, signal, told):
    bench = Bench(LINE)
    bench.do(*acts)
    bench.wait(1)
    found = wordings(explain(bench, signal).reasons)
    assert len(found) == len(told), found
    assert all(part in wording for part, wording in zip(told, found, strict=True)), found


def test_with_no_route_set_it_says_of_each_route_what_a_refusal_would():
    bench = Bench("hatar-ut", "ferde-utca")
    bench.do("field occupy I")
    into_one, into_two = explain(bench, "ferde-utca/K").prospects
    assert wordings(into_one.reasons) == wordings(bench.ask("route set K I").reasons) == ["I is occupied"]
    assert not into_two.reasons


@pytest.mark.parametrize("site", bundled_sites())
def test_in_a_day_with_faults_just_the_signals_at_stop_have_reasons_and_asking_changes_nothing(site):
    def day(asks):
        bench, chance = Bench(site, timetable=True), random.Random(1)
        names = {
            kind: sorted(bench.system.view.names(kind)) for kind in ("signal", "point", "track", "crossing")
        }
        for turn in range(6):
            kind = chance.choice([kind for kind in names if names[kind]])
            bench.ask(
                f"field fail {kind} {chance.choice(names[kind])}"
                if turn % 3 == 2
                else f"signal stop {chance.choice(names['signal'])}"
            )
            bench.wait(41)
            for signal in names["signal"] if asks else ():
                bench.system.hosts[INTERLOCKING].receive(
                    Frame(sender=GATEWAY, question=Question(signal=signal))
                )
                reasons, words = explain(bench, signal).reasons, bench.system.view.words("signal", signal)
                assert bool(reasons) == (words[0] in ("stop", "dark")), (signal, words, wordings(reasons))
                assert all(found.text.en and found.text.hu for found in reasons)
        return bench.events

    assert day(asks=True) == day(asks=False)
