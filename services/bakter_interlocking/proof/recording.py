"""Every report and stop order takes effect, whatever the state, and nothing else can fake a report."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof.findings import RECORDED, Finding
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.rules import Rule, RuleSet


class _Input(NamedTuple):
    trigger: str
    turns_on: list[str]
    turns_off: list[str]


def of_recording(site: Site, vocabulary: Vocabulary, rule_set: RuleSet) -> Iterator[Finding]:
    triggered: dict[str, list[Rule]] = defaultdict(list)
    for rule in rule_set.rules:
        triggered[rule.trigger].append(rule)
    reports = list(_reports(site))
    source = {name: report.trigger for report in reports for name in report.turns_on}
    fleeting = ("asked", "cleared", "calling", "shunting", "driving", "overriding", "looked", "cancelling")
    forgotten = _Input(
        triggers.RESTART, [], [*source, *(b for kind in fleeting for b in vocabulary.all(kind))]
    )
    orders = (*_holds(vocabulary), *_stops(site, vocabulary), *_throws_end(site, vocabulary))
    for trigger, turns_on, turns_off in (*reports, forgotten, *orders):
        after = _sure_effects(triggered[trigger])
        for name in (*turns_on, *(name for name in turns_off if name in vocabulary)):
            text = f"'{bits.spoken(name)}' can be wrong after '{bits.spoken(trigger)}'"
            yield Finding(RECORDED, after.get(name) == (name in turns_on), text, tuple(bits.parts(name)[1:]))
    lifted_by = {name: triggers.lift(*bits.parts(name)[1:]) for name in vocabulary.all("held")}
    for rule in rule_set.rules:
        for name in sorted(rule.sets & source.keys()):
            text = f"'{bits.spoken(name)}' can be believed with no such report"
            yield Finding(RECORDED, rule.trigger == source[name], text, tuple(bits.parts(name)[1:]))
        for name in sorted(rule.clears & lifted_by.keys()):
            text = f"'{bits.spoken(name)}' can end without being lifted"
            yield Finding(RECORDED, rule.trigger == lifted_by[name], text, tuple(bits.parts(name)[2:]))


def _sure_effects(rules: list[Rule]) -> dict[str, bool]:
    """What holds after these rules have had their turn, from any state."""
    after: dict[str, bool] = {}
    for rule in rules:
        for names, value in ((rule.clears, False), (rule.sets, True)):
            if not (rule.on or rule.off):
                after.update(dict.fromkeys(names, value))
            else:
                after = {name: sure for name, sure in after.items() if name not in names or sure == value}
    return after


def _reports(site: Site) -> Iterator[_Input]:
    for section in site.sections:
        clear, occupied = bits.clear(section), bits.occupied(section)
        yield _Input(triggers.section_occupied(section), [occupied], [clear])
        yield _Input(triggers.section_clear(section), [clear], [occupied])
        yield _Input(triggers.section_unknown(section), [], [clear, occupied])
    for point in site.points:
        ends = {position: bits.at(point, position) for position in site.graph.pieces[point].positions}
        for position, there in ends.items():
            yield _Input(
                triggers.point_at(point, position), [there], [end for end in ends.values() if end != there]
            )
        yield _Input(triggers.point_undetected(point), [], list(ends.values()))
    for signal in site.route_signals:
        yield _Input(triggers.signal_lit(signal), [bits.lit(signal)], [])
        yield _Input(triggers.signal_unlit(signal), [], [bits.lit(signal)])
    for crossing in (name for name, spec in site.crossings.items() if spec.is_interlocked):
        protected, fit = bits.protected(crossing), bits.fit(crossing)
        yield _Input(triggers.crossing_protected(crossing), [protected], [])
        yield _Input(triggers.crossing_fit(crossing), [fit], [])
        yield _Input(triggers.crossing_unprotected(crossing), [], [protected])
        yield _Input(triggers.crossing_failed(crossing), [], [protected, fit])
    for line in site.lines:
        yield _Input(triggers.block_working(line), [bits.blocking(line)], [])
        yield _Input(triggers.block_failed(line), [], [bits.blocking(line)])
        if site.lines[line].inward:
            yield _Input(triggers.offer(line), [bits.offered(line)], [])
            yield _Input(triggers.offer_ended(line), [], [bits.offered(line), bits.accepted(line)])


def _holds(vocabulary: Vocabulary) -> Iterator[_Input]:
    for name in vocabulary.mentioned("held"):
        _, kind, element = bits.parts(name)
        # A clamp may be refused, and has a position.
        if kind != "clamp":
            yield _Input(triggers.hold(kind, element), [name], [])


def _stops(site: Site, vocabulary: Vocabulary) -> Iterator[_Input]:
    for signal, spec in site.route_signals.items():
        aspects = vocabulary.aspects(signal)
        wishes = [bits.asked(bits.parts(aspect)[-1]) for aspect in aspects]
        yield _Input(triggers.stop(signal), [], aspects + wishes)
        if spec.kind == "block" and aspects:
            yield _Input(triggers.put_back(signal), [bits.put_back(signal)], [])
        for aspect in aspects if spec.kind != "block" else ():
            yield _Input(triggers.cancel(bits.parts(aspect)[-1]), [], [aspect])
    for name in vocabulary.mentioned("awaiting"):
        yield _Input(triggers.wait(bits.parts(name)[1]), [name], [])
    for point in site.remote_points:
        yield _Input(triggers.override_ends(point), [], [bits.overriding(point)])
        yield _Input(triggers.look_away(point), [], [bits.looked(point)])
    for place in site.equipped_places:
        for state in ("off", "de-energised"):
            yield _Input(triggers.switch(place, state), [], [bits.working(place), bits.powered(place)])


def _throws_end(site: Site, vocabulary: Vocabulary) -> Iterator[_Input]:
    """An order that is still on its way must not reach a point that may no longer move."""
    for point in site.remote_points:
        section, place = site.graph.section_of(point), site.equipment_of(point)
        for trigger in (
            triggers.abandon(point),
            triggers.section_occupied(section),
            triggers.section_unknown(section),
            triggers.hold("unproven", section),
            triggers.hold("lock", point),
            *(triggers.point_at(point, position) for position in site.graph.pieces[point].positions),
            *(triggers.switch(place, state) for state in ("off", "de-energised") if place),
        ):
            yield _Input(trigger, [], vocabulary.all("driving", point))
