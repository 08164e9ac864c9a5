"""Who is asking: the holder of the secret, of a token, or of a session.

A session is signed with the secret, and stored nowhere. So it outlives a restart, and works at every
gateway of a cluster, with or without Kafka and Redis.
"""

import hashlib
import hmac
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from bakter.accounts.register import Holder, day_of
from bakter.accounts.store import AccountStore
from bakter.acts.permissions import EVERY_SITE, OWNER, Caller
from bakter.runtime.errors import NotLoggedIn

OPERATOR = "operator"
"""The actor who holds the data folder's secret."""
LINK_SECONDS, PASSWORD_SECONDS = 30 * 24 * 3600, 24 * 3600
"""How long a session lasts, by how it began."""
_LONGEST_CREDENTIAL = 500


@dataclass(frozen=True)
class Login(Caller):
    """A caller, and how it came."""

    address: str = ""
    has_password: bool = False
    session_id: str = ""
    session_ends: float = 0.0


def bearer(header: str) -> str:
    scheme, _, token = header.partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def hash_token(token: str) -> str:
    # A token is long and random, so a fast hash is as good as a slow one.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


class Logins:
    def __init__(self, secret: str, store: AccountStore, now: Callable[[], float] = time.time) -> None:
        """`now` is the real time, never a site's."""
        self.secret, self.store, self.now = secret, store, now
        owner = Caller(OPERATOR, OWNER, frozenset({EVERY_SITE}))
        self._owner = Holder(owner, True, hash_token(secret), stamp="", changed_by="", changed_at=0)

    def today(self) -> date:
        return day_of(self.now())

    def identify(self, credential: str, address: str = "") -> Login:
        """By a token or a session."""
        session_id, ends = "", 0.0
        if not (holder := self._with_token(credential)):
            holder, session_id, ends = self._in_session(credential)
        own = self._valid(holder).caller
        return Login(
            own.name, own.role, own.sites, own.valid_until, address, not holder.is_token, session_id, ends
        )

    def session_for_token(self, token: str) -> str:
        """What a browser keeps in place of its token. A session cannot be traded for a longer one."""
        return self.session(self._valid(self._with_token(token)))

    def session(self, holder: Holder) -> str:
        ends = int(self.now()) + (LINK_SECONDS if holder.is_token else PASSWORD_SECONDS)
        claim = f"{holder.caller.name.encode().hex()}.{secrets.token_hex(12)}.{ends}"
        return f"{claim}.{self._signature(claim, holder)}"

    def _valid(self, holder: Holder | None) -> Holder:
        if not holder or holder.disabled or holder.caller.has_expired(self.today()):
            raise NotLoggedIn
        return holder

    def _with_token(self, token: str) -> Holder | None:
        hashed = hash_token(token)
        return self._owner if hashed == self._owner.hash else self.store.register.with_token(hashed)

    def _in_session(self, session: str) -> tuple[Holder, str, float]:
        if len(session) > _LONGEST_CREDENTIAL or not session.isascii():
            raise NotLoggedIn
        claim, _, signature = session.rpartition(".")
        try:
            encoded_name, session_id, ends = claim.split(".")
            name = bytes.fromhex(encoded_name).decode()
        except ValueError:
            raise NotLoggedIn from None
        register = self.store.register
        holder = self._owner if name == OPERATOR else register.named(name)
        if not (holder and hmac.compare_digest(signature, self._signature(claim, holder))):
            raise NotLoggedIn
        if self.now() >= int(ends) or session_id in register.logged_out:
            raise NotLoggedIn
        return holder, session_id, int(ends)

    def _signature(self, claim: str, holder: Holder) -> str:
        return hmac.new(
            self.secret.encode(), f"session {claim} {holder.stamp}".encode(), "sha256"
        ).hexdigest()
