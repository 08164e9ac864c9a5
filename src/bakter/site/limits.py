"""Which vehicles a track does not take."""

from collections.abc import Iterator

from bakter.names import short
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Vehicle
from bakter.v1.text_pb2 import Text


def track_limits(site: Site, piece: str, number: str, vehicle: Vehicle) -> Iterator[Reason]:
    track = site.tracks.get(piece)
    if track is None:
        return
    name = short(piece)

    def against(key: str, en: str, hu: str) -> Reason:
        return Reason(rules=track.rules_for(key) or ("G-02",), element=piece, text=Text(en=en, hu=hu))

    if track.max_length and vehicle.length > track.max_length:
        yield against(
            "max_length",
            f"Track {name} takes {track.max_length:g} m, and {number} is {vehicle.length:g} m",
            f"{name} vágányra {track.max_length:g} m fér, {number} pedig {vehicle.length:g} m",
        )
    if track.max_pantographs is not None and vehicle.pantographs > track.max_pantographs:
        yield against(
            "max_pantographs",
            f"{number} has {vehicle.pantographs} pantographs up; track {name} takes {track.max_pantographs}",
            f"{number} felengedett áramszedőinek száma {vehicle.pantographs}, {name} vágányon legfeljebb "
            f"{track.max_pantographs} lehet",
        )
