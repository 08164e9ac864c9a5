"""An observed site beside a simulated one, which stands for the railway and its own interlocking."""

from collections import defaultdict
from functools import cache, partial

from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import FIELD, Core, Options, Service
from bakter.v1.field_pb2 import Report, Sighting
from bakter.v1.link_pb2 import Frame
from bakter_simulator.external.elements import ADAPTER, REPORTED, check, elements_of
from bakter_simulator.external.positions import check_position
from bench import Bench


class Railway(Bench):
    """Keeps what an adapter could have said of it."""

    def __init__(self, site, **how):
        self.reports = reports = []

        class Tapped(VirtualSystem):
            def send(self, frame):
                kind = frame.report.WhichOneof("state")
                if frame.sender == FIELD and kind in (*REPORTED, "sighting"):
                    reports.append((self.now, _as_an_adapter_would(frame.report)))
                super().send(frame)

        super().__init__(site, system=Tapped, **how)

    def status(self, now):
        said = (report for moment, report in self.reports if moment <= now)
        return {(r.WhichOneof("state"), r.element): r for r in said if not r.HasField("sighting")}.values()


def _as_an_adapter_would(report):
    if report.HasField("sighting"):
        # Nothing that only Bakter's own drivers know: no id from the plan, no calls and no next signal.
        s = report.sighting
        seen = Sighting(number=s.number, piece=s.piece, heading=s.heading, standing=s.standing, left=s.left)
        return Report(element=report.element.encode().hex(), sighting=seen)
    copy = Report()
    copy.CopyFrom(report)
    copy.serial = 0
    return copy


@cache
def railway_day(site, start, hours, seed=0):
    railway = Railway(site, timetable=True, start=start, seed=seed)
    railway.wait(hours * 3600)
    return railway


class Observed(Bench):
    def __init__(self, site, **how):
        self.to_adapter = to_adapter = []

        class Tapped(VirtualSystem):
            def send(self, frame):
                if frame.receiver != ADAPTER:
                    super().send(frame)
                elif frame.HasField("order"):
                    to_adapter.append(frame.order)

        def system(site, services, options, start):
            adapter = Service(ADAPTER, lambda *_: Core(), (FIELD,))
            observed = Options(options.traffic, options.seed, observed=frozenset([site.id]))
            return Tapped(site, [*services, adapter], observed, start)

        super().__init__(site, system=system, **how)
        self._elements = elements_of(self.site)

    def report(self, report):
        if report.HasField("sighting"):
            check_position(self.site.graph, report)
        else:
            check(self._elements, report)
        epoch = self.system.hosts[ADAPTER].epoch
        self.system.send(Frame(sender=ADAPTER, receiver=FIELD, epoch=epoch, report=report))
        self.system.settle()

    def hears(self, railway, positions=False, lag=0):
        """Each report comes when the clock reaches its moment."""
        for moment, report in railway.reports:
            is_position = report.HasField("sighting")
            if positions or not is_position:
                wait = moment + lag * is_position - self.system.now
                self.system.after(wait, partial(self.report, report))
        self.wait(0)
        return self

    def alarms(self):
        return {event.alarm.kind for event in self.system.view.of_kind("alarm")}


def train_log(bench):
    """The moments of each entry of a train's times."""
    entries = defaultdict(list)
    for event in bench.events:
        entry = event.entry
        if entry.book == "train" and entry.kind in ("entered", "arrived", "departed", "passed", "left"):
            details = entry.details
            key = (entry.subject, entry.kind, details.get("at", ""), details.get("track", ""), entry.place)
            entries[key].append(event.time)
    return dict(entries)


def differences(truth, found):
    """The entries that only one log has, and the greatest difference in seconds for each kind of time."""
    odd = [key for key in {*truth, *found} if len(truth.get(key, ())) != len(found.get(key, ()))]
    most = defaultdict(float)
    for key in truth.keys() - set(odd):
        for one, other in zip(truth[key], found[key], strict=True):
            most[key[1]] = max(most[key[1]], round(abs(one - other), 1))
    return sorted(odd), dict(most)
