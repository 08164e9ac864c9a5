"""Sends each mail that the procedures show as unsent, and tells them how it went.

Their record is the only queue, so a restart loses nothing.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass

import structlog

from bakter.cluster.settings import SmtpSettings
from bakter.runtime.core import PROCEDURES
from bakter.runtime.errors import Unavailable
from bakter.v1.field_pb2 import Report
from bakter.v1.matters_pb2 import Mail, MailReport
from bakter_gateway.live import LiveSite
from bakter_gateway.mail.smtp import deliver
from bakter_gateway.peers import Peers

_LOOKS_EVERY, _FIRST_PAUSE, _LONGEST_PAUSE = 0.5, 1.0, 30.0
_log = structlog.get_logger()

Claim = Callable[[str], Awaitable[bool]]
"""Whether the mail with this id is ours to send, and not another gateway's."""


@dataclass
class _Attempt:
    trouble: str
    pause: float
    ended: float

    def is_due_again(self) -> bool:
        return bool(self.trouble) and time.monotonic() >= self.ended + self.pause


class Mailer:
    def __init__(self, smtp: SmtpSettings | None, peers: Peers, claim: Claim | None = None) -> None:
        self._smtp, self._peers, self._claim = smtp, peers, claim
        self._sites = [live for live in peers.sites.values() if live.site.spec.procedures.posts]
        self._attempts: dict[str, dict[str, _Attempt]] = {live.site.id: {} for live in self._sites}
        """The last for each mail. One that went is kept until the service knows, so as not to go twice."""

    async def run(self) -> None:
        while self._sites:
            await asyncio.sleep(_LOOKS_EVERY)
            for live in self._sites:
                if PROCEDURES not in live.silent:
                    await self._serve(live)

    async def _serve(self, live: LiveSite) -> None:
        attempts, unsent = self._attempts[live.site.id], _unsent(live)
        for gone in attempts.keys() - {mail.message_id for mail in unsent.values()}:
            del attempts[gone]
        for order, mail in unsent.items():
            if self._claim and not await self._claim(mail.message_id):
                continue
            last = attempts.get(mail.message_id)
            # It may have been withdrawn while an earlier one was being sent.
            if (last is None or last.is_due_again()) and order in _unsent(live):
                last = attempts[mail.message_id] = await self._attempt(mail, last)
            if last and (not last.trouble or last.trouble != mail.trouble):
                report = MailReport(message_id=mail.message_id, trouble=last.trouble)
                with suppress(Unavailable):
                    self._peers.tell(live.site.id, PROCEDURES, Report(element=order, mail=report))

    async def _attempt(self, mail: Mail, last: _Attempt | None) -> _Attempt:
        trouble = (
            await asyncio.to_thread(deliver, self._smtp, mail) if self._smtp else "no mail server is set"
        )
        if not trouble:
            _log.info("mail sent", message_id=mail.message_id)
        elif last is None or trouble != last.trouble:
            _log.warning("mail delayed", message_id=mail.message_id, cause=trouble)
        pause = min(2 * last.pause, _LONGEST_PAUSE) if last else _FIRST_PAUSE
        return _Attempt(trouble, pause, time.monotonic())


def _unsent(live: LiveSite) -> dict[str, Mail]:
    orders = (event.matter for event in live.view.of_kind("order"))
    return {order.id: order.mail for order in orders if order.HasField("mail") and not order.mail.sent}
