"""A `bakter serve` process for each service, and two for the interlocking, on a given Kafka and Redis.

with Cluster(folder, kafka, redis, {"BAKTER_TRAFFIC": "off"}) as cluster:
    cluster["interlocking-1"].kill()
    cluster["interlocking-1"].start(BAKTER_SITES="changed.yaml")
"""

import asyncio
import os
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Self

from bakter.cluster.admin import create_topics
from bakter.cluster.pki import keep_secrets
from bakter.cluster.settings import Settings
from bakter.runtime.addresses import LOOPBACK
from bakter.runtime.core import FIELD, GATEWAY, INTERLOCKING
from bakter_cli.commands.init import leaves
from bakter_cli.local.folder import ClusterFolder
from bakter_cli.local.process import GRACE, PATIENCE, NotStarted, Process, free_port
from bakter_cli.local.servers import Server
from bakter_cli.wiring import SERVICES

# With -P, no module in the working folder can stand in for Bakter's.
SERVE = (sys.executable, "-P", "-m", "bakter_cli", "serve")
_PORTS = {"BAKTER_PORT": GATEWAY, "BAKTER_GRPC_PORT": GATEWAY, "BAKTER_FIELD_PORT": FIELD}
_PORT_TRIES = 3


def _answers(port: int, path: str) -> bool:
    try:
        with closing(HTTPConnection(LOOPBACK, port, timeout=5)) as connection:
            connection.request("GET", path)
            return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False


class Member(Process):
    """One copy of a service."""

    def __init__(self, cluster: "Cluster", service: str, number: int) -> None:
        name = f"{service}-{number}"
        super().__init__(name, cluster.folder.log(name))
        self._cluster, self.service = cluster, service
        self.metrics_port = free_port()

    @property
    def metrics_url(self) -> str:
        return f"http://{LOOPBACK}:{self.metrics_port}/metrics"

    def start(self, **changed: str) -> None:
        """Returns once it answers /healthz. The changes hold for this start only."""
        self.launch(**changed)
        self.wait_until(self.healthy, "healthy")

    def launch(self, **changed: str) -> None:
        # The user's own settings must not lead it to some other cluster.
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("BAKTER_")}
        own = {"BAKTER_COPY": self.name, "BAKTER_METRICS_PORT": str(self.metrics_port)}
        if self.service == GATEWAY:
            own |= self._cluster.for_gateway
        variables = inherited | self._cluster.variables | own | changed
        self.spawn([*self._cluster.command, self.service], variables)
        self._cluster.folder.note_pid(self.name, self.pid)

    def healthy(self) -> bool:
        return _answers(self.metrics_port, "/healthz")

    def serving(self) -> bool:
        """It has loaded its sites and lacks only Redis. /healthz answers seconds before that."""
        return '"event": "serving"' in self.output()

    def ready(self) -> bool:
        return _answers(self.metrics_port, "/readyz")


class Cluster:
    """It starts the servers if they are down, but never stops them, and restarts nothing by itself."""

    def __init__(
        self,
        folder: Path,
        kafka: Server,
        redis: Server,
        variables: Mapping[str, str] | None = None,
        command: Sequence[str] = SERVE,
        for_gateway: Mapping[str, str] | None = None,
    ) -> None:
        """`for_gateway` may hold keys, so no other process gets those variables, nor does `env`."""
        self.for_gateway = dict(for_gateway or {})
        self.folder, self.kafka, self.redis, self.command = ClusterFolder(folder), kafka, redis, command
        self.variables = {
            "BAKTER_DATA": str(self.folder.path),
            "BAKTER_SECRETS": str(self.folder.secrets.folder),
            **{name: str(free_port()) for name in _PORTS},
            **kafka.variables,
            **redis.variables,
            **(variables or {}),
        }
        copies = [(service.name, 1) for service in SERVICES] + [(INTERLOCKING, 2), (GATEWAY, 1)]
        self.members = {f"{service}-{number}": Member(self, service, number) for service, number in copies}

    def __getitem__(self, name: str) -> Member:
        return self.members[name]

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def settings(self) -> Settings:
        return Settings(self.variables)

    @property
    def url(self) -> str:
        return f"http://{LOOPBACK}:{self.settings.port}"

    @property
    def grpc(self) -> str:
        return f"{LOOPBACK}:{self.settings.grpc_port}"

    @property
    def token(self) -> str:
        return self.folder.data.secret()

    @property
    def link(self) -> str:
        return f"{self.url}/login?token={self.token}"

    def start(self) -> Self:
        """Returns once every site has every service."""
        try:
            self._prepare()
            self._start_members()
            self.wait_until_ready()
        except BaseException:
            self.kill()
            raise
        return self

    def ready(self) -> bool:
        return _answers(self.settings.port, "/readyz")

    def wait_until_ready(self) -> None:
        """Of the processes that are running now. One that ends meanwhile is an error."""
        running = [member for member in self.members.values() if member.running]

        def ready() -> bool:
            for member in running:
                if not member.running:
                    raise member.failure(f"ended with status {member.status}")
            return self.ready() and all(member.ready() for member in running)

        self[f"{GATEWAY}-1"].wait_until(ready, "ready")

    def stop(self) -> None:
        for member in self.members.values():
            member.ask_to_stop()
        deadline = time.monotonic() + GRACE
        for member in self.members.values():
            member.wait(max(0, deadline - time.monotonic()))
        self.kill()

    def kill(self) -> None:
        for member in self.members.values():
            member.kill()
            self.folder.pid_file(member.name).unlink(missing_ok=True)

    def _prepare(self) -> None:
        folder, settings = self.folder, self.settings
        folder.path.mkdir(0o700, parents=True, exist_ok=True)
        keep_secrets(folder.secrets, leaves(settings, []))
        folder.link_secret()
        self.kafka.start()
        asyncio.run(create_topics(settings.kafka, [service.name for service in SERVICES], wait=PATIENCE))
        if offset := folder.choose_clock_offset(simulated=not settings.real):
            self.variables.setdefault("BAKTER_CLOCK_OFFSET", str(offset))
        self._write_addresses()

    def _write_addresses(self) -> None:
        self.folder.write_env(
            {name: value for name, value in self.variables.items() if name.startswith("BAKTER_")}
        )
        self.folder.write_targets({name: member.metrics_port for name, member in self.members.items()})

    def _start_members(self) -> None:
        """Copies share the sites in the order of their names only if they register together.

        With Redis down, none registers until it is up. Otherwise the interlockings go first, so that
        no other start competes for the processor and draws them apart.
        """
        everyone = list(self.members.values())
        first = [member for member in everyone if member.service == INTERLOCKING or not self.redis.running]
        for group in (first, [member for member in everyone if member not in first]):
            for member in group:
                member.launch()
            for member in group:
                self._wait_until_serving(member)
        self.redis.start()

    def _wait_until_serving(self, member: Member) -> None:
        """A port that was free when it was chosen may have been taken while Kafka started."""
        for tries_left in reversed(range(_PORT_TRIES)):
            try:
                member.wait_until(member.serving, "serving")
                return
            except NotStarted:
                if member.running or not tries_left or "in use" not in member.output():
                    raise
            member.metrics_port = free_port(member.metrics_port)
            for name in (name for name, service in _PORTS.items() if service == member.service):
                self.variables[name] = str(free_port(int(self.variables[name])))
            self._write_addresses()
            member.launch()
