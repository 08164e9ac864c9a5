"""A method's stream over HTTP: a file if its messages are the pieces of one, or else server-sent events."""

import json
import re
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import aclosing, suppress
from typing import Any
from urllib.parse import quote

import structlog
from google.protobuf import json_format
from google.protobuf.message import Message
from starlette.responses import StreamingResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from bakter.errors import UserError
from bakter.names import fold
from bakter_gateway.frames import encoded

_FILE_FIELDS = {"data", "file_name", "content_type"}
_log = structlog.get_logger()


def as_json(message: Message) -> dict[str, Any]:
    return json_format.MessageToDict(message, always_print_fields_with_no_presence=True)


def is_file(kind: type[Message]) -> bool:
    return set(kind.DESCRIPTOR.fields_by_name) >= _FILE_FIELDS


async def streamed(messages: AsyncGenerator[Message, None], kind: type[Message]) -> ASGIApp:
    """Waits for the first message, so that a bad request still gets its status."""
    first = await anext(messages, None)

    async def whole() -> AsyncIterator[Message]:
        if first is not None:
            yield first
        async for message in messages:
            yield message

    if is_file(kind):
        response = _as_file(kind() if first is None else first, whole())
    else:
        response = StreamingResponse(_as_events(whole()), media_type="text/event-stream")

    async def respond(scope: Scope, receive: Receive, send: Send) -> None:
        async with aclosing(messages):
            try:
                await response(scope, receive, send)
            except UserError as error:
                # Left unfinished, the connection is cut, and nobody takes half a file for a whole one.
                _log.warning("a download was broken off", cause=str(error))

    return respond


def _as_file(first: Any, pieces: AsyncIterator[Any]) -> StreamingResponse:
    plain, exact = re.sub(r"[^a-z0-9.-]", "_", fold(first.file_name)), quote(first.file_name, safe="")
    return StreamingResponse(
        (piece.data async for piece in pieces),
        headers={"Content-Disposition": f"attachment; filename=\"{plain}\"; filename*=UTF-8''{exact}"},
        media_type=first.content_type or "application/octet-stream",
    )


async def _as_events(messages: AsyncIterator[Message]) -> AsyncIterator[bytes]:
    # The status line has gone, so an error just ends the stream. Reconnecting gets its status.
    with suppress(UserError):
        async for message in messages:
            yield encoded(message, _as_event)


def _as_event(message: Message) -> bytes:
    cursor = f"id: {message.cursor}\n" if hasattr(message, "cursor") else ""
    return f"{cursor}data: {json.dumps(as_json(message), separators=(',', ':'))}\n\n".encode()
