"""Which orders lead towards danger."""

from bakter.v1 import field_pb2 as field
from bakter.v1.field_pb2 import ASPECT_CALL_ON, ASPECT_PROCEED, Order

_OPENING = (field.CROSSING_DEMAND_DEACTIVATE, field.CROSSING_DEMAND_DISTURB, field.CROSSING_DEMAND_ISOLATE)


def lets_pass(order: Order) -> bool:
    return order.signal.aspect in (ASPECT_PROCEED, ASPECT_CALL_ON)


def is_permissive(order: Order) -> bool:
    """Such an order waits for the log, and is never taken twice."""
    match order.WhichOneof("wanted"):
        case "signal":
            return lets_pass(order)
        case "point":
            return bool(order.point.move_to or order.point.clamped_in or order.point.unlocked)
        case "crossing":
            return order.crossing.demand in _OPENING
        case "line":
            return bool(order.line.accepted)
        case "hold":
            return not order.hold.placed
        case "indicator" | "approach":
            return False
    return True
