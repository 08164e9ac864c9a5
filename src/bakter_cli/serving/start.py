"""Checks what `bakter serve` was given, before anything is claimed."""

import asyncio

from bakter.cluster.pruning import kept_in_cluster
from bakter.cluster.settings import Settings
from bakter.names import find
from bakter.runtime.core import GATEWAY, INTERLOCKING
from bakter.runtime.interpreter import tune_interpreter
from bakter.runtime.json_logs import log_as_json
from bakter.site.loading import bundled_sites
from bakter_cli import status
from bakter_cli.launch import load_sites
from bakter_cli.proving import require_proved
from bakter_cli.serving.options import options_of
from bakter_cli.serving.process import serve
from bakter_cli.wiring import SERVICES

_NAMES = [*(service.name for service in SERVICES), GATEWAY]


def start(services: list[str]) -> int:
    names = list(dict.fromkeys(find("service", given, _NAMES) for given in services))
    settings = Settings()
    # A mistake in these is told before the sites take their time.
    _ = settings.kafka, settings.redis, kept_in_cluster(settings)
    tune_interpreter()
    sites = load_sites(list(settings.sites) or bundled_sites())
    options = options_of(settings, sites)
    # The gateway runs the trainees' copies.
    if INTERLOCKING in names or GATEWAY in names:
        require_proved(sites)
    log_as_json()
    return status.DONE if asyncio.run(serve(names, settings, sites, options)) else status.FAILED
