"""Mailed orders, against a real SMTP server."""

import socket
import ssl
from contextlib import contextmanager
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from bakter.cluster.settings import Settings
from bakter.errors import UserError
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.tls import keep_self_signed
from bakter.v1.matters_pb2 import Mail
from bakter_gateway.mail.smtp import deliver
from console.calls import call, do
from running import Running, wait_for

SITE, PASSWORD, DRIVER = "pecs-pecsvarad", "not for any log", "driver@example.org"
MAIL = Mail(to=DRIVER, subject="RND", body="Menetrend", message_id="site.R1.1")


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"


def check_login(server, session, envelope, mechanism, login):
    return AuthResult(success=login.password == PASSWORD.encode(), handled=False)


@contextmanager
def mail_server(port, **options):
    inbox = Inbox()
    options |= {"authenticator": check_login, "auth_require_tls": False, "server_hostname": "localhost"}
    controller = Controller(inbox, "127.0.0.1", port, ready_timeout=60, **options)
    controller.start()
    try:
        yield inbox
    finally:
        controller.stop()


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def variables(port, **changed):
    usual = {"FROM": "orders@example.org", "USER": "bakter", "PASSWORD": PASSWORD}
    named = {f"BAKTER_SMTP_{name}": value for name, value in (usual | changed).items()}
    return {"BAKTER_SMTP": f"127.0.0.1:{port}", **named}


def test_a_mail_waits_visibly_through_an_outage_and_a_restart_and_goes_once(tmp_path, port):
    def alarms():
        events = call(up, "ListEvents", site=SITE, limit=5000)["events"]
        return [e["alarm"]["text"]["en"] for e in events if e.get("alarm", {}).get("kind") == "mail-delayed"]

    def words(kind):
        return [word for each in call(up, "Show", site=SITE, kind=kind)["elements"] for word in each["words"]]

    typed = "Lassan, ő!\nBcc: other@example.org\n.\nThe end"
    with Running(tmp_path / "data", SITE) as up:
        do(up, "setter off", SITE)
        wait_for(lambda: words("run"), "the train")
        for act in ("custody give flags-1 86410", "custody give bundle-1 86410"):
            do(up, act, SITE)
        do(up, f"order compose 86410 '{typed}'", SITE)
        do(up, f"order mail R1 {DRIVER}", SITE)
        wait_for(lambda: "no mail server is set" in "".join(alarms()), "the alarm")
        up.kill()
        up.variables = variables(port)
        up.start()
        wait_for(lambda: "does not answer" in up.stderr.read_text(), "a failed attempt")
        assert "unsent" in words("order")
        with mail_server(port) as inbox:
            wait_for(lambda: "sent" in words("order"), "the mail to go")
            do(up, "order readback R1 correct", SITE)
        [(recipients, message)] = inbox
    assert recipients == [DRIVER] and message["Bcc"] is None
    assert message["Message-ID"].startswith(f"<{SITE}.R1.") and message["Subject"].endswith("_86410")
    assert typed in message.get_content().replace("\r\n", "\n")
    assert PASSWORD not in up.stderr.read_text() + up.stdout.read_text()


def test_a_line_break_adds_no_header_and_no_recipient(port):
    smtp, added = Settings(variables(port)).smtp, "\r\nBcc: other@example.org"
    with mail_server(port) as inbox:
        assert deliver(smtp, Mail(to=DRIVER + added, message_id="1")) == "an address is not valid"
        assert deliver(smtp, Mail(to=DRIVER, subject=f"Kő{added}", message_id="2")) == ""
    [(recipients, message)] = inbox
    assert (recipients, message["Subject"]) == ([DRIVER], "Kő Bcc: other@example.org")


def test_nothing_is_sent_with_a_wrong_password_or_without_the_starttls_that_is_asked_for(port):
    with mail_server(port) as inbox:
        assert "refuses the login" in deliver(Settings(variables(port, PASSWORD="wrong")).smtp, MAIL)
        assert "does not offer STARTTLS" in deliver(Settings(variables(port, STARTTLS="on")).smtp, MAIL)
    assert inbox == []


def test_starttls_trusts_only_a_known_authority(tmp_path, port):
    folder = DataFolder(tmp_path)
    keep_self_signed(folder, ())
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder.certificate, folder.key)
    with mail_server(port, tls_context=context, require_starttls=True) as inbox:
        assert "no trusted TLS" in deliver(Settings(variables(port, STARTTLS="on")).smtp, MAIL)
        assert deliver(Settings(variables(port, CA=str(folder.certificate))).smtp, MAIL) == ""
    assert len(inbox) == 1


@pytest.mark.parametrize(
    "changed",
    [
        {"BAKTER_SMTP": f"bakter:{PASSWORD}@mail.example.org:587"},
        {"BAKTER_SMTP": "mail.example.org:587", "BAKTER_SMTP_STARTTLS": "off"},
        {"BAKTER_SMTP_FROM": ""},
        {"BAKTER_SMTP_USER": ""},
    ],
)
def test_unsound_settings_are_refused_without_quoting_the_password(changed):
    with pytest.raises(UserError, match="BAKTER_SMTP") as refused:
        _ = Settings(variables(25) | changed).smtp
    assert PASSWORD not in str(refused.value)
