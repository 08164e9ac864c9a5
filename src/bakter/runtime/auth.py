"""Who is asking. People and programs hold tokens."""

import hashlib
import hmac
import json
import re
import secrets
import unicodedata
from collections.abc import Collection

from bakter.errors import BadFile, UserError
from bakter.names import fold
from bakter.runtime.data_folder import DataFolder, write_private
from bakter.runtime.errors import NotFound, NotLoggedIn, Unavailable

OPERATOR = "operator"
"""The actor who holds the data folder's secret."""
_NAME = re.compile(r"\w([\w.@ -]{0,38}\w)?")


def bearer(header: str) -> str:
    scheme, _, token = header.partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def _hashed(token: str) -> str:
    # A token is long and random, so a fast hash is as good as a slow one.
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def _signed(key: bytes, text: str) -> str:
    return hmac.new(key, text.encode(), "sha256").hexdigest()


class Logins:
    def __init__(self, folder: DataFolder, services: Collection[str]) -> None:
        self._folder = folder
        self._reserved = {OPERATOR, *services}
        self.secret = folder.secret(make=True)
        self._adopt(self._read_tokens())

    def actor(self, token: str) -> str:
        return self._known(self._by_token, token)

    def session(self, token: str) -> str:
        """What a browser keeps in place of its token. It outlives a restart, and ends with the token."""
        self.actor(token)
        return self._session_of(_hashed(token))

    def session_actor(self, session: str) -> str:
        return self._known(self._by_session, session)

    def names(self) -> list[str]:
        return sorted(self._tokens)

    def create(self, name: str) -> str:
        name = unicodedata.normalize("NFC", name)
        # Latin letters only, or a Cyrillic "о" would spell the operator's name.
        if not (_NAME.fullmatch(name) and fold(name).isascii()):
            raise UserError(
                "a token's name is 1 to 40 Latin letters and digits, with spaces or . @ - _ between them",
                "a token neve 1–40 latin betű és számjegy, köztük szóköz vagy . @ - _ állhat",
            )
        if fold(name) in self._reserved:
            raise UserError(f"the name '{name}' is reserved", f"„{name}” foglalt név")
        if fold(name) in map(fold, self._tokens):
            raise UserError(f"there is already a token '{name}'", f"már van „{name}” nevű token")
        token = secrets.token_hex(24)
        self._save(self._tokens | {name: _hashed(token)})
        return token

    def revoke(self, name: str) -> None:
        kept = {other: hashed for other, hashed in self._tokens.items() if fold(other) != fold(name)}
        if len(kept) == len(self._tokens):
            raise NotFound(f"there is no token '{name}'", f"nincs „{name}” nevű token")
        self._save(kept)

    def _known(self, actors: dict[str, str], credential: str) -> str:
        if actor := actors.get(_hashed(credential)):
            return actor
        raise NotLoggedIn

    def _session_of(self, hashed_token: str) -> str:
        return _signed(self.secret.encode(), f"session {hashed_token}")

    def _adopt(self, tokens: dict[str, str]) -> None:
        self._tokens = tokens
        self._by_token = {hashed: name for name, hashed in tokens.items()} | {_hashed(self.secret): OPERATOR}
        self._by_session = {_hashed(self._session_of(key)): name for key, name in self._by_token.items()}

    def _save(self, tokens: dict[str, str]) -> None:
        try:
            write_private(self._folder.tokens, json.dumps(tokens, indent=1) + "\n")
        except OSError as error:
            cause = f"the tokens cannot be saved: {error.strerror}"
            raise Unavailable(cause, "a tokenek nem menthetők") from None
        self._adopt(tokens)

    def _read_tokens(self) -> dict[str, str]:
        try:
            tokens = json.loads(self._folder.tokens.read_text())
        except FileNotFoundError:
            return {}
        except (OSError, ValueError):
            tokens = None
        if not isinstance(tokens, dict) or not all(isinstance(hashed, str) for hashed in tokens.values()):
            raise BadFile(self._folder.tokens, None, "cannot be read; deleting it revokes every named token")
        return tokens
