"""Which site an act goes to, when none is named."""

import pytest

from bakter.errors import UserError
from bakter_gateway.choosing import site_for_act
from bakter_gateway.live import LiveSite
from bench import bundled


def site_of(line):
    return site_for_act({n: LiveSite(bundled(n), ()) for n in ("mester-utca", "szajol-mezotur")}, line, "")[0]


def test_a_name_that_is_ambiguous_at_one_site_does_not_go_to_another():
    with pytest.raises(UserError, match="add --site with one of mester-utca, szajol-mezotur"):
        site_of("signal stop A")


def test_an_act_that_only_one_site_can_mean_goes_there():
    assert site_of("route set B haller") == "mester-utca"
