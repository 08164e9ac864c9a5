"""The settings of feeds, mail and origins reach only a cluster's gateway, and the retention reaches all."""

from types import SimpleNamespace

from bakter_cli.local.__main__ import _parse
from bakter_cli.local.cluster import Cluster
from bakter_cli.local.variables import for_all, for_gateway
from deployment import ROOT, read_yaml

GATEWAYS = {
    "BAKTER_FUTAR_URL": "http://127.0.0.1/feed",
    "BAKTER_FUTAR_KEY": "the-key",
    "BAKTER_SMTP": "127.0.0.1:25",
    "BAKTER_SMTP_FROM": "orders@example.org",
    "BAKTER_SMTP_USER": "bakter",
    "BAKTER_SMTP_PASSWORD": "the-key",
    "BAKTER_ORIGINS": "https://wall.example.org",
}


def test_by_make_cluster(tmp_path, monkeypatch):
    for name, value in (GATEWAYS | {"BAKTER_KEEP_DAYS": "45"}).items():
        monkeypatch.setenv(name, value)
    server, given = SimpleNamespace(variables={}), {}
    cluster = Cluster(tmp_path, server, server, for_all(_parse([])), for_gateway=for_gateway())
    monkeypatch.setattr(cluster.folder, "note_pid", lambda *_: None)
    monkeypatch.setattr("bakter_cli.local.cluster.Member.pid", 0)
    for member in cluster.members.values():
        monkeypatch.setattr(
            member, "spawn", lambda command, variables: given.update({command[-1]: variables})
        )
        member.launch()
    assert {variables.get("BAKTER_KEEP_DAYS") for variables in given.values()} == {"45"}
    assert GATEWAYS.items() <= given.pop("gateway").items()
    assert not any("the-key" in variables.values() for variables in (cluster.variables, *given.values()))


def test_by_compose():
    containers = read_yaml(ROOT / "compose.yaml")["services"]
    gateway, traffic = (set(containers[name]["environment"]) for name in ("gateway", "traffic"))
    assert gateway - traffic >= {*GATEWAYS, "BAKTER_EMIG_URL"}
    assert "BAKTER_KEEP_DAYS" in traffic < gateway
