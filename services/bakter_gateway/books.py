"""The methods of BooksService. The logbook's own code answers them, for the sites that the caller has."""

from collections.abc import AsyncGenerator, Collection
from contextlib import aclosing
from typing import Protocol

from bakter.acts.permissions import Caller
from bakter.v1 import books_pb2 as pb
from bakter_gateway.api import Right, check_lengths, needs

Sites = Collection[str]


class Shelf(Protocol):
    async def list_books(self, request: pb.ListBooksRequest, sites: Sites) -> pb.ListBooksResponse: ...

    async def read_book(self, request: pb.ReadBookRequest, sites: Sites) -> pb.ReadBookResponse: ...

    async def verify_books(self, request: pb.VerifyBooksRequest, sites: Sites) -> pb.VerifyBooksResponse: ...

    def export_book(
        self, request: pb.ExportBookRequest, sites: Sites
    ) -> AsyncGenerator[pb.ExportBookResponse, None]: ...


class Books:
    SERVICE = pb.DESCRIPTOR.services_by_name["BooksService"]

    def __init__(self, shelf: Shelf, sites: Sites) -> None:
        self._shelf, self._sites = shelf, sites

    @needs(Right.READ, get=True)
    async def list_books(self, request: pb.ListBooksRequest, caller: Caller) -> pb.ListBooksResponse:
        return await self._shelf.list_books(request, self._sites_of(caller))

    @needs(Right.READ, get=True)
    async def read_book(self, request: pb.ReadBookRequest, caller: Caller) -> pb.ReadBookResponse:
        check_lengths(request.place, request.book, request.search, request.first_day, request.last_day)
        return await self._shelf.read_book(request, self._sites_of(caller))

    @needs(Right.READ, get=True)
    async def export_book(
        self, request: pb.ExportBookRequest, caller: Caller
    ) -> AsyncGenerator[pb.ExportBookResponse, None]:
        check_lengths(request.place, request.book, request.format, request.language)
        check_lengths(request.first_day, request.last_day)
        async with aclosing(self._shelf.export_book(request, self._sites_of(caller))) as pieces:
            async for piece in pieces:
                yield piece

    @needs(Right.READ, get=True)
    async def verify_books(self, request: pb.VerifyBooksRequest, caller: Caller) -> pb.VerifyBooksResponse:
        named = [request, *request.heads]
        check_lengths(*(getattr(each, key) for each in named for key in ("site", "place", "book")))
        return await self._shelf.verify_books(request, self._sites_of(caller))

    def _sites_of(self, caller: Caller) -> Sites:
        return set(filter(caller.has_site, self._sites))
