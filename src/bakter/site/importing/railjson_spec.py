"""The part of OSRD's RailJSON 3.4 that a site is made from."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field

Id = Annotated[str, Field(min_length=1, max_length=255)]
Number = Annotated[float, Field(strict=True)]
T = TypeVar("T")
Many = Annotated[list[T], Field(fail_fast=True)]
"""Only the first mistake is reported, and a file may hold millions."""


class Part(BaseModel):
    """Other keys are kept, so that they can be reported as dropped."""

    model_config = ConfigDict(extra="allow", allow_inf_nan=False, defer_build=True)


class Element(Part):
    id: Id


class TrackSection(Element):
    length: Annotated[Number, Field(gt=0, le=10_000_000)]
    geo: Any = None


class OnTrack(Element):
    track: Id
    position: Number


class LogicalSignal(Part):
    settings: dict[str, Any] | None = None


class Signal(OnTrack):
    direction: Literal["START_TO_STOP", "STOP_TO_START"]
    logical_signals: Many[LogicalSignal] | None = None


class Endpoint(Part):
    track: Id
    endpoint: Literal["BEGIN", "END"]


class Switch(Element):
    switch_type: Id
    ports: dict[Id, Endpoint]
    group_change_delay: Annotated[Number, Field(ge=0, le=3600)] | None = None


class Connection(Part):
    src: Id
    dst: Id


class SwitchType(Element):
    ports: Many[Id]
    groups: dict[Id, Many[Connection]]


class TrackRange(Part):
    track: Id
    begin: Number
    end: Number
    applicable_directions: str = "BOTH"


class SpeedSection(Element):
    speed_limit: Annotated[Number, Field(gt=0)] | None = None
    """Metres a second."""
    track_ranges: Many[TrackRange] = []
    on_routes: Many[str] | None = None


class Waypoint(Element):
    type: Literal["Detector", "BufferStop"]


class Route(Element):
    entry_point: Waypoint
    entry_point_direction: Literal["START_TO_STOP", "STOP_TO_START"]
    exit_point: Waypoint
    switches_directions: dict[str, str] = {}


class Infrastructure(Part):
    version: Any = None
    track_sections: Many[TrackSection]
    switches: Many[Switch] = []
    extended_switch_types: Many[SwitchType] = []
    signals: Many[Signal] = []
    detectors: Many[OnTrack] = []
    buffer_stops: Many[OnTrack] = []
    speed_sections: Many[SpeedSection] = []
    routes: Many[Route] = []


BUILT_IN_TYPES = {
    "link": {"STATIC": [("A", "B")]},
    "point_switch": {"A_B1": [("A", "B1")], "A_B2": [("A", "B2")]},
    "crossing": {"STATIC": [("A1", "B1"), ("A2", "B2")]},
    "single_slip_switch": {"STATIC": [("A1", "B1"), ("A2", "B2")], "A1_B2": [("A1", "B2")]},
    "double_slip_switch": {
        "A1_B1": [("A1", "B1")],
        "A2_B2": [("A2", "B2")],
        "A1_B2": [("A1", "B2")],
        "A2_B1": [("A2", "B1")],
    },
}
