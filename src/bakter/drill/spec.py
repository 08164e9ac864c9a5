"""The drill file's format."""

from typing import Annotated, Self

from pydantic import Field, WithJsonSchema, model_validator

from bakter.document import Duration, Model, Name
from bakter.site.spec import Version
from bakter.site.wording import Wording

_HOUR, _WEEK = 3600, 7 * 86400


class TaskSpec(Wording):
    """What the trainee is to do, as the report words it."""

    rules: Annotated[list[Name], Field(min_length=1)]
    within: Annotated[Duration, Field(gt=0)] = 60.0
    """Counted from when the script comes to it. After that it is late."""
    alternatives: list[Name] = []
    """Other acts that do it as well."""
    on_cue: bool = False
    """It counts only after the script's last act or message before it. Otherwise it may be done ahead."""


class ExerciseSpec(Model):
    title: Wording
    brief: Wording
    """What the trainee reads before the clock starts."""
    role: Name = "operator"
    """The trainee's role in the copy."""
    time_allowed: Annotated[Duration, Field(gt=0, le=4 * _HOUR)]
    grace: Duration = 120.0
    """For how long a task can be late. It is then missed, and the script does it."""
    lead_in: Annotated[Duration, Field(le=4 * _HOUR)] = 0.0
    """How much of the script has passed when the trainee sits down."""
    allowed: list[Name] = []
    """Acts, or whole verbs, that are no task and yet not needless."""


class StepSpec(Model):
    do: str | None = None
    """An act, as `bakter do` takes it."""
    refused: Annotated[str, WithJsonSchema({"type": ["boolean", "string"]})] | None = None
    """True, or the id of a rule that must be among the reasons."""
    by: Name | None = None
    """Who does the act. By default the operator."""
    wait: Annotated[Duration, Field(le=_WEEK)] | None = None
    expect: Annotated[dict[str, Name], Field(min_length=1)] | None = None
    """For each `KIND NAME`, the words that it must show. `not` before a word means that it must not."""
    say: Wording | None = None
    """A message for an exercise's trainee, such as a telephone call."""
    task: TaskSpec | None = None
    """In an exercise, makes the act the trainee's."""

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if [self.do, self.wait, self.expect, self.say].count(None) != 3:
            raise ValueError("a step has exactly one of do, wait, expect and say")
        if self.do is None and (self.refused is not None or self.by):
            raise ValueError("refused and by go with do")
        if self.task and (self.do is None or self.refused is not None or self.by):
            raise ValueError("a task goes with do, and without refused or by")
        return self


class AccountSpec(Model):
    role: Name
    sites: Annotated[list[Name], Field(min_length=1)] | None = None
    """Their ids, or `*` for all. By default the drill's own."""
    valid_until: Name | None = None
    """The last valid day. It is held against the day of `start`, so a drill never ages."""


class DrillSpec(Model):
    version: Version = "1"
    title: str = ""
    site: Name
    """A bundled site's id, or a path from this file."""
    place: Name | None = None
    rules: list[Name] = []
    start: Name = "10:00"
    """`22:00` on a working day, or `2026-03-15 04:50`."""
    timetable: bool = False
    """Runs the site's timetable, with the route setter on."""
    accounts: dict[str, AccountSpec] = {}
    """For names in `by`, whose acts are then checked (G-17). Any other name acts unchecked."""
    exercise: ExerciseSpec | None = None
    """Lets a trainee work it in the console."""
    steps: Annotated[list[StepSpec], Field(min_length=1)]
