"""Does one act over gRPC, and watches for its result. See docs/api.md.

BAKTER_TOKEN=… python examples/client.py mester-utca "route set A I" --until signal A proceed
"""

import argparse
import os
import sys
import time
import uuid
from pathlib import Path

import grpc

from bakter.v1.acts_pb2 import OUTCOME_REFUSED, OUTCOME_UNSPECIFIED, Outcome, Reply
from bakter.v1.operations_pb2 import DoRequest, WatchRequest
from bakter.v1.operations_pb2_grpc import OperationsServiceStub

PATIENCE, ANSWERS_WITHIN, RETRY_SECONDS = 60.0, 8.0, 0.5
UNSURE = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED)


class Client:
    def __init__(self, channel: grpc.Channel, token: str, site: str) -> None:
        self._stub, self._site = OperationsServiceStub(channel), site
        self._login = (("authorization", f"Bearer {token}"),)

    def do(self, act: str, act_id: str) -> Reply:
        """Every attempt has the same id, so the act is done once however many of them arrive."""
        request, deadline = DoRequest(site=self._site, act=act, id=act_id), time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            try:
                reply = self._stub.Do(request, metadata=self._login, timeout=ANSWERS_WITHIN).reply
                if reply.outcome != OUTCOME_UNSPECIFIED:
                    return reply
            except grpc.RpcError as error:
                if error.code() not in UNSURE:
                    raise
            time.sleep(RETRY_SECONDS)
        sys.exit(f"no sure answer; run it again with --id {act_id}")

    def watch_until(self, kind: str, name: str, word: str) -> None:
        """The stream begins with a snapshot, so a result that came before it is not missed."""
        for response in self._stub.Watch(
            WatchRequest(site=self._site), metadata=self._login, timeout=PATIENCE
        ):
            for element in (event.element for event in response.events):
                if element.kind == kind and name in (element.name, element.name.split("/")[-1]):
                    if element.words:
                        print(kind, element.name, *element.words, flush=True)
                    if word in element.words:
                        return
        sys.exit("the stream ended first")


def main() -> None:
    parser = argparse.ArgumentParser(description="Does one act, with the token in BAKTER_TOKEN.")
    parser.add_argument("site")
    parser.add_argument("act")
    parser.add_argument("--until", nargs=3, metavar=("KIND", "NAME", "WORD"), help="the state to wait for")
    parser.add_argument("--address", default=f"127.0.0.1:{os.environ.get('BAKTER_GRPC_PORT') or 8471}")
    parser.add_argument("--ca", type=Path, help="the authority of a gateway that uses TLS")
    parser.add_argument("--id", default=uuid.uuid4().hex, help="that of an act whose answer was lost")
    args = parser.parse_args()
    # A proxy would see the token.
    options = [("grpc.enable_http_proxy", 0)]
    channel = (
        grpc.secure_channel(args.address, grpc.ssl_channel_credentials(args.ca.read_bytes()), options)
        if args.ca
        else grpc.insecure_channel(args.address, options)
    )
    with channel:
        client = Client(channel, os.environ.get("BAKTER_TOKEN", ""), args.site)
        try:
            reply = client.do(args.act, args.id)
            print(Outcome.Name(reply.outcome), *(reason.text.en for reason in reply.reasons), sep="\n")
            if reply.outcome == OUTCOME_REFUSED:
                sys.exit(1)
            if args.until:
                client.watch_until(*args.until)
        except grpc.RpcError as error:
            sys.exit(f"{error.code().name}: {error.details()}")


if __name__ == "__main__":
    main()
