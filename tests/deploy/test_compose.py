import json
import os
import re
import sys
from pathlib import Path

import pytest

from deployment import ROLES, ROOT, attempt, output, own_files, read_yaml
from prometheus_server import MONITORING


@pytest.fixture(scope="module")
def containers():
    done = attempt("docker-compose", "--env-file", os.devnull, "config", "--format", "json")
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)["services"]


@pytest.fixture(scope="module")
def roles(containers):
    commands = {name: container.get("command") or [""] for name, container in containers.items()}
    return {name: command[1] for name, command in commands.items() if command[0] == "serve"}


def volumes(container):
    return {mount["source"]: mount["target"] for mount in container["volumes"] if mount["type"] == "volume"}


def test_every_service_runs_and_the_interlocking_twice(roles):
    assert sorted(roles.values()) == sorted([*ROLES, "interlocking"])


def test_each_copy_advertises_a_name_that_resolves_and_is_scraped(containers, roles):
    assert all(containers[name]["hostname"] == name for name in roles)
    (job,) = read_yaml(MONITORING / "prometheus.yml")["scrape_configs"]
    assert set(job["static_configs"][0]["targets"]) == {f"{name}:8474" for name in roles}


def test_ports_are_published_on_loopback_only(containers):
    assert {port.get("host_ip") for c in containers.values() for port in c.get("ports", ())} == {"127.0.0.1"}


def test_images_are_pinned_and_lasting_containers_are_checked(containers):
    for name, container in containers.items():
        assert re.search(r":v?\d+\.\d+\.\d+", container["image"]), name
        assert "healthcheck" in container or name in ("secrets", "topics"), name


def test_mounted_files_exist(containers):
    mounts = [mount for c in containers.values() for mount in c["volumes"] if mount["type"] == "bind"]
    assert [mount["source"] for mount in mounts if not Path(mount["source"]).exists()] == []


def test_a_container_mounts_only_its_own_keys(containers, roles):
    filled = volumes(containers["secrets"])
    for name in containers.keys() - {"secrets", "prometheus", "grafana"}:
        role = roles.get(name, name)
        shared = {filled[source]: at for source, at in volumes(containers[name]).items() if source in filled}
        assert shared == {f"/keys/{role}": "/secrets"}


def test_the_secrets_are_made_for_the_adapters_that_the_services_expect():
    containers = read_yaml(ROOT / "compose.yaml")["services"]
    for name in ("BAKTER_EXTERNAL", "BAKTER_OBSERVED"):
        assert containers["secrets"]["environment"].get(name) == containers["simulator"]["environment"][name]


def test_the_secrets_script_gives_each_container_only_its_files(containers, tmp_path):
    for target in volumes(containers["secrets"]).values():
        (tmp_path / target.lstrip("/")).mkdir(parents=True)
    # Only root can give a file away, so this `install` leaves out the owner.
    (tmp_path / "install").write_text('#!/bin/sh\nshift 2\nexec /usr/bin/install "$@"\n')
    (tmp_path / "install").chmod(0o700)
    path = f"{tmp_path}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    script, keys = ROOT / "deploy/compose/secrets.sh", tmp_path / "keys"
    output("sh", str(script), str(keys), PATH=path, BAKTER_SECRETS=str(tmp_path / "authority/secrets"))

    given = {folder.name: {file.name for file in folder.iterdir()} for folder in keys.iterdir()}
    for role in ROLES:
        assert given[role] == own_files(role) | {"kafka-password", "redis-password"}
    for server in ("kafka", "redis"):
        assert set(re.findall(r"/secrets/([\w.-]+)", script.with_stem(server).read_text())) <= given[server]
    assert not list(keys.glob("*/ca-key.pem"))


def test_the_image_is_built_from_files_that_are_let_in_and_is_not_root():
    dockerfile = (ROOT / "Dockerfile").read_text()
    copied = {
        word for line in re.findall(r"^COPY (?!--)(.*) \S+$", dockerfile, re.M) for word in line.split()
    }
    assert copied == set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.M))
    assert all((ROOT / name).exists() for name in copied)
    assert re.findall(r"^USER (.*)", dockerfile, re.M) == ["10001:10001"]
