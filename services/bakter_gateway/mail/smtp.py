"""Hands one mail to the server. This blocks, so it is run in a thread."""

import smtplib
import ssl
from contextlib import closing, suppress
from email.errors import MessageError
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import formatdate

from bakter.cluster.settings import SmtpSettings
from bakter.v1.matters_pb2 import Mail

_ANSWER_SECONDS = 10.0


def deliver(smtp: SmtpSettings, mail: Mail) -> str:
    """Gives the trouble, if any. The server's own words are left out, as they may echo the password."""
    try:
        _send(smtp, _message(smtp, mail))
    except smtplib.SMTPAuthenticationError:
        return "the mail server refuses the login"
    except smtplib.SMTPRecipientsRefused:
        return "the mail server refuses the address"
    except smtplib.SMTPNotSupportedError:
        return "the mail server does not offer STARTTLS or a login"
    except smtplib.SMTPResponseException as error:
        return f"the mail server answers {error.smtp_code}"
    except ssl.SSLError:
        return "no trusted TLS connection to the mail server"
    except OSError:
        return "the mail server does not answer"
    except (ValueError, MessageError):
        return "an address is not valid"
    return ""


def _message(smtp: SmtpSettings, mail: Mail) -> EmailMessage:
    message = EmailMessage()
    message["From"], message["To"] = Address(addr_spec=smtp.sender), Address(addr_spec=mail.to)
    message["Subject"] = " ".join(mail.subject.split())
    message["Date"] = formatdate(localtime=True)
    message["Message-ID"] = f"<{mail.message_id}@{smtp.domain}>"
    message.set_content(mail.body, cte="quoted-printable")
    return message


def _send(smtp: SmtpSettings, message: EmailMessage) -> None:
    with closing(smtplib.SMTP(smtp.server.host, smtp.server.port, smtp.domain, _ANSWER_SECONDS)) as server:
        if smtp.starttls:
            server.starttls(context=ssl.create_default_context(cafile=smtp.authority))
        if smtp.user:
            server.login(smtp.user, smtp.password)
        server.send_message(message)
        # It has been taken, so a failed goodbye must not have it sent again.
        with suppress(OSError):
            server.quit()
