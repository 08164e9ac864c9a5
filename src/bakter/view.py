"""The present state of a site, folded from its events, and the state words that users read."""

from collections.abc import Iterator

from bakter.acts.grammar import SPECIAL_ACTS
from bakter.errors import UserError
from bakter.names import find, place_of
from bakter.site.books import book_names, find_book
from bakter.site.model import Site
from bakter.site.passengers import arrows, loudspeaker_places, zones
from bakter.v1.events_pb2 import (
    ROUTE_PHASE_FREE,
    TRAIN_PHASE_COMPLETED,
    TRAIN_PHASE_STABLED,
    TRAIN_PHASE_STANDING,
    Alarm,
    Event,
    RoutePhase,
    TrainPhase,
    TrainState,
)
from bakter.v1.readings_pb2 import HotboxSheet

MATTERS = ("run", "permit", "order", "custody", "vehicle", "task", "shift", "recorder")
KINDS = (
    "signal",
    "point",
    "track",
    "crossing",
    "indicator",
    "line",
    "circuit",
    "equipment",
    "keys",
    "setter",
    "visibility",
    "counter",
    "book",
    "detector",
    "arrow",
    "zone",
    "loudspeakers",
    "feed",
    "route",
    "train",
    "alarm",
    "hotbox",
    *MATTERS,
)

# The services that have a say in each kind, in the order in which their words are shown.
_SOURCES = {
    "signal": ("simulator", "interlocking", "traffic"),
    "point": ("simulator", "interlocking"),
    "track": ("interlocking",),
    "crossing": ("simulator", "interlocking"),
    "line": ("interlocking",),
    "circuit": ("interlocking",),
    "visibility": ("interlocking",),
    "counter": ("interlocking",),
    "indicator": ("simulator",),
    "equipment": ("interlocking",),
    "keys": ("interlocking",),
    "setter": ("traffic",),
    "book": ("logbook",),
    "detector": ("hotbox",),
    "arrow": ("passenger-info",),
    "zone": ("passenger-info",),
    "loudspeakers": ("traffic",),
    "feed": ("traffic",),
}


def subject(event: Event) -> tuple[tuple[str, str], bool] | None:
    """The kind and name whose state the event gives, and whether that thing is now gone."""
    match event.WhichOneof("what"):
        case "element":
            return (event.element.kind, event.element.name), False
        case "route":
            return ("route", event.route.id), event.route.phase == ROUTE_PHASE_FREE
        case "train":
            return ("train", event.train.id), event.train.phase >= TRAIN_PHASE_COMPLETED
        case "alarm":
            return ("alarm", event.alarm.id), not event.alarm.open
        case "hotbox":
            return ("hotbox", event.hotbox.id), event.hotbox.stage == "archived"
        case "matter":
            return (event.matter.kind, event.matter.id), event.matter.gone
        case "departure":
            return ("departure", event.departure.id), event.departure.status == "gone"
        case "announcement":
            return ("announcement", event.announcement.id), event.announcement.stage == "archived"
    return None


def _is_at(kind: str, name: str, place: str) -> bool:
    """Trains and the route setter belong to the whole site."""
    if not place or kind in ("train", "setter", "hotbox", *MATTERS):
        return True
    return place in (name, place_of(name.split(":", 2)[-1] if kind == "alarm" else name))


class Standing:
    """One service's latest event about each thing that still exists."""

    def __init__(self) -> None:
        self.latest: dict[tuple[str, str], Event] = {}

    def apply(self, event: Event) -> None:
        if about := subject(event):
            key, gone = about
            if gone:
                self.latest.pop(key, None)
            else:
                self.latest[key] = event

    def events(self) -> list[Event]:
        return sorted(self.latest.values(), key=lambda event: event.number)


