"""Saves a virtual run to a file, and continues it. As a script: `saved_run.py FILE SECONDS`."""

import copyreg
import itertools
import pickle
import sys
from pathlib import Path

# Python stops pickling counters in 3.14.
copyreg.pickle(itertools.count, lambda counter: (itertools.count, (int(repr(counter)[6:-1]),)))


def save(system, file):
    file.write_bytes(pickle.dumps(system))


def events_over(system, seconds):
    """Runs on, and gives each event's bytes in hexadecimal."""
    events = []
    system.listeners.append(events.append)
    system.wait(seconds)
    system.listeners.pop()
    return [event.SerializeToString(deterministic=True).hex() for event in events]


if __name__ == "__main__":
    print(*events_over(pickle.loads(Path(sys.argv[1]).read_bytes()), float(sys.argv[2])), sep="\n")
