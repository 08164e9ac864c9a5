import gc
import os
from collections import Counter
from pathlib import Path

import pytest
from xdist.scheduler import LoadFileScheduling

_CLUSTER = "tests/cluster/"
# Those that restart Kafka go first, since that takes the longer the more topics it has.
_FIRST = [
    f"{_CLUSTER}test_{name}.py"
    for name in ("servers", "failures", "external", "init_topics", "serve", "live_drills", "make_cluster")
]
# These have few tests, but long ones.
_FIRST += [
    f"tests/{name}.py"
    for name in (
        "console/test_pecsvarad",
        "console/test_bad_morning",
        "console/test_hotbox",
        "interlocking/test_random_acts",
        "traffic/test_line_day",
        "observed/test_following",
    )
]
_TESTS_OWN_SETTINGS = ("BAKTER_SAMPLES", "BAKTER_CHROMIUM", "BAKTER_FUZZ", "BAKTER_LAYOUTS")
NO_SAMPLES = "BAKTER_SAMPLES names no folder of sample feeds"


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail if a test is skipped, but for samples")


def pytest_configure(config):
    # xdist would sort the files by their number of tests alone.
    config.option.loadscopereorder = False
    # Hundreds of processes are started, and each would compile all of Bakter again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # Or the collector would walk the compiled rules again and again.
    gc.set_threshold(50_000, 20, 100)


class _OneClusterAtATime(LoadFileScheduling):
    """A cluster is a dozen processes and a broker. Several at once starve each other on a small machine."""

    def _split_scope(self, nodeid):
        return _CLUSTER if nodeid.startswith(_CLUSTER) else super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return _OneClusterAtATime(config, log)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    files = {item: item.nodeid.partition("::")[0] for item in items}
    sizes, ranks = Counter(files.values()), {file: rank for rank, file in enumerate(_FIRST)}
    # The longest files go first, or one worker would end long after the others.
    items.sort(key=lambda item: (ranks.get(files[item], len(ranks)), -sizes[files[item]], files[item]))


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """Tests neither read nor fill the user's cache, and never reach the user's system or mail server."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        for name in list(os.environ):
            if name.startswith("BAKTER_") and name not in _TESTS_OWN_SETTINGS:
                patch.delenv(name)
        yield


@pytest.fixture(scope="session")
def samples():
    """Other people's files, which are not ours to keep in the repository."""
    if not os.environ.get("BAKTER_SAMPLES"):
        pytest.skip(NO_SAMPLES)
    return Path(os.environ["BAKTER_SAMPLES"]).resolve()


def pytest_sessionfinish(session):
    # A worker has no reporter of its own.
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    skipped = reporter.stats.get("skipped", []) if reporter else []
    unexcused = [report for report in skipped if NO_SAMPLES not in str(report.longrepr)]
    if unexcused and session.config.getoption("--no-skips"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
