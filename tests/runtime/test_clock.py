import pytest

from bakter.errors import UserError
from bakter.runtime.clock import STRIDE, SiteClock, SteadyClock


class Wall:
    def __init__(self, speed=1.0):
        self.seconds = 0.0
        self.clock = SiteClock(SteadyClock(lambda: self.seconds).now, speed)
        self.clock.restart(1000)

    def run(self, seconds):
        for _ in range(round(seconds * 100)):
            self.clock.release()
            self.seconds += 0.01
            for wake in self.clock.due():
                wake()


def test_site_time_runs_at_its_speed():
    wall = Wall(speed=10)
    wall.run(2)
    wall.clock.adjust(speed=0.5)
    wall.run(2)
    assert wall.clock.now() == pytest.approx(1021)


def test_a_pause_holds_time_and_timers():
    wall, fired = Wall(), []
    wall.clock.schedule(1001, lambda: fired.append(wall.clock.now()))
    wall.clock.adjust(paused=True)
    wall.run(5)
    assert (wall.clock.now(), fired) == (1000, [])
    wall.clock.adjust(paused=False)
    wall.run(2)
    assert fired == [pytest.approx(1001, abs=0.02)]


@pytest.mark.parametrize("speed", [1, 1000])
def test_a_run_for_some_seconds_pauses_at_that_very_moment(speed):
    wall, fired = Wall(speed), []
    for due in (1002.25, 1002.26):
        wall.clock.schedule(due, lambda due=due: fired.append(due))
    wall.clock.run_for(2.25)
    wall.run(5)
    assert (wall.clock.now(), wall.clock.paused, fired) == (1002.25, True, [1002.25])
    wall.clock.adjust(paused=False)
    wall.run(1)
    assert fired == [1002.25, 1002.26]


def test_a_stall_of_an_hour_counts_as_a_moment():
    readings = iter([0, 3600, 3600.1])
    steady = SteadyClock(lambda: next(readings))
    after_stall = steady.now()
    assert after_stall < 0.5
    assert steady.now() == pytest.approx(after_stall + 0.1)


def test_time_waits_for_the_services_to_catch_up():
    wall = Wall(speed=1000)
    wall.clock.release()
    wall.seconds += 0.2
    assert wall.clock.now() == 1000 + STRIDE


def test_timers_fire_by_time_and_then_as_they_were_set():
    wall, fired = Wall(speed=50), []
    for name, due in (("late", 1000.3), ("first", 1000.1), ("second", 1000.1)):
        wall.clock.schedule(due, lambda name=name: fired.append(name))
    wall.run(0.01)
    assert fired == ["first", "second", "late"]


def test_a_restart_drops_every_timer():
    wall, fired = Wall(), []
    wall.clock.schedule(1001, lambda: fired.append("stale"))
    wall.clock.restart(1000)
    wall.run(2)
    assert fired == []


@pytest.mark.parametrize("speed", [0, -1, 1e6, float("nan"), float("inf")])
def test_an_impossible_speed_is_refused(speed):
    clock = Wall().clock
    with pytest.raises(UserError, match="speed"):
        clock.adjust(paused=True, speed=speed)
    assert (clock.speed, clock.paused) == (1, False)
