"""`bakter init`: the certificates, secrets and topics that `bakter serve` needs."""

import argparse
import asyncio
import logging
import sys
from typing import Any

from bakter.cluster import admin, pki
from bakter.cluster.identity import Secrets
from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter_cli.client import print_json
from bakter_cli.status import DONE, FAILED, NoAnswer
from bakter_cli.wiring import SERVICES

_NAMES = [service.name for service in SERVICES]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "It reads BAKTER_SECRETS, BAKTER_EXTERNAL, BAKTER_OBSERVED, BAKTER_PREFIX and BAKTER_KAFKA*."
    )
    add = parser.add_argument
    add("--only", choices=("secrets", "topics"), help="default: both")
    add("--host", action="append", default=[], help="a further name or address of the gateway; repeatable")
    add("--renew", action="store_true", help="renew every certificate but the authority's, due or not")
    add("--renew-secret", action="store_true", help="replace the operator's token")
    add("--replicas", type=count, metavar="N", help="of new topics (default: 3, or as many as the brokers)")
    add("--wait", type=seconds, default=0, metavar="SECONDS", help="for a Kafka that is still starting")
    add("--json", action="store_true", help="print one JSON value")


def count(text: str) -> int:
    if not 0 < int(text) < 1 << 15:
        raise ValueError(text)
    return int(text)


def seconds(text: str) -> float:
    if not float(text) >= 0:
        raise ValueError(text)
    return float(text)


def leaves(settings: Settings, hosts: list[str]) -> list[pki.Leaf]:
    adapters = map(pki.adapter_leaf, dict.fromkeys(settings.real))
    return [*map(pki.service_leaf, _NAMES), pki.gateway_leaf(hosts), *adapters, pki.servers_leaf()]


def run(args: argparse.Namespace) -> int:
    if args.only == "topics" and (args.host or args.renew or args.renew_secret):
        raise UserError("--host, --renew and --renew-secret do not go with --only topics")
    if args.only == "secrets" and args.replicas:
        raise UserError("--replicas does not go with --only secrets")
    settings, report = Settings(), {}
    # Secrets come first: Kafka's variables may name files that are made here.
    if args.only != "topics":
        report["secrets"] = _secrets(settings, args)
    if args.only != "secrets":
        try:
            report["topics"] = _topics(settings, args)
        except admin.Unreachable as error:
            raise NoAnswer(str(error)) from None
        except admin.Refused as error:
            print(f"bakter: {error}", file=sys.stderr)
            if args.json:
                print_json({"error": str(error), **report})
            return FAILED
    if args.json:
        print_json(report)
    return DONE


def _secrets(settings: Settings, args: argparse.Namespace) -> list[dict[str, Any]]:
    wanted = leaves(settings, args.host)
    done = pki.keep_secrets(
        Secrets(settings.secrets), wanted, renew=args.renew, renew_login=args.renew_secret
    )
    if not args.json:
        for one in done:
            print(f"{one.action:9} {one.file}" + (f", until {one.expires:%Y-%m-%d}" if one.expires else ""))
        if any(one.action == pki.RENEWED for one in done):
            print("Restart the processes, one at a time, so that they take what was renewed.")
    return [
        {"file": str(one.file), "action": one.action, "expires": one.expires and one.expires.isoformat()}
        for one in done
    ]


def _topics(settings: Settings, args: argparse.Namespace) -> list[dict[str, Any]]:
    # It would report each failed attempt of --wait.
    logging.getLogger("aiokafka").setLevel(logging.CRITICAL)
    topics = asyncio.run(admin.create_topics(settings.kafka, _NAMES, args.replicas, args.wait))
    if not args.json:
        for topic in topics:
            changes = "".join(f"; {key} was {old}, is {new}" for key, (old, new) in topic.changes.items())
            print(f"{topic.action:9} {topic.name}, replicas: {topic.replicas}{changes}")
    return [
        {
            "topic": topic.name,
            "action": topic.action,
            "replicas": topic.replicas,
            "changes": {key: {"from": old, "to": new} for key, (old, new) in topic.changes.items()},
        }
        for topic in topics
    ]
