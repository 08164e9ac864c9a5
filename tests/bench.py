"""A site's services on the virtual clock, worked with typed acts.

bench = Bench("hatar-ut", "ferde-utca")
bench.do("route set K II")
bench.wait(3)
bench.expect("signal K", "proceed diverging")
"""

import dataclasses
import json
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from io import StringIO
from typing import NamedTuple

from bakter.acts.parsing import parse_act
from bakter.drill.expectations import read_expectation
from bakter.drill.virtual import VirtualSystem
from bakter.runtime.core import Options
from bakter.site.calendar import parse_start
from bakter.site.loading import bundled_sites, load_site
from bakter.site.model import Site
from bakter.v1.acts_pb2 import OUTCOME_DONE, OUTCOME_REFUSED
from bakter_cli.main import main
from bakter_cli.wiring import services_with
from bakter_interlocking.frame import compiled

bundled = cache(load_site)
TRAM_SITES = [name for name in bundled_sites() if bundled(name).spec.kind == "tramway"]


def changed_site(name, folder, *replacements, timetable=None):
    original = bundled(name).path
    text = original.read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new, 1)
    (folder / "site.yaml").write_text(text)
    (folder / "timetable.yaml").write_text(timetable or original.with_name("timetable.yaml").read_text())
    return load_site(folder / "site.yaml")


class Bench:
    def __init__(
        self, site, place="", *, timetable=False, start="10:00", seed=0, rules=None, system=VirtualSystem
    ):
        self.site, self.place = site if isinstance(site, Site) else bundled(site), place
        self.start = parse_start(start, self.site.zone)
        self.system = system(self.site, services_with(rules), Options(timetable, seed), self.start)
        self.events = []
        self.system.listeners.append(self.events.append)
        self.system.start_all()

    def ask(self, line, by="operator"):
        return self.system.do(parse_act(self.site, line, self.place), by)

    def do(self, *lines, by="operator"):
        for line in lines:
            reply = self.ask(line, by)
            assert reply.outcome == OUTCOME_DONE, f"{line}: {[why.text.en for why in reply.reasons]}"

    def refused(self, line):
        """Gives the reasons, in words and with their rules."""
        reply = self.ask(line)
        assert reply.outcome == OUTCOME_REFUSED, f"{line} was not refused"
        return "; ".join(f"{why.text.en} [{', '.join(why.rules)}]" for why in reply.reasons)

    def wait(self, seconds):
        self.system.wait(seconds)

    def restart(self, service, after=0):
        self.system.kill(service)
        self.wait(after)
        self.system.start(service)

    def shows(self, subject, words):
        wanted, found = self._look(subject, words)
        return wanted.holds(found)

    def expect(self, subject, words):
        """As a drill's `expect` does."""
        wanted, found = self._look(subject, words)
        assert wanted.holds(found), f"{subject}: expected {words}, found {' '.join(found)}"

    def until(self, subject, words, within=900, step=0.25):
        """Gives the seconds of site time that it took."""
        began = self.system.now
        while not self.shows(subject, words) and self.system.now < began + within:
            self.wait(step)
        self.expect(subject, words)
        return self.system.now - began

    def hazards(self):
        return [(e.hazard.kind, e.hazard.element) for e in self.events if e.HasField("hazard")]

    def notices(self, kind):
        return [event.notice for event in self.events if event.notice.kind == kind]

    def _look(self, subject, words):
        wanted, view = read_expectation(self.site, subject, words, self.place), self.system.view
        return wanted, wanted.found_in({n: view.words(wanted.kind, n) for n in view.names(wanted.kind)})


def weakened(site, title, **dropped):
    """The site's rules with a mistake in them.

    Rules whose title starts so lose, from `on`, `off`, `sets` or `clears`, the bits whose names start so.
    """
    rule_set = compiled(site)[1]

    def weaken(rule):
        if not rule.title.startswith(title):
            return rule
        kept = {
            part: frozenset(b for b in getattr(rule, part) if not b.replace("\t", " ").startswith(start))
            for part, start in dropped.items()
        }
        return rule._replace(**kept)

    rules = tuple(map(weaken, rule_set.rules))
    assert rules != rule_set.rules, "no rule was changed"
    return dataclasses.replace(rule_set, rules=rules)


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def command(*words):
    """The `bakter` command, in this process."""
    with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err:
        status = main([str(word) for word in words])
    return Ran(status, out.getvalue(), err.getvalue())


def drill_file(folder, *steps, name="drill"):
    """A drill at Ferde utca, whose first step is on line 4."""
    file = folder / f"{name}.yaml"
    file.write_text("site: hatar-ut\nplace: ferde-utca\nsteps:\n" + "".join(f"  - {s}\n" for s in steps))
    return file
