"""What the parts of a site file share."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bakter.document import Model

Speed = Annotated[float, Field(gt=0, le=400)]
Chainage = Annotated[str, Field(pattern=r"^\d+\+\d\d$")]
"""Hectometres and metres: 58+33 is 5,833 m."""


class Settings(Model):
    assumed: list[str] = []
    """The keys beside this one whose values the instruction does not give."""
    cites: dict[str, str] = {}
    """For a key beside this one, the id of the rule that demands it. Refusals quote the id."""

    @model_validator(mode="after")
    def _names_its_own_keys(self) -> Self:
        for key in (*self.assumed, *self.cites):
            if key not in type(self).model_fields:
                raise ValueError(f"'{key}' is assumed or cited, but is not a key here")
        return self

    def rules_for(self, key: str) -> tuple[str, ...]:
        return (self.cites[key],) if key in self.cites else ()
