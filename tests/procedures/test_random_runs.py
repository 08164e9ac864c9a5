"""People do whatever comes to mind on the Pécsvárad line, and the simulator's own trains are watched."""

import random
from collections import Counter

import pytest

from bakter.errors import UserError
from bakter.v1.acts_pb2 import OUTCOME_DONE
from bench import Bench

SECTIONS = ("kulvaros-felso", "felso-pecsvarad")
EXTRA = (
    "--from pecs --to pecs --length 100 --track pecs-kulvaros/II,pecs-felso/III,pecsvarad/II,pecs-felso/III"
)


def careless_act(draw, trains, orders):
    train, order = draw.choice(trains or ["1"]), draw.choice(orders[-3:] or ["R1"])
    item, end = f"bundle-{draw.randint(1, 3)}", draw.choice(["", "pecs-felso", "pecsvarad", "pecs-kulvaros"])
    return draw.choice(
        [
            *(f"message {word} {train}" for word in ("accept", "depart", "arrive", "withdraw")),
            *(f"order {word} {order}" for word in ("halt", "dictate", "dictate", "withdraw")),
            *(f"order readback {order} {result}" for result in ("correct", "wrong")),
            f"message offer {train} {end}",
            f"order compose {train}",
            f"custody give {item} {draw.choice([train, 'foreman'])}",
            f"custody give {item} {train}",
            f"custody return {item}",
            f"route set pecs-kulvaros/V{draw.randint(1, 2)} pecs-felso/A",
            f"route set pecs-felso/{draw.choice(['II', 'III'])}-V pecs-felso/V",
        ]
    )


def morning(bench, draw):
    """Meddling keeps trains from getting far. So it is cleared up after, and they are watched going out."""
    view = bench.system.view
    yield "custody give bundle-3 foreman"
    for _ in range(400):
        if draw.random() < 0.01:
            bench.restart(draw.choice(["procedures", "interlocking", "traffic"]), after=draw.uniform(0, 20))
        yield careless_act(draw, view.names("run"), view.names("order"))
    yield from (f"order readback {order} correct" for order in view.names("order"))
    for signal in (route.partition(">")[0] for route in view.names("route")):
        yield from (f"route cancel {signal}", f"route release {signal} --confirm")
    yield from (f"custody return bundle-{number}" for number in (1, 2, 3))
    for _ in range(400):
        if any(event.train.section == "line-69" for event in bench.events):
            return
        yield "custody give bundle-1 foreman" if "out" in view.words("custody", "bundle-1") else "setter on"
    pytest.fail("no train got out onto the line")


@pytest.mark.parametrize("seed", range(2))
def test_no_two_trains_in_a_section_no_key_with_two_keepers_and_no_running_on_an_unread_order(seed):
    bench, draw = Bench("pecs-pecsvarad", timetable=True, seed=seed), random.Random(seed)
    bench.do(f"train add 86440 {EXTRA} --at 10:08", f"train add 86450 {EXTRA} --at 10:20")
    view, dictated_at, done = bench.system.view, {}, Counter()
    sections_of = {name: {step.piece for step in bench.site.lines[name].even} for name in SECTIONS}
    for line in morning(bench, draw):
        words, keepers = line.split(), {item: view.words("custody", item) for item in view.names("custody")}
        try:
            accepted = bench.ask(line, by="signaller").outcome == OUTCOME_DONE
        except UserError:
            accepted = False
        done[" ".join(words[:2])] += accepted
        if accepted and words[:2] == ["order", "compose"]:
            # A simulated signaller delivers a draft within a second, so only a prompt dictation comes first.
            newest = max(view.names("order"), key=lambda name: int(name[1:]))
            done["order dictate"] += bench.ask(f"order dictate {newest}").outcome == OUTCOME_DONE
        if accepted and words[:2] == ["custody", "give"]:
            assert keepers[words[2]] == ["in"], line
        trains = {
            train.number: train for train in bench.system.hosts["simulator"]._core._world.trains.values()
        }
        unread = [e.matter.train for e in view.of_kind("order") if e.matter.words[0] == "dictated"]
        dictated_at = {n: dictated_at.get(n, trains[n].head.piece) for n in unread if n in trains}
        bench.do("shift on crew", by="driver") if dictated_at else None
        bench.wait(draw.uniform(1, 30))
        bench.do("shift off crew") if dictated_at else None
        for number, piece in dictated_at.items():
            assert (trains[number].standing, trains[number].head.piece) == (True, piece)
        for name, pieces in sections_of.items():
            inside = [n for n, train in trains.items() if any(step.piece in pieces for step in train.body)]
            given = [
                e.matter.id for e in view.of_kind("run") if e.matter.words[0] in ("accepted", "departed")
            ]
            assert len(inside) <= 1, name
            assert set(inside) <= set(given), (name, inside)
    assert bench.hazards() == []
    assert min(done["order dictate"], done["custody give"], done["message withdraw"]) > 0
