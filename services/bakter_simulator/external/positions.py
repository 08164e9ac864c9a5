"""What an observing adapter may say of where a train is."""

import re

from bakter.names import nearest_hint
from bakter.site.graph import Graph
from bakter.v1.field_pb2 import Report
from bakter_simulator.external.elements import Nonsense

_LONGEST_ID, _LONGEST_TRAIN = 100, 5000
_NUMBER = re.compile(r"[\w-]{1,20}")


def check_position(graph: Graph, report: Report) -> None:
    train, seen = report.element, report.sighting
    if not (0 < len(train) <= _LONGEST_ID and train.isprintable()):
        raise Nonsense(f"a sighting's element is the train's id, of 1 to {_LONGEST_ID} printable characters")
    if not _NUMBER.fullmatch(seen.number):
        raise Nonsense(f"train {train}: its number has 1 to 20 letters, digits or hyphens")
    if seen.piece not in graph.pieces:
        given = seen.piece[:_LONGEST_ID]
        raise Nonsense(f"the site has no track or point {given!r}{nearest_hint(given, graph.pieces)}")
    ports = graph.pieces[seen.piece].ports
    if seen.heading not in ports and not seen.left:
        raise Nonsense(f"train {train}: its heading on {seen.piece} must be {' or '.join(ports)}")
    if not 0 <= seen.vehicle.length <= _LONGEST_TRAIN:
        raise Nonsense(f"train {train}: its length must be from 0 to {_LONGEST_TRAIN} m")
