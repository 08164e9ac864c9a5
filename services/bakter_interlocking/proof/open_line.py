"""What safe means on the open line, apart from the signals: neighbours, and crossings that trains work."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from bakter.site.lines import Line
from bakter.site.model import Site
from bakter.site.strike_in import strike_ins
from bakter_interlocking import bits
from bakter_interlocking.proof.findings import ACCEPTED, DIRECTION, OPENED, WARNED, Finding, Guards
from bakter_interlocking.proof.oracle import Literal, Oracle, off, on
from bakter_interlocking.proof.walking import Walk
from bakter_interlocking.rules import Rule, RuleSet, expired


class OpenLine:
    def __init__(self, site: Site, rule_set: RuleSet, oracle: Oracle, settled: Oracle) -> None:
        self._site, self._timers, self._oracle, self._settled = site, rule_set.timers, oracle, settled
        self._setting: dict[str, list[Rule]] = defaultdict(list)
        self._clearing: dict[str, list[Rule]] = defaultdict(list)
        for rule in rule_set.rules if site.lines or site.crossings else ():
            for name in rule.sets:
                self._setting[name].append(rule)
            for name in (name for name in rule.clears if name.startswith(bits.warned(""))):
                self._clearing[name].append(rule)

    def findings(self, walks: Sequence[Walk]) -> Iterator[Finding]:
        for name, line in self._site.lines.items():
            both = [on(bits.direction(name, "even")), on(bits.direction(name, "odd"))]
            yield Finding(DIRECTION, self._settled.implies(both, ()), f"{name} can be set both ways", (name,))
            if line.inward:
                yield from self._accepting(line)
        for start in (bits.lock("crossing", ""), bits.held("shut", "")):
            for claim in sorted(name for name in self._setting if name.startswith(start)):
                crossing = bits.parts(claim)[2]
                holds = self._settled.implies([on(claim)], [on(bits.demanded(crossing))])
                yield Finding(OPENED, holds, f"{crossing} can stay open while it is claimed", (crossing,))
        proceeding: dict[str, list[Walk]] = defaultdict(list)
        for walk in (walk for walk in walks if walk.kind == "cleared"):
            proceeding[walk.signal].append(walk)
        for crossing in (name for name, spec in self._site.crossings.items() if spec.worked == "train"):
            for side in strike_ins(self._site, crossing):
                yield self._warns(crossing, self._site.graph.section_of(side.step.piece))
                towards = [on(bits.direction(*side.direction))] if side.direction else []
                yield from (self._warns(crossing, section, *towards) for section in side.near)
                for signal, far in side.far.items():
                    for walk in (walk for walk in proceeding[signal] if side.step in walk.path):
                        yield from (self._warns(crossing, section, on(walk.aspect)) for section in far)
                        yield from self._before_the_signal(crossing, walk, far)

    def _accepting(self, line: Line) -> Iterator[Finding]:
        name, accepted = line.name, bits.accepted(line.name)
        holds = self._settled.implies([on(accepted)], [on(bits.direction(name, line.inward))])
        yield Finding(DIRECTION, holds, f"a train can be accepted on {name} against its direction", (name,))
        first_block = []
        for step in line.steps(line.inward):
            first_block.append(on(bits.clear(self._site.graph.section_of(step.piece))))
            if self._site.ends_routes(step):
                break
        unheld = [on(bits.offered(name)), off(bits.held("barred", name)), off(bits.held("block", name))]
        unheld += [off(bits.held(kind, s)) for s in line.sections for kind in ("closed", "unproven")]
        cases = [
            [*unheld, *first_block, on(bits.blocking(name))],
            [*unheld, *(on(bits.clear(section)) for section in line.sections)],
        ]
        for rule in self._setting[accepted]:
            text = f"a train can be accepted on {name} with no room for it, or against a hold"
            yield Finding(ACCEPTED, Guards(rule, self._oracle).imply_one(cases), text, (name,))

    def _warns(self, crossing: str, section: str, *while_: Literal) -> Finding:
        bad = (off(bits.clear(section)), *while_, off(bits.demanded(crossing)))
        text, expect = (
            f"{crossing} can stay open to a train on {section}",
            (f"crossing {crossing}", "not open"),
        )
        return Finding(WARNED, self._settled.implies(bad, ()), text, (crossing, section), bad, expect)

    def _before_the_signal(self, crossing: str, walk: Walk, far: list[str]) -> Iterator[Finding]:
        """A train that is already near loses none of its warning time, as the signal clears or drops."""
        nobody, elements = [on(bits.clear(section)) for section in far], (crossing, walk.signal)
        for rule in self._setting[walk.aspect]:
            holds = Guards(rule, self._oracle).imply_one([nobody, [on(bits.protected(crossing))]])
            text = f"{walk.signal} can clear for a train that is near {crossing} while that is open"
            yield Finding(WARNED, holds, text, elements)
        lapsing, claim = bits.warning_lapsing(crossing, walk.route), bits.warned(crossing, walk.route)
        text = f"{crossing} can open to a train that has had no time to stop at {walk.signal}"
        in_time = self._timers.get(lapsing, 0) >= self._site.practice.release_delay
        yield Finding(
            WARNED, in_time and self._settled.implies([on(walk.aspect)], [off(lapsing)]), text, elements
        )
        for rule in self._clearing[claim]:
            cases = [nobody] + [[on(lapsing)]] * (rule.trigger == expired(lapsing))
            yield Finding(WARNED, Guards(rule, self._oracle).imply_one(cases), text, elements)
