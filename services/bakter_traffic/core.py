"""Traffic: today's plan, where each train is, and the route setter. It has no authority of its own."""

from collections.abc import Mapping

from bakter.runtime.alarms import Alarms
from bakter.runtime.core import FIELD, INTERLOCKING, TRAFFIC, Core, Decision, Options
from bakter.site.model import Site
from bakter.site.timetable import Timetable, load_timetable
from bakter.v1.acts_pb2 import Act, Reply
from bakter.v1.events_pb2 import Event
from bakter.v1.field_pb2 import Report
from bakter_traffic import feeds, outputs, plan, requests
from bakter_traffic.amendments import Amendments
from bakter_traffic.asking import Asking
from bakter_traffic.authority import against_hot_box
from bakter_traffic.bookings import Bookings
from bakter_traffic.courses import Courses
from bakter_traffic.describer import Describer
from bakter_traffic.dispatch import Dispatch
from bakter_traffic.duty_hours import DutyRoster
from bakter_traffic.journeys import Journeys
from bakter_traffic.line_setter import LineSetter
from bakter_traffic.loudspeakers import Loudspeakers
from bakter_traffic.picture import Picture
from bakter_traffic.pilot import Pilot
from bakter_traffic.setter import Setter
from bakter_traffic.switches import Switches

_THINK = "think"
_REACTION_SECONDS = 0.5
"""One change at the site comes as several messages. This lets them all arrive."""


class Traffic(Core):
    def __init__(self, site: Site, options: Options) -> None:
        # An external field has no simulated trains for a timetable to bring.
        traffic = options.traffic and site.id not in options.external
        timetabled = options.traffic and options.has_timetable(site)
        self._plan = today = plan.Plan(site, load_timetable(site) if timetabled else Timetable())
        self._picture = picture = Picture(site)
        self._alarms = Alarms(TRAFFIC, requests.KINDS, site.is_railway)
        self._switches, self._asking = Switches(site, traffic), Asking()
        journeys = Journeys(site, today)
        self._describer = Describer(site, today, picture, journeys)
        pilot = Pilot(site, today, picture, journeys)
        courses = Courses(site, today, picture, journeys, pilot)
        self._bookings = bookings = Bookings(site, today, picture, journeys, courses)
        self._dispatch = Dispatch(site, today, picture, journeys, courses, bookings, pilot)
        self._amendments = Amendments(site, today, picture, journeys, self._dispatch, self._alarms)
        self._has_lines = bool(site.lines)
        self._setter = (
            LineSetter(site, today, picture, journeys, courses, bookings, pilot, self._switches, self._asking)
            if site.lines
            else Setter(site, today, picture, journeys, pilot, self._switches, self._asking)
        )
        self._loudspeakers = Loudspeakers(site, today)
        self._roster = DutyRoster(site, today, picture, self._asking)
        self._requests = requests.Requests(
            site, today, picture, journeys, courses, self._switches, self._alarms
        )
        self._outputs = outputs.Outputs(site, today, picture, journeys)
        self._feeds = feeds.Feeds(site, today, self._alarms, simulated=site.id not in options.real)
        self._about_to_think = False

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        self._alarms.restore(facts, out)
        self._switches.restore(facts, out)
        self._roster.restore(facts)
        self._loudspeakers.restore(facts, out)
        self._plan.start(facts, out)
        self._feeds.restore(facts, out)
        self._describer.link_lost()
        self._changed(out)

    def on_act(self, act: Act, out: Decision) -> None:
        args = dict(act.args)
        if act.verb == "alarm acknowledge":
            self._alarms.acknowledge(args["alarm"], out)
        elif act.verb == "feed departure":
            self._feeds.play(args, out)
        elif act.verb == "setter":
            self._switch_setter(args, out)
        elif act.verb == "loudspeakers":
            self._loudspeakers.record(args["place"], args["state"], out)
        elif act.verb == "train track":
            self._loudspeakers.check_change_of_track(args)
            self._amendments.do("track", args, out)
            self._loudspeakers.record_change_of_track(args, out)
        else:
            self._amendments.do(act.verb.removeprefix("train "), args, out)
        self._changed(out)

    def on_report(self, sender: str, report: Report, out: Decision) -> None:
        if report.HasField("route_table"):
            self._picture.learn(report.route_table)
        elif report.HasField("sighting"):
            self._describer.see(report.element, report.sighting, out)
        elif report.HasField("feed"):
            self._feeds.hear(report.element, report.feed, out)
        self._changed(out)

    def on_event(self, event: Event, out: Decision) -> None:
        self._switches.watch(event, out)
        self._describer.follow(event)
        self._picture.apply(event)
        if event.element.holds:
            self._withdraw_authorities()
        if event.element.kind in ("equipment", "visibility"):
            for working in self._plan.workings.values():
                self._plan.touch(working)
        self._changed(out)

    def on_reply(self, reply: Reply, out: Decision) -> None:
        self._asking.answered(reply)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        if peer == INTERLOCKING:
            self._picture.known = up
            if not up:
                self._picture.forget()
                self._asking.link_lost()
        elif peer == FIELD:
            (self._describer.link_back if up else self._describer.link_lost)()
        self._changed(out)

    def on_timer(self, name: str, out: Decision) -> None:
        if name == plan.TIMER:
            self._plan.extend(out)
        elif name == feeds.TIMER:
            self._feeds.review(out)
        if name == outputs.TIMER:
            self._outputs.review_forecasts(out)
        else:
            self._think(out)
        self._publish(out)

    def _withdraw_authorities(self) -> None:
        """One given before a hot-box alarm must not take the train past the alarm's hold."""
        for working in self._plan.on_site():
            if working.authority and any(against_hot_box(self._picture, working.authority)):
                working.authority = ""
                self._plan.touch(working)

    def _switch_setter(self, args: Mapping[str, str], out: Decision) -> None:
        on = args["state"] == "on"
        if "train" in args:
            self._plan.add(self._plan.numbered(args["train"])).manual = not on
        if "signal" in args:
            self._switches.switch_signal(args["signal"], on, out)
        if "train" not in args and "signal" not in args:
            self._switches.switch_site(on, out)

    def _think(self, out: Decision) -> None:
        self._about_to_think = False
        if self._has_lines:
            self._bookings.look_afresh(out.now)
        self._dispatch.run(out)
        moments: list[float | None] = []
        if self._picture.known:
            self._requests.review(out)
            moments += [w.due for w in self._plan.on_site() if w.at_call and w.due > out.now]
            if self._switches.on:
                moments += [self._setter.work(out), self._roster.work(out), self._asking.next_try(out.now)]
        soonest = min((moment for moment in moments if moment is not None), default=None)
        out.timers[_THINK] = None if soonest is None else max(soonest - out.now, _REACTION_SECONDS)

    def _changed(self, out: Decision) -> None:
        self._asking.things_changed()
        if not self._about_to_think:
            self._about_to_think = True
            out.timers[_THINK] = _REACTION_SECONDS
        self._publish(out)

    def _publish(self, out: Decision) -> None:
        gone, self._describer.gone = self._describer.gone, []
        self._outputs.publish(gone, out)
