"""The methods of TrainingService, and the way from /api/v1/training/<id>/ into a copy."""

import asyncio
import secrets
import time
from collections.abc import AsyncGenerator, Callable
from contextlib import aclosing
from dataclasses import replace
from typing import Any

import structlog
from google.protobuf.message import Message

from bakter.acts.permissions import OWNER, Caller
from bakter.drill.loading import DrillReader
from bakter.errors import UserError
from bakter.names import find, fold, print_language
from bakter.runtime.auth import Login
from bakter.runtime.errors import Forbidden, NotFound
from bakter.site.model import Site
from bakter.training import tally
from bakter.training.catalogue import Catalogue, described, exercise_files, read_catalogue
from bakter.v1 import training_pb2 as pb
from bakter_gateway.api import Api, Method, Right, check_lengths, needs
from bakter_gateway.choosing import candidates, named_site, own_sites
from bakter_gateway.peers import Peers
from bakter_gateway.training.copy import Seat
from bakter_gateway.training.reports import as_file
from bakter_gateway.training.roster import Held, Roster

_INSTRUCTOR = "instructor"
_log = structlog.get_logger()

Printer = Callable[[pb.Training, str], bytes]
"""Also takes the language."""


class Trainings:
    SERVICE = pb.DESCRIPTOR.services_by_name["TrainingService"]

    def __init__(self, api: Api, peers: Peers, roster: Roster, printer: Printer) -> None:
        self._api, self._sites, self._roster, self._printer = api, peers.sites, roster, printer
        self._reader = DrillReader(list(peers.services))
        self._catalogues: dict[str, tuple[object, Catalogue]] = {}
        self._printing = asyncio.Lock()
        api.mounts["training"] = self._method_in_copy

    @needs(Right.READ, get=True)
    async def list_exercises(
        self, request: pb.ListExercisesRequest, caller: Caller
    ) -> pb.ListExercisesResponse:
        site = named_site(own_sites(self._sites, caller), request.site).site
        catalogue = await asyncio.to_thread(self._catalogue, site)
        listed = pb.ListExercisesResponse(exercises=map(described, catalogue.drills.values()))
        if _instructs(caller):
            listed.trainees[:], listed.problems[:] = self._people_at(site), catalogue.problems
        return listed

    @needs(Right.READ)
    async def start_training(
        self, request: pb.StartTrainingRequest, caller: Login
    ) -> pb.StartTrainingResponse:
        check_lengths(request.exercise, request.trainee)
        site = named_site(own_sites(self._sites, caller), request.site).site
        trainee = self._trainee(caller, request.trainee, site)
        drills = (await asyncio.to_thread(self._catalogue, site)).drills
        drill = drills[find("exercise", request.exercise, drills)]
        training = pb.Training(
            id=secrets.token_hex(8),
            exercise=described(drill),
            site_name=site.spec.name,
            timezone=site.spec.timezone,
            trainee=trainee,
            started_by=caller.name,
            hints=request.hints,
            started=time.time(),
        )
        started = await self._roster.start(drill, training)
        _log.info("training started", id=training.id, actor=caller.name, trainee=trainee, site=site.id)
        return pb.StartTrainingResponse(training=_told(started, caller))

    @needs(Right.READ, get=True)
    async def list_trainings(
        self, request: pb.ListTrainingsRequest, caller: Caller
    ) -> pb.ListTrainingsResponse:
        sites = candidates(own_sites(self._sites, caller), request.site)
        own = (
            each
            for each in await self._roster.summaries()
            if each.exercise.site in sites and _knows(caller, each)
        )
        return pb.ListTrainingsResponse(trainings=(tally.summary(_told(each, caller)) for each in own))

    @needs(Right.READ, get=True)
    async def get_training(self, request: pb.GetTrainingRequest, caller: Caller) -> pb.GetTrainingResponse:
        return pb.GetTrainingResponse(training=_told(await self._known(request.id, caller), caller))

    @needs(Right.READ)
    async def begin_training(
        self, request: pb.BeginTrainingRequest, caller: Caller
    ) -> pb.BeginTrainingResponse:
        begun = await self._roster.order(self._held(request.id, caller), "begin")
        return pb.BeginTrainingResponse(training=_told(begun, caller))

    @needs(Right.READ)
    async def end_training(self, request: pb.EndTrainingRequest, caller: Caller) -> pb.EndTrainingResponse:
        if (training := await self._known(request.id, caller)).stage != tally.ENDED:
            training = await self._roster.order(self._held(request.id, caller), "end", "stopped")
        return pb.EndTrainingResponse(training=training)

    @needs(Right.READ, get=True)
    async def export_training(
        self, request: pb.ExportTrainingRequest, caller: Caller
    ) -> AsyncGenerator[pb.ExportTrainingResponse, None]:
        check_lengths(request.format, request.language)
        kind = find("format", request.format or "pdf", ("pdf", "json"))
        language = print_language(request.language)
        if (training := await self._known(request.id, caller)).stage != tally.ENDED:
            raise UserError("the exercise has not ended yet", "a gyakorlat még nem ért véget")
        async with self._printing:
            data = (
                await asyncio.to_thread(self._printer, training, language)
                if kind == "pdf"
                else as_file(training).encode()
            )
        name = f"training-{training.exercise.id}-{training.id}.{kind}"
        yield pb.ExportTrainingResponse(data=data, file_name=name, content_type=f"application/{kind}")

    def _method_in_copy(self, path: str) -> Method | None:
        """It has a live method's name and messages, and never its function. The copy checks the role."""
        key, _, name = path.partition("/")

        async def stream(request: Message, caller: Login) -> AsyncGenerator[Message, None]:
            held = self._held(key, caller)
            async with aclosing(held.stream("call", name, request, _seat(held, caller))) as answers:
                async for answer in answers:
                    yield answer

        async def call(request: Message, caller: Login) -> Any:
            held = self._held(key, caller)
            seat = _seat(held, caller)
            if name != "WhoAmI":
                return await held.call("call", name, request, seat)
            me = await self._api.methods[name].function(request, seat.login)
            me.methods[:] = await held.call("open_to", seat)
            return me

        if live := self._api.methods.get(name):
            return replace(live, right=Right.ACT, function=stream if live.streams else call)
        return None

    async def _known(self, key: str, caller: Caller) -> pb.Training:
        training = await self._roster.find(key)
        if not (training and _knows(caller, training)):
            raise _unknown()
        return training

    def _held(self, key: str, caller: Caller) -> Held:
        held = self._roster.held.get(key)
        if not (held and held.ready.is_set() and _knows(caller, held.training)):
            raise _unknown()
        return held

    def _trainee(self, caller: Login, given: str, site: Site) -> str:
        is_own = fold(given) in ("", fold(caller.name))
        if not _instructs(caller) and not (is_own and caller.has_password):
            raise Forbidden(
                "only an instructor starts an exercise for someone else, or with a token",
                "másnak, vagy tokennel, csak oktató indíthat gyakorlatot",
            )
        return caller.name if is_own else find("trainee", given, self._people_at(site))

    def _people_at(self, site: Site) -> list[str]:
        logins = self._api.logins
        people = (
            each.caller for each in logins.store.register.holders() if not (each.is_token or each.disabled)
        )
        return sorted(
            (p.name for p in people if p.has_site(site.id) and not p.has_expired(logins.today())), key=fold
        )

    def _catalogue(self, site: Site) -> Catalogue:
        """Read again when a file has changed, so that writing an exercise needs no restart."""
        stamp = [(file, file.stat().st_mtime_ns) for file in exercise_files(site) if file.exists()]
        if site.id not in self._catalogues or self._catalogues[site.id][0] != stamp:
            self._catalogues[site.id] = stamp, read_catalogue(site, self._reader)
        return self._catalogues[site.id][1]


def _instructs(caller: Caller) -> bool:
    return caller.role in (_INSTRUCTOR, OWNER)


def _knows(caller: Caller, training: pb.Training) -> bool:
    return caller.has_site(training.exercise.site) and (_instructs(caller) or caller.name == training.trainee)


def _told(training: pb.Training, caller: Caller) -> pb.Training:
    return tally.for_trainee(training) if caller.name == training.trainee else training


def _seat(held: Held, caller: Login) -> Seat:
    training = held.training
    is_examined = caller.name == training.trainee != training.started_by
    role = _INSTRUCTOR if _instructs(caller) and not is_examined else training.exercise.role
    login = Login(caller.name, role, frozenset([training.exercise.site]), has_password=caller.has_password)
    return Seat(login, steers=not is_examined)


def _unknown() -> NotFound:
    return NotFound(
        "you have no such training at this gateway, or its copy is gone",
        "ezen az átjárón nincs ilyen gyakorlata, vagy a másolata már megszűnt",
    )