class SiteView:
    def __init__(self, site: Site) -> None:
        self.site = site
        self._services: dict[str, Standing] = {}

    def apply(self, event: Event) -> None:
        self._services.setdefault(event.service, Standing()).apply(event)

    def forget(self, service: str) -> None:
        """What a silent service said last is no longer known."""
        self._services.pop(service, None)

    def events(self) -> Iterator[Event]:
        """A snapshot: applied to an empty view, these give this one."""
        for standing in self._services.values():
            yield from standing.events()

    def of_kind(self, kind: str) -> list[Event]:
        return [
            event
            for standing in self._services.values()
            for key, event in standing.latest.items()
            if key[0] == kind
        ]

    def listed(self, kind: str, place: str) -> list[tuple[str, str]]:
        """Kinds and names. No kind, or no place, means all."""
        kinds = [kind] if kind else KINDS
        return [(each, name) for each in kinds for name in self.names(each) if _is_at(each, name, place)]

    def names(self, kind: str) -> list[str]:
        site = self.site
        match kind:
            case "signal" | "point" | "crossing" | "indicator" | "line" | "circuit" | "detector":
                return list(getattr(site, f"{kind}s"))
            case "track":
                return list(site.sections)
            case "equipment":
                return list(site.equipped_places)
            case "keys":
                return list(site.key_places)
            case "setter":
                return [site.id]
            case "visibility":
                return [site.id] * site.is_railway
            case "counter":
                return list(dict.fromkeys(SPECIAL_ACTS.values()))
            case "book":
                return book_names(site)
            case "arrow":
                return list(arrows(site))
            case "zone":
                return list(zones(site))
            case "loudspeakers":
                return loudspeaker_places(site)
            case "feed":
                return [event.element.name for event in self.of_kind(kind)]
            case "route":
                return [event.route.id for event in self.of_kind(kind)]
            case "train":
                return [event.train.number for event in self.of_kind(kind)]
            case "alarm":
                return [event.alarm.id for event in self.of_kind(kind)]
            case _ if kind in MATTERS:
                return [event.matter.id for event in self.of_kind(kind)]
            case "hotbox":
                return [event.hotbox.id for event in self.of_kind(kind)]
        raise UserError(f"there is no kind '{kind}'; the kinds are {', '.join(KINDS)}")

    def find(self, kind: str, given: str, place: str = "") -> str:
        """The full name of an element. A track or a point also names the section that it lies in."""
        if kind == "track":
            return find_section(self.site, given, place)
        if kind == "line":
            return find_line(self.site, given, place)
        if kind == "book":
            return find_book(self.site, given, place)
        return find(kind, given, self.names(kind), place)

    def words(self, kind: str, name: str) -> list[str]:
        if kind in _SOURCES:
            return self._element_words(kind, name)
        for event in self.of_kind(kind):
            if kind == "route" and event.route.id == name:
                return [RoutePhase.Name(event.route.phase).removeprefix("ROUTE_PHASE_").lower()]
            if kind == "train" and event.train.number == name:
                return _train_words(event)
            if kind == "alarm" and event.alarm.id == name:
                return ["acknowledged" if event.alarm.acknowledged else "open", *event.alarm.rules]
            if kind in MATTERS and event.matter.id == name:
                return list(event.matter.words)
            if kind == "hotbox" and event.hotbox.id == name:
                return _sheet_words(event.hotbox)
        return ["none"]

    def _element_words(self, kind: str, name: str) -> list[str]:
        words: list[str] = []
        for service in _SOURCES[kind]:
            standing = self._services.get(service)
            if standing and (event := standing.latest.get((kind, name))):
                words += event.element.words
            elif kind not in ("signal", "crossing") or service == "simulator":
                words.append("unknown")
        return list(dict.fromkeys(words))


def find_section(site: Site, given: str, place: str = "") -> str:
    name = find("track", given, {**site.sections, **site.graph.pieces}, place)
    return name if name in site.sections else site.graph.section_of(name)


def find_line(site: Site, given: str, place: str = "") -> str:
    """A line is also named by any of its tracks and block signals."""
    name = find("line", given, {**site.lines, **site.line_of}, place)
    return name if name in site.lines else site.line_of[name].name


def _train_words(event: Event) -> list[str]:
    train = event.train
    words = [TrainPhase.Name(train.phase).removeprefix("TRAIN_PHASE_").lower()]
    words += ["held"] * train.held + ["empty"] * (not train.in_service)
    minutes = str(round(train.delay / 60) or "")
    named = (("at", train.section), ("track", train.track), ("to", train.destination), ("late", minutes))
    return words + [f"{key}={value}" for key, value in named if value]


def _sheet_words(sheet: HotboxSheet) -> list[str]:
    words = [
        sheet.level,
        sheet.stage,
        *["sounding"] * sheet.sounding,
        *["escalated"] * bool(sheet.escalations),
    ]
    words += [f"train={sheet.train}"] * bool(sheet.train)
    words += [f"axle={axle}" for axle in dict.fromkeys(defect.axle for defect in sheet.defects)]
    return words + [f"due={task.id}" for task in sheet.tasks if task.due]


def stands(train: TrainState) -> bool:
    return train.phase in (TRAIN_PHASE_STANDING, TRAIN_PHASE_STABLED)


def urgency(alarm: Alarm) -> tuple[bool, int, float]:
    """Sorts the unanswered first, then by priority, and then the newest."""
    return alarm.acknowledged, alarm.priority, -alarm.raised
