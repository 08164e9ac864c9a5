"""Reads a typed act against a site. What comes out names every element in full."""

import re
import shlex
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from bakter.acts.grammar import ALARMS_OWNER, BROKEN_BY, FORMS, PROCEDURES, PROSE_AT, parts_of, usage
from bakter.acts.quantities import read_quantity
from bakter.errors import BadValue, UserError
from bakter.names import find, fold, nearest, place_of
from bakter.site.books import find_book
from bakter.site.model import Site
from bakter.site.passengers import arrows, audiences, loudspeaker_places
from bakter.site.point_shapes import find_position
from bakter.v1.acts_pb2 import Act, Reply
from bakter.view import find_line, find_section

_LONGEST_ACT, _LONGEST_PROSE = 2000, 8000
_PLAIN = re.compile(r"[\w ./-]*")
"""What needs no `shlex`, which is slow."""


def split_act(line: str) -> list[str]:
    before = PROSE_AT.get(fold(" ".join(line[:_LONGEST_ACT].split()[:2])), 0)
    if before and len(words := line.split(maxsplit=before)) > before:
        return [*split_act(" ".join(words[:before])), _as_typed(words[before])]
    if len(line) > _LONGEST_ACT:
        raise UserError(
            f"an act has at most {_LONGEST_ACT} characters",
            f"egy művelet legfeljebb {_LONGEST_ACT} karakter lehet",
        )
    if _PLAIN.fullmatch(line):
        return line.split()
    try:
        return shlex.split(line)
    except ValueError:
        # An apostrophe in a reason is no mistake.
        return line.split()


def _as_typed(prose: str) -> str:
    """Quotes are taken off only where they hold all of it."""
    prose = prose.strip().removesuffix(" --confirm")
    if prose[0] in "'\"" and prose[-1] in "'\"" and len(prose) <= 6 * _LONGEST_PROSE:
        with suppress(ValueError):
            if len(words := shlex.split(prose)) == 1:
                prose = words[0]
    if len(prose) > _LONGEST_PROSE:
        raise BadValue(
            f"a text has at most {_LONGEST_PROSE} characters",
            f"a szöveg legfeljebb {_LONGEST_PROSE} karakter",
        )
    if not prose.strip():
        raise BadValue("the text is empty", "a szöveg üres")
    return prose


def parse_act(site: Site, line: str, place: str = "") -> Act:
    words = split_act(line)
    verb = find_verb(words)
    if FORMS[verb].service == PROCEDURES and not site.spec.procedures.posts:
        raise UserError(f"{site.id} has no procedures", f"{site.id}: itt nincsenek eljárások")
    given = _arguments(verb, words[len(verb.split()) :])
    place = find("place", place, site.places) if place else ""
    args: dict[str, str] = {}
    for name, (kind, value) in given.items():
        args[name] = _value(site, kind, value, place, args)
        if kind == "signal" and name == "entry":
            # The rest of a route is looked for where its entry is.
            place = place_of(args[name])
    return Act(verb=verb, args=args, line=line.strip())


def service_for(act: Act) -> str:
    service = FORMS[act.verb].service
    return act.args["alarm"].partition(":")[0] if service == ALARMS_OWNER else service


def check_names_known(reply: Reply) -> None:
    """A name that only the deciding service could check is a mistake too, and no refusal."""
    for why in reply.reasons:
        if why.unknown_name:
            raise UserError(why.text.en, why.text.hu)


def find_verb(words: Sequence[str]) -> str:
    for count in (2, 1):
        if (verb := fold(" ".join(words[:count]))) in FORMS:
            return verb
    typed = " ".join(words[:2])
    near = "; ".join(nearest(typed, FORMS))
    raise UserError(f"there is no act '{typed}'; nearest: {near}", f"nincs ilyen művelet: „{typed}”; {near}")


