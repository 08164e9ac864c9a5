"""One service's links: for each site that it owns, to whichever process owns that site at each peer.

Every process tells every stream which sites it owns. Frames go only between two owners, and the one
with the highest epoch counts. A frame with no link to take is dropped. Nothing is lost by that, since
each side states its whole status when a link opens.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Protocol

import structlog

from bakter.runtime import metrics
from bakter.runtime.core import GATEWAY
from bakter.runtime.grpc_server import GrpcServer
from bakter.runtime.streams import Credentials, Locator, Stream, Streams
from bakter.runtime.supervisor import Supervisor
from bakter.site.model import Site
from bakter.v1.link_pb2 import Frame, Owns, Resigns

_log = structlog.get_logger()


class Endpoint(Protocol):
    def connected(self, site: str, peer: str) -> None: ...

    def disconnected(self, site: str, peer: str) -> None: ...

    def receive(self, frame: Frame) -> None: ...

    def outdated(self, site: str, peer: str, theirs: Owns) -> None:
        """The peer knows of a reset of the site that this side does not."""


@dataclass
class _Link:
    epoch: int = 0
    """The highest that the peer has had."""
    owners: dict[Stream, Owns] = field(default_factory=dict)
    """One at most, except that every gateway owns every site."""
    up: list[Stream] = field(default_factory=list)


class Links:
    def __init__(
        self,
        service: str,
        sites: Iterable[Site],
        endpoint: Endpoint,
        credentials: Credentials,
        supervisor: Supervisor,
        real_time: Callable[[], float],
    ) -> None:
        self.service, self._endpoint = service, endpoint
        self._sites = {site.id: site.digest for site in sites}
        self.streams = Streams(service, self, credentials, supervisor, real_time)
        self._owned: dict[str, Frame] = {}
        self._links: dict[str, dict[str, _Link]] = {site: {} for site in self._sites}
        self.peers: set[str] = set()

    def server(self, callers: Collection[str]) -> GrpcServer:
        self.peers.update(callers)
        return self.streams.server(callers)

    def dial(self, peer: str, locate: Locator) -> None:
        self.peers.add(peer)
        self.streams.dial(peer, locate)

    def own(self, site: str, epoch: int = 0, owns: Owns | None = None) -> None:
        self.resign(site)
        frame = self._owned[site] = Frame(site=site, sender=self.service, epoch=epoch, owns=owns or Owns())
        frame.owns.site_digest = self._sites[site]
        for stream in self.streams.open:
            stream.send(frame)
        for peer in self.peers:
            metrics.LINK_UP.labels(site, self.service, peer).set(0)
        for peer in list(self._links[site]):
            self._review(site, peer)

    def resign(self, site: str) -> None:
        if self._owned.pop(site, None) is not None:
            for peer in list(self._links[site]):
                self._review(site, peer)
            for stream in self.streams.open:
                stream.send(Frame(site=site, sender=self.service, resigns=Resigns()))
            for peer in self.peers:
                metrics.LINK_UP.remove(site, self.service, peer)

    def claim_on(self, site: str) -> Frame | None:
        """The `owns` frame, for as long as this process owns the site under one epoch."""
        return self._owned.get(site)

    def send(self, frame: Frame) -> None:
        if link := self._links[frame.site].get(frame.receiver):
            for stream in link.up:
                stream.send(frame)

    def close(self, peer: str) -> None:
        for stream in self._streams_to(peer):
            self.streams.close(stream)

    def delivered_to(self, peer: "Links") -> bool:
        """Whether a peer in this process has taken all that was sent to it."""
        sent = [stream.sent for stream in self._streams_to(peer.service)]
        return bool(sent) and sent == [stream.received for stream in peer._streams_to(self.service)]

    def opened(self, stream: Stream) -> None:
        for frame in self._owned.values():
            stream.send(frame)

    def closed(self, stream: Stream) -> None:
        for site in self._links:
            self._forget(site, stream)

    def received(self, stream: Stream, frame: Frame) -> None:
        if (links := self._links.get(frame.site)) is None:
            return
        match frame.WhichOneof("body"):
            case "owns":
                self._note_owner(stream, frame)
            case "resigns":
                self._forget(frame.site, stream)
            case _ if (link := links.get(stream.peer)) and stream in link.up:
                self._endpoint.receive(frame)

    def _streams_to(self, peer: str) -> list[Stream]:
        return [stream for stream in self.streams.open if stream.peer == peer]

    def _note_owner(self, stream: Stream, frame: Frame) -> None:
        link = self._links[frame.site].setdefault(stream.peer, _Link())
        if stream.peer != GATEWAY:
            # The same owner may still be heard on a stream that it has replaced.
            newest = max((owner.number for owner in link.owners), default=0)
            if (frame.epoch, stream.number) < (link.epoch, newest):
                return
            link.epoch, link.owners = frame.epoch, {}
            self._review(frame.site, stream.peer)
        if frame.owns.site_digest == self._sites[frame.site]:
            link.owners[stream] = frame.owns
            self._review(frame.site, stream.peer)
        else:
            _log.warning(
                "no link, as the site files differ", service=self.service, peer=stream.peer, site=frame.site
            )

    def _forget(self, site: str, stream: Stream) -> None:
        if (link := self._links[site].get(stream.peer)) and link.owners.pop(stream, None) is not None:
            self._review(site, stream.peer)

    def _review(self, site: str, peer: str) -> None:
        link, ours = self._links[site][peer], self._owned.get(site)
        before, resets = link.up, ours.owns.resets if ours else -1
        link.up = [stream for stream, owns in link.owners.items() if owns.resets == resets]
        if ours and peer in self.peers:
            metrics.LINK_UP.labels(site, self.service, peer).set(bool(link.up))
        if before and not link.up:
            self._endpoint.disconnected(site, peer)
        elif any(stream not in before for stream in link.up):
            self._endpoint.connected(site, peer)
        if ours and (later := next((owns for owns in link.owners.values() if owns.resets > resets), None)):
            self._endpoint.outdated(site, peer, later)
