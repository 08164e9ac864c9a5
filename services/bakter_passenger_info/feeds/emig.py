"""Train positions in the shape of the XML that EMIG's public map answers."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from bakter_passenger_info.feeds.positions import position_of
from bakter_passenger_info.feeds.source import Source

_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")


def emig_xml(sources: Sequence[Source], now: int) -> bytes:
    response = Element(
        "response", time=str(now), simulated=_truth(any(source.simulated for source in sources))
    )
    locomotives = SubElement(response, "mozdonyok")
    for source in sources:
        site = source.live.site
        for train in source.sighted_trains():
            if position := position_of(site, source.schedule.positions, train):
                attributes = {
                    "id": f"{site.id}:{train.id}",
                    "lat": str(round(position.lat * 1e6)),
                    "lng": str(round(position.lon * 1e6)),
                    "icon": "",
                    "title": f"{train.number} (simulated)" if source.simulated else train.number,
                    "tipus": "",
                    "vonatszam": train.number,
                    "uic": train.locomotive,
                }
                SubElement(
                    locomotives, "Mozdony", {k: _NOT_IN_XML.sub(" ", v) for k, v in attributes.items()}
                )
    document: bytes = tostring(response, "utf-8", xml_declaration=True)
    return document


def _truth(value: bool) -> str:
    return str(value).lower()
