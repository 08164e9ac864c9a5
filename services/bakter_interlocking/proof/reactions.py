"""What must end with a signal's aspect, and which aspects a signal passed at stop must end."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof.findings import ASKED, CALL_ON, OVERRUN, TIMED, Finding
from bakter_interlocking.proof.walking import Walk
from bakter_interlocking.rules import Rule, RuleSet, expired


def of_reactions(site: Site, rule_set: RuleSet, walks: Sequence[Walk]) -> Iterator[Finding]:
    yield from _wishes_end(site, rule_set, walks)
    yield from _overruns(site, rule_set, walks)
    yield from _call_ons(site, rule_set, walks)


def _wishes_end(site: Site, rule_set: RuleSet, walks: Sequence[Walk]) -> Iterator[Finding]:
    """G-03: or the signal would clear by itself once the cause had gone."""
    wishes = {w.aspect: bits.asked(w.route) for w in walks if w.kind != "calling" and not w.is_block}
    # A wish is made before the points and the barriers have moved, so it must outlast their reports.
    awaited = {
        *map(triggers.point_undetected, site.points),
        *(triggers.point_at(p, position) for p in site.points for position in site.graph.pieces[p].positions),
        *map(triggers.crossing_unprotected, site.crossings),
    }
    for rule in rule_set.rules:
        if rule.trigger not in awaited and (dropped := rule.clears & wishes.keys()):
            kept = sorted(bits.parts(aspect)[1] for aspect in dropped if wishes[aspect] not in rule.clears)
            text = f"{', '.join(kept)} can clear by itself after '{rule.title}'"
            yield Finding(ASKED, not kept, text, tuple(kept))


def _overruns(site: Site, rule_set: RuleSet, walks: Sequence[Walk]) -> Iterator[Finding]:
    over: dict[str, list[Walk]] = defaultdict(list)
    reach: dict[str, dict[str, None]] = defaultdict(dict)
    for walk in walks:
        reach[walk.signal].update(dict.fromkeys(walk.sections))
        for section in walk.sections:
            over[section].append(walk)
    reactions = {rule.alarm[1]: rule for rule in rule_set.rules if rule.alarm[:1] == ("passed-at-stop",)}
    for signal, sections in reach.items():
        rule, beyond = reactions.get(signal), next(iter(sections))
        ended = rule.clears if rule and _sees_overrun(site, rule, signal, beyond) else ()
        left = sorted({w.signal for s in sections for w in over[s] if w.aspect not in ended} - {signal})
        text = f"{', '.join(left)} can stay clear when {signal} is passed at stop"
        yield Finding(OVERRUN, not left, text, (signal, *left))


def _sees_overrun(site: Site, rule: Rule, signal: str, beyond: str) -> bool:
    """Whether it fires whenever a train goes past the signal with nothing to explain that."""
    seen = {bits.occupied(site.graph.approach(signal)), bits.clear(beyond)}
    in_work = ("working", "direction", "blocking")
    explained = [bits.bit(kind, signal, "") for kind in ("cleared", "calling", "shunting")]
    explained.append(bits.lock("section", beyond, "", ""))
    return (
        rule.trigger == triggers.section_occupied(beyond)
        and all(name in seen or bits.kind_of(name) in in_work for name in rule.on)
        and all(name.startswith(tuple(explained)) for name in rule.off)
    )


def _call_ons(site: Site, rule_set: RuleSet, walks: Sequence[Walk]) -> Iterator[Finding]:
    """A call-on is for one train: it ends when that train enters, or else by time."""
    ending: dict[str, list[Rule]] = defaultdict(list)
    calls = {walk.aspect: walk for walk in walks if walk.kind == "calling"}
    for rule in rule_set.rules:
        for aspect in rule.clears & calls.keys():
            ending[aspect].append(rule)
        for walk in (calls[aspect] for aspect in sorted(rule.sets & calls.keys())):
            for step in (step for step in walk.path if step.piece in site.remote_points):
                positions = site.graph.pieces[step.piece].positions
                holds = all(bits.driving(step.piece, position) in rule.off for position in positions)
                text = f"{walk.signal} can show call-on while {step.piece} is on its way"
                yield Finding(CALL_ON, holds, text, (walk.signal, step.piece))
    for aspect, walk in calls.items():
        running, free = bits.call_on_running(walk.route), bits.clear(walk.sections[0])
        by_time = any(
            r.trigger == expired(running) and running in r.clears and not r.guards for r in ending[aspect]
        )
        by_train = any(
            not r.trigger and r.on <= {aspect} and r.off <= {running, free} for r in ending[aspect]
        )
        for crossing in (c for step in walk.path for c in site.crossings_over.get(step.piece, ())):
            failed, fit = triggers.crossing_failed(crossing), bits.fit(crossing)
            holds = any(r.trigger == failed and r.on <= {fit} and not r.off for r in ending[aspect])
            if site.crossings[crossing].is_interlocked:
                text = f"the call-on at {walk.signal} can stay when {crossing} fails"
                yield Finding(CALL_ON, holds, text, (walk.signal, crossing))
        text = f"the call-on at {walk.signal} can stay for a second train"
        yield Finding(TIMED, by_time and by_train, text, (walk.signal,))
