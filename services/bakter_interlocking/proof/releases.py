"""When a route's locks may go.

Three things together keep the way ahead of a train: a section's lock goes only for one of the causes
below; all that protects the section stays as long as that lock does; and the marks of the train's
progress, on which the causes rest, are set and cleared only as the occupations warrant.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bakter.site.model import Site
from bakter_interlocking import bits, triggers
from bakter_interlocking.proof import findings as must
from bakter_interlocking.proof.findings import Finding, Guards
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.vocabulary import Vocabulary
from bakter_interlocking.proof.walking import Walk
from bakter_interlocking.rules import Rule, RuleSet, expired

Case = list[Literal]


def of_releases(
    site: Site,
    vocabulary: Vocabulary,
    oracle: Oracle,
    settled: Oracle,
    rule_set: RuleSet,
    walks: Sequence[Walk],
) -> Iterator[Finding]:
    leading_to: dict[str | None, list[str]] = defaultdict(list)
    for walk in walks:
        if site.is_railway and walk.kind == "cleared" and not walk.is_block:
            leading_to[site.ends_routes(walk.path[-1])].append(walk.route)
    routes = {
        walk.route: _Release(site, vocabulary, walk, leading_to[walk.signal])
        for walk in walks
        if walk.kind != "calling" and not walk.is_block
    }
    for each in routes.values():
        yield from each.of_states(settled, rule_set.timers)
    doubting: set[str] = set()
    for rule in rule_set.rules:
        guards = Guards(rule, oracle)
        for turned_on, names in ((True, rule.sets), (False, rule.clears)):
            for name in sorted(name for name in names if name.startswith(_WATCHED)):
                if release := routes.get(bits.parts(name)[-1]):
                    yield from (
                        release.of_setting(guards, name) if turned_on else release.of_clearing(guards, name)
                    )
        doubting |= _doubted_by(rule, vocabulary)
    for route in routes:
        yield Finding(must.FOLLOWED, route in doubting, f"{route} can be trusted after a lost link", (route,))


_WATCHED = (
    *(bits.bit(kind, "") for kind in ("reached", "passed", "entered", "shown", "doubted", "forced", "whole")),
    bits.bit("overlap running", ""),
    bits.lock("section", ""),
)


def _doubted_by(rule: Rule, vocabulary: Vocabulary) -> set[str]:
    if rule.trigger != triggers.LINK_LOST or rule.off:
        return set()
    routes = (route for kind, *_, route in map(bits.parts, rule.sets) if kind == "doubted")
    signals = {name for kind, name, *_ in map(bits.parts, rule.clears) if kind in ("cleared", "shunting")}
    kept = {
        bits.parts(a)[-1] for signal in signals for a in vocabulary.aspects(signal) if a not in rule.clears
    }
    return {route for route in routes if rule.on <= {bits.whole(route)} and signals and route not in kept}


class _Release:
    def __init__(self, site: Site, vocabulary: Vocabulary, walk: Walk, routes_before: list[str]) -> None:
        self._site, self._bits, self._walk = site, vocabulary, walk
        self._name, self._sections = walk.route, walk.sections
        self._locks = [bits.lock("section", section, "", walk.route) for section in walk.sections]
        # A light vehicle does not show, and leaves each section that it has entered unproven.
        self._empty = [on(bits.clear(walk.sections[0])), off(bits.held("unproven", walk.sections[0]))]
        self._approach = [*(on(bits.clear(s)) for s in site.approach_sections(walk.signal)), *self._empty]
        self._approach.append(off(bits.held("unproven", site.graph.approach(walk.signal))))
        # A train that runs through has had this signal announced by the one before.
        self._approach += (off(bits.entered(route)) for route in routes_before)

    def of_states(self, settled: Oracle, timers: dict[str, float]) -> Iterator[Finding]:
        name, first, practice = self._name, self._sections[0], self._site.practice
        for section, kind, element, how in self._protections():
            lock, protection = bits.lock("section", section, "", name), bits.lock(kind, element, how, name)
            bad = (on(lock), off(protection), off(bits.forced(name)))
            text = f"{element} can be freed while {name} still holds {section}"
            yield Finding(must.KEPT, settled.implies(bad, ()), text, (name, element), bad)
        for mark, seen in (
            (bits.entered(name), [on(bits.occupied(first))]),
            (bits.doubted(name), [off(bits.occupied(first)), off(bits.clear(first))]),
        ):
            holds = settled.implies([on(bits.whole(name)), *seen], [on(mark)])
            yield Finding(must.FOLLOWED, holds, f"a train can enter {name} unnoticed", (name, first))
        delays = [(bits.cancelling, practice.release_delay), (bits.forcing, practice.release_delay)]
        for timer, least in [*delays, (bits.overlap_running, practice.overlap_release)]:
            holds = timers.get(timer(name), least) >= least
            yield Finding(must.KEPT, holds, f"{name} can be released in less than {least:g} s", (name,))

    def of_setting(self, guards: Guards, bit: str) -> Iterator[Finding]:
        name, (kind, element, *_) = self._name, bits.parts(bit)
        index = self._sections.index(element) if element in self._sections else -1
        match kind:
            case "reached":
                before = self._sections[:index][-1:]
                case = [on(bits.occupied(s)) for s in (*before, element)]
                cases = [case + [on(bits.reached(section, name)) for section in before]]
                text = f"a forced release of {name} can run on while its train moves"
                yield Finding(must.KEPT, guards.end(bits.forcing(name)), text, (name,))
            case "passed":
                cases = self._passing(guards.rule, index)
            case "forced":
                cases = [[on(bits.forcing(name))]] * (guards.rule.trigger == expired(bits.forcing(name)))
            case "overlap running":
                cases = [[off(self._locks[-1])]]
            case "whole":
                stale = [mark(s, name) for s in self._sections for mark in (bits.reached, bits.passed)]
                stale += [
                    timer(name)
                    for timer in (bits.cancelling, bits.forcing, bits.forced, bits.overlap_running)
                ]
                kept = [mark for mark in stale if mark in self._bits and mark not in guards.rule.clears]
                cases = [[*map(off, kept), *map(off, self._locks)]]
            case _:
                return
        text = f"{name} can be marked '{bits.spoken(bit)}' with no cause"
        yield Finding(must.FOLLOWED, guards.imply_one(cases), text, (name, element))

    def of_clearing(self, guards: Guards, bit: str) -> Iterator[Finding]:
        name, (kind, *names) = self._name, bits.parts(bit)
        if kind == "lock":
            yield self._unlocking(guards, bit, names[1], is_overlap=bool(names[2]))
        elif kind in ("entered", "shown", "doubted"):
            cases = [[*map(off, self._locks)]]
            if kind == "entered":
                # A shunting move may have been bound for an occupied track.
                ahead = (
                    self._sections[:-1] or self._sections if self._walk.kind == "shunting" else self._sections
                )
                cases.append([on(bits.whole(name)), *(on(bits.clear(section)) for section in ahead)])
            yield Finding(
                must.FOLLOWED, guards.imply_one(cases), f"{name} can forget that it was {kind}", (name,)
            )

    def _unlocking(self, guards: Guards, lock: str, section: str, is_overlap: bool) -> Finding:
        site, name, rule, sections = self._site, self._name, guards.rule, self._sections
        untouched = [off(bits.entered(name)), off(bits.doubted(name))]
        has_points = not is_overlap and any(piece in site.points for piece in site.sections[section])
        cases: list[Case] = [
            [*untouched, off(bits.shown(name))],
            [*untouched, *self._approach],
            [on(bits.forced(name)), *[on(bits.clear(section))] * has_points],
        ]
        vouched = [on(bits.forced(name)), off(bits.held("unproven", section))]
        cases += [[*vouched, on(bits.overriding(piece))] for piece in site.sections[section]]
        if rule.trigger == expired(bits.cancelling(name)):
            cases.append([*untouched, on(bits.cancelling(name)), *self._empty])
        if is_overlap and rule.trigger == expired(bits.overlap_running(name)):
            cases.append([on(bits.overlap_running(name)), off(self._locks[-1])])
        if not is_overlap and section in sections:
            for index in range(sections.index(section), len(sections) - 1):
                cases += self._passing(rule, index)
            cases += self._arrival()
        holds = guards.imply_one(cases)
        text = f"{section} can be released ahead of a train on {name}"
        return Finding(
            must.KEPT, holds, text, (name, section), (on(lock),), (f"track {section}", "locked"), rule, cases
        )

    def _passing(self, rule: Rule, index: int) -> list[Case]:
        """The train has just left this section for the next, having left those before it."""
        name, sections = self._name, self._sections
        if not 0 <= index < len(sections) - 1 or rule.trigger != triggers.vacated(sections[index]):
            return []
        here, ahead = sections[index : index + 2]
        marks = [bits.reached(here, name), bits.clear(here), bits.reached(ahead, name), bits.occupied(ahead)]
        return [[*map(on, marks), *(on(bits.passed(before, name)) for before in sections[:index][-1:])]]

    def _arrival(self) -> list[Case]:
        name, sections = self._name, self._sections
        there = on(bits.reached(sections[-1], name))
        if len(sections) > 1:
            return [[there, on(bits.passed(sections[-2], name))]]
        return [[there, on(bits.clear(self._site.graph.approach(self._walk.signal)))]]

    def _protections(self) -> Iterator[tuple[str, str, str, str]]:
        """Each section, with each lock that must last as long as its own."""
        site, walk, section_of = self._site, self._walk, self._site.graph.section_of
        for section, ahead in zip(walk.sections, walk.sections[1:], strict=False):
            yield section, "section", ahead, ""
        for step in walk.path:
            if step.piece in site.remote_points:
                yield section_of(step.piece), "point", step.piece, step.position
            for crossing in site.crossings_over.get(step.piece, ()):
                if site.crossings[crossing].worked == "route":
                    yield section_of(step.piece), "crossing", crossing, ""
        for step, flank in walk.flanks:
            # A signal may also be at stop because all its routes conflict. Then no lock names it.
            named = (p for p in flank.protections if bits.lock(*p, self._name) in self._bits)
            yield from ((section_of(step.piece), *protection) for protection in named)
        for step, _ in walk.overlap:
            yield walk.sections[-1], "section", section_of(step.piece), "overlap"
        line, way = site.line_reached_by(walk.path)
        if line:
            yield walk.sections[-1], "line", line, way
