"""`bakter serve`: runs services on Kafka and Redis."""

import argparse
import os


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("services", nargs="+", metavar="SERVICE", help="such as interlocking, or gateway")
    parser.epilog = (
        "BAKTER_KAFKA, BAKTER_REDIS and BAKTER_SECRETS say where the rest is: see docs/cluster.md."
    )


def run(args: argparse.Namespace) -> int:
    # gRPC's own messages are not JSON. It reads this when it is loaded.
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    from bakter_cli.serving.start import start

    return start(args.services)
