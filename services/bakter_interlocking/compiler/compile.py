"""Compiles a route table to rules."""

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.compiler import (
    block,
    crossings,
    equipment,
    holds,
    keys,
    overruns,
    points,
    release,
    reports,
    setting,
    warning,
)
from bakter_interlocking.compiler.writer import Writer
from bakter_interlocking.rules import RuleSet
from bakter_interlocking.table.table import RouteTable

# Rules fire in the order in which they are written: what restricts comes before what permits.
_MODULES = (overruns, reports, holds, equipment, release, warning, crossings, points, keys, block, setting)


def compile_rules(site: Site, table: RouteTable) -> RuleSet:
    w = Writer(site, table)
    for module in _MODULES:
        module.write(w)
    ever_set = {name for rule in w.rules for name in rule.sets}
    forgotten = [name for name in ever_set if bits.kind_of(name) not in bits.DURABLE_KINDS]
    # A restart does this by keeping only the durable bits. It is a rule so that the proof covers it.
    w.rule("G-14", "restart", when=triggers.RESTART, clears=forgotten)
    return RuleSet(tuple(w.rules), frozenset(w.at_rest), w.timers)
