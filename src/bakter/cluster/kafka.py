"""Connections to Kafka. No call here outlasts its timeout, which aiokafka's own calls can."""

import asyncio
import ssl
from collections.abc import Awaitable
from typing import Any, TypeVar

from aiokafka.errors import ConsumerStoppedError, KafkaError

from bakter.cluster.settings import KafkaSettings
from bakter.errors import UserError

T = TypeVar("T")
FAILURES = (KafkaError, OSError, ConsumerStoppedError)
"""A timeout is one of them."""
_abandoned: set[asyncio.Future[Any]] = set()


def connection(settings: KafkaSettings) -> dict[str, Any]:
    """The arguments that every aiokafka client takes."""
    protocols = ("SASL_PLAINTEXT", "SASL_SSL") if settings.user else ("PLAINTEXT", "SSL")
    arguments: dict[str, Any] = {
        "bootstrap_servers": list(settings.servers),
        "client_id": settings.prefix,
        "security_protocol": protocols[settings.tls],
        "ssl_context": _tls(settings) if settings.tls else None,
    }
    if settings.user:
        arguments["sasl_mechanism"] = settings.mechanism
        arguments["sasl_plain_username"], arguments["sasl_plain_password"] = settings.user, settings.password
    return arguments


async def within(seconds: float, work: Awaitable[T]) -> T:
    """Unlike `asyncio.wait_for`, it does not wait for the work to accept its cancellation."""
    task = asyncio.ensure_future(work)
    try:
        if not (await asyncio.wait([task], timeout=seconds))[0]:
            raise TimeoutError(f"Kafka has not answered in {seconds:g} s")
        return task.result()
    finally:
        if not task.done():
            task.cancel()
            abandon(task)


def abandon(work: Awaitable[Any]) -> None:
    """Lets it run to its end, whatever that is."""

    def forget(done: asyncio.Future[Any]) -> None:
        _abandoned.discard(done)
        if not done.cancelled():
            done.exception()

    task = asyncio.ensure_future(work)
    _abandoned.add(task)
    task.add_done_callback(forget)


def _tls(settings: KafkaSettings) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=settings.authority)
        if settings.certificate:
            context.load_cert_chain(settings.certificate, settings.key, "")
    except OSError as error:
        raise UserError(f"BAKTER_KAFKA_CA, _CERT or _KEY is not a PEM file: {error.strerror}") from None
    return context
