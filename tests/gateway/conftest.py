import httpx
import pytest

from running import Running


@pytest.fixture(scope="module")
def up(tmp_path_factory):
    with Running(
        tmp_path_factory.mktemp("gateway") / "data", "hatar-ut", "mester-utca", "--no-traffic"
    ) as up:
        yield up


@pytest.fixture
def stranger(up):
    with httpx.Client(base_url=up.url, trust_env=False, timeout=60) as client:
        yield client


@pytest.fixture
def api(up):
    """The operator's client, with every site at rest."""
    headers = {"Authorization": f"Bearer {up.token}"}
    with httpx.Client(base_url=f"{up.url}/api/v1", headers=headers, trust_env=False, timeout=60) as client:
        client.post("ControlSimulation", json={"reset": True, "speed": 10}).raise_for_status()
        yield client
