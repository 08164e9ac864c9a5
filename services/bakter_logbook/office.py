"""A site's books, and which of them take an entry."""

from collections.abc import Iterable, Mapping

from bakter.runtime.core import Decision
from bakter.runtime.facts import with_prefix
from bakter.site.books import book_names, keepers
from bakter.site.model import Site
from bakter.v1.events_pb2 import ElementState
from bakter_logbook.volume import Draft, Volume

_INSTEAD = {"fault": "incident", "electrical": "train", "telephone": "train"}
"""Where an entry goes on a site that has no book of its kind."""
_FACT = "worked "


class Office:
    def __init__(self, site: Site, field_kind: str) -> None:
        self._keepers = keepers(site)
        self.volumes = {name: Volume(site, name, field_kind) for name in book_names(site)}
        self._worked: dict[str, str] = {}
        """`attended` or `local`, for each place that is."""

    def restore(self, facts: Mapping[str, str], out: Decision) -> None:
        self._worked = dict(with_prefix(facts, _FACT))
        for volume in self.volumes.values():
            volume.restore(facts, out)

    def follow(self, equipment: ElementState, out: Decision) -> None:
        place = equipment.name
        worked = next((word for word in ("local", "attended") if word in equipment.words), None)
        if worked != self._worked.get(place):
            out.facts[_FACT + place] = worked
            self._worked.pop(place, None)
            if worked:
                self._worked[place] = worked

    def is_local(self, place: str) -> bool:
        return self._worked.get(place) == "local"

    def is_open(self, volume: Volume) -> bool:
        return not self._keepers[volume.place].while_attended or volume.place in self._worked

    def covering(self, kind: str, place: str, even_unattended: bool = False) -> list[Volume]:
        """SM-30: the place's own book if it is being kept, and every one for the whole site."""
        of_kind = [volume for volume in self.volumes.values() if volume.kind == kind]
        if not of_kind:
            return self.covering(_INSTEAD[kind], place) if kind in _INSTEAD else []
        fitting = [
            volume
            for volume in of_kind
            if (volume.place == place or self._keepers[volume.place].whole_site)
            and (even_unattended or self.is_open(volume))
        ]
        return fitting or of_kind[:1]

    def at_each(self, kind: str, places: Iterable[str]) -> list[Volume]:
        """An unstaffed place has its telephone log where a train log would be."""
        found: list[Volume] = []
        for place in places:
            unstaffed = kind == "train" and f"{place}/train" not in self.volumes
            found += self.covering(
                "telephone" if unstaffed and f"{place}/telephone" in self.volumes else kind, place
            )
        return list(dict.fromkeys(found))

    def enter(self, kind: str, place: str, draft: Draft, out: Decision) -> None:
        for volume in self.covering(kind, place):
            volume.add(draft, out)
