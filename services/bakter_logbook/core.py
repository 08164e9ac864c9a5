"""The logbook: enters what the other services have recorded, and what people write.

It reads the log, so it can be away for as long as the log keeps its events, and miss nothing.
"""

from collections.abc import Mapping
from dataclasses import replace

from bakter.names import place_of
from bakter.runtime.alarms import Alarms
from bakter.runtime.core import LOGBOOK, Core, Decision, Options
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter.v1.events_pb2 import Event
from bakter.v1.text_pb2 import Text
from bakter_logbook.alarms import AlarmEntries
from bakter_logbook.faults import Faults
from bakter_logbook.office import Office
from bakter_logbook.trains import TrainEntries
from bakter_logbook.volume import Draft
from bakter_logbook.wording import ACTS, act_key, act_text, subject_of
from bakter_logbook.writing import Writing


class Logbook(Core):
    def __init__(self, site: Site, options: Options) -> None:
        self._site, self._office = site, Office(site, options.field_of(site.id))
        self._faults = Faults(self._office)
        self._alarm_entries = AlarmEntries(site, self._office, self._faults)
        self._trains = TrainEntries(site, self._office)
        self._writing = Writing(site, self._office, self._faults)
        self._alarms = Alarms(LOGBOOK)

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        self._alarms.restore(facts, out)
        self._office.restore(facts, out)
        for part in (self._faults, self._alarm_entries, self._trains):
            part.restore(facts)

    def on_act(self, act: Act, out: Decision) -> None:
        if act.verb == "alarm acknowledge":
            self._alarms.acknowledge(act.args["alarm"], out)
        else:
            self._writing.do(act, out)

    def on_event(self, event: Event, out: Decision) -> None:
        match event.WhichOneof("what"):
            case "element" if event.element.kind == "equipment":
                self._office.follow(event.element, out)
            case "train_time":
                self._trains.follow(event, out)
            case "alarm":
                self._alarm_entries.follow(event, out)
            case "act" if act_key(event.act) in ACTS:
                self._enter_act(event, out)
            case "hazard":
                self._enter_incident(event, event.hazard.element, event.hazard.text, out)
            case "notice" if event.notice.kind == "overrun":
                self._enter_incident(event, event.notice.element, event.notice.text, out)
            case "notice":
                self._enter_notice(event, out)

    def on_events_lost(self, before: Event, count: int, out: Decision) -> None:
        text = Text(
            en=f"{count} events of the {before.service} service were lost before this time."
            " The books may lack entries",
            hu=f"Eddig az időpontig {count} esemény elveszett ({before.service})."
            " A könyvekből bejegyzések hiányozhatnak",
        )
        self._enter_incident(before, "", text, out)
        self._alarms.raise_(out, "events-lost", before.service, ("G-14",), text)

    def _enter_act(self, event: Event, out: Decision) -> None:
        act, subject = event.act, subject_of(event.act)
        if act.verb == "simulation reset":
            self._alarm_entries.end_all(
                Draft(event.time, "repaired", act_text(self._site, act), event.actor), out
            )
        place = subject if subject in self._site.places else place_of(subject)
        # SM-07: only in local mode is each route entered.
        if act.verb == "route set" and not self._office.is_local(place):
            return
        draft = Draft(event.time, "act", act_text(self._site, act), event.actor, subject)
        kind = "electrical" if "circuit" in act.args else "train"
        # An attendant's own book opens with the signing on, which comes before the place shows as attended.
        for volume in self._office.covering(kind, place, even_unattended=act.verb == "attendant"):
            volume.add(draft, out)

    def _enter_notice(self, event: Event, out: Decision) -> None:
        notice, place = event.notice, place_of(event.notice.element)
        draft = Draft(event.time, "event", notice.text, event.actor, notice.train or notice.element)
        places = [each for each in notice.places if each in self._site.places] or [place]
        for book in notice.books:
            if book == "fault":
                for each in dict.fromkeys(places):
                    self._faults.found(each, draft, out)
            elif book == "repaired":
                self._faults.follow_up(self._faults.standing(draft.subject), replace(draft, kind=book), out)
            else:
                for volume in self._office.at_each(book, places):
                    volume.add(draft, out)

    def _enter_incident(self, event: Event, element: str, text: Text, out: Decision) -> None:
        self._office.enter("incident", place_of(element), Draft(event.time, "event", text, "", element), out)
