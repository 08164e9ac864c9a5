"""A real Kafka and a real Redis on loopback. Each keeps its port and its folder when it is started again."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Protocol

from bakter.cluster.identity import Secrets
from bakter.cluster.pki import keep_secrets, servers_leaf
from bakter.runtime.data_folder import write_private
from bakter_cli.local import configuration
from bakter_cli.local.jars import java, kafka_jars, user_cache
from bakter_cli.local.process import Process, free_port, program

# The quick compiler and the simplest collector start soonest, and leave the cores to the services.
_JVM = ("-Xms64m", "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData")


class Server(Protocol):
    @property
    def variables(self) -> dict[str, str]:
        """The `BAKTER_*` variables that reach it, known before it starts."""

    @property
    def running(self) -> bool: ...

    def start(self) -> None:
        """Returns once it serves. Does nothing to one that already does."""

    def stop(self) -> object: ...

    def kill(self) -> object: ...


class LocalServer(Process, ABC):
    _ready: str

    def __init__(self, name: str, folder: Path, secrets: Path | None, log: Path | None) -> None:
        self.folder = folder.absolute()
        super().__init__(name, log or self.folder / f"{name}.log")
        self.folder.mkdir(0o700, parents=True, exist_ok=True)
        self.secrets = Secrets((secrets or folder / "secrets").absolute())
        keep_secrets(self.secrets, [servers_leaf()])
        self.port = self._kept_port("port")

    def start(self) -> None:
        if not self.running:
            self.launch()
        self.wait_until(lambda: self._ready in self.output(), "ready")

    @abstractmethod
    def launch(self) -> None:
        """Does not wait for it to serve."""

    def _kept_port(self, name: str) -> int:
        """Only a preference, and so without a format version: any other content gives a free port."""
        file = self.folder / name
        kept = file.read_text(errors="replace").strip() if file.exists() else ""
        port = free_port(int(kept) if kept.isdecimal() and int(kept) < 65536 else 0)
        file.write_text(f"{port}\n")
        return port


class LocalKafka(LocalServer):
    _ready = configuration.KAFKA_READY

    def __init__(
        self, folder: Path, secrets: Path | None = None, log: Path | None = None, cache: Path | None = None
    ) -> None:
        self._java = [java(), *_JVM, "-cp", f"{kafka_jars(cache or user_cache())}/*"]
        super().__init__("kafka", folder, secrets, log)
        self._controller = self._kept_port("controller-port")

    @property
    def variables(self) -> dict[str, str]:
        return configuration.kafka_variables(self.secrets, self.port)

    def launch(self) -> None:
        data, settings, logging = (self.folder / n for n in ("data", "kafka.properties", "log4j2.properties"))
        write_private(
            settings, configuration.kafka_properties(self.secrets, data, self.port, self._controller)
        )
        logging.write_text(configuration.KAFKA_LOGGING)
        jvm = [*self._java, f"-Dlog4j2.configurationFile={logging.as_uri()}"]
        if not (data / "meta.properties").exists():
            tool = ["kafka.tools.StorageTool", "format", "--cluster-id", configuration.KAFKA_CLUSTER_ID]
            self.spawn([*jvm, *tool, "--config", str(settings)])
            self.wait_until(lambda: self.status == 0, "formatted")
        self.spawn([*jvm, "kafka.Kafka", str(settings)])


class LocalRedis(LocalServer):
    """It stores nothing, so it comes back empty."""

    _ready = configuration.REDIS_READY

    def __init__(self, folder: Path, secrets: Path | None = None, log: Path | None = None) -> None:
        self._program = program("redis-server", "redis-server")
        super().__init__("redis", folder, secrets, log)

    @property
    def variables(self) -> dict[str, str]:
        return configuration.redis_variables(self.secrets, self.port)

    def launch(self) -> None:
        settings = self.folder / "redis.conf"
        write_private(settings, configuration.redis_configuration(self.secrets, self.port, self.secrets))
        self.spawn([self._program, str(settings)])
