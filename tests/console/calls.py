"""Sets a scene through the API, as the holder of the first-run secret."""

import httpx

from running import PATIENCE

PASSWORD = "a long enough one"
# Otherwise each call loads every certificate authority.
_TLS = httpx.create_ssl_context()


def call(up, method, **request):
    headers = {"authorization": f"Bearer {up.token}"}
    url = f"{up.url}/api/v1/{method}"
    response = httpx.post(url, json=request, headers=headers, timeout=PATIENCE, trust_env=False, verify=_TLS)
    assert response.is_success, response.text
    return response.json()


def do(up, act, site="hatar-ut"):
    reply = call(up, "Do", site=site, act=act)["reply"]
    assert reply["outcome"] == "OUTCOME_DONE", reply


def add_account(up, name, role, site="*"):
    call(up, "CreateAccount", name=name, role=role, sites=[site], validUntil="2999-01-01", password=PASSWORD)
