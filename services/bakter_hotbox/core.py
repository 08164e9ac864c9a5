"""The hot-box service: judges each passage, stops the train with holds, and follows the alarm to its end."""

from collections.abc import Mapping

from bakter.acts.grammar import PASSAGE
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import FIELD, HOTBOX, TRAFFIC, Core, Decision, Options
from bakter.runtime.facts import from_fact
from bakter.site.lines import WAYS
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter.v1.events_pb2 import Event
from bakter.v1.field_pb2 import DetectorOrder, Order, Report
from bakter.v1.readings_pb2 import Passage
from bakter_hotbox import cases, detectors, holding, possessions, sightings
from bakter_hotbox.passages import Passages
from bakter_hotbox.picture import Picture
from bakter_hotbox.way import stages_after

_LASTING = (
    *(cases.HOT_BOX, cases.UNANSWERED, detectors.SILENT, detectors.IMPLAUSIBLE),
    *(holding.STRAY, possessions.OVERRUN, possessions.REFIT_DUE),
)


class Hotbox(Core):
    def __init__(self, site: Site, options: Options) -> None:
        self._site, self.idle = site, not site.detectors
        ways = {(name, way): stages_after(site, name, way) for name in site.detectors for way in WAYS}
        self._picture = picture = Picture()
        self._alarms = alarms = Alarms(HOTBOX, _LASTING)
        self._detectors = detectors.Detectors(site, alarms)
        self._sightings = sightings.Sightings(site, picture, ways)
        self._advises = site.id in options.observed
        self._cases = cases.Cases(site, picture, ways, self._sightings, alarms, self._advises)
        self._passages = Passages(site, picture, self._sightings, self._detectors, self._cases, alarms)
        self._possessions = possessions.Possessions(site, self._detectors, alarms)
        self._holding = holding.Holding(picture, alarms)

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        self._passages.restore(facts)
        self._holding.restore(facts)
        for part in (self._alarms, self._detectors, self._sightings, self._cases, self._possessions):
            part.restore(facts, out)
        self._hold(out)

    def on_act(self, act: Act, out: Decision) -> None:
        if act.verb == PASSAGE:
            self._passages.take(act.args["detector"], from_fact(act.args["passage"], Passage()), out)
            self._detectors.heard(act.args["detector"], out, is_heartbeat=False)
        elif act.verb == "alarm acknowledge":
            self._alarms.acknowledge(act.args["alarm"], out)
            self._cases.acknowledged(act.args["alarm"], out)
        elif act.verb == "hotbox lift":
            self._holding.lift_strays("confirm" in act.args, out)
        elif act.verb.startswith("hotbox "):
            self._cases.do(act, out)
        else:
            self._possessions.do(act.verb, act.args, out)
        self._conclude(out)

    def on_report(self, sender: str, report: Report, out: Decision) -> None:
        if (detector := report.element) in self._site.detectors:
            for passage in report.detector.passages:
                self._passages.take(detector, passage, out)
            if ids := [passage.id for passage in report.detector.passages]:
                out.orders.append((FIELD, Order(element=detector, detector=DetectorOrder(recorded=ids))))
            self._detectors.heard(detector, out, is_heartbeat=True)
            self._conclude(out)

    def on_event(self, event: Event, out: Decision) -> None:
        self._picture.apply(event)
        if event.HasField("train"):
            self._sightings.follow(event, out)
        # A peer's status is of no use until all of it has come.
        if event.service in self._picture.linked:
            self._conclude(out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        self._picture.link(peer, up, out.now)
        if peer == TRAFFIC and up:
            self._passages.match_again(out)
        self._conclude(out)

    def on_timer(self, name: str, out: Decision) -> None:
        if name.startswith(cases.TIMER):
            self._cases.escalate(name.removeprefix(cases.TIMER), out)
        elif name.startswith(detectors.TIMER):
            self._detectors.set_trouble(name.removeprefix(detectors.TIMER), detectors.SILENT, True, out)
        elif name.startswith(sightings.TIMER):
            if seen := self._sightings.missed(name.removeprefix(sightings.TIMER), out):
                self._detectors.missed(seen.detector, seen.number, out)
        elif name == detectors.STARTING:
            self._detectors.stop_waiting(out)
        else:
            self._possessions.review(out)
        self._conclude(out)

    def _conclude(self, out: Decision) -> None:
        self._cases.review(out)
        self._hold(out)

    def _hold(self, out: Decision) -> None:
        wanted = dict([*self._possessions.holds(out.now), *self._cases.holds()])
        self._holding.keep({} if self._advises else wanted, self._detectors.all_heard, out)
