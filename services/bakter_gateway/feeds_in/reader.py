"""The program that reads one answer of a feed.

Under `bakter up` the interlocking shares the gateway's interpreter, so even a thread that parsed would
slow it. Its input is a line of JSON with the wanted ids, then the answer. Its output is a `FeedReport`.
"""

import json
import resource
import sys

from bakter.v1.outside_pb2 import FeedReport
from bakter_gateway.feeds_in.formats import READERS

_MOST_MEMORY = 1 << 30
_MOST_ITEMS = 1000


def main(form: str) -> None:
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    if hard == resource.RLIM_INFINITY or hard > _MOST_MEMORY:
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, hard))
    wanted, body = set(json.loads(sys.stdin.buffer.readline())), sys.stdin.buffer.read()
    report = READERS[form](body, wanted)
    if len(report.departures) + len(report.trains) > _MOST_ITEMS:
        report = FeedReport(state="oversized")
    sys.stdout.buffer.write(report.SerializeToString())


if __name__ == "__main__":
    main(sys.argv[1])
