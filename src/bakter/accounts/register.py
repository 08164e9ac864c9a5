"""The accounts and tokens that a list of changes comes to. Every gateway works out the same."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime

from bakter.acts.permissions import Caller
from bakter.names import fold
from bakter.v1.accounts_pb2 import AccountChange

FORMAT_VERSION = 1


def day_of(moment: float) -> date:
    return datetime.fromtimestamp(moment, UTC).date()


@dataclass(frozen=True)
class Holder:
    """Of an account or a token."""

    caller: Caller
    is_token: bool
    hash: str
    stamp: str
    """Logins are signed over it, so a new one ends them all."""
    changed_by: str
    changed_at: float
    disabled: bool = False


class Register:
    def __init__(self, changes: Iterable[AccountChange] = ()) -> None:
        self.took_effect: dict[str, bool] = {}
        """Of every change so far, by its id."""
        self.logged_out: set[str] = set()
        self._by_name: dict[str, Holder] = {}
        self._by_token_hash: dict[str, Holder] = {}
        for change in changes:
            self.apply(change)

    def named(self, name: str) -> Holder | None:
        return self._by_name.get(fold(name))

    def with_token(self, token_hash: str) -> Holder | None:
        return self._by_token_hash.get(token_hash)

    def holders(self) -> list[Holder]:
        return [self._by_name[key] for key in sorted(self._by_name)]

    def apply(self, change: AccountChange) -> None:
        if change.id not in self.took_effect:
            self.took_effect[change.id] = self._apply(change)

    def _apply(self, change: AccountChange) -> bool:
        key = fold(change.name)
        holder = self._by_name.get(key)
        match change.WhichOneof("what"):
            case "account_created" if not holder:
                self._by_name[key] = _created(change, change.account_created)
            case "token_created" if not holder:
                token = self._by_name[key] = _created(change, change.token_created)
                self._by_token_hash[token.hash] = token
            case "account_changed" if holder and not holder.is_token:
                if change.account_changed.old_password_hash not in ("", holder.hash):
                    return False
                self._by_name[key] = _changed(holder, change)
            case "token_revoked" if holder and holder.is_token:
                del self._by_name[key]
                self._by_token_hash.pop(holder.hash, None)
            case "logged_out":
                self.logged_out.add(change.logged_out.login_id)
            case _:
                return False
        return True


def _created(change: AccountChange, made: AccountChange.Created) -> Holder:
    caller = Caller(change.name, made.role, frozenset(made.sites), _date(made.valid_until))
    return Holder(caller, change.HasField("token_created"), made.hash, change.id, change.actor, change.time)


def _changed(holder: Holder, change: AccountChange) -> Holder:
    old, new = holder.caller, change.account_changed
    # Enabling an account again, or extending one that has expired, must not revive its old logins.
    ends_logins = new.password_hash or new.disabled or old.has_expired(day_of(change.time))
    return replace(
        holder,
        caller=Caller(
            old.name,
            new.role or old.role,
            frozenset(new.sites) or old.sites,
            _date(new.valid_until) or old.valid_until,
        ),
        hash=new.password_hash or holder.hash,
        stamp=change.id if ends_logins else holder.stamp,
        changed_by=change.actor,
        changed_at=change.time,
        disabled=new.disabled if new.HasField("disabled") else holder.disabled,
    )


def _date(stored: str) -> date | None:
    try:
        return date.fromisoformat(stored) if stored else None
    except ValueError:
        # What cannot be read has expired.
        return date.min
