"""`bakter up`: everything in one process."""

import argparse
import os
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("sites", nargs="*", metavar="SITE", help="a bundled site's id or a path (default: all bundled)")
    add("--data", metavar="DIR", help="the data folder (default: BAKTER_DATA, or .bakter)")
    add("--port", type=port, default=8470, metavar="N", help="for HTTP (default: 8470); 0 picks a free one")
    add("--grpc-port", type=port, default=8471, metavar="N", help="default: 8471; a free one if it is busy")
    add("--no-traffic", action="store_true", help="no timetable trains, and no route setter")
    add("--speed", type=float, default=1.0, metavar="X", help="site seconds to each real one (default: 1)")
    add("--start", metavar="TIME|now", help="when a fresh simulation begins (default: 10:00 today)")
    add("--listen", metavar="HOST:PORT", help="also serve HTTPS here")
    add("--grpc-listen", metavar="HOST:PORT", help="also serve gRPC here, with TLS")
    add("--tls-cert", type=Path, metavar="FILE", help="a PEM certificate (default: a self-signed one)")
    add("--tls-key", type=Path, metavar="FILE", help="its key")
    add("--origin", action="append", default=[], metavar="URL", help="lets its pages read; may be repeated")
    add("--json", action="store_true", help="print the addresses as one JSON value once ready")


def port(text: str) -> int:
    if not 0 <= int(text) < 65536:
        raise ValueError(text)
    return int(text)


def run(args: argparse.Namespace) -> int:
    # gRPC's own messages are not JSON. It reads this when it is loaded.
    os.environ.setdefault("GRPC_VERBOSITY", "NONE")
    from bakter_cli.launch import launch

    return launch(args)
