"""How a cluster's variables say that its sites are worked."""

from collections.abc import Sequence

from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.names import find
from bakter.runtime.core import Options
from bakter.site.model import Site


def options_of(settings: Settings, sites: Sequence[Site]) -> Options:
    external, observed = (
        frozenset(find("site", given, [site.id for site in sites]) for given in listed)
        for listed in (settings.external, settings.observed)
    )
    if both := sorted(external & observed):
        raise UserError(f"{both[0]} is in both BAKTER_EXTERNAL and BAKTER_OBSERVED")
    if (external or observed) and settings.clock_offset:
        raise UserError("a real field runs on real time, so BAKTER_CLOCK_OFFSET must not be set")
    return Options(traffic=settings.traffic, external=external, observed=observed)
