"""Passenger information: boards, arrows and announcements, from what traffic says of each train."""

from collections.abc import Iterable, Mapping

from bakter.names import place_of
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import INTERLOCKING, PASSENGER_INFO, TRAFFIC, Core, Decision, Options
from bakter.site.model import Site
from bakter.site.passengers import arrows as arrows_of
from bakter.site.passengers import board_places
from bakter.v1.acts_pb2 import Act
from bakter.v1.events_pb2 import Event
from bakter_passenger_info import announcer, arrows, boards, voices
from bakter_passenger_info.messages import Messages
from bakter_passenger_info.stops import Stop

_SETTLE, _SETTLE_SECONDS = "settle", 2.0


class PassengerInfo(Core):
    def __init__(self, site: Site, options: Options) -> None:
        self.idle = not board_places(site)
        self.ignores = () if arrows_of(site) else (INTERLOCKING,)
        self._alarms = Alarms(PASSENGER_INFO)
        self._boards = boards.Boards(site)
        self._arrows = arrows.Arrows(site, self._boards)
        self._voices = voices.Voices(site)
        self._announcer = announcer.Announcer(site, self._voices, self._alarms)
        self._messages = Messages(site, self._voices)
        self._sees_trains = False

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        for part in (self._alarms, self._boards, self._voices):
            part.restore(facts, out)
        self._announcer.restore(facts)
        self._arrows.restore(facts)
        self._arrows.review_all(out)

    def on_act(self, act: Act, out: Decision) -> None:
        match act.verb:
            case "alarm acknowledge":
                self._alarms.acknowledge(act.args["alarm"], out)
            case "arrow":
                self._arrows.set_by_hand(act.args["place"], act.args["setting"], out)
            case "passengers tell":
                self._messages.tell(act.args, out)
            case "passengers advertise":
                self._messages.advertise(act.args, out)
            case "passengers withdraw":
                self._messages.withdraw(act.args, out)
        self._voices.speak(out)

    def on_event(self, event: Event, out: Decision) -> None:
        match event.WhichOneof("what"):
            case "train":
                self._review(self._boards.follow(event.train, out), out)
            case "train_time" if event.train_time.kind == "departed":
                self._arrows.follow_departure(event.train_time, out)
            case "element" if event.element.kind == "equipment":
                self._arrows.follow_equipment(event.element, out)
            case "element" if event.element.kind == "loudspeakers":
                mute = self._voices.out_of_order
                (mute.add if "out" in event.element.words else mute.discard)(event.element.name)
                self._review((), out, speak=True)
            case "notice" if event.notice.kind == "track-reason":
                for stop in self._boards.at(place_of(event.notice.element)):
                    if stop.arrives_as == event.notice.train:
                        self._announcer.note_reason(stop, out)

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        if peer != TRAFFIC:
            return
        self._sees_trains = up
        if up:
            self._review(self._boards.stops.values(), out, speak=True)
        else:
            self._boards.doubt()
        # A stop that traffic has not restated is given up only once traffic is back.
        out.timers[_SETTLE] = _SETTLE_SECONDS if up else None
        self._arrows.review_all(out)

    def on_timer(self, name: str, out: Decision) -> None:
        if name == _SETTLE:
            self._review(self._boards.settle(out), out)
        elif name.startswith(arrows.TIMER):
            self._arrows.review(name.removeprefix(arrows.TIMER), out)
        elif name.startswith(boards.TIMER):
            self._review([self._boards.drop(name.removeprefix(boards.TIMER), out)], out)
        elif name.startswith(announcer.TIMER):
            self._review([self._boards.stops[name.removeprefix(announcer.TIMER)]], out)
        else:
            self._voices.finish(name.removeprefix(voices.TIMER), out)
            self._voices.speak(out)

    def _review(self, stops: Iterable[Stop], out: Decision, speak: bool = False) -> None:
        for stop in stops:
            if stop.id not in self._boards.stops:
                self._announcer.forget(stop, out)
            elif self._sees_trains and self._boards.is_sure(stop):
                self._announcer.review(stop, out)
            self._arrows.review(stop.place, out)
        # Traffic's status is of no use until all of it has come.
        if self._sees_trains and (speak or any(event.HasField("announcement") for event in out.events)):
            self._voices.speak(out)
