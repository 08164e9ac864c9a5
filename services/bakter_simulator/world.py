"""What every part of the simulator shares: the site, who stands where, and the decision in hand."""

from collections import defaultdict
from collections.abc import Iterable

from bakter.names import short
from bakter.runtime.core import Decision
from bakter.site.model import Site
from bakter.v1.events_pb2 import Event, Hazard
from bakter.v1.field_pb2 import Clearance
from bakter.v1.text_pb2 import Text
from bakter_simulator.train import Train

_HAZARDS = {
    "collision": ("Collision on {}", "Ütközés: {}"),
    "moved-under-train": ("{} moved under a train", "Aláváltás: {}"),
    "run-through": ("{} was run through", "Váltófelvágás: {}"),
    "unlocked-point": (
        "A signalled train ran onto {}, which was unlocked",
        "Vonat haladt a le nem zárt váltóra: {}",
    ),
    "unwarned-crossing": (
        "A train ran onto {} with the road unwarned",
        "Jármű haladt a nyitott átjáróra: {}",
    ),
}


class World:
    def __init__(self, site: Site) -> None:
        self.site, self.graph = site, site.graph
        self.out = Decision(0, 0)
        self.trains: dict[str, Train] = {}
        self.occupants: dict[str, list[Train]] = defaultdict(list)
        self.equipment = dict.fromkeys(site.equipped_places, "on")
        self.clearances: dict[str, Clearance] = {}
        self.changed: set[str] = set()
        """The elements at which drivers should look again."""

    @property
    def now(self) -> float:
        return self.out.now

    def equipment_at(self, element: str) -> str:
        return self.equipment.get(self.site.equipment_of(element) or "", "on")

    def others_on(self, piece: str, train: Train | None) -> list[Train]:
        return [other for other in self.occupants.get(piece, ()) if other is not train]

    def hazard(self, kind: str, element: str, trains: Iterable[Train]) -> None:
        en, hu = (text.format(short(element)) for text in _HAZARDS[kind])
        numbers = [train.number for train in trains]
        self.out.events.append(
            Event(hazard=Hazard(kind=kind, element=element, trains=numbers, text=Text(en=en, hu=hu)))
        )
