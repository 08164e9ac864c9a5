"""Proceed is a lease. This stands between a link and a host, and does no I/O.

The receiver of proceed orders keeps issuing tokens. The sender echoes each, with the signals that may
still proceed. A renewal lasts from when its token was issued, so one that was held up on its way
grants nothing, and the two ends need no common clock.
"""

from collections.abc import Callable

from bakter.runtime import metrics
from bakter.runtime.core import FIELD, INTERLOCKING, LEASE_SECONDS, SIGNALS
from bakter.runtime.host import Host
from bakter.runtime.orders import lets_pass
from bakter.v1.link_pb2 import Frame, LeaseRenewal

TOKEN_SECONDS = 0.25
_PROMPT_SECONDS = LEASE_SECONDS / 2
GRANTOR_OF = {SIGNALS: INTERLOCKING, FIELD: SIGNALS}


class Leases:
    def __init__(self, host: Host, send: Callable[[Frame], None], now: Callable[[], float]) -> None:
        """`now` does not depend on the speed of the site."""
        self._host, self._send, self._now = host, send, now
        self._grantor = GRANTOR_OF.get(host.service)
        self._grantor_epoch = 0
        # No token of an earlier epoch is ever issued again.
        self._token = host.epoch << 32
        self._issued: dict[int, float] = {}
        self._expires: float | None = None
        self._fallen: set[str] = set()
        """The signals that have lapsed since the last prompt renewal. Each is at stop."""
        self._waiting: dict[str, Frame] = {}

    def tick(self) -> None:
        """Call it or `check` every TOKEN_SECONDS."""
        if self._grantor:
            self._enforce(self._grantor)
            self._issue(self._grantor)

    def check(self) -> None:
        """Ends a lease that has run out, and asks for no renewal."""
        if self._grantor:
            self._enforce(self._grantor)

    def connected(self, peer: str) -> None:
        """A token goes first, so that a proceed which answers the restated reports finds a lease in force."""
        if peer == self._grantor:
            self._fallen, self._waiting = set(), {}
            self._issue(peer)
        self._host.connected(peer)

    def receive(self, frame: Frame) -> None:
        """Takes every frame, and passes the host its own."""
        peer, body = frame.sender, frame.WhichOneof("body")
        if body == "lease_token":
            # A lease that has run out since the last tick must not be passed on.
            if self._grantor:
                self._enforce(self._grantor)
            answer = self._frame_to(peer)
            renewal = answer.lease_renewal
            renewal.token = frame.lease_token.token
            renewal.signals.extend(self._host.proceeding(peer))
            self._send(answer)
        elif peer != self._grantor:
            self._host.receive(frame)
        elif frame.epoch >= self._grantor_epoch:
            self._grantor_epoch = frame.epoch
            if body == "lease_renewal":
                self._renew(peer, frame.lease_renewal)
                return
            if frame.order.HasField("signal") and self._keeps_back(frame):
                return
            self._host.receive(frame)
            if body == "hello":
                self._issue(peer)
            # A proceed that comes with no lease in force ends at once.
            self._enforce(peer)

    def _keeps_back(self, frame: Frame) -> bool:
        """A lapsed signal's next proceed waits until renewals come promptly again.

        An automatic signal is ordered again after each lapse. With hundreds of sites, those orders and their
        lapses would fill the link, and keep the renewals late for good.
        """
        signal = frame.order.element
        self._waiting.pop(signal, None)
        if signal in self._fallen and lets_pass(frame.order):
            self._waiting[signal] = frame
        return signal in self._waiting

    def _renew(self, grantor: str, renewal: LeaseRenewal) -> None:
        # A renewal that comes after the expiry must not hide the lapse.
        self._enforce(grantor)
        issued = self._issued.pop(renewal.token, None)
        if issued is not None and self._now() < issued + LEASE_SECONDS:
            self._expires = issued + LEASE_SECONDS
            renewed = set(renewal.signals[:])
            self._host.lease_lapsed(grantor, renewed)
            if self._fallen and self._now() < issued + _PROMPT_SECONDS:
                waiting, self._waiting, self._fallen = self._waiting, {}, set()
                for signal in sorted(renewed & waiting.keys()):
                    self._host.receive(waiting[signal])

    def _enforce(self, grantor: str) -> None:
        if self._expires is not None and self._now() >= self._expires:
            self._expires = None
            metrics.LEASE_LAPSES.labels(self._host.site, self._host.service).inc()
        if self._expires is None:
            self._fallen.update(self._host.lease_lapsed(grantor))

    def _issue(self, grantor: str) -> None:
        now = self._now()
        self._token += 1
        if self._issued:
            self._issued = {token: at for token, at in self._issued.items() if now < at + LEASE_SECONDS}
        self._issued[self._token] = now
        frame = self._frame_to(grantor)
        frame.lease_token.token = self._token
        self._send(frame)

    def _frame_to(self, peer: str) -> Frame:
        host = self._host
        return Frame(site=host.site, sender=host.service, receiver=peer, epoch=host.epoch)
