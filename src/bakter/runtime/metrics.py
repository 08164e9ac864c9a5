"""Prometheus metrics. A label holds a site, a service or a rule: never a train number or typed text."""

from collections.abc import Callable

from prometheus_client import Counter, Gauge, Histogram

from bakter.runtime.core import POINTS
from bakter.v1.link_pb2 import Frame

_SECONDS = (0.00005, 0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.5, 2.5)

DECISIONS = Counter("bakter_decisions", "Decisions sent to the log", ["site", "service"])
DECISION_SECONDS = Histogram(
    "bakter_decision_seconds", "Time to work out one input", ["site", "service"], buckets=_SECONDS
)
REFUSALS = Counter("bakter_refusals", "Refused commands, once for each rule", ["site", "service", "rule"])
OPEN_ALARMS = Gauge("bakter_open_alarms", "Alarms that have not ended", ["site", "service"])
ALARMS_BY_KIND = Gauge("bakter_alarms_by_kind", "Open alarms of each kind", ["site", "service", "kind"])
LEASE_LAPSES = Counter("bakter_lease_lapses", "Leases that ran out", ["site", "service"])
LINK_UP = Gauge(
    "bakter_link_up", "1 while a site's owner is linked with its peer", ["site", "service", "peer"]
)
OWNER = Gauge("bakter_owner", "1 while this process owns the site, 0 on standby", ["site", "service"])
TAKEOVERS = Counter("bakter_takeovers", "Times that this process has taken the site", ["site", "service"])
POINT_THROW_SECONDS = Histogram(
    "bakter_point_throw_seconds",
    "Site time from the order to the end position",
    ["site"],
    buckets=(1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 20),
)
LOG_SECONDS = Histogram("bakter_log_commit_seconds", "Time to commit one group of records", buckets=_SECONDS)
LOG_UP = Gauge("bakter_log_up", "1 while the log takes records")
LOG_FAILURES = Counter("bakter_log_failures", "Times that the log has failed")
CONSUMER_LAG = Gauge("bakter_consumer_lag", "Events that a consumer has yet to read", ["consumer"])
UNPUBLISHED = Gauge("bakter_unpublished_events", "Committed events not yet on their topic", ["service"])
REDIS_UP = Gauge("bakter_redis_up", "1 while Redis answers", ["service"])
CERTIFICATE_EXPIRY = Gauge(
    "bakter_certificate_expiry_timestamp_seconds", "When the service's certificate ends", ["service"]
)
SHED = Counter("bakter_shed_calls", "Calls refused for overload or their rate", ["kind"])
WATCHERS = Gauge("bakter_watchers", "Open live streams", ["site"])


class ThrowTimes:
    """Times each point from the order that the points service sends to the report that it passes up."""

    def __init__(self, site: str, service: str) -> None:
        self._seconds = POINT_THROW_SECONDS.labels(site) if service == POINTS else None
        self._ordered: dict[str, tuple[str, float]] = {}

    def note(self, frame: Frame, now: Callable[[], float]) -> None:
        if self._seconds is None:
            return
        if position := frame.order.point.move_to:
            self._ordered[frame.order.element] = position, now()
        elif frame.HasField("order"):
            self._ordered.pop(frame.order.element, None)
        elif (order := self._ordered.get(frame.report.element)) and order[0] == frame.report.point.position:
            del self._ordered[frame.report.element]
            self._seconds.observe(now() - order[1])
