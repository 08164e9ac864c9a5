"""The one place that knows every service, and which of them talk to which."""

from dataclasses import replace
from functools import partial

from bakter.runtime.core import CROSSINGS, FIELD, INTERLOCKING, POINTS, SIGNALS, TRAFFIC, Service
from bakter_crossings.core import Crossings
from bakter_interlocking.core import Interlocking
from bakter_interlocking.rules import RuleSet
from bakter_points.core import Points
from bakter_signals.core import Signals
from bakter_simulator.core import Simulator
from bakter_traffic.core import Traffic

SERVICES = (
    Service(FIELD, Simulator),
    Service(POINTS, Points, dials=(FIELD,)),
    Service(SIGNALS, Signals, dials=(FIELD,)),
    Service(CROSSINGS, Crossings, dials=(FIELD,)),
    Service(INTERLOCKING, Interlocking, dials=(POINTS, SIGNALS, CROSSINGS, FIELD)),
    Service(TRAFFIC, Traffic, dials=(INTERLOCKING, CROSSINGS, FIELD), follows=(INTERLOCKING,)),
)


def services_with(rules: RuleSet | None) -> list[Service]:
    """For trying rules other than the site's own."""
    interlocking = partial(Interlocking, rules=rules)
    return [replace(s, make_core=interlocking) if s.name == INTERLOCKING else s for s in SERVICES]
