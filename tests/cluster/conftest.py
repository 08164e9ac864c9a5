"""Real servers, shared by the session: containers where Docker answers, local processes elsewhere.

Each has `variables`, `running`, `start`, `stop` and `kill`. `TEST_SERVERS=local` leaves Docker alone.
"""

import os
import uuid
from functools import cache, partial

import pytest

from bakter_cli.local.jars import user_cache
from bakter_cli.local.process import Missing
from bakter_cli.local.servers import LocalKafka, LocalRedis
from containers import KafkaContainer, RedisContainer, docker_answers

# Read before the session gets a cache of its own, or each run would fetch Kafka again.
_USER_CACHE = user_cache()


@cache
def _use_docker():
    return os.environ.get("TEST_SERVERS") != "local" and docker_answers()


def _serve(folder, container, local):
    try:
        server = container(folder) if _use_docker() else local(folder)
    except Missing as missing:
        pytest.skip(f"needs Docker or a local server: {missing}")
    try:
        server.start()
        yield server
    finally:
        server.remove() if _use_docker() else server.kill()


@pytest.fixture(scope="session")
def jar_cache():
    return _USER_CACHE


@pytest.fixture(scope="session")
def kafka(tmp_path_factory, jar_cache):
    yield from _serve(tmp_path_factory.mktemp("kafka"), KafkaContainer, partial(LocalKafka, cache=jar_cache))


@pytest.fixture(scope="session")
def redis(tmp_path_factory):
    yield from _serve(tmp_path_factory.mktemp("redis"), RedisContainer, LocalRedis)


@pytest.fixture(autouse=True)
def servers_are_up(request):
    """An earlier test may have left one stopped."""
    for name in {"kafka", "redis"} & set(request.fixturenames):
        request.getfixturevalue(name).start()


@pytest.fixture
def prefix():
    """A value for BAKTER_PREFIX that no other test has."""
    return f"test-{uuid.uuid4().hex[:12]}"
