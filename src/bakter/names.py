"""Element names: `place/name`, and how a person's shorter spelling finds one."""

import difflib
import unicodedata
from collections.abc import Collection

from bakter.errors import Ambiguous, UserError

_LONGEST_COMPARED = 200
_HUNGARIAN = {
    "signal": "jelző",
    "point": "váltó",
    "track": "vágány",
    "crossing": "átjáró",
    "line": "vonali vágány",
    "circuit": "áramkör",
    "indicator": "visszajelző",
    "equipment": "berendezés",
    "place": "szolgálati hely",
    "keys": "főkulcs",
    "place with key locks": "kulcsos berendezésű hely",
    "site": "helyszín",
    "detector": "hőnfutásjelző",
    "book": "könyv",
    "arrow": "nyíl",
    "zone": "körzet",
    "place or zone": "hely vagy körzet",
    "place with loudspeakers": "hangosított hely",
    "route end": "vágányútvég",
}


def short(name: str) -> str:
    """The name without its place."""
    return name.partition("/")[2] or name


def place_of(name: str) -> str:
    place, slash, _ = name.partition("/")
    return place if slash else ""


def qualified(place: str, name: str) -> str:
    return f"{place}/{name}" if place else name


def fold(text: str) -> str:
    """Drops letter case and accents."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).casefold()


def find(kind: str, given: str, names: Collection[str], place: str = "") -> str:
    """The one name meant by `given`. An exact match wins, and then one in `place`."""
    if (in_place := qualified(place, given)) in names:
        return in_place
    kind_hu = _HUNGARIAN.get(kind, kind)
    for spell in (str, fold):
        wanted = spell(given)
        in_place = spell(qualified(place, given))
        for matches in (
            [name for name in names if spell(name) == in_place],
            [name for name in names if spell(name) == wanted],
            [name for name in names if spell(short(name)) == wanted],
        ):
            if len(matches) == 1:
                return matches[0]
            if matches:
                choices = ", ".join(matches)
                raise Ambiguous(
                    f"the {kind} '{given}' is ambiguous: say one of {choices}",
                    f"„{given}” nem egyértelmű ({kind_hu}): {choices}",
                )
    near = ", ".join(nearest(given, names))
    raise UserError(
        f"there is no {kind} '{given}'" + (f"; nearest: {near}" if near else ""),
        f"nincs ilyen {kind_hu}: „{given}”" + (f"; hasonlók: {near}" if near else ""),
    )


def print_language(given: str) -> str:
    return find("language", given or "hu", ("hu", "en"))


def nearest_hint(given: str, names: Collection[str]) -> str:
    """To end an English message about an unknown name."""
    near = ", ".join(nearest(given, names))
    return near and f"; nearest: {near}"


def nearest(given: str, names: Collection[str]) -> list[str]:
    # Comparing takes time with the square of the length.
    wanted = fold(short(given)[:_LONGEST_COMPARED])

    def likeness(name: str) -> float:
        return difflib.SequenceMatcher(None, wanted, fold(short(name))).ratio()

    return sorted(names, key=likeness, reverse=True)[:3]
