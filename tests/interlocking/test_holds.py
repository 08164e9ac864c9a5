from bakter.acts.hungarian import HELD
from bakter_interlocking.holds import KINDS


def test_every_kind_of_hold_has_its_hungarian():
    assert HELD.keys() == KINDS.keys()
