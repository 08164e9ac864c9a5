"""The train log's times. A train has one row in each book, for as long as it keeps its number."""

import json
from collections.abc import Mapping

from bakter.names import place_of
from bakter.runtime.core import Decision
from bakter.runtime.facts import with_prefix
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event
from bakter_logbook.office import Office
from bakter_logbook.volume import Draft
from bakter_logbook.wording import time_text, track_label

_FACT = "rows "


def stations(site: Site) -> list[str]:
    """The places whose times are entered. A halt has neither points nor signals."""
    worked = {place_of(name) for name in (*site.signals, *site.points)}
    return [place for place in site.places if place in worked]


class TrainEntries:
    def __init__(self, site: Site, office: Office) -> None:
        self._site, self._office, self._stations = site, office, {"", *stations(site)}
        self._rows: dict[str, dict[str, int]] = {}
        """For each train on the site, its row under each book and number."""

    def restore(self, facts: Mapping[str, str]) -> None:
        self._rows = {train: json.loads(fact) for train, fact in with_prefix(facts, _FACT)}

    def follow(self, event: Event, out: Decision) -> None:
        time = event.train_time
        if time.place not in self._stations:
            return
        rows = {} if time.kind == "entered" else self._rows.get(time.id, {})
        label = track_label(self._site, time.track)
        late = str(round((event.time - time.booked) / 60)) if time.booked else ""
        details = {"at": time.place, "track": label.en, "track_hu": label.hu, "late": late}
        details = {key: value for key, value in details.items() if value}
        draft = Draft(event.time, time.kind, time_text(self._site, time), "", time.number, details)
        for volume in self._office.covering("train", time.place):
            key = f"{volume.name} {time.number}"
            rows[key] = volume.add(draft, out, rows.get(key, 0)).row
        self._rows[time.id] = rows
        out.facts[_FACT + time.id] = json.dumps(rows, ensure_ascii=False)
        if time.kind == "left":
            del self._rows[time.id]
            out.facts[_FACT + time.id] = None
