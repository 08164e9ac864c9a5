"""What may come next in an act that is being typed. It reads the same forms as the parser."""

import re
import shlex
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from bakter.acts.grammar import BROKEN_BY, FORMS, Part, parts_of
from bakter.errors import UserError
from bakter.names import find, fold, short
from bakter.site.passengers import audiences
from bakter.v1.routes_pb2 import Route
from bakter.view import SiteView

_SHOWN_AS = {
    **{kind: kind for kind in ("signal", "point", "crossing", "line", "circuit", "detector", "train")},
    **{kind: kind for kind in ("equipment", "keys", "arrow", "loudspeakers", "book")},
    "section": "track",
    "sheet": "hotbox",
}
"""The kinds of argument that name a kind of thing in a site's view."""
_WORDS = {
    "alarm": "alarm",
    "order": "order",
    "permit": "permit",
    "task": "task",
    "item": "custody",
    "vehicle": "vehicle",
}
"""The same for arguments of the kind `word`, by their name."""
_NEW_NUMBERS = {
    ("train add", "train"),
    ("field train", "train"),
    ("train rename", "number"),
    ("vehicle leave", "vehicle"),
}


class Completed(NamedTuple):
    verb: str
    """Empty until the line has one."""
    lines: dict[str, str]
    """The whole line, by the verb, name or option that it puts in."""


class Completer:
    def __init__(self, view: SiteView, routes: Sequence[Route]) -> None:
        self._view, self._site, self._routes = view, view.site, routes

    def complete(self, line: str, verbs: Collection[str]) -> Completed:
        line = re.sub(r"^\s+", "", line)
        begun = re.split(r"\s", line)[-1]
        before = line.removesuffix(begun)
        plain = fold(before).split()
        verb = next((each for count in (2, 1) if (each := " ".join(plain[:count])) in FORMS), "")
        if not verb:
            typed = " ".join([*plain, fold(begun)])
            fitting = [v for v in verbs if v.startswith(typed)] or [v for v in verbs if f" {typed}" in v]
            return Completed("", {each: f"{each} " for each in fitting})
        try:
            words = shlex.split(before)[len(verb.split()) :]
        except ValueError:
            # Within quotes, the person is writing a text.
            return Completed(verb, {})
        wanted = fold(begun)
        offered = self._after(verb, words)
        fitting = [
            word for word in offered if fold(word).startswith(wanted) or fold(short(word)).startswith(wanted)
        ]
        fitting.sort(key=lambda word: wanted not in (fold(word), fold(short(word))))
        return Completed(verb, {word: f"{before}{_quoted(word)} " for word in fitting})

    def _after(self, verb: str, words: list[str]) -> list[str]:
        parts = parts_of(verb)
        waiting = [part for part in parts if not part.is_option]
        options = {part.name: part for part in parts if part.is_option}
        given: dict[str, str] = {}
        rest = iter(words)
        for word in rest:
            if option := options.pop(word, None):
                if option.kind and next(rest, None) is None:
                    return self.choices(verb, option, given)
            elif waiting and waiting[0].kind not in ("text", "prose") and not word.startswith("--"):
                given[waiting.pop(0).name] = word
        names = self.choices(verb, waiting[0], given) if waiting else []
        return names if waiting and waiting[0].required else [*names, *options]

    def choices(self, verb: str, part: Part, given: Mapping[str, str]) -> list[str]:
        """`given` has the earlier arguments, as they were typed."""
        if (verb, part.name) in _NEW_NUMBERS:
            return []
        if part.kind == "word":
            return self._view.names(_WORDS[part.name]) if part.name in _WORDS else []
        if part.name == "owner":
            events = (event for event in self._view.events() if event.HasField("element"))
            return sorted({hold.owner for event in events for hold in event.element.holds})
        with suppress(UserError, KeyError):
            return list(dict.fromkeys(self._of_kind(part.kind, given)))
        return []

    def _of_kind(self, kind: str, given: Mapping[str, str]) -> Collection[str]:
        site, procedures = self._site, self._site.spec.procedures
        if kind in _SHOWN_AS:
            return self._view.names(_SHOWN_AS[kind])
        match kind:
            case "track" | "tracks":
                return site.tracks
            case "place":
                return site.places
            case "post":
                return site.signals | site.boards
            case "end":
                return [name for route in self._from(given) for name in route.to]
            case "piece":
                end = find("route end", given["to"], self._of_kind("end", given))
                return [
                    point for route in self._from(given) if end in route.to for point in sorted(route.points)
                ]
            case "position":
                return site.graph.pieces[find("point", given["point"], site.points)].positions
            case "fault":
                return self._of_kind(BROKEN_BY[fold(given["kind"])], given)
            case "audience":
                return audiences(site)
            case "permit":
                return procedures.permits
            case "report":
                return procedures.reports
            case "office":
                return procedures.posts
            case "permitted":
                on = procedures.permits[given["kind"]].on
                return self._of_kind("section" if on == "track" else on, given)
        return kind.split("|") if "|" in kind else []

    def _from(self, given: Mapping[str, str]) -> list[Route]:
        entry = find("signal", given["entry"], self._site.signals)
        return [route for route in self._routes if route.entry == entry]


def _quoted(word: str) -> str:
    return shlex.quote(word) if re.search(r"[\s'\"\\]", word) else word
