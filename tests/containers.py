"""Kafka and Redis from testcontainers, set up like the local servers."""

import os
import time
from contextlib import closing
from pathlib import Path

from bakter.cluster.identity import Secrets
from bakter.cluster.pki import SERVERS, keep_secrets, servers_leaf
from bakter.runtime.addresses import LOOPBACK
from bakter_cli.local import configuration
from bakter_cli.local.process import GRACE, PATIENCE, free_port

_SOCKETS = ("/var/run/docker.sock", "~/.docker/run/docker.sock")


def docker_answers() -> bool:
    if not (os.environ.get("DOCKER_HOST") or any(Path(s).expanduser().exists() for s in _SOCKETS)):
        return False
    import docker

    try:
        with closing(docker.from_env(timeout=5)) as client:
            return client.ping()
    except (docker.errors.DockerException, OSError):
        return False


class _Container:
    """The host's port is fixed, as Docker would otherwise choose another at each start."""

    def __init__(self, folder: Path) -> None:
        self.secrets, self.port = Secrets(folder / "secrets"), free_port()
        keep_secrets(self.secrets, [servers_leaf()])
        self._container = None
        self._starts = 0

    @property
    def running(self) -> bool:
        if not self._container:
            return False
        self._engine.reload()
        return self._engine.status == "running"

    @property
    def _engine(self):
        return self._container.get_wrapped_container()

    def start(self) -> None:
        if self.running:
            return
        if self._container:
            self._starts = self._times_ready()
            self._engine.start()
        else:
            self._container = self._make().start()
        deadline = time.monotonic() + PATIENCE
        while self._times_ready() == self._starts:
            assert self.running and time.monotonic() < deadline, self._engine.logs(tail=20).decode()
            time.sleep(0.2)

    def stop(self) -> None:
        if self.running:
            self._engine.stop(timeout=int(GRACE))

    def kill(self) -> None:
        if self.running:
            self._engine.kill()
            self._engine.wait()

    def signal(self, number: int) -> None:
        self._engine.kill(number)

    def remove(self) -> None:
        if self._container:
            self._container.stop()

    def _times_ready(self) -> int:
        return self._engine.logs().decode(errors="replace").count(self.ready)

    def _make(self):
        from testcontainers.core.container import DockerContainer

        # Files travel as variables: the image's user could not read ours through a mount.
        container, script = DockerContainer(self.image, entrypoint="/bin/sh"), []
        for number, (name, text) in enumerate(self._files().items()):
            container.with_env(f"FILE_{number}", text)
            script.append(f'printf %s "$FILE_{number}" > /tmp/{name}')
        container.with_command(["-c", " && ".join([*script, *self.commands])])
        return container.with_bind_ports(self.port, (LOOPBACK, self.port))


class KafkaContainer(_Container):
    image, ready = "apache/kafka:4.1.1", configuration.KAFKA_READY
    commands = (
        "/opt/kafka/bin/kafka-storage.sh format --ignore-formatted --config /tmp/kafka.properties"
        f" --cluster-id {configuration.KAFKA_CLUSTER_ID}",
        "exec /opt/kafka/bin/kafka-server-start.sh /tmp/kafka.properties",
    )

    @property
    def variables(self) -> dict[str, str]:
        return configuration.kafka_variables(self.secrets, self.port)

    def _files(self) -> dict[str, str]:
        properties = configuration.kafka_properties(self.secrets, Path("/tmp/data"), self.port, 9093, "")
        return {"kafka.properties": properties}


class RedisContainer(_Container):
    image, ready = "redis:7.4", configuration.REDIS_READY
    commands = ("exec redis-server /tmp/redis.conf",)

    @property
    def variables(self) -> dict[str, str]:
        return configuration.redis_variables(self.secrets, self.port)

    def _files(self) -> dict[str, str]:
        settings = configuration.redis_configuration(
            self.secrets, self.port, Secrets(Path("/tmp")), "0.0.0.0"
        )
        pair = (self.secrets.certificate(SERVERS), self.secrets.key(SERVERS))
        return {"redis.conf": settings} | {path.name: path.read_text() for path in pair}
