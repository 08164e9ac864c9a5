"""Fills the secrets folder, and renews what is about to end.

The authority is renewed with the key and the name that it had. So old certificates verify against the
new `ca.pem` and new ones against the old, and processes can be restarted one at a time.
"""

import fcntl
import ipaddress
import os
import re
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from bakter.cluster.identity import Secrets, name_in_certificate, role_among
from bakter.errors import BadFile, UserError
from bakter.runtime.addresses import LOOPBACK
from bakter.runtime.data_folder import write_private

SERVERS = "servers"
KAFKA_PASSWORD, REDIS_PASSWORD = "kafka-password", "redis-password"
MADE, RENEWED, KEPT = "made", "renewed", "kept"

_AUTHORITY_LIFE, _LEAF_LIFE, _RENEWED_BEFORE = (timedelta(days) for days in (3650, 365, 30))
_SHORTEST_LOGIN = 16
_SERVER, _CLIENT = ExtendedKeyUsageOID.SERVER_AUTH, ExtendedKeyUsageOID.CLIENT_AUTH
_LOCAL = ("localhost", LOOPBACK)
_HOST = re.compile(r"(\*\.)?([a-z0-9_-]{1,63}\.)*[a-z0-9_-]{1,63}")
_SITE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,55}")
_PEM = serialization.Encoding.PEM
_Key = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey


@dataclass(frozen=True)
class Leaf:
    role: str
    names: tuple[x509.GeneralName, ...]
    uses: tuple[x509.ObjectIdentifier, ...]


@dataclass(frozen=True)
class Outcome:
    file: Path
    action: str
    expires: datetime | None = None


def service_leaf(service: str) -> Leaf:
    return Leaf(service, (x509.DNSName(name_in_certificate(service)),), (_SERVER, _CLIENT))


def gateway_leaf(hosts: Iterable[str]) -> Leaf:
    leaf = service_leaf("gateway")
    return Leaf(leaf.role, (*leaf.names, *map(_host, (*_LOCAL, *hosts))), leaf.uses)


def adapter_leaf(site: str) -> Leaf:
    if not _SITE.fullmatch(site):
        raise UserError(f"BAKTER_OBSERVED or BAKTER_EXTERNAL: '{site}' is not a site's id, such as hatar-ut")
    role = f"adapter.{site}"
    return Leaf(role, (x509.DNSName(name_in_certificate(role)),), (_CLIENT,))


def servers_leaf() -> Leaf:
    """For Kafka and Redis. It names no role, so whoever holds it cannot pass for a service."""
    return Leaf(SERVERS, tuple(map(_host, (*_LOCAL, "kafka", "redis"))), (_SERVER,))


def keep_secrets(
    folder: Secrets,
    leaves: Iterable[Leaf],
    *,
    renew: bool = False,
    renew_login: bool = False,
    now: datetime | None = None,
) -> list[Outcome]:
    with _alone_in(folder.folder):
        authority = _Authority(folder, now or datetime.now(UTC))
        return [
            authority.outcome,
            *(authority.keep(leaf, renew) for leaf in leaves),
            _keep_word(folder.login, _SHORTEST_LOGIN, renew_login),
            *(_keep_word(folder.folder / name, 1) for name in (KAFKA_PASSWORD, REDIS_PASSWORD)),
        ]


