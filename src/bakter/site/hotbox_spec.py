"""The `hotbox` and `detectors` parts of a site file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bakter.document import Duration, Name
from bakter.names import fold
from bakter.site.settings import Chainage, Settings, Speed
from bakter.site.wording import Wording


class DetectorSpec(Settings):
    """A hot-box detector."""

    track: Name
    """The short track of a line in which it lies."""
    at: Chainage | None = None
    label: Wording | None = None
    heartbeat: Annotated[Duration, Field(ge=1)] = 10
    silent_after: Annotated[Duration, Field(ge=1)] = 60
    """With no heartbeat for this long, it raises an alarm."""


class HotboxLimits(Settings):
    """Degrees Celsius. A reading that reaches a limit alarms."""

    difference: float = 50
    """Between the two bearings of an axle: lemon."""
    bearing_warm: float = 80
    """Orange. The `hot` limits are red."""
    bearing_hot: float = 100
    rola_bearing_warm: float = 100
    rola_bearing_hot: float = 120
    brake_warm: float = 330
    brake_hot: float = 400
    corrected: bool = False
    """Readings are also judged as they would be at 20 °C ambient, and the worse level counts."""
    above_train: float = 30
    """A bearing this far above the others on its side of the train gets an advisory."""
    rise: float = 25
    """So does one that has gained this much on them since the detector before."""

    @model_validator(mode="after")
    def _warm_is_below_hot(self) -> Self:
        for part in ("bearing", "rola_bearing", "brake"):
            if not getattr(self, f"{part}_warm") < getattr(self, f"{part}_hot"):
                raise ValueError(f"{part}_warm must be below {part}_hot")
        return self


CHECKLIST_IDS = (
    *("confirm", "identify", "staff", "neighbour", "driver", "other-crews", "entry"),
    *("inspect", "ready", "stations-ahead", "conditions", "release", "close"),
)


class HotboxSpec(Settings):
    limits: HotboxLimits = HotboxLimits()
    confirm_yellow: bool = False
    """A lemon or orange alarm stops the train once the controller confirms it, or has failed to answer."""
    tell: dict[Name, Wording] = {}
    """Who is told of each alarm, in turn: each tells the next. An unanswered alarm goes up this list too."""
    answer_within: Annotated[Duration, Field(ge=1)] = 60
    """For acknowledging an alarm."""
    tell_within: Annotated[Duration, Field(ge=1)] = 300
    """For telling the crew."""
    entry_speeds: tuple[Speed, Speed] = (40, 20)
    """Straight and diverging, for a train that has been stopped at an entry signal."""
    removed_before: Duration = 12 * 3600
    """A detector may come out this long before a possession."""
    refitted_within: Duration = 12 * 3600
    stays_out_between: Duration = 25 * 3600
    """It may stay out between possessions that are less than this apart."""

    @model_validator(mode="after")
    def _each_can_be_told(self) -> Self:
        for key in self.tell:
            if key in CHECKLIST_IDS:
                raise ValueError(f"tell: the checklist has a task '{key}' of its own, so choose another key")
            if [key] != fold(key).split():
                raise ValueError(
                    f"tell: '{key}' is typed in acts, so make it one unaccented word in lower case"
                )
        return self
