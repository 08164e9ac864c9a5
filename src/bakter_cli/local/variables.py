"""The variables that `make cluster` gives its processes. A wrong one is refused before anything starts."""

import argparse
import os

from bakter.cluster.pruning import kept_in_cluster
from bakter.cluster.settings import Settings
from bakter_cli.local.process import free_port

_GATEWAYS_OWN = ("BAKTER_FUTAR_", "BAKTER_EMIG_", "BAKTER_SMTP", "BAKTER_ORIGINS")


def for_all(args: argparse.Namespace) -> dict[str, str]:
    variables = {
        "BAKTER_TRAFFIC": args.traffic,
        "BAKTER_SITES": args.sites,
        "BAKTER_EXTERNAL": args.external,
        "BAKTER_OBSERVED": args.observed,
    }
    usual = Settings({})
    wanted = {
        "BAKTER_PORT": usual.port if args.port is None else args.port,
        "BAKTER_GRPC_PORT": usual.grpc_port,
        "BAKTER_FIELD_PORT": usual.field_port,
    }
    for name, number in wanted.items():
        variables[name] = str(free_port(0 if str(number) in variables.values() else number))
    if kept_in_cluster(Settings()):
        variables["BAKTER_KEEP_DAYS"] = os.environ["BAKTER_KEEP_DAYS"]
    return variables


def for_gateway() -> dict[str, str]:
    settings = Settings()
    _ = settings.feeds, settings.smtp, settings.origins
    return {name: value for name, value in os.environ.items() if name.startswith(_GATEWAYS_OWN)}
