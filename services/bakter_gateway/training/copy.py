"""One private copy of a site: its services in memory, its exercise, and the API's methods over them."""

import asyncio
import secrets
import time
from collections.abc import AsyncGenerator, Callable, Sequence
from contextlib import aclosing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from google.protobuf.message import Message

from bakter.drill.loading import Drill
from bakter.errors import UserError
from bakter.runtime.auth import Login, Logins
from bakter.runtime.core import Options, Service
from bakter.runtime.errors import Forbidden
from bakter.runtime.feed import Feed
from bakter.training.examination import Examination
from bakter.training.tally import BRIEFING, ENDED, RUNNING
from bakter.v1.acts_pb2 import Command, Reply
from bakter.v1.text_pb2 import Text
from bakter.v1.training_pb2 import Training
from bakter_gateway.api import Api
from bakter_gateway.operations import Operations
from bakter_gateway.peers import Peers
from bakter_gateway.training.stand_ins import Memory, NoAccounts, Pace, VirtualPeers

_TICK, _LONGEST_TICK, _LEAD_IN_STEP = 0.05, 0.5, 30.0
_MOST_NOTES = 1000
_STEERING = "ControlSimulation"

MakeApi = Callable[[Logins, Peers, Operations, Feed, Path], tuple[Api, Callable[[], Any]]]
"""Also takes the books' feed and a file for their index, and gives what keeps that index up."""


@dataclass(frozen=True)
class Seat:
    """Who is calling, with the role that they have in the copy."""

    login: Login
    steers: bool
    """They may pause the copy's clock, and speed it up."""


class _Peers(VirtualPeers):
    examination: Examination

    def __init__(self, drill: Drill, services: Sequence[Service], options: Options) -> None:
        # The name is on the site's tab, and at the head of all that is printed.
        spec = drill.site.spec.model_copy(update={"name": f"{drill.site.spec.name} (gyakorlás / training)"})
        super().__init__(replace(drill.site, spec=spec), services, options, drill.start)
        self._judged: set[str] = set()

    async def ask(self, site: str, service: str, command: Command) -> Reply:
        reply = await super().ask(site, service, command)
        # Sent again after a lost answer, an act is done once, and so is judged once.
        if command.id not in self._judged:
            self._judged.add(command.id)
            self.examination.acted(command.actor, command.act, reply)
        return reply


class Copy:
    def __init__(
        self, drill: Drill, training: Training, services: Sequence[Service], make_api: MakeApi, folder: Path
    ) -> None:
        options, logins = Options(traffic=drill.spec.timetable), Logins(secrets.token_hex(), NoAccounts())
        self._peers = _Peers(drill, services, options)
        system = self._peers.system
        self._pace, memory = Pace(system), Memory(system)
        self._peers.start()
        self.examination = self._peers.examination = Examination(drill, system, training)
        self.training = training
        self._operations = Operations(self._peers, logins, self._pace, memory, _no_reset, options)
        index = folder / "books.sqlite"
        self._api, self.keep_books = make_api(logins, self._peers, self._operations, memory, index)

    async def run(self) -> AsyncGenerator[Training, None]:
        """Moves the clock, and gives the training whenever it has changed."""
        system, told = self._peers.system, -1
        try:
            while system.now < self.training.begins:
                system.wait(min(_LEAD_IN_STEP, self.training.begins - system.now))
                await asyncio.sleep(0)
            last = time.monotonic()
            while True:
                if told != self.examination.changes:
                    told = self.examination.changes
                    yield self.training
                await asyncio.sleep(_TICK)
                # Short of processor time, the copy's clock runs slow. Nobody is late for that.
                now = time.monotonic()
                self._pace.advance(min(now - last, _LONGEST_TICK))
                last = now
                if self.training.stage == ENDED:
                    self._pace.adjust(paused=True)
        finally:
            self._operations.end_streams()

    def begin(self) -> None:
        if self.training.stage == BRIEFING:
            self.examination.begin()
            self._pace.adjust(paused=False)

    def open_to(self, seat: Seat) -> list[str]:
        methods = [name for name in self._api.open_to(seat.login) if name != _STEERING]
        return methods + [_STEERING] * seat.steers

    async def call(self, name: str, request: Message, seat: Seat) -> AsyncGenerator[Message, None]:
        if name not in self.open_to(seat):
            who = seat.login.name
            raise Forbidden(f"{who} cannot call {name} in this copy", f"{who} itt nem hívhatja ezt: {name}")
        method, before = self._api.methods[name], (self._pace.paused, self._pace.speed)
        if not method.takes_get and not method.streams:
            self._check_running()
        if not method.streams:
            answer = await method.function(request, seat.login)
            if name == _STEERING and before != (self._pace.paused, self._pace.speed):
                self.examination.remark("clock", _clock_text(self._pace), seat.login.name)
            yield answer
            return
        async with aclosing(method.function(request, seat.login)) as pieces:
            async for piece in pieces:
                if getattr(piece, "file_name", ""):
                    piece.file_name = f"training-{piece.file_name}"
                yield piece

    def _check_running(self) -> None:
        if self.training.stage == BRIEFING:
            raise UserError("the exercise has not begun yet", "a gyakorlat még nem kezdődött el")
        if self.training.stage != RUNNING:
            raise UserError("the exercise is over", "a gyakorlat véget ért")
        if len(self.training.log) >= _MOST_NOTES:
            raise UserError(
                f"an exercise records at most {_MOST_NOTES} acts; end it",
                f"egy gyakorlatban legfeljebb {_MOST_NOTES} művelet lehet; fejezze be",
            )


async def _no_reset(actor: str) -> None:
    raise UserError("a copy is not reset; start the exercise again", "a másolat nem állítható vissza")


def _clock_text(pace: Pace) -> Text:
    if pace.paused:
        return Text(en="Paused", hu="Szünet")
    return Text(en=f"Runs at {pace.speed:g}×", hu=f"{pace.speed:g}× sebességgel fut")
