"""The certificate for an address beyond loopback: the user's own, or a self-signed one."""

import ipaddress
import ssl
from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from bakter.errors import UserError
from bakter.runtime.data_folder import DataFolder, write_private

_VALID_FOR = timedelta(days=365)
_RENEWED_BEFORE = timedelta(days=30)


def check_certificate(certificate: Path, key: Path) -> None:
    try:
        # The empty password keeps OpenSSL from asking for one on the terminal.
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, "")
    except OSError as error:
        cause = f"{certificate} and {key} are not a PEM certificate and its unencrypted key"
        raise UserError(f"{cause}: {error.strerror}") from None


def keep_self_signed(folder: DataFolder, hosts: Collection[str]) -> None:
    """Clients trust it by its file, so the folder's certificate stays for as long as it will do."""
    names = [_name(host) for host in sorted({*hosts, "localhost", "127.0.0.1"})]
    if not _will_do(folder, names):
        _make(folder, names)


def _name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        return x509.DNSName(host.encode("idna").decode())


def _will_do(folder: DataFolder, names: list[x509.GeneralName]) -> bool:
    try:
        check_certificate(folder.certificate, folder.key)
        certificate = x509.load_pem_x509_certificate(folder.certificate.read_bytes())
        covered = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except (UserError, ValueError, x509.ExtensionNotFound):
        return False
    lasts = certificate.not_valid_after_utc > datetime.now(UTC) + _RENEWED_BEFORE
    return lasts and set(names) <= set(covered)


def _make(folder: DataFolder, names: list[x509.GeneralName]) -> None:
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "Bakter")])
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + _VALID_FOR)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    write_private(folder.key, private.decode())
    write_private(folder.certificate, certificate.public_bytes(pem).decode())
