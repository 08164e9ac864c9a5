"""Tracks and the site's ends, in the words that passengers know."""

import re

from bakter.names import place_of, short
from bakter.site.model import Site
from bakter.site.passengers import settings_at
from bakter.v1.text_pb2 import Text

_ROMAN = {"I": 1, "V": 5, "X": 10}


def track_name(site: Site, track: str) -> str:
    name = short(track)
    if given := settings_at(site, place_of(track)).track_names.get(name):
        return given
    if not re.fullmatch("[IVX]+", name):
        return name
    values = [_ROMAN[letter] for letter in name]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return str(sum(-value if value < following else value for value, following in pairs))


def end_name(site: Site, track: str, line: str, headsign: str = "") -> Text:
    if headsign:
        return Text(en=headsign, hu=headsign)
    if end := site.spec.passengers.ends.get(track):
        name = end.lines.get(line, end.name)
        return Text(en=name, hu=name)
    label = site.tracks[track].label if track in site.tracks else None
    return Text(en=label.en, hu=label.hu) if label else Text(en=short(track), hu=short(track))
