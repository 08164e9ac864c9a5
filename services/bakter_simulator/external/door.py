"""FieldService: admits one adapter for each real site, and makes its stream a link of the bridge.

As a link it has the leases, the watch for silence and the restated orders that every link has.
"""

import asyncio
from collections.abc import AsyncIterator, Callable, Collection, Iterable
from typing import Any

import grpc
import structlog
from google.protobuf.message import DecodeError

from bakter.runtime import metrics
from bakter.runtime.core import FIELD, LEASE_SECONDS
from bakter.runtime.grpc_server import Context, GrpcServer
from bakter.runtime.links import Links
from bakter.site.model import Site
from bakter.v1.adapter_pb2 import DESCRIPTOR, Renewal, Welcome, WorkRequest, WorkResponse
from bakter.v1.field_pb2 import Report
from bakter.v1.link_pb2 import Frame, LeaseToken, Synced
from bakter_simulator.external.elements import ADAPTER, Nonsense, check, elements_of
from bakter_simulator.external.positions import check_position

PROTOCOL_VERSION = 1
_SERVICE = DESCRIPTOR.services_by_name["FieldService"].full_name
_OPENS_WITHIN = 10.0
_Code = grpc.StatusCode
_log = structlog.get_logger()


class _Ended(Exception):
    def __init__(self, code: grpc.StatusCode, detail: str) -> None:
        self.code, self.detail = code, detail


class Door:
    def __init__(
        self,
        sites: Iterable[Site],
        observed: Collection[str],
        links: Links,
        caller: Callable[[Context], str | None],
    ) -> None:
        """`caller` gives the role in the client's certificate."""
        self._sites, self._links, self._caller = {site.id: site for site in sites}, links, caller
        self._observed = observed
        self._worked: set[str] = set()
        self.server = GrpcServer(_SERVICE)
        # Requests come as bytes, so that one which does not parse gets an answer like any other mistake.
        method: Any = grpc.stream_stream_rpc_method_handler(self._work, None, WorkResponse.SerializeToString)
        handler = grpc.method_handlers_generic_handler(_SERVICE, {"Work": method})
        self.server.server.add_generic_rpc_handlers([handler])
        for site in self._sites:
            metrics.LINK_UP.labels(site, FIELD, ADAPTER).set(0)

    async def _work(self, _: object, context: Context) -> None:
        role = self._caller(context) or "nobody"
        try:
            site = await self._admit(role, context)
            self._worked.add(site.id)
            try:
                await _Visit(site, site.id in self._observed, self._links, context).run()
            finally:
                self._worked.remove(site.id)
                metrics.LINK_UP.labels(site.id, FIELD, ADAPTER).set(0)
        except _Ended as ended:
            if ended.code != _Code.UNAVAILABLE:
                _log.warning("adapter turned away", role=role, cause=ended.detail)
            await context.abort(ended.code, ended.detail)

    async def _admit(self, role: str, context: Context) -> Site:
        kind, _, site = role.partition(".")
        if kind != ADAPTER:
            raise _Ended(_Code.PERMISSION_DENIED, f"the certificate is that of {role}, not of an adapter")
        if site not in self._sites:
            raise _Ended(
                _Code.PERMISSION_DENIED,
                f"the certificate is for {site}, which is not external or observed here",
            )
        hello = (await _opening(context, "hello")).hello
        if hello.protocol_version != PROTOCOL_VERSION:
            detail = f"the protocol's version is {PROTOCOL_VERSION}, not {hello.protocol_version}"
            raise _Ended(_Code.FAILED_PRECONDITION, detail)
        if hello.site != site:
            raise _Ended(_Code.PERMISSION_DENIED, f"the certificate is for {site}, not {hello.site[:100]!r}")
        if hello.observes != (site in self._observed):
            # One that keeps a lease would put the other interlocking's signals to stop.
            must = "must not" if hello.observes else "must"
            kind = "external" if hello.observes else "observed"
            raise _Ended(_Code.FAILED_PRECONDITION, f"{site} is {kind}, so the hello {must} set observes")
        if site in self._worked:
            raise _Ended(_Code.ALREADY_EXISTS, f"another adapter is working {site}")
        return self._sites[site]


