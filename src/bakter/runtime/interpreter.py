"""Sets up the interpreter of a process that serves, so that its garbage collector makes few long pauses."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from bakter.runtime.turns import TURN_SECONDS

_YOUNG_WHILE_STARTING, _YOUNG_WHILE_SERVING = 5000, 700
"""With 500 live stations, the first would mean a pause of up to 100 ms twice a minute."""
_FEWEST_BETWEEN_FULL_COLLECTIONS = 500_000


def tune_interpreter() -> None:
    """The log's thread then waits only a turn for the interpreter."""
    sys.setswitchinterval(TURN_SECONDS)
    gc.set_threshold(_YOUNG_WHILE_STARTING)


def spare_from_collection() -> None:
    """Call it with the sites built. A collection that looked at them all would take seconds."""
    gc.freeze()
    # A full collection is due once a quarter has been added since the last, so that count must start afresh.
    gc.collect()
    # It still takes half a second with 500 stations, so it waits for as many new objects as were spared.
    objects = max(gc.get_freeze_count(), _FEWEST_BETWEEN_FULL_COLLECTIONS)
    gc.set_threshold(_YOUNG_WHILE_SERVING, 1, objects // (3 * _YOUNG_WHILE_SERVING))


@contextmanager
def building_sites_anew() -> Iterator[None]:
    """First frees the old sites, if they were spared: they would stay in memory for good."""
    if were_spared := gc.get_freeze_count():
        gc.unfreeze()
        gc.collect()
        gc.freeze()
    yield
    if were_spared:
        spare_from_collection()
