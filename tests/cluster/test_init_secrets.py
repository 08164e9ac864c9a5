import json
import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest

from bakter.cluster import pki
from bakter.cluster.identity import Identity, Secrets, name_in_certificate
from bakter_cli.main import main

POINTS = name_in_certificate("points")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("BAKTER_SECRETS", str(tmp_path / "secrets"))
    monkeypatch.setenv("BAKTER_EXTERNAL", "hatar-ut")
    return Secrets(tmp_path / "secrets")


def init(*words):
    return main(["init", "--only", "secrets", *words])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.folder.iterdir()}


def changed_by(folder, *words):
    before = contents(folder)
    assert init(*words) == 0
    return {name for name, content in contents(folder).items() if content != before.get(name)}


def context(folder, role, server=False):
    made = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER if server else ssl.PROTOCOL_TLS_CLIENT)
    made.verify_mode, made.verify_flags = ssl.CERT_REQUIRED, ssl.VERIFY_X509_STRICT
    made.load_verify_locations(folder.authority)
    made.load_cert_chain(folder.certificate(role), folder.key(role))
    return made


def shake_hands(client, server, host):
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    ends = client.wrap_bio(down, up, server_hostname=host), server.wrap_bio(up, down, server_side=True)
    for end in ends * 3:
        with suppress(ssl.SSLWantReadError):
            end.do_handshake()
    assert ends[1].getpeercert()
    return {name for _, name in ends[0].getpeercert()["subjectAltName"]}


def test_each_certificate_has_only_its_own_names_and_uses(folder):
    assert init("--host", "rail.example") == 0
    Identity(folder, "interlocking")
    adapter = context(folder, "adapter.hatar-ut")
    assert shake_hands(adapter, context(folder, "points", True), POINTS) == {POINTS}
    local = {"localhost", "127.0.0.1"}
    names = shake_hands(adapter, context(folder, "gateway", True), "rail.example")
    assert names == local | {"rail.example", name_in_certificate("gateway")}
    assert shake_hands(adapter, context(folder, "servers", True), "kafka") == local | {"kafka", "redis"}
    with pytest.raises(ssl.SSLError, match="purpose"):
        shake_hands(context(folder, "servers"), context(folder, "points", True), POINTS)
    with pytest.raises(ssl.SSLError, match="purpose"):
        shake_hands(
            adapter, context(folder, "adapter.hatar-ut", True), name_in_certificate("adapter.hatar-ut")
        )


def test_private_files_are_closed_to_others_and_are_closed_again(folder):
    init()
    folder.key("points").chmod(0o644)
    init()
    private = [path for path in folder.folder.iterdir() if "-key" in path.name or not path.suffix]
    assert {"secret", "kafka-password", "redis-password", "ca-key.pem"} < {path.name for path in private}
    assert {path.stat().st_mode & 0o777 for path in private} == {0o600}


def test_only_what_is_asked_for_or_damaged_is_replaced(folder):
    init()
    assert changed_by(folder) == set()
    assert changed_by(folder, "--renew-secret") == {"secret"}
    assert changed_by(folder, "--host", "rail.example") == {"gateway.pem", "gateway-key.pem"}
    folder.key("points").write_bytes(folder.key("signals").read_bytes())
    assert changed_by(folder) == {"points.pem", "points-key.pem"}
    leaves = {name for name in contents(folder) if name.endswith(".pem")} - {"ca.pem", "ca-key.pem"}
    assert changed_by(folder, "--renew") == leaves
    shake_hands(context(folder, "points"), context(folder, "gateway", True), "rail.example")


@pytest.mark.parametrize(("age", "renewed"), [(330, False), (340, True), (400, True)])
def test_a_certificate_is_renewed_in_its_last_thirty_days(folder, age, renewed):
    pki.keep_secrets(folder, [pki.service_leaf("points")], now=datetime.now(UTC) - timedelta(age))
    assert ("points.pem" in changed_by(folder)) == renewed


def test_old_and_new_processes_trust_each_other_after_the_authority_is_renewed(folder):
    for age in (3640, 100):
        pki.keep_secrets(folder, [pki.service_leaf("points")], now=datetime.now(UTC) - timedelta(age))
    old_client, old_server = context(folder, "points"), context(folder, "points", True)
    assert {"ca.pem", "points.pem"} <= changed_by(folder)
    shake_hands(old_client, context(folder, "points", True), POINTS)
    shake_hands(context(folder, "points"), old_server, POINTS)


def test_the_authority_is_never_replaced_for_want_of_its_key(folder, capsys):
    init()
    folder.authority_key.unlink()
    assert changed_by(folder) == set()
    before = contents(folder)
    assert init("--renew") == 2
    assert "ca-key.pem: is missing" in capsys.readouterr().err
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("words", "site"), [(["--host", POINTS.upper()], ""), (["--host", "a b"], ""), ([], "../site")]
)
def test_a_bad_name_is_refused_before_anything_is_made(folder, words, site, monkeypatch, capsys):
    monkeypatch.setenv("BAKTER_EXTERNAL", site)
    assert init("--json", *words) == 2
    assert (site or words[1]) in json.loads(capsys.readouterr().out)["error"]
    assert not folder.folder.exists()
