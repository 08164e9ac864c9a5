"""The feeds' settings reach a cluster's gateway, and no other process."""

from types import SimpleNamespace

from bakter_cli.local.__main__ import _feed_variables
from bakter_cli.local.cluster import Cluster
from deployment import ROOT, read_yaml

FUTAR = {"BAKTER_FUTAR_URL": "http://127.0.0.1/feed", "BAKTER_FUTAR_KEY": "the-key"}


def test_by_make_cluster(tmp_path, monkeypatch):
    for name, value in FUTAR.items():
        monkeypatch.setenv(name, value)
    server, given = SimpleNamespace(variables={}), {}
    cluster = Cluster(tmp_path, server, server, feeds=_feed_variables())
    monkeypatch.setattr(cluster.folder, "note_pid", lambda *_: None)
    monkeypatch.setattr("bakter_cli.local.cluster.Member.pid", 0)
    for member in cluster.members.values():
        monkeypatch.setattr(
            member, "spawn", lambda command, variables: given.update({command[-1]: variables})
        )
        member.launch()
    assert FUTAR.items() <= given.pop("gateway").items()
    assert not any("the-key" in variables.values() for variables in (cluster.variables, *given.values()))


def test_by_compose():
    containers = read_yaml(ROOT / "compose.yaml")["services"]
    gateway, traffic = (set(containers[name]["environment"]) for name in ("gateway", "traffic"))
    assert gateway - traffic >= {*FUTAR, "BAKTER_EMIG_URL"}
    assert traffic < gateway
