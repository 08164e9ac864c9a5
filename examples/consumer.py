"""Prints the events on Kafka, each once, and tells of any that are missing. See docs/events.md.

. .cluster/env; python examples/consumer.py
"""

import argparse
import asyncio
import os
import ssl
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from aiokafka import AIOKafkaConsumer
from aiokafka.errors import KafkaError
from google.protobuf.text_format import MessageToString

from bakter.v1.events_pb2 import Event


class Numbering:
    """A consumer that keeps anything must keep these numbers in the same transaction."""

    def __init__(self) -> None:
        self._last: dict[tuple[str, str], int] = {}

    def lines_for(self, event: Event) -> list[str]:
        source = (event.site, event.service)
        # Retention may have removed the beginning, so the first that is seen starts the count.
        last = self._last.get(source, event.number - 1)
        if event.number <= last:
            return []
        self._last[source] = event.number
        gap = f"gap {event.site} {event.service} {last + 1}-{event.number - 1}"
        what = event.WhichOneof("what")
        body = MessageToString(getattr(event, what), as_one_line=True, as_utf8=True) if what else ""
        line = f"{event.site} {event.service} {event.number} {what or 'unknown'} {body}"
        return [gap, line] if event.number > last + 1 else [line]


def setting(name: str) -> str:
    return os.environ.get(f"BAKTER_{name}", "")


def connection() -> dict[str, Any]:
    authority, certificate, user = setting("KAFKA_CA"), setting("KAFKA_CERT"), setting("KAFKA_USER")
    arguments: dict[str, Any] = {"bootstrap_servers": [one.strip() for one in setting("KAFKA").split(",")]}
    if tls := bool(authority or certificate or setting("KAFKA_TLS") == "on"):
        arguments["ssl_context"] = ssl.create_default_context(cafile=authority or None)
        if certificate:
            arguments["ssl_context"].load_cert_chain(certificate, setting("KAFKA_KEY"))
    if user:
        file = setting("KAFKA_PASSWORD_FILE")
        password = Path(file).read_text("utf-8-sig").strip("\r\n") if file else setting("KAFKA_PASSWORD")
        arguments["sasl_mechanism"] = setting("KAFKA_MECHANISM").upper() or "SCRAM-SHA-512"
        arguments["sasl_plain_username"], arguments["sasl_plain_password"] = user, password
    arguments["security_protocol"] = ("SASL_" if user else "") + ("SSL" if tls else "PLAINTEXT")
    return arguments


async def consume(start: str) -> None:
    topic, numbering = f"{setting('PREFIX') or 'bakter'}.v1.events", Numbering()
    consumer = AIOKafkaConsumer(topic, auto_offset_reset=start, **connection())
    try:
        await consumer.start()
        async for message in consumer:
            for line in numbering.lines_for(Event.FromString(message.value)):
                print(line, flush=True)
    finally:
        await consumer.stop()


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints Bakter's events from Kafka.")
    parser.add_argument("--new", action="store_true", help="skip the events that are there already")
    args = parser.parse_args()
    if not setting("KAFKA"):
        parser.error("BAKTER_KAFKA is not set")
    try:
        with suppress(KeyboardInterrupt):
            asyncio.run(consume("latest" if args.new else "earliest"))
    except (KafkaError, OSError) as error:
        sys.exit(f"cannot read the events: {error}")


if __name__ == "__main__":
    main()
