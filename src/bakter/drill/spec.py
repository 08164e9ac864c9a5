"""The drill file's format."""

from typing import Annotated, Self

from pydantic import Field, WithJsonSchema, model_validator

from bakter.document import Duration, Model, Name
from bakter.site.spec import Version

_WEEK = 7 * 86400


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

    @model_validator(mode="after")
    def _is_one_thing(self) -> Self:
        if [self.do, self.wait, self.expect].count(None) != 2:
            raise ValueError("a step has exactly one of do, wait and expect")
        if self.do is None and (self.refused is not None or self.by):
            raise ValueError("refused and by go with do")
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
    steps: Annotated[list[StepSpec], Field(min_length=1)]
