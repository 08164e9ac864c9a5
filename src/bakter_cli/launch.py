"""Checks what `bakter up` was given, takes the ports and the folder, and runs the system.

Everything that can be refused is looked at before anything is made or changed.
"""

import argparse
import asyncio
import json
import socket
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from datetime import datetime
from functools import partial
from zoneinfo import ZoneInfo

from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.runtime.addresses import LOOPBACK, Address, parse_origin
from bakter.runtime.clock import check_speed
from bakter.runtime.core import Options
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.interpreter import spare_from_collection, tune_interpreter
from bakter.runtime.json_logs import log_as_json
from bakter.runtime.simulation import Plan
from bakter.site.calendar import parse_start
from bakter.site.loading import bundled_sites, load_site
from bakter.site.model import Site
from bakter.site.timetabling.made_up import about_made_up_trains
from bakter_cli.proving import require_proved
from bakter_cli.status import DONE, FAILED
from bakter_cli.system import Doors, System
from bakter_cli.wiring import SERVICES
from bakter_gateway.web import Tls

_EVERY_ADDRESS = ("0.0.0.0", "::")


def launch(args: argparse.Namespace) -> int:
    folder = DataFolder(args.data)
    folder.refuse_if_in_use()
    speed = check_speed(args.speed)
    settings = Settings()
    # Reading a setting checks it.
    _ = settings.kept_seconds, settings.smtp, settings.feeds
    tune_interpreter()
    sites = load_sites(args.sites or bundled_sites())
    plan = Plan(SERVICES, sites, Options(traffic=not args.no_traffic), _start_time(args.start, sites[0].zone))
    https, grpc_tls = (Address.parse(text) if text else None for text in (args.listen, args.grpc_listen))
    hosts = [_public_host(address) for address in (https, grpc_tls) if address]
    tls = _given_certificate(args, wanted=bool(hosts))
    origins = tuple(parse_origin(text, "--origin") for text in args.origin) or settings.origins
    require_proved(sites)
    for site in sites:
        if not (site.spec.timetable or args.no_traffic or args.json):
            print(f"note  {about_made_up_trains(site)}")
    with ExitStack() as held:
        http_socket = held.enter_context(Address(LOOPBACK, args.port).bind())
        https_socket = held.enter_context(https.bind()) if https else None
        if grpc_tls:
            grpc_tls.bind().close()
        held.enter_context(folder.held())
        if hosts and not tls:
            tls = _own_certificate(folder, hosts)
        doors = Doors(http_socket, args.grpc_port, https_socket, grpc_tls, tls, origins)
        public = Address(hosts[0], https_socket.getsockname()[1]) if https_socket else None
        log_as_json()

        async def run() -> bool:
            greet = partial(_greet, args, sites[0].zone, public, tls)
            return await System(plan, folder, doors, speed).run(greet)

        return DONE if asyncio.run(run()) else FAILED


def load_sites(given: list[str]) -> list[Site]:
    sites: dict[str, Site] = {}
    for site in map(load_site, given):
        if other := sites.get(site.id):
            raise UserError(f"two sites have the id '{site.id}': {other.path} and {site.path}")
        sites[site.id] = site
    return list(sites.values())


def _start_time(given: str | None, zone: ZoneInfo) -> Callable[[], float]:
    def start() -> float:
        return (
            time.time() if given == "now" else parse_start(given or "10:00", zone, datetime.now(zone).date())
        )

    if not 0 < start() < datetime(3000, 1, 1, tzinfo=zone).timestamp():
        raise UserError("--start must lie between the years 1970 and 3000")
    return start


def _public_host(address: Address) -> str:
    return socket.gethostname() if address.host in _EVERY_ADDRESS else address.host


def _given_certificate(args: argparse.Namespace, wanted: bool) -> Tls | None:
    if not (args.tls_cert or args.tls_key):
        return None
    if not (args.tls_cert and args.tls_key and wanted):
        raise UserError("--tls-cert and --tls-key go together, and with --listen or --grpc-listen")
    # Imported late, here and below: most runs need no TLS, and it is slow to load.
    from bakter.runtime.tls import check_certificate

    check_certificate(args.tls_cert, args.tls_key)
    return args.tls_cert, args.tls_key


def _own_certificate(folder: DataFolder, hosts: list[str]) -> Tls:
    from bakter.runtime.tls import keep_self_signed

    keep_self_signed(folder, hosts)
    return folder.certificate, folder.key


def _greet(
    args: argparse.Namespace, zone: ZoneInfo, public: Address | None, tls: Tls | None, system: System
) -> None:
    spare_from_collection()
    login = f"/login?token={system.logins.secret}"
    details = {"grpc": str(system.grpc_addresses[0])}
    if public:
        details["https"] = f"https://{public}"
    if args.grpc_listen:
        details["grpcTls"] = str(system.grpc_addresses[1])
    if tls:
        details["certificate"] = str(tls[0])
    details["time"] = datetime.fromtimestamp(system.clock.now(), zone).strftime("%Y-%m-%d %H:%M:%S")
    resumed = system.simulation.resumed
    if args.json:
        print(json.dumps({"ready": system.url + login, "url": system.url, **details, "resumed": resumed}))
    else:
        if resumed:
            details["time"] += ", where it stood" + ("; --start applies after a reset" if args.start else "")
        for name, detail in details.items():
            print(f"{name:5} {detail}")
        print(f"ready {system.url}{login}")
    sys.stdout.flush()
