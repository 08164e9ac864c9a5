"""Times a changed FUTÁR departure, from being served until the arrow, the board and the feed all show it.

A local stand-in serves it to `bakter up hatar-ut`. The three are read over HTTP, so the figure errs upwards.
"""

import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))

from futar_terminus import terminus
from running import wait_for


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20)
    runs, seconds = parser.parse_args().runs, []
    with tempfile.TemporaryDirectory() as folder, terminus(Path(folder)) as (site, _):
        for run in range(runs):
            # The other tram leaves 240 s after this one's booked time.
            arrow, late = ("left", 180) if run % 2 else ("right", 600)
            site.first_served.pop(late, None)
            site.late = late
            wait_for(lambda wanted=(arrow, late, late): site.shown() == wanted, "the new time")
            seconds.append(time.perf_counter() - site.first_served[late])
    print(f"{runs} changes: median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


if __name__ == "__main__":
    main()
