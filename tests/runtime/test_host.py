"""What is promised under failure, as far as the host carries it: real cores, and a log that can stall."""

import pytest

from bakter.acts.parsing import parse_act
from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import FIELD, GATEWAY, INTERLOCKING, POINTS, SIGNALS, TRAFFIC
from bakter.runtime.orders import is_permissive, lets_pass
from bakter.v1.acts_pb2 import OUTCOME_APPLIED, OUTCOME_DONE, OUTCOME_REFUSED, OUTCOME_UNSPECIFIED, Command
from bakter.v1.link_pb2 import Frame, Hello
from bench import Bench


class Tapped(VirtualSystem):
    """Keeps every frame and record, and can hold the interlocking's records back from the log."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.frames, self.records, self.held = [], [], None

    def send(self, frame):
        self.frames.append(frame)
        super().send(frame)

    def append(self, record):
        self.records.append(record)
        if self.held is not None and record.service == INTERLOCKING:
            self.held.append(record)
        else:
            super().append(record)

    def stall(self):
        self.held = []

    def fail(self):
        self.hosts[INTERLOCKING].log_failed()
        self.settle()

    def commit(self):
        held, self.held = self.held, None
        for record in held:
            super().append(record)
        self.settle()

    def command(self, key, line):
        command = Command(id=key, actor="ada", act=parse_act(self.site, line, "ferde-utca"), repeatable=True)
        self.deliver(Frame(sender=GATEWAY, receiver=INTERLOCKING, command=command))

    def deliver(self, frame):
        self.hosts[frame.receiver].receive(frame)
        self.settle()

    def answers(self, key):
        return [frame.reply.outcome for frame in self.frames if frame.reply.command_id == key]

    def proceeds(self, sender=INTERLOCKING):
        return [frame for frame in self.frames if frame.sender == sender and lets_pass(frame.order)]


@pytest.fixture
def bench():
    return Bench("hatar-ut", "ferde-utca", system=Tapped)


@pytest.fixture
def system(bench):
    return bench.system


def acts(bench):
    return [event.act.line for event in bench.events if event.HasField("act")]


class TestAnAnswerIsTrue:
    def test_done_waits_for_the_log_and_survives_a_kill(self, bench, system):
        system.stall()
        system.command("a", "route set K I")
        assert system.answers("a") == []
        system.commit()
        assert system.answers("a") == [OUTCOME_DONE]
        bench.restart(INTERLOCKING)
        bench.expect("track I", "locked")

    def test_an_act_that_was_never_logged_leaves_no_trace(self, bench, system):
        system.stall()
        system.command("a", "route set K II")
        system.held = None
        bench.restart(INTERLOCKING)
        bench.wait(10)
        bench.expect("point V5", "straight free")
        assert system.answers("a") == []

    def test_refused_never_reaches_the_log(self, system):
        system.records.clear()
        system.command("a", "route set S I")
        assert (system.answers("a"), system.records) == ([OUTCOME_REFUSED], [])

    def test_an_act_sent_again_acts_once_even_after_a_restart(self, bench, system):
        system.command("a", "route set K I")
        bench.do("route cancel K")
        system.command("a", "route set K I")
        bench.restart(INTERLOCKING)
        system.command("a", "route set K I")
        assert system.answers("a") == [OUTCOME_DONE] * 3
        assert acts(bench) == ["route set K I", "route cancel K"]
        bench.expect("track I", "free")

    def test_an_act_sent_again_is_not_done_before_the_first_is_logged(self, system):
        system.stall()
        system.command("a", "route set K I")
        system.command("a", "route set K I")
        assert system.answers("a") == []

    def test_an_unknown_that_commits_late_locks_but_clears_nothing(self, bench, system):
        system.stall()
        system.command("a", "route set K I")
        system.fail()
        system.commit()
        bench.wait(60)
        system.command("a", "route set K I")
        assert system.answers("a") == [OUTCOME_UNSPECIFIED, OUTCOME_DONE]
        bench.expect("track I", "locked")
        assert system.proceeds() == []


class TestLogFirstTowardsDanger:
    @pytest.mark.parametrize("act", ["route set K I", "point throw V8 diverging"])
    def test_a_permissive_order_waits_for_the_log(self, system, act):
        system.frames.clear()
        system.stall()
        system.command("a", act)
        assert system.frames == []
        system.commit()
        assert any(
            f.receiver == FIELD and f.HasField("order") and is_permissive(f.order) for f in system.frames
        )

    def test_a_proceed_that_waits_cannot_overtake_a_stop(self, system):
        system.stall()
        system.command("a", "route set K I")
        system.command("b", "signal stop K")
        system.commit()
        assert system.proceeds() == []

    def test_with_the_log_down_stops_work_and_the_rest_is_refused(self, bench, system):
        bench.do("route set K I", "route set S K")
        system.stall()
        system.fail()
        bench.expect("signal K", "proceed")
        system.command("stop", "signal stop K")
        system.command("go", "route set N II")
        bench.do("field occupy V7")
        assert system.answers("stop") + system.answers("go") == [OUTCOME_APPLIED, OUTCOME_REFUSED]
        bench.expect("signal K", "stop")
        bench.expect("signal S", "stop")


class TestProceedIsALease:
    @pytest.mark.parametrize(("receiver", "sender"), [(SIGNALS, INTERLOCKING), (FIELD, SIGNALS)])
    def test_a_lapse_is_reported_and_latches_and_the_locks_stay(self, bench, system, receiver, sender):
        bench.do("route set K I", "route set S K")
        assert sorted(system.hosts[sender].proceeding(receiver)) == ["ferde-utca/K", "ferde-utca/S"]
        system.hosts[receiver].lease_lapsed(sender, renewed=["ferde-utca/S"])
        system.settle()
        for repeated in system.proceeds(sender):
            system.deliver(repeated)
        bench.wait(60)
        bench.expect("signal K", "stop")
        bench.expect("signal S", "proceed")
        bench.expect("route K I", "locked")
        bench.expect("alarm lease-lapsed K", "open")
        bench.do("route set K I")
        bench.expect("signal K", "proceed")

    @pytest.mark.parametrize("service", [INTERLOCKING, SIGNALS, POINTS, "crossings"])
    def test_silence_drops_the_signal_and_leaves_the_road_stopped(self, service):
        bench = Bench("mester-utca")
        bench.do("route set A II")
        bench.until("signal A", "proceed")
        for step in (bench.system.kill, bench.system.start):
            step(service)
            bench.expect("signal A", "stop")
            bench.wait(60)
            bench.expect("signal A", "stop")
            bench.expect("crossing angyal-utca", "closed")
        bench.expect("point V3", "diverging locked")


class TestOneWriter:
    def test_an_order_of_an_earlier_owner_moves_nothing(self, bench, system):
        bench.do("route set K I")
        (stale,) = system.proceeds()
        bench.restart(INTERLOCKING)
        # Its serial is raised so that only the epoch stands against it.
        stale.order.serial = 2**63
        system.deliver(stale)
        assert len(system.proceeds(SIGNALS)) == 1

    def test_a_peer_with_another_protocol_is_not_heard(self, bench, system):
        epoch = system.hosts[FIELD].epoch
        hello = Hello(protocol_version=999)
        system.deliver(Frame(sender=FIELD, receiver=INTERLOCKING, epoch=epoch, hello=hello))
        bench.do("field occupy I", "field clear I")
        bench.expect("track I", "unknown")


class TestHistoryOutlivesTheCode:
    def test_the_log_holds_outcomes_by_element_name(self, bench, system):
        system.records.clear()
        bench.do("route set K I")
        keys = [key for record in system.records if record.service == INTERLOCKING for key in record.kept]
        assert keys and all("ferde-utca/" in key for key in keys)

    def test_a_release_timer_starts_afresh(self, bench):
        bench.do("route set K I", "route release K --confirm")
        bench.wait(20)
        bench.restart(INTERLOCKING)
        bench.wait(29)
        bench.expect("track I", "locked")
        bench.wait(2)
        bench.expect("track I", "free")

    def test_a_call_on_ends(self, bench):
        bench.do("field occupy I", "route set K I --call-on", "signal call-on K --confirm")
        bench.expect("signal K", "call-on")
        bench.restart(INTERLOCKING)
        bench.expect("signal K", "stop")

    def test_a_hold_keeps_its_owner(self, bench):
        bench.do("point lock V8", by="fitter")
        bench.restart(INTERLOCKING)
        assert "fitter" in bench.refused("point throw V8 diverging")
        bench.do("point unlock V8", by="fitter")


class TestEventsArrive:
    def test_numbers_run_on_without_gap_or_repeat_across_a_lost_record(self, bench, system):
        bench.do("route set K I")
        system.stall()
        system.command("lost", "route set S K")
        system.held = None
        bench.restart(INTERLOCKING)
        bench.do("route set N II")
        numbers = [event.number for event in bench.events if event.service == INTERLOCKING]
        assert numbers == list(range(1, len(numbers) + 1))

    def test_a_follower_hears_an_event_only_once_it_is_logged(self, system):
        system.frames.clear()
        system.stall()
        system.command("a", "signal hold K")
        assert not [frame for frame in system.frames if frame.HasField("event")]
        system.commit()
        told = [frame.event for frame in system.frames if frame.receiver == TRAFFIC]
        assert [event.actor for event in told if event.HasField("act")] == ["ada"]

    def test_a_follower_that_was_away_is_told_the_present_state_in_order(self, bench, system):
        system.kill(TRAFFIC)
        bench.do("route set K I", "route set S K", "route cancel S")
        system.frames.clear()
        system.start(TRAFFIC)
        told = [
            frame.event for frame in system.frames if frame.HasField("event") and frame.receiver == TRAFFIC
        ]
        assert [event.route.entry for event in told if event.HasField("route")] == ["ferde-utca/K"]
        assert [event.number for event in told] == sorted({event.number for event in told})


def test_a_follower_is_told_that_the_status_is_whole_only_once_it_has_been_sent(system):
    system.kill(INTERLOCKING)
    system.stall()
    system.frames.clear()
    system.start(INTERLOCKING)
    system.commit()
    bodies = [
        f.WhichOneof("body") for f in system.frames if (f.sender, f.receiver) == (INTERLOCKING, TRAFFIC)
    ]
    assert bodies.count("synced") == 1
    assert "event" in bodies[: bodies.index("synced")]
