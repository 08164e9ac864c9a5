"""Which vehicles a track does not take."""

from collections.abc import Iterator

from bakter.names import short
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Reason
from bakter.v1.field_pb2 import Vehicle
from bakter.v1.text_pb2 import Text

_LOAD_TEXTS = {
    "barred": (
        "{number} carries a load of type {load}, which is barred from {where}",
        "{number} {load} típusú küldeményt továbbít, amely itt nem közlekedhet: {where}",
    ),
    "slow": (
        "Confirm that the driver of {number} (load {load}) is ordered to keep to 15 km/h on {where}",
        "Erősítse meg, hogy {number} ({load} típusú küldemény) 15 km/h-s rendelkezést kapott: {where}",
    ),
    "no-meeting": (
        "Confirm that {number} (load {load}) meets no other out-of-gauge load on {where}",
        "Erősítse meg, hogy {number} ({load} típusú küldemény) nem találkozik túlérő küldeménnyel: {where}",
    ),
    "conditions": (
        "Confirm that the crew of {number} (load {load}) has the conditions for {where} in writing",
        "Erősítse meg, hogy {number} ({load} típusú küldemény) írásban megkapta a feltételeket: {where}",
    ),
}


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
    if track.max_pantographs == 0 and vehicle.pantographs:
        yield against(
            "max_pantographs",
            f"{number} is electric, and {name} has no overhead wire",
            f"{number} villamos vontatású, {name} felett pedig nincs felsővezeték",
        )
    elif track.max_pantographs is not None and vehicle.pantographs > track.max_pantographs:
        yield against(
            "max_pantographs",
            f"{number} has {vehicle.pantographs} pantographs up; track {name} takes {track.max_pantographs}",
            f"{number} felengedett áramszedőinek száma {vehicle.pantographs}, {name} vágányon legfeljebb "
            f"{track.max_pantographs} lehet",
        )
    if vehicle.load:
        yield from _load_limits(site, piece, number, vehicle.load)


def load_rule(site: Site, piece: str, load: str) -> tuple[str, str, tuple[str, ...]]:
    """What applies to the load on this piece, the track or line that says so, and the rules cited."""
    track, line = site.tracks.get(piece), site.line_of.get(piece)
    if track and load in track.loads:
        return track.loads[load], piece, track.rules_for("loads")
    if line and load in line.spec.loads:
        return line.spec.loads[load], line.name, line.spec.rules_for("loads")
    return "", piece, ()


def _load_limits(site: Site, piece: str, number: str, load: str) -> Iterator[Reason]:
    rule, element, cited = load_rule(site, piece, load)
    if rule:
        en, hu = (text.format(number=number, load=load, where=short(element)) for text in _LOAD_TEXTS[rule])
        text = Text(en=en, hu=hu)
        yield Reason(
            rules=cited or ("G-02",), element=element, text=text, needs_confirmation=rule != "barred"
        )
