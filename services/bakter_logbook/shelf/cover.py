"""What a reader must know of a book besides its entries. With it, an export needs no site file."""

from collections.abc import Iterator
from dataclasses import dataclass

from bakter.names import qualified
from bakter.site.books import keepers
from bakter.site.model import Site
from bakter.v1.text_pb2 import Text
from bakter_logbook.trains import stations

_TITLES = {
    "train": Text(en="Train log", hu="Fejrovatos előjegyzési napló"),
    "telephone": Text(en="Telephone log", hu="Távbeszélő előjegyzési napló"),
    "fault": Text(en="Fault book", hu="Hibaelőjegyzési könyv"),
    "incident": Text(en="Incident book", hu="Eseménykönyv"),
    "orders": Text(en="Order book", hu="Parancskönyv"),
    "electrical": Text(en="Electrical log", hu="Villamos üzemi napló"),
}


@dataclass(frozen=True)
class Cover:
    site: str
    place: str
    book: str
    site_name: str
    place_name: str
    timezone: str
    while_attended: bool
    stations: dict[str, str]
    """The name of each place whose times are in it."""
    places: list[str]
    """All of the site's, by which a reader may ask for it."""

    @property
    def name(self) -> str:
        return qualified(self.place, self.book)

    @property
    def title(self) -> Text:
        return _TITLES[self.book]


def covers_of(site: Site) -> Iterator[Cover]:
    for place, books in keepers(site).items():
        name = site.places[place].name if place in site.places else site.spec.name
        timed = {key: site.places[key].name for key in stations(site) if books.whole_site or key == place}
        about = (site.spec.name, name, site.spec.timezone, books.while_attended, timed)
        for kind in books.keeps:
            yield Cover(site.id, place, kind, *about, list(site.places) or [place])
