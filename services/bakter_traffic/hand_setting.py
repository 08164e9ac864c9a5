"""SM-38: the time that a train loses at a station whose routes have to be set by hand."""

from bakter.names import place_of
from bakter.site.model import Site
from bakter_traffic.journeys import Journeys
from bakter_traffic.picture import Picture
from bakter_traffic.working import Working


def lost_to_hand_setting(
    site: Site, picture: Picture, journeys: Journeys, working: Working
) -> tuple[float, float]:
    """Seconds on its way in, and on its way out."""
    lost = [0.0, 0.0]
    for place, spec in site.places.items():
        if not spec.by_hand or not picture.known or picture.shows("equipment", place, "on"):
            continue
        steps = journeys.ahead(working) or []
        track = next(
            (s.piece for s in steps if s.piece in site.station_tracks and place_of(s.piece) == place), ""
        )
        extra = spec.by_hand.in_poor_visibility * picture.shows("visibility", site.id, "poor")
        for step in steps:
            for leaving, facing in enumerate((step, step.reversed())):
                if time := spec.by_hand.times.get(site.graph.signal_ending(facing) or "", {}).get(track):
                    lost[leaving] += time + extra
    return lost[0], lost[1]
