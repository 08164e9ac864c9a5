"""The settings of a one-node Kafka and of a Redis, both with TLS and a password, and how to reach them."""

from pathlib import Path

from bakter.cluster.identity import Secrets
from bakter.cluster.pki import KAFKA_PASSWORD, REDIS_PASSWORD, SERVERS
from bakter.runtime.addresses import LOOPBACK

KAFKA_CLUSTER_ID = "YmFrdGVyLW9uZS1ub2RlLg"
KAFKA_READY, REDIS_READY = "Kafka Server started", "Ready to accept connections"
KAFKA_LOGGING = """\
appender.out.type=Console
appender.out.name=out
appender.out.layout.type=PatternLayout
appender.out.layout.pattern=%d %p %c{1} %m%n
rootLogger.level=WARN
rootLogger.appenderRef.out.ref=out
logger.life.name=kafka.server.KafkaRaftServer
logger.life.level=INFO
"""
_USER = "bakter"


def kafka_variables(secrets: Secrets, port: int) -> dict[str, str]:
    return {
        "BAKTER_KAFKA": f"{LOOPBACK}:{port}",
        "BAKTER_KAFKA_CA": str(secrets.authority),
        "BAKTER_KAFKA_MECHANISM": "PLAIN",
        "BAKTER_KAFKA_USER": _USER,
        "BAKTER_KAFKA_PASSWORD_FILE": str(secrets.folder / KAFKA_PASSWORD),
    }


def redis_variables(secrets: Secrets, port: int) -> dict[str, str]:
    return {
        "BAKTER_REDIS": f"rediss://{LOOPBACK}:{port}",
        "BAKTER_REDIS_CA": str(secrets.authority),
        "BAKTER_REDIS_PASSWORD_FILE": str(secrets.folder / REDIS_PASSWORD),
    }


def kafka_properties(secrets: Secrets, data: Path, port: int, controller: int, host: str = LOOPBACK) -> str:
    # PLAIN, within TLS: Kafka takes a first SCRAM password only on a command line.
    password = _quoted(_password(secrets, KAFKA_PASSWORD))
    login = "org.apache.kafka.common.security.plain.PlainLoginModule required"
    login += f' username="{_USER}" password={password} user_{_USER}={password};'
    properties = {
        "process.roles": "broker,controller",
        "node.id": 1,
        "log.dirs": data,
        "listeners": f"CLIENTS://{host}:{port},CONTROLLER://{LOOPBACK}:{controller}",
        "advertised.listeners": f"CLIENTS://{LOOPBACK}:{port}",
        "listener.security.protocol.map": "CLIENTS:SASL_SSL,CONTROLLER:SASL_SSL",
        "inter.broker.listener.name": "CLIENTS",
        "controller.listener.names": "CONTROLLER",
        "controller.quorum.voters": f"1@{LOOPBACK}:{controller}",
        "sasl.enabled.mechanisms": "PLAIN",
        "sasl.mechanism.inter.broker.protocol": "PLAIN",
        "sasl.mechanism.controller.protocol": "PLAIN",
        "listener.name.clients.plain.sasl.jaas.config": login,
        "listener.name.controller.plain.sasl.jaas.config": login,
        "ssl.keystore.type": "PEM",
        "ssl.keystore.key": secrets.key(SERVERS).read_text(),
        "ssl.keystore.certificate.chain": secrets.certificate(SERVERS).read_text(),
        "ssl.truststore.type": "PEM",
        "ssl.truststore.certificates": secrets.authority.read_text(),
        "auto.create.topics.enable": "false",
        "offsets.topic.replication.factor": 1,
        "offsets.topic.num.partitions": 1,
        "transaction.state.log.replication.factor": 1,
        "transaction.state.log.min.isr": 1,
        "group.initial.rebalance.delay.ms": 0,
        # After a kill, the broker is let back in only when its old session has run out.
        "broker.heartbeat.interval.ms": 500,
        "broker.session.timeout.ms": 6000,
        # The defaults suit a machine of Kafka's own.
        "num.network.threads": 2,
        "num.io.threads": 4,
        "background.threads": 2,
        "log.cleaner.dedupe.buffer.size": 8 << 20,
        "log.index.size.max.bytes": 1 << 20,
    }
    return "".join(f"{name}={_escaped(str(value))}\n" for name, value in properties.items())


def redis_configuration(secrets: Secrets, port: int, files: Secrets, host: str = LOOPBACK) -> str:
    """`files` is where the server sees the secrets."""
    lines = [
        f"bind {host}",
        "port 0",
        f"tls-port {port}",
        f"tls-cert-file {_quoted(files.certificate(SERVERS))}",
        f"tls-key-file {_quoted(files.key(SERVERS))}",
        "tls-auth-clients no",
        f"requirepass {_quoted(_password(secrets, REDIS_PASSWORD))}",
        f"dir {_quoted(files.folder)}",
        'save ""',
        "appendonly no",
    ]
    return "\n".join(lines) + "\n"


def _password(secrets: Secrets, name: str) -> str:
    return (secrets.folder / name).read_text("utf-8-sig").strip("\r\n")


def _quoted(text: str | Path) -> str:
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def _escaped(value: str) -> str:
    """Java reads a properties file as Latin-1."""
    return "".join(
        letter if " " <= letter <= "~" and letter != "\\" else "\\u" + _utf16(letter) for letter in value
    )


def _utf16(letter: str) -> str:
    return letter.encode("utf-16-be").hex(" ", 2).replace(" ", "\\u")
