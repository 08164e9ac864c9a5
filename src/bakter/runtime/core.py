"""What a service's author writes: a core.

A core is plain synchronous code. A message and the time come in, and whatever follows from them is
written on a `Decision`. It reads no clock, socket or random source, so the same core runs in one
process, in many, and on a virtual clock.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from bakter.names import nearest
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Act, Command, Reason, Reply
from bakter.v1.events_pb2 import ElementState, Event, Notice
from bakter.v1.field_pb2 import Order, Report
from bakter.v1.link_pb2 import Frame
from bakter.v1.text_pb2 import Text
from bakter.v1.why_pb2 import Explanation

INTERLOCKING = "interlocking"
POINTS = "points"
SIGNALS = "signals"
CROSSINGS = "crossings"
TRAFFIC = "traffic"
LOGBOOK = "logbook"
HOTBOX = "hotbox"
PROCEDURES = "procedures"
PASSENGER_INFO = "passenger-info"
FIELD = "simulator"
GATEWAY = "gateway"

SIMULATED, EXTERNAL, OBSERVED = "simulated", "external", "observed"

NO_ADAPTER = "no-adapter"
"""The kind of alarm that stands while a real field's adapter is away."""

SETTER = "route setter"
"""The name under which it acts."""

LEASE_SECONDS = 2.0


class Refused(Exception):
    """Raised by a core before it has changed anything."""

    def __init__(self, *reasons: Reason) -> None:
        super().__init__("; ".join(reason.text.en for reason in reasons))
        self.reasons = reasons


def reason(rules: tuple[str, ...], element: str, en: str, hu: str, confirmable: bool = False) -> Reason:
    return Reason(rules=rules, element=element, text=Text(en=en, hu=hu), needs_confirmation=confirmable)


def unknown_name(given: str, known: Collection[str], en: str, hu: str) -> Reason:
    """For a name that no site file lists, and so no parser can check."""
    if near := ", ".join(nearest(given, known)):
        en, hu = f"{en}; nearest: {near}", f"{hu}; hasonlók: {near}"
    return Reason(rules=("G-15",), element=given, text=Text(en=en, hu=hu), unknown_name=True)


def only_observed(site: Site, verb: str) -> Refused:
    en = f"{site.spec.name} is only observed: another interlocking works it, so '{verb}' is done there"
    hu = f"{site.spec.name} csak megfigyelt: másik biztosítóberendezés kezeli, a „{verb}” ott adható ki"
    return Refused(reason(("G-15",), "", en, hu))


def element_event(kind: str, name: str, *words: str) -> Event:
    return Event.FromString(_encoded_state(kind, name, words))


@lru_cache(maxsize=20_000)
def _encoded_state(kind: str, name: str, words: tuple[str, ...]) -> bytes:
    """The same few states come all day, and decoding one is several times quicker than building it."""
    return Event(element=ElementState(kind=kind, name=name, words=words)).SerializeToString()


@dataclass(slots=True)
class Decision:
    now: float
    epoch: int
    actor: str = ""
    events: list[Event] = field(default_factory=list)
    facts: dict[str, str | None] = field(default_factory=dict)
    """What must survive a restart. None forgets a fact."""
    orders: list[tuple[str, Order]] = field(default_factory=list)
    reports: list[tuple[str, Report]] = field(default_factory=list)
    withdrawn: list[tuple[str, Report]] = field(default_factory=list)
    """The element's last report of this kind no longer stands, so a new link is not told it."""
    commands: list[tuple[str, Command]] = field(default_factory=list)
    timers: dict[str, float | None] = field(default_factory=dict)
    """Seconds from now. Starting a running timer restarts it, and None stops it."""
    remark: Text | None = None
    count: int = 0
    """For a special act, what its counter now reads."""

    def state(self, kind: str, name: str, *words: str) -> None:
        self.events.append(element_event(kind, name, *words))

    def notice(
        self, kind: str, element: str, en: str, hu: str, train: str = "", books: Iterable[str] = ()
    ) -> None:
        notice = Notice(kind=kind, element=element, train=train, text=Text(en=en, hu=hu), books=books)
        self.events.append(Event(notice=notice))


class Core:
    idle = False
    """It has nothing to do at this site, so the services that it follows spare it their events."""
    ignores: Collection[str] = ()
    """Those of them that may spare it their events at this site, though it is not idle."""

    def start(self, facts: Mapping[str, str], out: Decision) -> None:
        """Takes up what earlier decisions kept, and states everything that it shows."""

    def on_act(self, act: Act, out: Decision) -> None:
        raise NotImplementedError(act.verb)

    def explain(self, signal: str) -> Explanation:
        """Why the signal is at stop. It has no `Decision`, since it must change nothing."""
        return Explanation()

    def on_order(self, sender: str, order: Order, out: Decision) -> None:
        pass

    def on_report(self, sender: str, report: Report, out: Decision) -> None:
        pass

    def on_event(self, event: Event, out: Decision) -> None:
        """An event of a service that this one follows, or any event if it reads the log."""

    def on_events_lost(self, before: Event, count: int, out: Decision) -> None:
        """The log no longer has this many events that its service recorded before this one."""

    def on_reply(self, reply: Reply, out: Decision) -> None:
        pass

    def on_timer(self, name: str, out: Decision) -> None:
        pass

    def on_link(self, peer: str, up: bool, out: Decision) -> None:
        """A link is up once the peer's full status has arrived."""

    def on_lease_lapsed(self, signals: list[str], out: Decision) -> None:
        """These signals were ordered to proceed, and that order is no longer renewed."""

    def on_log_trouble(self, unsent: list[str], out: Decision) -> None:
        """The log has failed or come back. The permissive orders for these elements were not sent."""


@dataclass(frozen=True)
class Options:
    traffic: bool = False
    """Runs the timetable, with the route setter on."""
    seed: int = 0
    external: frozenset[str] = frozenset()
    """The sites whose field is real equipment, behind an adapter."""
    observed: frozenset[str] = frozenset()
    """The sites that another interlocking works, and of which an adapter only reports."""

    @property
    def real(self) -> frozenset[str]:
        return self.external | self.observed

    def has_timetable(self, site: Site) -> bool:
        """An external field has no trains for one to bring, and none are made up for an observed field."""
        return site.id not in (self.external if site.spec.timetable else self.real)

    def field_of(self, site: str) -> str:
        return OBSERVED if site in self.observed else EXTERNAL if site in self.external else SIMULATED


@dataclass(frozen=True)
class Service:
    name: str
    make_core: Callable[[Site, Options], Core]
    dials: tuple[str, ...] = ()
    """The services to which it opens a link."""
    follows: tuple[str, ...] = ()
    """The linked services whose events it is given."""
    reads_log: bool = False
    """It is given every other service's events from the log: each once, in order, however late."""
    takes: Mapping[str, Collection[str]] = field(default_factory=dict)
    """All that each peer may send it: `order KIND`, `report KIND`, or `act VERB`, under no person's name."""

    def permits(self, frame: Frame) -> bool:
        match body := frame.WhichOneof("body"):
            case "order":
                what = f"order {frame.order.WhichOneof('wanted')}"
            case "report":
                what = f"report {frame.report.WhichOneof('state')}"
            case "command" if frame.sender != GATEWAY:
                what = (
                    f"act {frame.command.act.verb}" if frame.command.actor in (SETTER, frame.sender) else ""
                )
            case _:
                return body != "event" or frame.sender in self.follows
        return what in self.takes.get(frame.sender, ())


def followers_of(name: str, services: Iterable[Service]) -> list[str]:
    return [other.name for other in services if name in other.follows]
