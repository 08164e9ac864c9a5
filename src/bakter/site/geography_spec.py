"""The `agency` and `geography` parts of a site file."""

from typing import Annotated

from pydantic import Field

from bakter.document import Name
from bakter.site.settings import Settings


class Agency(Settings):
    """Who runs the trains, as GTFS names it."""

    name: Annotated[str, Field(min_length=1)]
    url: Annotated[str, Field(pattern=r"^https?://\S+$")]
    language: Annotated[str, Field(pattern=r"^[a-z]{2,3}$")] = "hu"
    """That of the site's names."""


class Location(Settings):
    lat: Annotated[float, Field(ge=-90, le=90)]
    lon: Annotated[float, Field(ge=-180, le=180)]


class PlaceLocation(Location):
    name: str | None = None
    """What passengers call it. By default the place's own name."""


class Neighbour(Location):
    name: Annotated[str, Field(min_length=1)]
    edges: Annotated[list[Name], Field(min_length=1)]
    """The tracks at the site's edge that lead there."""
    stop: bool = True
    """False for a depot, or wherever else no passenger rides to."""


class Geography(Settings):
    """Degrees in WGS 84. The track between is interpolated."""

    places: dict[Name, PlaceLocation] = {}
    neighbours: dict[Name, Neighbour] = {}
