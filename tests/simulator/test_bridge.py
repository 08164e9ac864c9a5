"""The bridge between the real services and an adapter, on the virtual clock."""

import pytest

from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import CROSSINGS, FIELD, SIGNALS, Core, Options, Service
from bakter.runtime.leases import Leases
from bakter.runtime.orders import lets_pass
from bakter.v1 import field_pb2 as field
from bakter.v1.link_pb2 import Frame, LeaseRenewal, LeaseToken
from bakter_simulator.core import Simulator
from bakter_simulator.external.elements import ADAPTER, Nonsense, check, elements_of
from bench import Bench, bundled

_ORDERS = tuple(f"order {kind}" for kind in ("point", "signal", "crossing", "indicator", "equipment", "line"))
A, V3 = "mester-utca/A", "mester-utca/V3"


class Equipment(Core):
    """The simulator, in an adapter's place."""

    def __init__(self, site, silent):
        self._site, self._simulator = site, Simulator(site, Options())
        self._silent = silent

    def start(self, facts, out):
        self._simulator.start(facts, out)
        self._redirect(out)

    def on_order(self, sender, order, out):
        self._simulator.on_order(sender, order, out)
        self._redirect(out)

    def on_timer(self, name, out):
        self._simulator.on_timer(name, out)
        self._redirect(out)

    def _redirect(self, out):
        out.events.clear()
        out.reports[:] = [(FIELD, report) for _, report in out.reports if report.element not in self._silent]
        for _, report in out.reports:
            check(elements_of(self._site), report)


class External(Bench):
    def __init__(self, site="mester-utca", silent=()):
        self.orders = orders = []
        """As sent: the adapter's host would hide a repeated one."""

        class Tapped(VirtualSystem):
            def send(self, frame):
                if frame.receiver == ADAPTER and frame.HasField("order"):
                    orders.append(frame.order)
                super().send(frame)

        adapter = Service(ADAPTER, lambda site, _: Equipment(site, silent), (FIELD,), takes={FIELD: _ORDERS})

        def system(site, services, _, start):
            return Tapped(site, [*services, adapter], Options(external=frozenset([site.id])), start)

        super().__init__(site, system=system)

    def report(self, element, **state):
        self.system.hosts[FIELD].receive(self.frame(ADAPTER, report=field.Report(element=element, **state)))
        self.system.settle()

    def frame(self, sender, **body):
        return Frame(sender=sender, epoch=self.system.hosts[sender].epoch, **body)

    def clear_a(self):
        self.do("route set A II")
        self.until("signal A", "proceed", within=20)

    def last_order(self, kind, name):
        return next(
            order for order in reversed(self.orders) if order.element == name and order.HasField(kind)
        )

    def everything(self):
        view = self.system.view
        kinds = ("signal", "point", "track", "crossing", "indicator", "line")
        return {(kind, name): view.words(kind, name) for kind in kinds for name in view.names(kind)}

    def alarms(self):
        return {event.alarm.kind: event.alarm for event in self.system.view.of_kind("alarm")}


@pytest.mark.parametrize("site", ["hatar-ut", "mester-utca", "szajol-mezotur"])
def test_it_shows_what_the_simulator_would_also_after_a_reconnection(site):
    simulated, external = Bench(site), External(site)
    for bench in (simulated, external):
        bench.wait(60)
    assert external.everything() == External.everything(simulated)
    simulated.restart(FIELD, after=5)
    external.restart(ADAPTER, after=5)
    for bench in (simulated, external):
        bench.wait(60)
    assert external.everything() == External.everything(simulated)


def test_without_an_adapter_all_is_unknown_and_an_alarm_stands():
    bench = External("hatar-ut")
    assert not bench.alarms()
    bench.system.kill(ADAPTER)
    for _ in range(2):
        assert all("unknown" in words for words in bench.everything().values())
        bench.restart(FIELD)
    bench.do(f"alarm acknowledge {bench.alarms()['no-adapter'].id}")
    assert bench.alarms()["no-adapter"].acknowledged
    bench.system.start(ADAPTER)
    assert "no-adapter" not in bench.alarms()


def test_field_acts_are_refused():
    assert "is external" in External().refused("field occupy I")


def test_an_element_left_out_of_the_status_is_unknown_until_it_is_reported():
    bench = External(silent={"mester-utca/II"})
    bench.expect("track II", "unknown")
    bench.refused("route set A II")
    assert bench.alarms()["unreported"].text.en.endswith("reported II")
    bench.report("mester-utca/II", section=field.SectionReport(occupancy=field.OCCUPANCY_VACANT))
    assert not bench.alarms()
    bench.clear_a()


