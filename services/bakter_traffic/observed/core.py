"""The plan and the train numbers, with no route setter and nobody to send a train in."""

from collections.abc import Mapping

from bakter.acts.vehicle import described_vehicle
from bakter.runtime.core import Decision, Options, only_observed
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter.v1.field_pb2 import Report
from bakter_traffic.additions import check_occupied
from bakter_traffic.core import Traffic
from bakter_traffic.journeys import Journeys
from bakter_traffic.observed.follower import Follower
from bakter_traffic.observed.numbering import LATEST
from bakter_traffic.switches import Switches
from bakter_traffic.working import new_working

_TIMER = "follow"
_WORKS_THE_SITE = ("setter", "train authorise")


class ObservedTraffic(Traffic):
    def __init__(self, site: Site, options: Options) -> None:
        super().__init__(site, options)
        self._site, self._switches = site, Switches(site, on_by_default=False)
        self._describer = self._follower = Follower(
            site, self._plan, self._picture, Journeys(site, self._plan)
        )

    def on_act(self, act: Act, out: Decision) -> None:
        if act.verb in _WORKS_THE_SITE:
            raise only_observed(self._site, act.verb)
        if act.verb == "train identify":
            self._identify(act.args, out)
            self._changed(out)
        else:
            super().on_act(act, out)

    def on_report(self, sender: str, report: Report, out: Decision) -> None:
        if report.WhichOneof("state") in ("section", "point", "signal"):
            self._follower.take(report, out)
        super().on_report(sender, report, out)

    def _identify(self, args: Mapping[str, str], out: Decision) -> None:
        number, section = args["train"], args["section"]
        check_occupied(self._picture, section)
        working = self._plan.look_up(number) or new_working(
            f"{number}+{out.now:.0f}", number, described_vehicle(self._site, args)
        )
        self._follower.identify(working, section, out)

    def _think(self, out: Decision) -> None:
        self._about_to_think = False
        moment = self._follower.review(out)
        out.timers[_TIMER] = None if moment is None else moment - out.now
        for working in self._plan.workings.values():
            last_due = max([working.due, working.entered_at, *(call.leaves for call in working.calls)])
            if not (working.section or working.cancelled) and out.now > last_due + LATEST:
                working.cancelled = True
                self._plan.touch(working)
