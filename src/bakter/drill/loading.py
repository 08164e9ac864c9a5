"""Reads drills. Acts, elements and words are checked here, so a mistake is a bad file, not a refusal."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from bakter.accounts.checks import checked_day, checked_role
from bakter.acts.grammar import FORMS, RUNNER
from bakter.acts.parsing import parse_act, service_for
from bakter.acts.permissions import Caller
from bakter.document import Document, Where, read_document
from bakter.drill.expectations import Expectation, read_expectation
from bakter.drill.spec import DrillSpec, ExerciseSpec, StepSpec, TaskSpec
from bakter.errors import BadFile, UserError
from bakter.names import find
from bakter.site.calendar import parse_start
from bakter.site.loading import bundled_sites, load_site, locate_site
from bakter.site.model import Site
from bakter.site.wording import Wording
from bakter.v1.acts_pb2 import Act

ANY_RULE = "true"
OPERATOR, TRAINEE = "operator", "trainee"
_SUFFIXES = (".yaml", ".yml", ".json")


@dataclass(frozen=True)
class Step:
    line: int
    act: Act | None = None
    refused: str = ""
    by: str = ""
    wait: float = 0.0
    expect: tuple[Expectation, ...] = ()
    say: Wording | None = None
    task: TaskSpec | None = None
    alternatives: tuple[Act, ...] = ()


@dataclass(frozen=True)
class Drill:
    path: Path
    spec: DrillSpec
    site: Site
    start: float
    steps: tuple[Step, ...]
    accounts: Mapping[str, Caller] = field(default_factory=dict)
    allowed: tuple[Act, ...] = ()
    """In an exercise. One without arguments stands for its whole verb."""

    @property
    def title(self) -> str:
        return self.spec.title or (self.spec.exercise.title.en if self.spec.exercise else self.path.stem)

    @property
    def rules(self) -> list[str]:
        of_tasks = (rule for step in self.steps if step.task for rule in step.task.rules)
        return list(dict.fromkeys([*self.spec.rules, *of_tasks]))


def drill_files(folder: Path) -> list[Path]:
    return sorted(file for file in folder.glob("[!.]*") if file.suffix.lower() in _SUFFIXES)


class DrillReader:
    def __init__(self, services: Sequence[str]) -> None:
        self._services = services
        self._sites: dict[Path, Site] = {}

    def find(self, given: str) -> list[Drill]:
        """The drills of a file, a folder, or a site."""
        path = Path(given)
        if given not in bundled_sites() and path.is_file():
            document = read_document(path)
            if not (
                isinstance(document.data, dict) and "id" in document.data and "steps" not in document.data
            ):
                return [self.read(document)]
        is_folder = given not in bundled_sites() and path.is_dir() and not (path / "site.yaml").exists()
        folder = path if is_folder else locate_site(given).parent / "drills"
        files = drill_files(folder) + ([] if is_folder else drill_files(folder.with_name("exercises")))
        if not files:
            raise BadFile(folder, None, "holds no drills")
        return [self.read(read_document(file)) for file in files]

    def read(self, document: Document, site: Site | None = None) -> Drill:
        """Its site may be given, if that is loaded already."""
        spec = document.read_as(DrillSpec)
        with _blamed_on(document, ("site",)):
            beside = document.path.parent
            folder = beside if (beside / spec.site).exists() else Path()
            site = site or self._site(locate_site(spec.site, folder))
        with _blamed_on(document, ("place",)):
            place = find("place", spec.place, site.places) if spec.place else ""
        with _blamed_on(document, ("start",)):
            start = parse_start(spec.start, site.zone)
        steps = [self._step(document, ("steps", i), step, site, place) for i, step in enumerate(spec.steps)]
        accounts = {name: _account(document, spec, name, site) for name in spec.accounts}
        allowed = []
        if spec.exercise:
            with _blamed_on(document, ("exercise", "role")):
                accounts[TRAINEE] = Caller(TRAINEE, checked_role(spec.exercise.role), frozenset([site.id]))
            for i, line in enumerate(spec.exercise.allowed):
                with _blamed_on(document, ("exercise", "allowed", i)):
                    allowed.append(Act(verb=line) if line in FORMS else parse_act(site, line, place))
        _check_exercise(document, spec.exercise, steps)
        return Drill(document.path, spec, site, start, tuple(steps), accounts, tuple(allowed))

    def _site(self, path: Path) -> Site:
        if path not in self._sites:
            self._sites[path] = load_site(path)
        return self._sites[path]

    def _step(self, document: Document, where: Where, spec: StepSpec, site: Site, place: str) -> Step:
        line = document.lines[where]
        if spec.do is not None:
            with _blamed_on(document, (*where, "do")):
                act = parse_act(site, spec.do, place)
                if "service" in act.args:
                    act.args["service"] = find("service", act.args["service"], self._services)
                if "alarm" in act.args and service_for(act) not in self._services:
                    raise UserError(f"'{act.args['alarm']}' is not an alarm's id")
            if spec.task:
                with _blamed_on(document, (*where, "task", "alternatives")):
                    others = tuple(parse_act(site, other, place) for other in spec.task.alternatives)
                return Step(line, act, by=TRAINEE, task=spec.task, alternatives=others)
            with _blamed_on(document, (*where, "refused")):
                return Step(line, act, _refusal(spec.refused), spec.by or "")
        expectations = []
        for subject, words in (spec.expect or {}).items():
            with _blamed_on(document, (*where, "expect", subject)):
                expectations.append(read_expectation(site, subject, words, place))
        return Step(line, wait=spec.wait or 0.0, expect=tuple(expectations), say=spec.say)


def _check_exercise(document: Document, exercise: ExerciseSpec | None, steps: Sequence[Step]) -> None:
    tasks = [i for i, step in enumerate(steps) if step.task]
    if not exercise:
        if tasks:
            raise document.error(("steps", tasks[0], "task"), "a task needs the key 'exercise'")
        return
    if not tasks:
        raise document.error(("exercise",), "no step has a task for the trainee")
    for i, step in enumerate(steps):
        if step.act and service_for(step.act) == RUNNER:
            raise document.error(("steps", i), f"'{step.act.verb}' does not work in an exercise")
    if sum(step.wait for step in steps[: tasks[0]]) < exercise.lead_in:
        raise document.error(("exercise", "lead_in"), "the first task comes before the lead-in ends")
    if sum(step.wait for step in steps) - exercise.lead_in >= exercise.time_allowed:
        raise document.error(("exercise", "time_allowed"), "the waits alone take all the time allowed")


def _account(document: Document, drill: DrillSpec, name: str, site: Site) -> Caller:
    spec, where = drill.accounts[name], ("accounts", name)
    if not any(step.do and name == (step.by or OPERATOR) for step in drill.steps):
        # Misspelt here or there, the name would act unchecked.
        raise document.error(where, f"no step is done by '{name}'")
    with _blamed_on(document, (*where, "role")):
        role = checked_role(spec.role)
    with _blamed_on(document, (*where, "valid_until")):
        valid_until = checked_day(spec.valid_until) if spec.valid_until else None
    return Caller(name, role, frozenset(spec.sites or [site.id]), valid_until)


def _refusal(given: str | None) -> str:
    if given is None or given.lower() in ("false", "no"):
        return ""
    if given.lower() in ("true", "yes"):
        return ANY_RULE
    if not re.search(r"\d", given):
        raise UserError(f"refused: '{given}' is neither true nor a rule's id, such as G-02")
    return given


@contextmanager
def _blamed_on(document: Document, where: Where) -> Iterator[None]:
    try:
        yield
    except UserError as error:
        # A mistake inside the site's file has a line of its own.
        if isinstance(error, BadFile) and error.line:
            raise
        raise document.error(where, str(error)) from None