class _Visit:
    """One admitted stream, which never outlasts the owner's epoch."""

    def __init__(self, site: Site, observed: bool, links: Links, context: Context) -> None:
        self._graph, self._observed = site.graph, observed
        self._site, self._links, self._context = site.id, links, context
        self._elements = elements_of(site)
        self._replaced = _Ended(_Code.UNAVAILABLE, f"this copy does not own {site.id}; try the next")
        if (claim := links.claim_on(site.id)) is None:
            raise self._replaced
        self._claim = claim
        self._ending: asyncio.Future[_Ended] = asyncio.get_running_loop().create_future()

    async def run(self) -> None:
        welcome = Welcome(epoch=self._claim.epoch, elements=self._elements.values())
        await self._context.write(WorkResponse(welcome=welcome))
        status = (await _opening(self._context, "status")).status
        # The status is taken whole or not at all.
        opening = [Frame(owns=self._claim.owns), *map(self._report, status.reports), Frame(synced=Synced())]
        carrying = asyncio.create_task(self._links.streams.carry(ADAPTER, self._read(opening), self._write))
        either: list[asyncio.Future[Any]] = [carrying, self._ending]
        try:
            await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        finally:
            carrying.cancel()
        if self._ending.done():
            raise self._ending.result()
        raise _Ended(_Code.DEADLINE_EXCEEDED, f"nothing was heard for {LEASE_SECONDS:g} s")

    async def _read(self, frames: list[Frame]) -> AsyncIterator[list[Frame]]:
        try:
            while self._links.claim_on(self._site) is self._claim:
                for frame in frames:
                    frame.site, frame.sender, frame.receiver = self._site, ADAPTER, FIELD
                yield frames
                metrics.LINK_UP.labels(self._site, FIELD, ADAPTER).set(1)
                request = await _next(self._context, "report", "heartbeat")
                token = Frame(lease_token=LeaseToken(token=request.heartbeat.token))
                frames = [self._report(request.report) if request.HasField("report") else token]
            raise self._replaced
        except _Ended as ended:
            self._ending.set_result(ended)

    async def _write(self, frames: list[Frame]) -> None:
        for frame in frames:
            if self._links.claim_on(self._site) is not self._claim:
                return
            if frame.HasField("order"):
                await self._context.write(WorkResponse(order=frame.order))
            elif frame.HasField("lease_renewal"):
                renewal = Renewal(token=frame.lease_renewal.token, signals=frame.lease_renewal.signals)
                await self._context.write(WorkResponse(renewal=renewal))

    def _report(self, report: Report) -> Frame:
        try:
            if self._observed and report.HasField("sighting"):
                check_position(self._graph, report)
            else:
                check(self._elements, report)
        except Nonsense as nonsense:
            # Passing it over could leave a section vacant whose occupation was misspelt.
            raise _Ended(_Code.INVALID_ARGUMENT, str(nonsense)) from None
        report.DiscardUnknownFields()
        return Frame(report=report)


async def _opening(context: Context, body: str) -> WorkRequest:
    try:
        return await asyncio.wait_for(_next(context, body), _OPENS_WITHIN)
    except TimeoutError:
        raise _Ended(_Code.DEADLINE_EXCEEDED, f"no {body} came in {_OPENS_WITHIN:g} s") from None


async def _next(context: Context, *bodies: str) -> WorkRequest:
    message = await context.read()
    if not isinstance(message, bytes):
        raise _Ended(_Code.CANCELLED, "the adapter has ended its stream")
    try:
        request = WorkRequest.FromString(message)
    except DecodeError:
        raise _Ended(_Code.INVALID_ARGUMENT, "a message is not a WorkRequest") from None
    if (body := request.WhichOneof("body")) not in bodies:
        detail = f"a {' or '.join(bodies)} was due, but the message holds {body or 'nothing'}"
        raise _Ended(_Code.INVALID_ARGUMENT, detail)
    return request
