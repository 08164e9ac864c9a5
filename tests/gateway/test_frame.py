"""The table of methods and its downloads, with a service of the test's own."""

import asyncio
import socket
from types import SimpleNamespace

import httpx
import pytest

from bakter.accounts.store import FileStore
from bakter.runtime.auth import Logins
from bakter.runtime.errors import NotFound, Unavailable
from bakter.v1.books_pb2 import DESCRIPTOR, ExportBookResponse
from bakter_gateway.api import Api, Right, needs
from bakter_gateway.web import WebServer, web_app
from running import PATIENCE

SECRET = "the secret of this test"
EXPORT = SimpleNamespace(
    full_name="test.Files",
    methods=[DESCRIPTOR.services_by_name["BooksService"].methods_by_name["ExportBook"]],
)


class Files:
    SERVICE = EXPORT

    @needs(Right.READ, get=True)
    async def export_book(self, request, caller):
        if request.book == "missing":
            raise NotFound("no such book")
        yield ExportBookResponse(data=b"one;", file_name='napló "ő".csv', content_type="text/csv")
        if request.book == "failing":
            raise Unavailable("the disk has gone")
        yield ExportBookResponse(data=caller.name.encode())


@pytest.fixture
def table(tmp_path):
    return Api(Logins(SECRET, FileStore(tmp_path / "accounts.sqlite")), [])


@pytest.fixture
def download(table):
    async def get(book):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            url = f"http://127.0.0.1:{listener.getsockname()[1]}/api/v1/ExportBook?book={book}"
            server = WebServer(web_app(table, lambda: True), listener)
            listening = asyncio.create_task(server.listen())
            try:
                async with httpx.AsyncClient(trust_env=False, timeout=PATIENCE) as client:
                    return await client.get(url, headers={"Authorization": f"Bearer {SECRET}"})
            finally:
                await server.stop(listening)

    table.add(Files())
    return lambda book: asyncio.run(get(book))


def test_a_method_that_declares_no_right_cannot_be_served(table):
    with pytest.raises(TypeError, match="what right it needs"):
        table.add(SimpleNamespace(SERVICE=EXPORT, export_book=lambda request, caller: None))


def test_a_download_is_the_file_itself(download):
    answer = download("train")
    assert (answer.content, answer.headers["content-type"]) == (b"one;operator", "text/csv; charset=utf-8")
    assert answer.headers["content-disposition"] == (
        "attachment; filename=\"naplo__o_.csv\"; filename*=UTF-8''napl%C3%B3%20%22%C5%91%22.csv"
    )


def test_a_download_that_cannot_begin_has_its_status(download):
    assert download("missing").status_code == 404


def test_a_download_that_fails_halfway_does_not_look_whole(download):
    with pytest.raises(httpx.RemoteProtocolError):
        download("failing")
