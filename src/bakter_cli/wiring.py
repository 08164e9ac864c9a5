"""The one place that knows every service, and which of them talk to which."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from bakter.runtime.core import (
    CROSSINGS,
    FIELD,
    GATEWAY,
    HOTBOX,
    INTERLOCKING,
    LOGBOOK,
    PASSENGER_INFO,
    POINTS,
    PROCEDURES,
    SIGNALS,
    TRAFFIC,
    Core,
    Options,
    Service,
)
from bakter.site.model import Site
from bakter_crossings.core import Crossings
from bakter_crossings.observed import ObservedCrossings
from bakter_hotbox.core import Hotbox
from bakter_interlocking.core import Interlocking
from bakter_interlocking.observed.core import Observer
from bakter_interlocking.rules import RuleSet
from bakter_logbook.core import Logbook
from bakter_passenger_info.core import PassengerInfo
from bakter_points.core import Points
from bakter_procedures.core import Procedures
from bakter_signals.core import Signals
from bakter_simulator.core import Simulator
from bakter_simulator.external.bridge import Bridge
from bakter_simulator.external.elements import ADAPTER, REPORTED
from bakter_simulator.external.listener import Listener
from bakter_traffic.core import Traffic
from bakter_traffic.observed.core import ObservedTraffic

_LAMPS = ("order signal", "order indicator")


_MakeCore = Callable[[Site, Options], Core]


def _or_observing(working: _MakeCore, observing: _MakeCore) -> _MakeCore:
    # A saved run pickles this, which a lambda would not allow.
    return partial(_chosen_core, working, observing)


def _chosen_core(working: _MakeCore, observing: _MakeCore, site: Site, options: Options) -> Core:
    return (observing if site.id in options.observed else working)(site, options)


def _field(site: Site, options: Options) -> Core:
    return Bridge(site) if site.id in options.external else Simulator(site, options)


SERVICES = (
    Service(
        FIELD,
        _or_observing(_field, Listener),
        takes={
            POINTS: ("order point",),
            SIGNALS: _LAMPS,
            CROSSINGS: ("order crossing",),
            INTERLOCKING: ("order equipment", "order line"),
            TRAFFIC: ("order duty",),
            HOTBOX: ("order detector",),
            PROCEDURES: ("order clearance",),
            ADAPTER: tuple(f"report {kind}" for kind in (*REPORTED, "sighting")),
        },
    ),
    Service(POINTS, Points, dials=(FIELD,), takes={INTERLOCKING: ("order point",), FIELD: ("report point",)}),
    Service(SIGNALS, Signals, dials=(FIELD,), takes={INTERLOCKING: _LAMPS, FIELD: ("report signal",)}),
    Service(
        CROSSINGS,
        _or_observing(Crossings, ObservedCrossings),
        dials=(FIELD,),
        takes={
            INTERLOCKING: ("order crossing",),
            FIELD: ("report crossing",),
            TRAFFIC: ("act crossing request",),
        },
    ),
    Service(
        INTERLOCKING,
        _or_observing(Interlocking, Observer),
        dials=(POINTS, SIGNALS, CROSSINGS, FIELD),
        takes={
            POINTS: ("report point",),
            SIGNALS: ("report signal",),
            CROSSINGS: ("report crossing",),
            FIELD: ("report section", "report line", "report button"),
            TRAFFIC: ("order approach", "act route set", "act route cancel", "act equipment"),
            HOTBOX: ("order hold", "order holds_stated"),
            PROCEDURES: ("order hold", "order holds_stated", "act hold pass"),
        },
    ),
    Service(
        TRAFFIC,
        _or_observing(Traffic, ObservedTraffic),
        dials=(INTERLOCKING, CROSSINGS, FIELD),
        follows=(INTERLOCKING,),
        takes={
            INTERLOCKING: ("report route_table", "report section", "report point", "report signal"),
            FIELD: ("report sighting",),
            GATEWAY: ("report feed",),
        },
    ),
    Service(
        HOTBOX,
        Hotbox,
        dials=(INTERLOCKING, TRAFFIC, FIELD),
        follows=(INTERLOCKING, TRAFFIC),
        takes={FIELD: ("report detector",), GATEWAY: ("report detector",)},
    ),
    Service(PASSENGER_INFO, PassengerInfo, dials=(INTERLOCKING, TRAFFIC), follows=(INTERLOCKING, TRAFFIC)),
    Service(
        PROCEDURES,
        Procedures,
        dials=(INTERLOCKING, TRAFFIC, FIELD),
        follows=(INTERLOCKING, TRAFFIC),
        takes={GATEWAY: ("report mail",)},
    ),
    Service(LOGBOOK, Logbook, reads_log=True),
)


def services_with(rules: RuleSet | None) -> list[Service]:
    """For trying rules other than the site's own."""
    interlocking = _or_observing(partial(Interlocking, rules=rules), Observer)
    return [replace(s, make_core=interlocking) if s.name == INTERLOCKING else s for s in SERVICES]
