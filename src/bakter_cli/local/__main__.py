"""`make cluster`: Kafka, Redis and every service on this machine, until it is ended."""

import argparse
import signal
import sys
import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NoReturn

from bakter.cluster.admin import Refused, Unreachable
from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.site.loading import bundled_sites, load_site
from bakter.site.model import Site
from bakter_cli.commands.up import port
from bakter_cli.local.backups import checked_backup, restore_into
from bakter_cli.local.cluster import SERVE, Cluster
from bakter_cli.local.folder import ClusterFolder
from bakter_cli.local.process import NotStarted
from bakter_cli.local.restarts import Restarts
from bakter_cli.local.servers import LocalKafka, LocalRedis
from bakter_cli.local.variables import for_all, for_gateway
from bakter_cli.proving import require_proved
from bakter_cli.serving.options import options_of
from bakter_cli.status import BAD_USAGE, DONE, FAILED, NoAnswer, Unproved

_ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def main(argv: Sequence[str] | None = None, serve: Sequence[str] = SERVE) -> int:
    args = _parse(argv)
    for number in _ENDINGS:
        # Under nohup a hang-up stays ignored.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _end)
    try:
        _run(args, serve)
    except KeyboardInterrupt:
        return DONE
    except (UserError, OSError, NotStarted, Refused, Unreachable, Unproved, NoAnswer) as error:
        print(f"bakter: {error}", file=sys.stderr)
        return BAD_USAGE if isinstance(error, UserError | OSError) else FAILED


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m bakter_cli.local", description=__doc__, allow_abbrev=False
    )
    add = parser.add_argument
    add("--data", type=Path, default=Path(".cluster"), metavar="DIR", help="default: .cluster")
    add("--traffic", choices=("on", "off"), default="on", help="timetable trains and the route setter")
    add("--sites", default="", metavar="SITE,…", help="ids or paths (default: all bundled)")
    add("--external", default="", metavar="SITE,…", help="the sites whose field is an adapter's")
    add("--observed", default="", metavar="SITE,…", help="the sites of which an adapter only reports")
    add("--port", type=port, metavar="N", help="of the console (default: 8470); a free one if it is busy")
    add("--restore", type=Path, metavar="FILE", help="a backup to start from, in a new folder")
    return parser.parse_args(argv)


def _end(*_: object) -> None:
    # make passes on a signal that may also have come directly. The second must not cut the ending short.
    for number in _ENDINGS:
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


def _checked_sites(settings: Settings, folder: ClusterFolder) -> list[Site]:
    sites = [load_site(given) for given in settings.sites or bundled_sites()]
    ids = [site.id for site in sites]
    if len(set(ids)) < len(ids):
        raise UserError(f"a site is given twice: {', '.join(ids)}")
    # An adapter's certificate is named as the site is given, so only the id itself will do.
    if unknown := [site for site in settings.real if site not in ids]:
        raise UserError(f"the adapter's site '{unknown[0]}' is not one of {', '.join(ids)}")
    if options_of(settings, sites).real and folder.clock_offset():
        raise UserError(f"{folder.path} runs on simulated time; give a site with an adapter another DATA")
    # Once here, rather than in each process.
    require_proved(sites)
    return sites


def _run(args: argparse.Namespace, serve: Sequence[str]) -> NoReturn:
    folder, variables, gateways = ClusterFolder(args.data), for_all(args), for_gateway()
    sites = _checked_sites(Settings(variables), folder)
    with ExitStack() as running:
        backup = running.enter_context(checked_backup(args.restore, folder)) if args.restore else None
        running.enter_context(folder.held())
        running.callback(folder.forget_pids)
        redis = LocalRedis(folder.redis, folder.secrets.folder, folder.log("redis"))
        kafka = LocalKafka(folder.kafka, folder.secrets.folder, folder.log("kafka"))
        running.callback(kafka.stop)
        running.callback(redis.stop)
        print(f"Starting Kafka, Redis and the services; see {folder.log('*')}", file=sys.stderr, flush=True)
        if backup:
            for note in restore_into(folder, kafka, *backup, variables, sites):
                print(note, file=sys.stderr, flush=True)
        cluster = running.enter_context(Cluster(folder.path, kafka, redis, variables, serve, gateways))
        for server in (kafka, redis):
            folder.note_pid(server.name, server.pid)
        print(f"data  {folder.path}\nenv   {folder.env}\ngrpc  {cluster.grpc}")
        if cluster.settings.real:
            print(f"field {cluster.settings.host}:{cluster.settings.field_port}")
        print(f"ready {cluster.link}", flush=True)
        restarts = Restarts(folder, [kafka, redis, *cluster.members.values()])
        while True:
            restarts.look(time.monotonic())
            time.sleep(0.1)


if __name__ == "__main__":
    sys.exit(main())
