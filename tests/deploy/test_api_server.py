"""A server-side dry run of the manifests, against a real kube-apiserver and etcd on loopback."""

import json
import secrets
import subprocess
from contextlib import ExitStack
from copy import deepcopy

import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from bakter_cli.local.process import free_port
from deployment import attempt
from prometheus_server import program
from running import PATIENCE, wait_for


def write_credentials(folder, port):
    token, key = secrets.token_hex(), ec.generate_private_key(ec.SECP256R1())
    (folder / "key.pem").write_bytes(
        key.private_bytes(Encoding.PEM, PrivateFormat.TraditionalOpenSSL, NoEncryption())
    )
    (folder / "tokens.csv").write_text(f"{token},test,test,system:masters\n")
    cluster = {"server": f"https://127.0.0.1:{port}", "certificate-authority": "apiserver.crt"}
    config = {
        "apiVersion": "v1",
        "kind": "Config",
        "clusters": [{"name": "test", "cluster": cluster}],
        "users": [{"name": "test", "user": {"token": token}}],
        "contexts": [{"name": "test", "context": {"cluster": "test", "user": "test"}}],
        "current-context": "test",
    }
    (folder / "kubeconfig").write_text(json.dumps(config))


def server_commands(port):
    clients, peers = (f"http://127.0.0.1:{free_port()}" for _ in range(2))
    yield [
        program("etcd"),
        f"--listen-client-urls={clients}",
        f"--advertise-client-urls={clients}",
        f"--listen-peer-urls={peers}",
        f"--initial-advertise-peer-urls={peers}",
        f"--initial-cluster=default={peers}",
    ]
    yield [
        program("kube-apiserver"),
        f"--etcd-servers={clients}",
        f"--secure-port={port}",
        "--bind-address=127.0.0.1",
        "--advertise-address=127.0.0.1",
        "--endpoint-reconciler-type=none",
        "--cert-dir=.",
        "--token-auth-file=tokens.csv",
        "--authorization-mode=RBAC",
        "--service-account-issuer=bakter-test",
        "--service-account-key-file=key.pem",
        "--service-account-signing-key-file=key.pem",
        "--service-cluster-ip-range=10.0.0.0/24",
        # So that it is the namespace's profile that refuses a privileged pod.
        "--allow-privileged",
    ]


@pytest.fixture(scope="module")
def dry_run(manifests, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("kubernetes"), free_port()
    write_credentials(folder, port)
    options = [f"--kubeconfig={folder}/kubeconfig", f"--cache-dir={folder}/cache", "--warnings-as-errors"]

    def apply(items, *words):
        given = json.dumps({"apiVersion": "v1", "kind": "List", "items": items})
        return attempt("kubectl", *options, "apply", "-n", "bakter", "-f", "-", *words, given=given)

    def ready():
        assert all(server.poll() is None for server in servers), (folder / "log").read_text()[-4000:]
        return attempt("kubectl", *options, "get", "--raw", "/readyz").returncode == 0

    with ExitStack() as stack:
        log, servers = stack.enter_context((folder / "log").open("w")), []
        for command in server_commands(port):
            servers.append(server := subprocess.Popen(command, cwd=folder, stdout=log, stderr=log))
            stack.callback(server.wait, PATIENCE)
            stack.callback(server.kill)
        wait_for(ready, "the API server")
        # No controller runs, so nothing else would make the account.
        account = {"apiVersion": "v1", "kind": "ServiceAccount", "metadata": {"name": "default"}}
        made = apply([*(item for item in manifests if item["kind"] == "Namespace"), account])
        assert made.returncode == 0, made.stderr
        yield lambda items: apply(items, "--dry-run=server", "--validate=strict")


@pytest.fixture
def pods(manifests):
    """The profile is enforced on pods. For what makes them, it only warns."""
    return [
        {"apiVersion": "v1", "kind": "Pod", "spec": deepcopy(template["spec"])}
        | {"metadata": template["metadata"] | {"name": item["metadata"]["name"]}}
        for item in manifests
        if (template := item.get("spec", {}).get("template"))
    ]


def test_the_manifests_and_their_pods_are_accepted_without_a_warning(dry_run, manifests, pods):
    done = dry_run(manifests + pods)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count("(server dry run)") == len(manifests + pods)


def test_a_privileged_pod_is_refused(dry_run, pods):
    pods[0]["spec"]["containers"][0]["securityContext"] = {"privileged": True}
    done = dry_run(pods[:1])
    assert done.returncode != 0
    assert 'forbidden: violates PodSecurity "restricted' in done.stderr
