"""Whatever people ask for, and whatever fails, nothing dangerous happens and no core raises."""

import pytest

from bakter.site.loading import bundled_sites
from bakter.v1.acts_pb2 import OUTCOME_DONE, OUTCOME_REFUSED
from bench import Bench
from random_acts import RandomActs


@pytest.mark.parametrize("timetable", [False, True], ids=["at rest", "under traffic"])
@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("site", bundled_sites())
def test_random_acts_cause_no_hazard_and_a_refusal_changes_nothing(site, seed, timetable):
    bench = Bench(site, timetable=timetable, seed=seed)
    acts, outcomes = RandomActs(bench, seed), set()
    for _ in range(300):
        acts.pause()
        before = len(bench.events)
        reply = acts.act()
        assert bench.hazards() == [], acts.done
        if reply is not None:
            outcomes.add(reply.outcome)
        if reply is not None and reply.outcome == OUTCOME_REFUSED:
            assert bench.events[before:] == [], acts.done
            assert reply.reasons and all(why.rules and why.text.en and why.text.hu for why in reply.reasons)
    assert outcomes == {OUTCOME_DONE, OUTCOME_REFUSED}
