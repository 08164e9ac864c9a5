"""The kustomize output agrees with the code."""

from itertools import product

import pytest

from bakter.site.loading import bundled_sites, load_site
from deployment import LINKS, ROLES, own_files

NAME = "app.kubernetes.io/name"


def of_kind(manifests, *kinds):
    return {item["metadata"]["name"]: item for item in manifests if item["kind"] in kinds}


def selects(selector, labels):
    expressions = selector.get("matchExpressions", ())
    assert all(expression["operator"] == "In" for expression in expressions)
    matched = selector.get("matchLabels", {}).items() <= labels.items()
    return matched and all(labels.get(e["key"]) in e["values"] for e in expressions)


def volume(pod, name):
    return next(volume for volume in pod["spec"]["volumes"] if volume["name"] == name)


@pytest.fixture(scope="module")
def pods(manifests):
    return {name: item["spec"]["template"] for name, item in of_kind(manifests, "Deployment", "Job").items()}


def test_each_service_has_a_deployment(manifests, pods):
    assert of_kind(manifests, "Deployment").keys() == ROLES
    for role in ROLES:
        (container,) = pods[role]["spec"]["containers"]
        assert (container["args"], pods[role]["metadata"]["labels"][NAME]) == (["serve", role], role)
        assert {"startupProbe", "livenessProbe", "readinessProbe", "resources"} <= container.keys()


def test_each_service_with_a_standby_has_a_budget(manifests):
    budgets = of_kind(manifests, "PodDisruptionBudget").values()
    assert {budget["spec"]["selector"]["matchLabels"][NAME] for budget in budgets} == ROLES - {"gateway"}


def test_a_service_mounts_only_its_own_keys_by_reference(manifests, pods):
    assert not of_kind(manifests, "Secret")
    for role in ROLES:
        secret = volume(pods[role], "secrets")["secret"]
        assert secret["secretName"] == f"{role}-keys"
        assert {item["key"] for item in secret["items"]} == own_files(role)


def test_everything_is_denied_by_default(manifests):
    policy = of_kind(manifests, "NetworkPolicy")["default-deny"]
    assert policy["spec"] == {"podSelector": {}, "policyTypes": ["Ingress", "Egress"]}


@pytest.mark.parametrize(("direction", "side"), [("egress", "to"), ("ingress", "from")])
def test_the_policies_open_exactly_the_links(manifests, pods, direction, side):
    labels = {name: pod["metadata"]["labels"] for name, pod in pods.items()}
    opened = set()
    for policy in (item["spec"] for item in of_kind(manifests, "NetworkPolicy").values()):
        for rule in policy.get(direction, ()):
            assert rule.get(side) and rule.get("ports"), "a rule that leaves either out opens them all"
            for peer, port, here, there in product(rule[side], rule["ports"], labels, labels):
                if "podSelector" not in peer:
                    assert port["port"] != 8472
                elif selects(policy["podSelector"], labels[here]) and selects(
                    peer["podSelector"], labels[there]
                ):
                    opened.add((*((here, there) if side == "to" else (there, here)), port["port"]))
    assert opened == {(*link, 8472) for link in LINKS}


def test_the_mounted_sites_load(manifests, pods, tmp_path):
    maps = {name: item["data"] for name, item in of_kind(manifests, "ConfigMap").items()}
    pod = pods["interlocking"]
    source = volume(pod, "sites")["configMap"]
    assert {item["key"] for item in source["items"]} == maps[source["name"]].keys()
    for item in source["items"]:
        path = tmp_path / "sites" / item["path"]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(maps[source["name"]][item["key"]], "utf-8")
    settings = maps[pod["spec"]["containers"][0]["envFrom"][0]["configMapRef"]["name"]]
    named = settings["BAKTER_SITES"].split(",")
    assert [load_site(tmp_path / path.lstrip("/")).id for path in named] == bundled_sites()
