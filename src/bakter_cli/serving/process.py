"""Starts the parts of one process, and hands their sites over when it is told to end."""

import asyncio
import gc
import signal
from collections.abc import Sequence
from contextlib import ExitStack

import structlog
from starlette.applications import Starlette

from bakter.cluster.directory import connect
from bakter.cluster.kafka_log import KafkaLog
from bakter.cluster.pruning import keep_pruning
from bakter.cluster.real_clock import RealClock
from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.runtime.addresses import Address
from bakter.runtime.core import Options
from bakter.runtime.interpreter import spare_from_collection
from bakter.runtime.probes import probes
from bakter.runtime.supervisor import Supervisor
from bakter.site.model import Site
from bakter_cli.serving.gateway import GatewayPart
from bakter_cli.serving.parts import Part, Shared
from bakter_cli.serving.service import ServicePart
from bakter_cli.wiring import SERVICES
from bakter_gateway.web import WebServer

_log = structlog.get_logger()


async def serve(names: Sequence[str], settings: Settings, sites: list[Site], options: Options) -> bool:
    """Runs until SIGTERM or Ctrl-C. False if it had to end on an error."""
    supervisor = Supervisor()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, supervisor.ending.set)
    log, redis = KafkaLog(settings.kafka, settings.copy, supervisor), connect(settings.redis)
    shared = Shared(settings, sites, options, RealClock(settings.clock_offset), supervisor, log, redis)
    with ExitStack() as held:
        listener = held.enter_context(Address(settings.host, settings.metrics_port).bind())
        parts = _parts(names, shared, held)
        web = WebServer(Starlette(routes=probes(lambda: all(part.is_ready() for part in parts))), listener)
        listening = supervisor.spawn(web.listen())
        _log.info("starting", services=list(names), copy=settings.copy, metrics=listener.getsockname()[1])
        starting = supervisor.spawn(_start(parts, shared))
        await supervisor.ending.wait()
        starting.cancel()
        await asyncio.gather(*(part.stop() for part in parts))
        await web.stop(listening)
        await supervisor.cancel_all()
        await asyncio.gather(log.close(), redis.aclose())
    _log.info("stopped")
    if isinstance(supervisor.error, UserError):
        raise supervisor.error
    return not supervisor.failed


def _parts(names: Sequence[str], shared: Shared, held: ExitStack) -> list[Part]:
    services, first = {service.name: service for service in SERVICES}, shared.settings.link_port
    return [
        ServicePart(services[name], first and first + index, shared)
        if name in services
        else GatewayPart(shared, held)
        for index, name in enumerate(names)
    ]


async def _start(parts: Sequence[Part], shared: Shared) -> None:
    await asyncio.gather(*(part.start() for part in parts))
    if any(isinstance(part, ServicePart) for part in parts):
        shared.supervisor.spawn(shared.log.run())
        if kept := shared.settings.kept_seconds:
            shared.supervisor.spawn(keep_pruning(shared.settings.kafka, kept, shared.log.prunable))
    # The cores that were built only to compile their sites must go first.
    gc.collect()
    spare_from_collection()
