"""Which place keeps which books. A book is named `place/kind`."""

from collections.abc import Collection
from typing import get_args

from bakter.names import find, place_of, qualified, short
from bakter.site.model import Site
from bakter.site.spec import BookKind, Books

KINDS: tuple[BookKind, ...] = get_args(BookKind)


def keepers(site: Site) -> dict[str, Books]:
    """Those who keep books for the whole site come first."""
    given = [(name, place.books) for name, place in site.places.items() if place.books]
    usual = {next(iter(site.places), site.id): Books(keeps=list(KINDS), whole_site=True)}
    return dict(sorted(given, key=lambda pair: not pair[1].whole_site)) or usual


def book_names(site: Site) -> list[str]:
    return [qualified(place, kind) for place, books in keepers(site).items() for kind in books.keeps]


def find_book(site: Site, given: str, place: str = "") -> str:
    return choose_book(book_names(site), given, place)


def choose_book(names: Collection[str], given: str, place: str = "") -> str:
    """The place's own book of that kind, or else the first that the site has."""
    if "/" in given:
        return find("book", given, names)
    kind = find("book", given, list(dict.fromkeys(map(short, names))))
    fitting = [name for name in names if short(name) == kind]
    return next((name for name in fitting if place_of(name) == place), fitting[0])