class _Authority:
    def __init__(self, folder: Secrets, now: datetime) -> None:
        self._folder, self._now = folder, now
        found = _certificate(folder.authority)
        if not found and folder.authority.exists():
            raise BadFile(folder.authority, None, "is not a PEM certificate; delete it to have it made again")
        if not found and not folder.authority_key.exists():
            _write_key(folder.authority_key)
        _close(folder.authority_key)
        if found and self._lasts(found):
            self._certificate, action = found, KEPT
        else:
            self._certificate, action = self._sign_itself(found), RENEWED if found else MADE
        self.outcome = Outcome(folder.authority, action, self._certificate.not_valid_after_utc)

    def keep(self, leaf: Leaf, renew: bool) -> Outcome:
        path, key_path = self._folder.certificate(leaf.role), self._folder.key(leaf.role)
        found, action = _certificate(path), RENEWED if path.exists() else MADE
        if found and not renew and self._will_do(found, leaf):
            _close(key_path)
            return Outcome(path, KEPT, found.not_valid_after_utc)
        signer = self._signer(self._certificate)
        names = dict.fromkeys((*leaf.names, *(self._earlier_hosts(found, leaf) if found else ())))
        # Never beyond the authority's end, so that watching the leaves' expiry is enough.
        ends = min(self._now + _LEAF_LIFE, self._certificate.not_valid_after_utc)
        certificate = (
            self._draft(_subject(leaf.role), _write_key(key_path), ends, authority=False)
            .issuer_name(self._certificate.subject)
            .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()), False)
            .add_extension(x509.SubjectAlternativeName(names), False)
            .add_extension(x509.ExtendedKeyUsage(leaf.uses), False)
            .sign(signer, hashes.SHA256())
        )
        _write_certificate(path, certificate)
        return Outcome(path, action, certificate.not_valid_after_utc)

    def _lasts(self, certificate: x509.Certificate) -> bool:
        begins, ends = certificate.not_valid_before_utc, certificate.not_valid_after_utc
        return begins <= self._now < ends - _RENEWED_BEFORE

    def _issued(self, certificate: x509.Certificate) -> bool:
        try:
            certificate.verify_directly_issued_by(self._certificate)
        except (ValueError, TypeError, InvalidSignature):
            return False
        return True

    def _will_do(self, found: x509.Certificate, leaf: Leaf) -> bool:
        key = _key(self._folder.key(leaf.role))
        fits = key is not None and key.public_key() == found.public_key()
        return fits and self._lasts(found) and self._issued(found) and set(leaf.names) <= set(_names(found))

    def _earlier_hosts(self, found: x509.Certificate, leaf: Leaf) -> list[x509.GeneralName]:
        """A renewal without `--host` must not lock the gateway's users out."""
        names = _names(found)
        return names if self._issued(found) and leaf.names[0] in names else []

    def _signer(self, certificate: x509.Certificate | None) -> _Key:
        """Read only when there is something to sign, as it may be kept elsewhere in between."""
        key = _key(self._folder.authority_key)
        if not key or (certificate and key.public_key() != certificate.public_key()):
            cause = "is missing, or is not the unencrypted key of ca.pem; put it back, or delete both"
            raise BadFile(self._folder.authority_key, None, f"{cause} and then restart everything at once")
        return key

    def _sign_itself(self, old: x509.Certificate | None) -> x509.Certificate:
        key, name = self._signer(old), old.subject if old else _subject("Bakter authority")
        if old and old.issuer != name:
            raise BadFile(self._folder.authority, None, "must be renewed by the authority that issued it")
        draft = self._draft(name, key, self._now + _AUTHORITY_LIFE, authority=True)
        certificate = draft.issuer_name(name).sign(key, hashes.SHA256())
        _write_certificate(self._folder.authority, certificate)
        return certificate

    def _draft(self, name: x509.Name, key: _Key, ends: datetime, authority: bool) -> x509.CertificateBuilder:
        usage = x509.KeyUsage(
            digital_signature=not authority,
            key_cert_sign=authority,
            crl_sign=authority,
            content_commitment=False,
            key_encipherment=False,
            data_encipherment=False,
            key_agreement=False,
            encipher_only=False,
            decipher_only=False,
        )
        return (
            x509.CertificateBuilder()
            .subject_name(name)
            .public_key(key.public_key())
            .serial_number(x509.random_serial_number())
            # Another machine's clock may be behind.
            .not_valid_before(self._now - timedelta(days=1))
            .not_valid_after(ends)
            .add_extension(x509.BasicConstraints(authority, 0 if authority else None), True)
            .add_extension(usage, True)
            .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False)
        )


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Two runs at once would each make an authority."""
    if folder.exists() and not folder.is_dir():
        raise BadFile(folder, None, "is not a folder, so it cannot hold the secrets")
    folder.mkdir(0o700, parents=True, exist_ok=True)
    lock = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
    finally:
        os.close(lock)


def _host(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(host))
    except ValueError:
        pass
    try:
        name = host.encode("idna").decode().lower()
    except UnicodeError:
        name = ""
    if not _HOST.fullmatch(name) or len(name) > 253:
        raise UserError(f"'{host}' is not a host name or an IP address")
    if role_among([name.encode()]) is not None:
        raise UserError(f"'{host}' cannot be a host: names in that domain say which service is calling")
    return x509.DNSName(name)


def _subject(name: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])


def _names(certificate: x509.Certificate) -> list[x509.GeneralName]:
    try:
        return list(certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value)
    except x509.ExtensionNotFound:
        return []


def _certificate(path: Path) -> x509.Certificate | None:
    try:
        return x509.load_pem_x509_certificate(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return None


def _key(path: Path) -> _Key | None:
    try:
        key = serialization.load_pem_private_key(path.read_bytes(), None)
    except (FileNotFoundError, ValueError, TypeError, UnsupportedAlgorithm):
        return None
    return key if isinstance(key, _Key) else None


def _write_key(path: Path) -> _Key:
    key = ec.generate_private_key(ec.SECP256R1())
    pem = key.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    write_private(path, pem.decode())
    return key


def _write_certificate(path: Path, certificate: x509.Certificate) -> None:
    write_private(path, certificate.public_bytes(_PEM).decode())
    path.chmod(0o644)


def _close(path: Path) -> None:
    """A copy or a restore may have opened it to others."""
    if path.exists() and path.stat().st_mode & 0o077:
        path.chmod(0o600)


def _keep_word(path: Path, shortest: int, renew: bool = False) -> Outcome:
    if renew or not path.exists():
        action = RENEWED if path.exists() else MADE
        write_private(path, secrets.token_hex(24) + "\n")
        return Outcome(path, action)
    word = path.read_text("utf-8-sig", errors="replace").strip("\r\n")
    if len(word) < shortest or not (word.isascii() and word.isprintable()):
        raise BadFile(path, None, "is damaged; delete it, and `bakter init` makes another")
    _close(path)
    return Outcome(path, KEPT)
