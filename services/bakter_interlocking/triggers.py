"""The inputs of the rules: field reports, acts and the loss of a link."""

from collections.abc import Callable

from bakter_interlocking.bits import bit


def _trigger(kind: str) -> Callable[..., str]:
    return lambda *names: bit(kind, *names)


section_occupied = _trigger("reported occupied")  # section
section_clear = _trigger("reported clear")
section_unknown = _trigger("reported unknown")
vacated = _trigger("vacated")  # section: follows `section_clear` when it had been occupied
point_at = _trigger("reported at")  # point, position
point_undetected = _trigger("reported undetected")
thrown_by_hand = _trigger("thrown by hand")
signal_lit = _trigger("reported lit")
signal_unlit = _trigger("reported unlit")
crossing_protected = _trigger("reported protected")
crossing_unprotected = _trigger("reported unprotected")
crossing_failed = _trigger("reported failed")
crossing_fit = _trigger("reported fit")
block_working = _trigger("reported block working")  # line
block_failed = _trigger("reported block failed")
offer = _trigger("offer")  # line
offer_ended = _trigger("offer ended")

reserve = _trigger("reserve")  # route
reserve_for_call_on = _trigger("reserve for call-on")
ask_again = _trigger("ask again")
drive = _trigger("drive")  # route, point
call_on = _trigger("call on")
cancel = _trigger("cancel")
force = _trigger("force")
wait = _trigger("wait")
go_ahead = _trigger("go ahead")
stop = _trigger("stop")  # signal
put_back = _trigger("put back")  # block signal
restore = _trigger("restore")
turn = _trigger("turn")  # line, way
throw = _trigger("throw")  # point, position
abandon = _trigger("abandon")  # point: its order may no longer be sent
look = _trigger("look")  # point
look_away = _trigger("look away")
override = _trigger("override")  # point
override_ends = _trigger("override ends")
clamp = _trigger("clamp")  # point, position
insert_keys = _trigger("insert keys")  # place
remove_keys = _trigger("remove keys")
key_unlock = _trigger("key unlock")  # point
key_lock = _trigger("key lock")
hold = _trigger("hold")  # kind of hold, element
lift = _trigger("lift")
switch = _trigger("switch")  # place, state

LINK_LOST = "link lost"
RESTART = "restart"
