"""The methods of PassengersService."""

import asyncio
from collections.abc import AsyncGenerator, Callable

from bakter.acts.permissions import Caller
from bakter.names import find, qualified
from bakter.runtime.errors import NotFound
from bakter.site.model import Site
from bakter.site.passengers import board_places, settings_at
from bakter.v1 import passengers_pb2 as pb
from bakter.v1.text_pb2 import Text
from bakter_gateway.api import Right, check_lengths, needs
from bakter_gateway.choosing import named_site, own_sites
from bakter_gateway.peers import Peers

_LANGUAGES = ("hu", "en")
_CHUNK = 1 << 20

Speaker = Callable[[tuple[tuple[str, str], ...]], bytes]
"""Makes one WAV file of texts, each after its language."""


class Passengers:
    SERVICE = pb.DESCRIPTOR.services_by_name["PassengersService"]

    def __init__(self, peers: Peers, speaker: Speaker) -> None:
        self._peers, self._speaker = peers, speaker
        # However many ask, speech takes one thread and one processor from the services.
        self._turn = asyncio.Lock()

    @needs(Right.READ, get=True)
    async def list_passenger_places(
        self, request: pb.ListPassengerPlacesRequest, caller: Caller
    ) -> pb.ListPassengerPlacesResponse:
        site = named_site(own_sites(self._peers.sites, caller), request.site).site
        return pb.ListPassengerPlacesResponse(places=[_place(site, place) for place in board_places(site)])

    @needs(Right.READ, get=True)
    async def get_speech(
        self, request: pb.GetSpeechRequest, caller: Caller
    ) -> AsyncGenerator[pb.GetSpeechResponse, None]:
        check_lengths(request.id, request.language)
        live = named_site(own_sites(self._peers.sites, caller), request.site)
        languages = [find("language", request.language, _LANGUAGES)] if request.language else _LANGUAGES
        texts = [
            e.announcement.text for e in live.view.of_kind("announcement") if e.announcement.id == request.id
        ]
        parts = tuple(
            (each, getattr(text, each)) for text in texts for each in languages if getattr(text, each)
        )
        if not parts:
            en = f"no announcement '{request.id}' is at hand" + (" in that language" if texts else "")
            raise NotFound(en, f"nincs ilyen közlemény: „{request.id}”")
        async with self._turn:
            data = await asyncio.to_thread(self._speaker, parts)
        # A gRPC client takes no message over 4 MB.
        for start in range(0, len(data), _CHUNK):
            name = f"{live.site.id}-{request.id}.wav"
            yield pb.GetSpeechResponse(
                data=data[start : start + _CHUNK], file_name=name, content_type="audio/wav"
            )


def _place(site: Site, place: str) -> pb.PassengerPlace:
    settings, listed = settings_at(site, place), pb.PassengerPlace(id=place, name=site.places[place].name)
    for name, zone in settings.zones.items():
        label = Text(en=zone.label.en, hu=zone.label.hu) if zone.label else None
        listed.zones.append(pb.Zone(name=qualified(place, name), label=label))
    if settings.arrow:
        listed.left_track, listed.right_track = settings.arrow.left, settings.arrow.right
    return listed
