"""What a drill expects to see, and whether the site shows it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bakter.errors import UserError
from bakter.names import find, fold, nearest, short
from bakter.outside import FEEDS
from bakter.site.model import Site
from bakter.view import KINDS, MATTERS, SiteView

Listing = Mapping[str, Sequence[str]]
"""The state words of every element of one kind."""

_VOCABULARY = {
    "signal": "stop proceed call-on dark straight diverging shunt expect-stop expect-clear auto held manual",
    "point": "straight diverging on off moving lost trailed locked free occupied clear clamped unsecured",
    "track": "occupied clear locked free closed unproven",
    "crossing": "open closing closed failed disturbed isolated protected unusable by-hand flagged",
    "line": "even odd occupied clear locked free failed closed stopped",
    "circuit": "live isolated",
    "visibility": "good poor",
    "indicator": "lit dark straight diverging",
    "equipment": "on off de-energised fault remote local attended",
    "keys": "out in normal open",
    "setter": "on off",
    "route": "free stored setting cleared locked entered releasing",
    "train": "none expected running standing stabled held empty",
    "alarm": "none open acknowledged",
    "counter": "",
    "book": "",
    "hotbox": "none lemon orange red sounding escalated confirming stopping stopped entering gone inspected"
    " ready released closed",
    "detector": "working silent implausible removed",
    "arrow": "left right dark auto by-hand off",
    "zone": "speaking quiet arrival departure reminder delay track-change cancellation message advert",
    "loudspeakers": "working out",
    "run": "none new offered accepted departed arrived signed-in held",
    "permit": "none asked granted in-force overdue",
    "order": "none draft halted dictated mailed valid withdrawn even odd sent unsent",
    "custody": "none in out placed lost",
    "vehicle": "none secured unsecured",
    "task": "none open overdue",
    "shift": "free held offered",
    "recorder": "on off",
    "feed": "none live down refused slow oversized malformed empty stale silent off timetable",
}
_WITH_A_VALUE = {
    "signal": r"(speed|expect)-[\d.]+",
    "train": r"(at|track|to|late)=.+",
    "alarm": r".*\d.*",
    "counter": r"\d+",
    "hotbox": r"(train|axle|due)=.+",
    "detector": r"(unchecked|possession)=.+",
    **dict.fromkeys(MATTERS, r"(due|holder|train|covers|keeper|under|on|post|open)=.+"),
    "arrow": r"track=.+",
    "zone": r"(made|queued)=\d+|train=.+",
    "feed": r"trains=\d+",
    "book": r"(entries|number|last|about|by|strikes|head)=.+",
}
"""The words that no list can hold: speeds, places, rule ids and counts."""


@dataclass(frozen=True)
class Expectation:
    subject: str
    """As the drill has it."""
    kind: str
    name: str
    words: str

    def found_in(self, listing: Listing) -> list[str]:
        for name, words in listing.items():
            if name == self.name or (self.kind == "alarm" and _is_alarm(name, self.name)):
                return list(words)
        return ["free" if self.kind == "route" else "none"]

    def holds(self, found: Sequence[str]) -> bool:
        shown = {fold(spelling) for word in found for spelling in (word, _without_place(word))}
        words = fold(self.words).split()
        negated = [False, *(word == "not" for word in words)]
        return all((word in shown) != no for word, no in zip(words, negated, strict=False) if word != "not")


def read_expectation(site: Site, subject: str, words: str, place: str) -> Expectation:
    given, _, name = subject.strip().partition(" ")
    kind, name = find("kind", given, KINDS), name.strip()
    of_site = kind in ("setter", "visibility")
    if not name and not of_site and kind not in ("equipment", "keys", "arrow", "loudspeakers"):
        raise UserError(f"'{subject}' needs a name, as in 'signal K'")
    if kind == "route":
        entry, _, end = name.partition(" ")
        signal = find("signal", entry, site.signals, place)
        name = f"{signal}>{short(find('track', end.strip(), site.tracks, signal.partition('/')[0]))}"
    elif kind == "feed":
        name = find("feed", name, FEEDS)
    elif kind not in ("train", "alarm", "hotbox", *MATTERS):
        name = SiteView(site).find(kind, name or (site.id if of_site else place), place)
    _check_words(site, kind, name, fold(words).split())
    return Expectation(subject, kind, name, words)


def _check_words(site: Site, kind: str, name: str, words: list[str]) -> None:
    """A misspelt word would otherwise pass for a failure of the site, or after `not` always hold."""
    if not words or words[-1] == "not":
        raise UserError("a state word is missing")
    known = [*_VOCABULARY[kind].split(), "unknown"]
    known += map(fold, site.graph.pieces[name].positions) if kind == "point" else ()
    for word in words:
        if word not in (*known, "not") and not re.fullmatch(_WITH_A_VALUE.get(kind, ""), word):
            article = "an" if kind[0] in "aeiou" else "a"
            near = ", ".join(nearest(word, sorted(set(known))))
            hint = "it shows a number" if kind == "counter" else f"nearest: {near}"
            raise UserError(f"{article} {kind} never shows '{word}'; {hint}")


def _is_alarm(alarm_id: str, wanted: str) -> bool:
    """An alarm is named by its kind, and by its element if that matters."""
    _, kind, element = alarm_id.split(":", 2)
    return wanted in (alarm_id, kind, f"{kind} {element}", f"{kind} {short(element)}")


def _without_place(word: str) -> str:
    key, equals, value = word.partition("=")
    return key + equals + short(value)
