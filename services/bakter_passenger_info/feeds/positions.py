"""Where a train is, as far as train detection tells."""

from collections.abc import Mapping
from statistics import fmean

from bakter.site.geography import Position
from bakter.site.model import Site
from bakter.v1.events_pb2 import CallState, TrainState


def present_call(train: TrainState) -> CallState | None:
    return next((call for call in train.calls if call.arrived and not call.departed), None)


def position_of(site: Site, located: Mapping[str, Position], train: TrainState) -> Position | None:
    """At its platform, or else in the middle of the section under its front."""
    if (call := present_call(train)) and call.track in located:
        return located[call.track]
    pieces = [piece for piece in site.sections.get(train.section, ()) if piece in located]
    if not pieces:
        return None
    lengths = [site.graph.pieces[piece].length for piece in pieces]
    lats, lons = zip(*(located[piece] for piece in pieces), strict=True)
    return Position(fmean(lats, lengths), fmean(lons, lengths))
