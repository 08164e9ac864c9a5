"""The gateway's end of its links: it follows every service, and takes commands to them."""

import asyncio
import uuid
from collections.abc import Callable, Collection, Sequence

from bakter.runtime.core import GATEWAY, INTERLOCKING
from bakter.runtime.errors import Unavailable
from bakter.runtime.host import PROTOCOL_VERSION
from bakter.runtime.links import Links
from bakter.runtime.route_lists import routes_in
from bakter.runtime.streams import Credentials
from bakter.runtime.supervisor import Supervisor
from bakter.site.model import Site
from bakter.v1.acts_pb2 import Command, Reply
from bakter.v1.field_pb2 import Report
from bakter.v1.link_pb2 import Frame, Hello, Owns, Synced
from bakter.v1.why_pb2 import Explanation, Question
from bakter_gateway.live import LiveSite

_ANSWER_SECONDS = 5.0
_EVENTS_AT_A_SITE, _EVENTS_IN_ALL = 5000, 50_000
"""Kept for streams that resume. One that has missed more is given a snapshot."""


class Peers:
    def __init__(
        self,
        sites: Sequence[Site],
        services: Collection[str],
        credentials: Credentials,
        supervisor: Supervisor,
        real_time: Callable[[], float],
    ) -> None:
        self._prepare(sites, services)
        self.links = Links(GATEWAY, sites, self, credentials, supervisor, real_time)

    def _prepare(self, sites: Sequence[Site], services: Collection[str]) -> None:
        """All but the links, which a training copy does without."""
        self.services = services
        share = min(_EVENTS_AT_A_SITE, max(_EVENTS_IN_ALL // max(len(sites), 1), 100))
        self.sites = {site.id: LiveSite(site, services, share) for site in sites}
        self._resets = dict.fromkeys(self.sites, 0)
        self._waiting: dict[tuple[str, str, str], list[asyncio.Future[Reply]]] = {}
        """By site, service and command. One that is sent again may still have its first caller."""
        self._questions: dict[str, asyncio.Future[Explanation]] = {}

    def is_ready(self) -> bool:
        return not any(live.silent for live in self.sites.values())

    async def ask(self, site: str, service: str, command: Command) -> Reply:
        """The reply has no outcome when there is no sure answer."""
        self._check_heard(site, service)
        answer: asyncio.Future[Reply] = asyncio.get_running_loop().create_future()
        asked = (site, service, command.id)
        self._waiting.setdefault(asked, []).append(answer)
        self._send(site, service, Frame(command=command))
        try:
            async with asyncio.timeout(_ANSWER_SECONDS):
                return await answer
        except TimeoutError:
            return Reply(command_id=command.id)
        finally:
            self._waiting[asked].remove(answer)
            if not self._waiting[asked]:
                del self._waiting[asked]

    async def explain(self, site: str, signal: str) -> Explanation:
        question = Question(id=uuid.uuid4().hex, signal=signal)
        answer: asyncio.Future[Explanation] = asyncio.get_running_loop().create_future()
        self._questions[question.id] = answer
        self._send(site, INTERLOCKING, Frame(question=question))
        try:
            return await asyncio.wait_for(
                answer, 0 if INTERLOCKING in self.sites[site].silent else _ANSWER_SECONDS
            )
        except TimeoutError:
            raise Unavailable(
                "the interlocking does not answer, and without it no signal can clear",
                "a biztosítóberendezés nem válaszol, nélküle pedig egy jelző sem állhat szabadra",
            ) from None
        finally:
            del self._questions[question.id]

    def tell(self, site: str, service: str, report: Report) -> None:
        self._check_heard(site, service)
        self._send(site, service, Frame(report=report))

    def order_reset(self, site: str, actor: str) -> None:
        """For services that run apart. Each starts the site afresh on hearing this, now or later."""
        self._follow(site, Owns(resets=self._resets[site] + 1, reset_by=actor))

    def connected(self, site: str, peer: str) -> None:
        self._send(site, peer, Frame(hello=Hello(protocol_version=PROTOCOL_VERSION)))
        self._send(site, peer, Frame(synced=Synced()))

    def disconnected(self, site: str, peer: str) -> None:
        self.sites[site].fell_silent(peer)
        for *asked, command_id in self._waiting:
            if asked == [site, peer]:
                self._answer(site, peer, Reply(command_id=command_id))

    def outdated(self, site: str, peer: str, theirs: Owns) -> None:
        self._follow(site, Owns(resets=theirs.resets))

    def receive(self, frame: Frame) -> None:
        if (live := self.sites.get(frame.site)) is None:
            return
        match frame.WhichOneof("body"):
            case "event":
                live.apply(frame.event)
            case "report" if frame.report.HasField("route_table"):
                live.routes = list(routes_in(frame.report.route_table))
            case "synced":
                live.returned(frame.sender)
            case "explanation" if (
                question := self._questions.get(frame.explanation.id)
            ) and not question.done():
                question.set_result(frame.explanation)
            case "reply":
                self._answer(frame.site, frame.sender, frame.reply)

    def _answer(self, site: str, service: str, reply: Reply) -> None:
        for answer in self._waiting.get((site, service, reply.command_id), ()):
            if not answer.done():
                answer.set_result(reply)

    def _check_heard(self, site: str, service: str) -> None:
        if service in self.sites[site].silent:
            raise Unavailable(
                f"the {service} service does not answer, and the act was not sent",
                f"a(z) {service} szolgáltatás nem válaszol, a művelet nem ment el",
            )

    def _follow(self, site: str, owns: Owns) -> None:
        self._resets[site] = owns.resets
        self.links.own(site, owns=owns)

    def _send(self, site: str, peer: str, frame: Frame) -> None:
        frame.site, frame.sender, frame.receiver = site, GATEWAY, peer
        self.links.send(frame)
