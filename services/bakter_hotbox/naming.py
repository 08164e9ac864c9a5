"""What speaks against a person's word on which train has the hot box."""

from collections.abc import Iterator

from bakter.runtime.core import Refused, reason
from bakter.v1.events_pb2 import TrainState
from bakter.v1.readings_pb2 import HotboxSheet
from bakter_hotbox.case import Case
from bakter_hotbox.reckoning import stage_of
from bakter_hotbox.sightings import Sightings
from bakter_hotbox.way import Ways


class Naming:
    def __init__(self, ways: Ways, sightings: Sightings) -> None:
        self._ways, self._sightings = ways, sightings

    def check(self, case: Case, number: str, train: TrainState | None, confirmed: bool) -> None:
        sheet = case.sheet
        train_id = train.id if train else ""
        asked = "identify" in case.needs and not case.has_done("identify")
        if not asked and (sheet.train, sheet.train_id) == (number, train_id):
            en, hu = f"{sheet.id} is about {number} already", f"{sheet.id} már erre a vonatra vonatkozik"
            raise Refused(reason(("G-15",), sheet.id, en, hu))
        if not confirmed and (doubts := list(self._doubts(sheet, number, train))):
            en, hu = (". ".join(each) for each in zip(*doubts, strict=True))
            en, hu = (
                f"{en}. Confirm that {number} has the hot box",
                f"{hu}. Erősítse meg, hogy {number} hőnfutó",
            )
            raise Refused(reason(("HB-09",), sheet.id, en, hu, confirmable=True))

    def _doubts(self, sheet: HotboxSheet, number: str, train: TrainState | None) -> Iterator[tuple[str, str]]:
        """The holds go where the named train is, so a wrong number would free the hot one."""
        way = sheet.passage.direction
        if sheet.train:
            yield (
                f"{sheet.id} is about {sheet.train}, which this may free",
                f"{sheet.id} most {sheet.train} számú vonatot tartja vissza",
            )
        if train is None:
            yield f"No train {number} is seen on the line", f"{number} számú vonat nem látható a vonalon"
        elif stage_of(self._ways.get((sheet.detector, way), []), train) is None:
            yield (
                f"{number} is not beyond the detector in that direction",
                f"{number} ebben az irányban nem haladt túl a hőnfutásjelzőn",
            )
        elif self._sightings.was_read(sheet.detector, way, train.id):
            yield f"{number} has passed with readings of its own", f"{number} vonatról már van másik mérés"
