"""Talks to a running system over HTTP. It loads neither gRPC nor protobuf, so commands start quickly.

Requests and answers are the JSON forms of the API's messages, in `protos`.
"""

import argparse
import http.client
import json
import os
import secrets
import ssl
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http import HTTPStatus
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from bakter.errors import UserError
from bakter.runtime.data_folder import DataFolder
from bakter_cli.status import NoAnswer

Json = dict[str, Any]
DONE, REFUSED, APPLIED = "OUTCOME_DONE", "OUTCOME_REFUSED", "OUTCOME_APPLIED"
_ANSWER_SECONDS = 8.0
_RESET_SECONDS = 30.0
_PATIENCE = {"ExportBook": 600.0, "VerifyBooks": 3600.0, "MakeDrill": 600.0}
_PIECE = 256 * 1024
_RETRY_FOR_SECONDS, _RETRY_EVERY_SECONDS = 6.0, 0.5


class NotRunning(NoAnswer):
    """Nothing was sent."""


class Client:
    def __init__(self, data: str | Path | None = None) -> None:
        """Finds the system by the folder given, or else by BAKTER_URL, or else by the usual folder."""
        self._folder = DataFolder(data)
        # A login link may be pasted here, and its token must never be printed.
        self._url = "" if data else os.environ.get("BAKTER_URL", "").partition("?")[0]

    def do(self, act: str, site: str = "", place: str = "", command_id: str = "") -> Json:
        """A Reply whose outcome is sure, with the `site` that took the act. Or else NoAnswer is raised."""
        command_id = command_id or secrets.token_hex(8)
        deadline, maybe_sent = time.monotonic() + _RETRY_FOR_SECONDS, False
        while True:
            cause = "the service did not confirm it"
            try:
                answer = self.call("Do", site=site, place=place, act=act, id=command_id)
                reply: Json = answer["reply"] | {"site": answer["site"]}
                if reply["outcome"] in (DONE, REFUSED, APPLIED):
                    return reply
                site = answer["site"]
            except NoAnswer as error:
                if isinstance(error, NotRunning) and not maybe_sent:
                    raise
                cause = str(error)
            maybe_sent = True
            if time.monotonic() > deadline:
                advice = f"send it again with --id {command_id}, and it acts once"
                raise NoAnswer(f"no sure answer ({cause}); {advice}")
            time.sleep(_RETRY_EVERY_SECONDS)

    def show(self, kind: str = "", name: str = "", site: str = "", place: str = "") -> list[Json]:
        """Each element has `site`, `kind`, `name` and `words`."""
        elements: list[Json] = self.call("Show", site=site, place=place, kind=kind, name=name)["elements"]
        return elements

    def words(self, kind: str, name: str, site: str = "", place: str = "") -> list[str]:
        return list(self.show(kind, name, site, place)[0]["words"])

    def control(self, paused: bool | None = None, speed: float | None = None, reset: bool = False) -> Json:
        """Gives the clock. With no arguments it changes nothing."""
        clock: Json = self.call("ControlSimulation", paused=paused, speed=speed, reset=reset)["clock"]
        return clock

    @property
    def stopped_folder(self) -> DataFolder | None:
        """The folder, if it has a log and no system runs on it."""
        return None if self._url or self._folder.in_use() or not self._folder.log.exists() else self._folder

    def call(self, method: str, **request: object) -> Json:
        with self._response(method, request) as (url, response):
            return _answer(url, response.status, response.read())

    def download(self, method: str, **request: object) -> Iterator[bytes]:
        with self._response(method, request) as (url, response):
            if response.status != HTTPStatus.OK:
                _answer(url, response.status, response.read())
            while piece := response.read(_PIECE):
                yield piece

    @contextmanager
    def _response(self, method: str, request: Json) -> Iterator[tuple[str, http.client.HTTPResponse]]:
        # Looked up for each call: a system that has restarted may have another port.
        url, token = self._locate()
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        patience = _RESET_SECONDS if request.get("reset") else _PATIENCE.get(method, _ANSWER_SECONDS)
        with closing(_connect(url, patience)) as connection:
            try:
                connection.request("POST", f"/api/v1/{method}", json.dumps(request), headers)
                yield url, connection.getresponse()
            except (OSError, http.client.HTTPException) as error:
                raise NoAnswer(f"{url} did not answer: {error}") from None

    def _locate(self) -> tuple[str, str]:
        token = os.environ.get("BAKTER_TOKEN", "").strip()
        if not (token.isascii() and token.isprintable()):
            raise UserError("BAKTER_TOKEN does not hold a token")
        if self._url:
            if not token:
                raise UserError("BAKTER_URL needs BAKTER_TOKEN; `bakter token create NAME` makes one")
            return self._url, token
        if running := self._folder.running():
            return running["url"], token or self._folder.secret()
        if self._folder.in_use():
            raise NotRunning(f"the system on {self._folder.path} is not ready yet")
        raise NotRunning(f"no system is running on {self._folder.path}; start one with `bakter up`")


def add_client_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", metavar="DIR", help="the data folder (default: BAKTER_DATA, or .bakter)")
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False))


def _connect(url: str, timeout: float) -> http.client.HTTPConnection:
    """Straight to the address: a proxy would see the token."""
    try:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError(url)
        connection = (
            http.client.HTTPSConnection(parts.hostname, parts.port, timeout=timeout, context=_trust())
            if parts.scheme == "https"
            else http.client.HTTPConnection(parts.hostname, parts.port, timeout=timeout)
        )
        connection.connect()
    except ssl.SSLCertVerificationError as error:
        advice = "set BAKTER_CA to the file of its certificate"
        raise UserError(f"{url} is not trusted ({error.verify_message}); {advice}") from None
    except (ValueError, http.client.InvalidURL):
        raise UserError("BAKTER_URL is not an address such as http://127.0.0.1:8470") from None
    except OSError as error:
        raise NotRunning(f"no system answers at {url}: {error.strerror or error}") from None
    return connection


def _trust() -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=os.environ.get("BAKTER_CA") or None)
    except OSError as error:
        raise UserError(f"BAKTER_CA is not a PEM certificate: {error.strerror}") from None


def _answer(url: str, status: int, body: bytes) -> Json:
    with suppress(ValueError, KeyError, TypeError):
        answer = json.loads(body)
        if status == HTTPStatus.OK and isinstance(answer, dict):
            return answer
        raise (UserError if status < 500 else NoAnswer)(answer["error"]["en"])
    raise NoAnswer(f"{url} gave an answer that is not Bakter's (HTTP {status})")
