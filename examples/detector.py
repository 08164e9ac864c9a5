"""A hot-box detector that sends made-up readings. See docs/readings.md.

BAKTER_TOKEN=… python examples/detector.py HJ --hot 7 105

With --http it needs only the standard library.
"""

import argparse
import http.client
import json
import math
import os
import random
import ssl
import sys
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

ANSWERS_WITHIN, RETRY_SECONDS, AMBIENT = 8.0, 0.5, 20.0

Json = dict[str, Any]
Call = Callable[[str, Json], Json]
"""Takes a method of HotboxService and its request, and gives its response."""


class NoAnswer(Exception):
    """Worth another try, unlike a refusal."""


def over_http(address: str, token: str, ca: Path | None) -> Call:
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    tls = ssl.create_default_context(cafile=ca) if ca else None

    def call(method: str, request: Json) -> Json:
        connection = (
            http.client.HTTPSConnection(address, timeout=ANSWERS_WITHIN, context=tls)
            if tls
            else http.client.HTTPConnection(address, timeout=ANSWERS_WITHIN)
        )
        try:
            connection.request("POST", f"/api/v1/{method}", json.dumps(request), headers)
            response = connection.getresponse()
            body = response.read().decode(errors="replace")
        except (OSError, http.client.HTTPException) as error:
            raise NoAnswer(error) from None
        finally:
            connection.close()
        if response.status >= 500 or response.status == 429:
            raise NoAnswer(body)
        if response.status != 200:
            sys.exit(f"{response.status}: {body}")
        return dict(json.loads(body))

    return call


def over_grpc(address: str, token: str, ca: Path | None) -> Call:
    import grpc
    from google.protobuf.json_format import MessageToDict, ParseDict

    from bakter.v1 import hotbox_pb2
    from bakter.v1.hotbox_pb2_grpc import HotboxServiceStub

    # A proxy would see the token. By default gRPC waits up to two minutes before it connects again.
    options = [("grpc.enable_http_proxy", 0), ("grpc.max_reconnect_backoff_ms", 1000)]
    stub = HotboxServiceStub(
        grpc.secure_channel(address, grpc.ssl_channel_credentials(ca.read_bytes()), options)
        if ca
        else grpc.insecure_channel(address, options)
    )
    login, codes = (("authorization", f"Bearer {token}"),), grpc.StatusCode
    refusals = (codes.UNAUTHENTICATED, codes.PERMISSION_DENIED, codes.INVALID_ARGUMENT, codes.NOT_FOUND)

    def call(method: str, request: Json) -> Json:
        message = ParseDict(request, getattr(hotbox_pb2, f"{method}Request")())
        try:
            return MessageToDict(getattr(stub, method)(message, metadata=login, timeout=ANSWERS_WITHIN))
        except grpc.RpcError as error:
            if error.code() in refusals:
                sys.exit(f"{error.code().name}: {error.details()}")
            raise NoAnswer(error.details()) from None

    return call


class Spool:
    """The passages that are not yet recorded. They outlive a restart, and so keep their ids."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.passages: list[Json] = json.loads(path.read_bytes()) if path.exists() else []

    def keep(self, passages: list[Json]) -> None:
        draft = self._path.with_name(f"{self._path.name}.new")
        with draft.open("w", encoding="utf-8") as file:
            json.dump(passages, file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(self._path)
        self.passages = passages


def made_up_passage(args: argparse.Namespace) -> Json:
    def warmed(least: float, most: float) -> float:
        return round(AMBIENT + random.uniform(least, most), 1)

    axles = [
        {"left": warmed(12, 22), "right": warmed(12, 22), "brake": warmed(30, 120)} for _ in range(args.axles)
    ]
    if args.hot:
        axles[int(args.hot[0]) - 1]["left"] = args.hot[1]
    return {
        "id": uuid.uuid4().hex,
        "time": time.time() if args.stamp else 0,
        "direction": args.direction,
        "train": args.train,
        "rola": args.rola,
        "ambient": AMBIENT,
        "axles": axles,
    }


def send_spool(call: Call, detector: Json, spool: Spool) -> None:
    """One that is not recorded holds up no other, since each may have a train to stop."""
    for passage in spool.passages:
        if call("ReportPassage", {**detector, "passage": passage}).get("recorded"):
            spool.keep([other for other in spool.passages if other is not passage])
            print("recorded", passage["id"], flush=True)


def run(call: Call, args: argparse.Namespace) -> None:
    detector, spool = {"site": args.site, "detector": args.detector}, Spool(args.spool)
    to_come, next_passage, next_heartbeat = args.passages, 0.0, 0.0
    while True:
        if to_come > 0 and time.monotonic() >= next_passage:
            spool.keep([*spool.passages, made_up_passage(args)])
            to_come, next_passage = to_come - 1, time.monotonic() + args.every
        try:
            send_spool(call, detector, spool)
            # A heartbeat says that no train has passed unreported.
            if not spool.passages and time.monotonic() >= next_heartbeat:
                call("ReportHeartbeat", detector)
                next_heartbeat = time.monotonic() + args.heartbeat
            if not spool.passages and to_come <= 0 and not args.stay:
                return
        except NoAnswer as error:
            print(f"no answer, trying again: {error}", file=sys.stderr, flush=True)
        time.sleep(RETRY_SECONDS)


def main() -> None:
    parser = argparse.ArgumentParser(description="Sends made-up passages, with the token in BAKTER_TOKEN.")
    parser.add_argument("detector")
    parser.add_argument("--site", default="", help="where several running sites have this detector")
    parser.add_argument("--passages", type=int, default=1, help="how many to make up")
    parser.add_argument("--every", type=float, default=60, help="seconds between passages")
    parser.add_argument("--axles", type=int, default=24)
    parser.add_argument("--hot", nargs=2, type=float, metavar=("AXLE", "CELSIUS"), help="its left bearing")
    parser.add_argument("--direction", choices=("even", "odd"), default="even")
    parser.add_argument("--train", default="", help="its number, which a detector seldom knows")
    parser.add_argument("--rola", action="store_true")
    parser.add_argument(
        "--stamp", action="store_true", help="send this computer's time, if the site runs on it"
    )
    parser.add_argument("--stay", action="store_true", help="go on with heartbeats after the last passage")
    parser.add_argument("--heartbeat", type=float, default=5, help="seconds between heartbeats")
    parser.add_argument(
        "--spool", type=Path, default=Path("detector-spool.json"), help="one for each detector"
    )
    parser.add_argument("--http", action="store_true", help="instead of gRPC")
    parser.add_argument("--address", help="HOST:PORT; by default that of `bakter up`")
    parser.add_argument("--ca", type=Path, help="the authority of a gateway that uses TLS")
    args = parser.parse_args()
    if args.hot and not (1 <= args.hot[0] <= args.axles and math.isfinite(args.hot[1])):
        parser.error(f"--hot takes an axle from 1 to {args.axles}, and a temperature")
    port = 8470 if args.http else os.environ.get("BAKTER_GRPC_PORT") or 8471
    connect = over_http if args.http else over_grpc
    run(connect(args.address or f"127.0.0.1:{port}", os.environ.get("BAKTER_TOKEN", ""), args.ca), args)


if __name__ == "__main__":
    main()