@cache
def _options_of(verb: str) -> dict[str, str]:
    return {"--confirm": ""} | {part.name: part.kind for part in parts_of(verb) if part.is_option}


def _arguments(verb: str, words: list[str]) -> dict[str, tuple[str, str]]:
    """The kind and typed value of each argument, in the order of the form."""

    def misused(cause: str) -> UserError:
        return UserError(f"{cause}; usage: {usage(verb)}", f"hibás művelet; használata: {usage(verb)}")

    parts, options = parts_of(verb), _options_of(verb)
    chosen: dict[str, tuple[str, str]] = {}
    plain: list[str] = []
    rest = iter(words)
    for word in rest:
        option, equals, value = word.partition("=")
        is_prose = len(verb.split()) + len(plain) == PROSE_AT.get(verb) and word != "--confirm"
        if is_prose or not word.startswith("--"):
            plain.append(word)
        elif option not in options or (equals and not options[option]):
            raise misused(f"unknown option {word}")
        elif not options[option]:
            chosen[option[2:]] = ("flag", "true")
        elif value := value if equals else next(rest, ""):
            chosen[option[2:]] = (options[option], value)
        else:
            raise misused(f"{option} needs a value")
    for part in parts:
        if part.is_option and part.required and part.name[2:] not in chosen:
            raise misused(f"{part.name} is missing")
    given: dict[str, tuple[str, str]] = {}
    for part in parts:
        if part.is_option:
            continue
        if plain:
            taken = len(plain) if part.kind == "text" else 1
            given[part.name], plain = (part.kind, " ".join(plain[:taken])), plain[taken:]
        elif part.required:
            raise misused(f"{part.name.upper()} is missing")
    if plain:
        raise misused(f"'{plain[0]}' is one word too many")
    return given | chosen


def _value(site: Site, kind: str, value: str, place: str, earlier: dict[str, str]) -> str:
    match kind:
        case "line":
            return find_line(site, value, place)
        case "signal" | "point" | "crossing" | "track" | "circuit" | "detector":
            return find(kind, value, getattr(site, f"{kind}s"), place)
        case "tracks":
            return ",".join(find("track", track, site.tracks, place) for track in value.split(","))
        case "piece":
            return find("point", value, site.graph.pieces, place)
        case "post":
            return find("signal", value, site.signals | site.boards, place)
        case "end":
            ends = dict.fromkeys((*site.signals, *site.boards, *site.tracks, *site.end_names.values()))
            return find("route end", value, ends, place)
        case "section":
            return find_section(site, value, place)
        case "equipment":
            return find("equipment", value, site.equipped_places)
        case "keys":
            return find("place with key locks", value, site.key_places)
        case "position":
            return find_position(site.graph.pieces[earlier["point"]], value)
        case "fault":
            return _value(site, BROKEN_BY[earlier["kind"]], value, place, earlier)
        case "sheet" if site.detectors:
            return value
        case "sheet":
            raise UserError(f"{site.id} has no hot-box detector", f"{site.id}: itt nincs hőnfutásjelző")
        case "arrow":
            return find(kind, value, arrows(site))
        case "loudspeakers":
            return find("place with loudspeakers", value, loudspeaker_places(site))
        case "audience":
            return find("place or zone", value, audiences(site), place)
        case "permit" | "report":
            return find(f"kind of {kind}", value, getattr(site.spec.procedures, f"{kind}s"))
        case "permitted":
            on = site.spec.procedures.permits[earlier["kind"]].on
            return _value(site, {"track": "section"}.get(on, on), value, place, earlier)
        case "office":
            return find("post", value, site.spec.procedures.posts)
        case "place":
            return find(kind, value, site.places)
        case "book":
            return find_book(site, value, place)
        case "flag" | "word" | "text" | "prose":
            return value
    if "|" in kind:
        return find("choice", value, kind.split("|"))
    try:
        return read_quantity(kind, value)
    except ValueError as error:
        raise BadValue(str(error)) from None