def test_a_lost_adapter_drops_the_signal_for_good_and_the_locks_stay():
    bench = External()
    bench.clear_a()
    bench.restart(ADAPTER)
    bench.wait(60)
    bench.expect("signal A", "stop")
    bench.expect("point V3", "diverging locked")
    bench.clear_a()


@pytest.mark.parametrize("seconds", [0.5, 10], ids=["throw", "proceed"])
def test_nothing_permissive_is_restated_even_before_the_services_hear_of_the_loss(seconds):
    bench = External()
    bench.do("route set A II")
    bench.wait(seconds)
    assert bench.last_order("point", V3).point.move_to or lets_pass(bench.last_order("signal", A))
    bench.orders.clear()
    bench.system.hosts[FIELD].connected(ADAPTER)
    bench.system.settle()
    assert bench.orders
    assert not [order for order in bench.orders if order.point.move_to or lets_pass(order)]


def test_what_is_ordered_while_the_adapter_is_away_is_not_kept_for_it():
    bench = External()
    bench.system.kill(ADAPTER)
    throw = field.Order(element=V3, serial=1 << 60, point=field.PointOrder(move_to="diverging"))
    proceed = field.Order(element=A, serial=1 << 60, signal=field.SignalOrder(aspect=field.ASPECT_PROCEED))
    for sender, order in (("points", throw), (SIGNALS, proceed)):
        bench.system.hosts[FIELD].receive(bench.frame(sender, order=order))
    bench.system.start(ADAPTER)
    assert not [order for order in bench.orders if order.point.move_to or lets_pass(order)]


@pytest.mark.parametrize("cause", ["adapter's lease", "bridge's lease", "link"])
def test_a_lapse_anywhere_latches(cause):
    bench = External()
    bench.clear_a()
    if cause == "adapter's lease":
        bench.report(A, signal=field.SignalReport(aspect=field.ASPECT_STOP, lapsed=True))
    elif cause == "bridge's lease":
        bench.system.hosts[FIELD].lease_lapsed(SIGNALS)
    else:
        bench.system.kill(SIGNALS)
        assert not lets_pass(bench.last_order("signal", A))
        bench.system.start(SIGNALS)
    bench.system.settle()
    bench.wait(60)
    assert not lets_pass(bench.last_order("signal", A))
    bench.expect("signal A", "stop")
    bench.clear_a()


def test_a_renewal_lists_only_what_the_bridge_still_holds_a_lease_for():
    bench, sent, now = External(), [], [0.0]
    leases = Leases(bench.system.hosts[FIELD], sent.append, lambda: now[0])
    leases.tick()
    renewal = LeaseRenewal(token=sent[-1].lease_token.token, signals=[A])
    leases.receive(bench.frame(SIGNALS, lease_renewal=renewal))
    bench.clear_a()
    for now[0], listed in ((1.9, [A]), (2.1, [])):
        leases.receive(bench.frame(ADAPTER, lease_token=LeaseToken(token=7)))
        assert (sent[-1].receiver, sent[-1].lease_renewal.signals) == (ADAPTER, listed)


def test_a_serial_that_was_never_sent_answers_no_order():
    bench = External()
    bench.do("route set A II")
    there = field.PointReport(state=field.POINT_STATE_END_POSITION, position="diverging")
    bench.report(V3, serial=1 << 63, point=there)
    assert bench.last_order("point", V3).point.move_to == "diverging"


def test_crossings_that_trains_work_close_when_their_service_is_lost():
    bench = External("szajol-mezotur")
    name = next(name for name, spec in bench.site.crossings.items() if spec.worked == "train")
    bench.until(f"crossing {name}", "open")
    bench.system.kill(CROSSINGS)
    bench.until(f"crossing {name}", "closed", within=60)
    bench.system.start(CROSSINGS)
    bench.until(f"crossing {name}", "open", within=60)


@pytest.mark.parametrize(
    ("element", "state", "told"),
    [
        ("V3", {"point": {}}, "no point 'V3'; nearest: mester-utca/V3"),
        (A, {"button": {}}, "no button"),
        (A, {}, "must have one of the states"),
        (A, {"sighting": {}}, "must have one of the states"),
        (V3, {"point": {"state": 1, "position": "left"}}, "straight or diverging"),
        (V3, {"point": {"state": 2, "position": "straight"}}, "goes only with"),
        (V3, {"point": {"state": 77}}, "77 is not a value of PointState"),
        (A, {"signal": {"aspect": 1, "detail": ["proceed"]}}, "words that orders use"),
        (A, {"signal": {"lamps_out": ["blue"]}}, "red, yellow"),
        pytest.param("x" * 100_000, {"section": {}}, "no section", id="long"),
    ],
)
def test_nonsense_is_explained(element, state, told):
    with pytest.raises(Nonsense, match=told) as raised:
        check(elements_of(bundled("mester-utca")), field.Report(element=element, **state))
    assert len(str(raised.value)) < 500
