"""What people write: notes, corrections, and a fault's report and repair."""

from dataclasses import replace

from bakter.runtime.core import Decision, Refused, reason
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act
from bakter.v1.entries_pb2 import Entry
from bakter.v1.text_pb2 import Text
from bakter_logbook.faults import Faults
from bakter_logbook.office import Office
from bakter_logbook.volume import Draft, Volume
from bakter_logbook.wording import name_of


class Writing:
    def __init__(self, site: Site, office: Office, faults: Faults) -> None:
        self._site, self._office, self._faults = site, office, faults

    def do(self, act: Act, out: Decision) -> None:
        volume, typed = self._office.volumes[act.args["book"]], act.args["text"]
        draft = Draft(out.now, "note", Text(en=typed, hu=typed), out.actor)
        match act.verb:
            case "book write" if volume.kind == "fault":
                _, entries = self._faults.found(volume.place, draft, out)
            case "book write":
                entries = [each.add(draft, out) for each in self._office.covering(volume.kind, volume.place)]
            case "book correct":
                entries = [self._correct(volume, act.args["number"], draft, out)]
            case _:
                kind = "reported" if act.verb == "book report" else "repaired"
                key = self._fault(volume, act.args["number"])
                entries = self._faults.follow_up(key, replace(draft, kind=kind), out)
        numbers = [(entry.number, name_of(self._site, entry.place).en) for entry in entries]
        out.remark = Text(
            en=", ".join(f"no. {number} at {place}" for number, place in numbers),
            hu=", ".join(f"{place}: {number}. sz." for number, place in numbers),
        )

    def _correct(self, volume: Volume, number: str, draft: Draft, out: Decision) -> Entry:
        position = _position(volume, number)
        if by := volume.struck_by(position):
            later = volume.number_of(by)
            en = f"Entry {number} is already struck by entry {later}; correct that one"
            raise _refusal(volume, en, f"Ezt már helyesbíti egy bejegyzés: {later}. Azt helyesbítse")
        draft = replace(draft, kind="correction", details={"strikes": volume.number_of(position)})
        return volume.add(draft, out, strikes=position)

    def _fault(self, volume: Volume, number: str) -> int:
        if key := self._faults.key_of(volume, _position(volume, number)):
            return key
        en = f"Entry {number} is not the finding of a fault, or that fault was repaired long ago"
        raise _refusal(volume, en, f"Ez nem egy hiba észlelése, vagy a hibát régen elhárították: {number}.")


def _position(volume: Volume, number: str) -> int:
    if position := volume.position_of(number):
        return position
    en = f"The {volume.kind} book has no entry {number}"
    raise _refusal(volume, en, f"A könyvben nincs ilyen bejegyzés: {number}")


def _refusal(volume: Volume, en: str, hu: str) -> Refused:
    return Refused(reason(("G-15",), volume.name, en, hu))
