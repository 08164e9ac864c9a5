"""The methods of AccountsService."""

import secrets
from collections.abc import Collection, Sequence

import structlog

from bakter.accounts.attempts import Attempts
from bakter.accounts.checks import checked_day, checked_name, checked_role
from bakter.accounts.passwords import Passwords
from bakter.accounts.register import FORMAT_VERSION, Holder, Register
from bakter.acts.grammar import FORMS, RUNNER
from bakter.acts.permissions import EVERY_SITE, ROLES, Caller, expired, other_site
from bakter.errors import UserError
from bakter.names import find
from bakter.runtime.auth import OPERATOR, Login, hash_token
from bakter.runtime.core import GATEWAY, SETTER
from bakter.runtime.errors import Forbidden, NotFound, NotLoggedIn, Unavailable
from bakter.v1 import accounts_pb2 as pb
from bakter.v1.accounts_pb2 import AccountChange
from bakter_gateway.api import Api, Right, check_lengths, needs

_USUAL_TOKEN_ROLE = "instructor"
_log = structlog.get_logger()


class Accounts:
    SERVICE = pb.DESCRIPTOR.services_by_name["AccountsService"]

    def __init__(self, api: Api, services: Collection[str]) -> None:
        self._api, self._logins = api, api.logins
        self._reserved = {OPERATOR, SETTER, GATEWAY, *services}
        self._passwords, self._attempts = Passwords(), Attempts()

    @needs(Right.NONE)
    async def log_in(self, request: pb.LogInRequest, stranger: Login) -> pb.LogInResponse:
        check_lengths(request.name)
        holder = await self._with_password(request.name.strip(), request.password, stranger.address)
        if not holder:
            raise NotLoggedIn("the name or the password is wrong", "hibás név vagy jelszó")
        name = holder.caller.name
        if holder.disabled:
            raise Forbidden(f"The account of {name} is disabled", f"{name} fiókja le van tiltva")
        if holder.caller.has_expired(self._logins.today()):
            raise Forbidden.because(expired(holder.caller))
        session = self._logins.session(holder)
        _log.info("logged in", name=name, address=stranger.address)
        return pb.LogInResponse(session=session, caller=self._described(self._logins.identify(session)))

    @needs(Right.READ)
    async def log_out(self, request: pb.LogOutRequest, caller: Login) -> pb.LogOutResponse:
        if not caller.session_id:
            raise UserError(
                "a token has no login to end; it can be revoked",
                "a tokennel nem lehet kijelentkezni, csak visszavonni lehet",
            )
        # Nobody is kept logged in by a full disk, or by Kafka's absence.
        self._register.logged_out.add(caller.session_id)
        ended = AccountChange.LoggedOut(login_id=caller.session_id, ends=caller.session_ends)
        try:
            await self._record(caller, AccountChange(name=caller.name, logged_out=ended))
        except Unavailable as error:
            _log.warning("a logout holds only here, and until a restart", name=caller.name, cause=str(error))
        return pb.LogOutResponse()

    @needs(Right.READ, get=True)
    async def who_am_i(self, request: pb.WhoAmIRequest, caller: Login) -> pb.WhoAmIResponse:
        return self._described(caller)

    @needs(Right.READ)
    async def change_password(
        self, request: pb.ChangePasswordRequest, caller: Login
    ) -> pb.ChangePasswordResponse:
        if not caller.has_password:
            raise UserError("a token has no password", "a tokennek nincs jelszava")
        if not (old := await self._with_password(caller.name, request.old_password, caller.address)):
            raise UserError("the old password is wrong", "a régi jelszó hibás")
        # It must not undo a password that an admin sets meanwhile.
        holder = await self._set_password(caller, caller.name, request.new_password, old.hash)
        return pb.ChangePasswordResponse(session=self._logins.session(holder))

    @needs(Right.MANAGE, get=True)
    async def list_accounts(self, request: pb.ListAccountsRequest, caller: Caller) -> pb.ListAccountsResponse:
        sites = [site for site in (EVERY_SITE, *self._api.sites) if caller.has_site(site)]
        return pb.ListAccountsResponse(accounts=self._listed(caller, tokens=False), roles=ROLES, sites=sites)

    @needs(Right.MANAGE)
    async def create_account(
        self, request: pb.CreateAccountRequest, caller: Caller
    ) -> pb.CreateAccountResponse:
        name = self._free_name(request.name)
        created = AccountChange.Created(
            role=checked_role(request.role),
            sites=self._sites_given(caller, request.sites),
            valid_until=str(checked_day(request.valid_until)),
            hash=await self._passwords.hash(request.password),
        )
        await self._record(caller, AccountChange(name=name, account_created=created))
        return pb.CreateAccountResponse(account=self._shown(self._managed(caller, name)))

    @needs(Right.MANAGE)
    async def change_account(
        self, request: pb.ChangeAccountRequest, caller: Caller
    ) -> pb.ChangeAccountResponse:
        old = self._anothers_account(caller, request.name)
        changed = AccountChange.Changed(
            role=request.role and checked_role(request.role),
            sites=self._sites_given(caller, request.sites, old.sites) if request.sites else (),
            valid_until=request.valid_until and str(checked_day(request.valid_until)),
            disabled=request.disabled if request.HasField("disabled") else None,
        )
        if not changed.ListFields():
            raise UserError(
                "say what to change: the role, the sites, the last valid day, or whether it is disabled",
                "adja meg, mi változzon: a szerepkör, a helyszínek, az érvényesség vagy a tiltás",
            )
        await self._record(caller, AccountChange(name=old.name, account_changed=changed))
        return pb.ChangeAccountResponse(account=self._shown(self._managed(caller, old.name)))

    @needs(Right.MANAGE)
    async def set_password(self, request: pb.SetPasswordRequest, caller: Caller) -> pb.SetPasswordResponse:
        await self._set_password(caller, self._anothers_account(caller, request.name).name, request.password)
        return pb.SetPasswordResponse()

    @needs(Right.MANAGE, get=True)
    async def list_tokens(self, request: pb.ListTokensRequest, caller: Caller) -> pb.ListTokensResponse:
        return pb.ListTokensResponse(tokens=self._listed(caller, tokens=True))

    @needs(Right.MANAGE)
    async def create_token(self, request: pb.CreateTokenRequest, caller: Caller) -> pb.CreateTokenResponse:
        name, token = self._free_name(request.name), secrets.token_hex(24)
        if request.valid_until and checked_day(request.valid_until) < self._logins.today():
            raise UserError(f"{request.valid_until} is in the past", f"{request.valid_until} már elmúlt")
        created = AccountChange.Created(
            role=checked_role(request.role or _USUAL_TOKEN_ROLE),
            sites=self._sites_given(caller, request.sites) if request.sites else sorted(caller.sites),
            valid_until=request.valid_until,
            hash=hash_token(token),
        )
        await self._record(caller, AccountChange(name=name, token_created=created))
        return pb.CreateTokenResponse(token=token)

    @needs(Right.MANAGE)
    async def revoke_token(self, request: pb.RevokeTokenRequest, caller: Caller) -> pb.RevokeTokenResponse:
        name = self._managed(caller, request.name, token=True).caller.name
        await self._record(caller, AccountChange(name=name, token_revoked=AccountChange.Revoked()))
        return pb.RevokeTokenResponse()

    @property
    def _register(self) -> Register:
        return self._logins.store.register

    async def _record(self, caller: Caller, change: AccountChange) -> None:
        change.format_version, change.id = FORMAT_VERSION, secrets.token_hex(16)
        change.time, change.actor = self._logins.now(), caller.name
        await self._logins.store.record(change)
        if not self._register.took_effect.get(change.id):
            raise UserError(
                f"someone else has just made or changed '{change.name}', so nothing was changed",
                f"semmi sem változott: valaki épp most hozta létre vagy módosította ezt: „{change.name}”",
            )
        _log.info(str(change.WhichOneof("what")).replace("_", " "), name=change.name, actor=caller.name)

    async def _with_password(self, name: str, password: str, address: str) -> Holder | None:
        self._attempts.begin(name, address)
        before = self._register.named(name)
        hashed = before.hash if before and not before.is_token else None
        matches = await self._passwords.matches(hashed, password)
        # The account may have changed while the password was checked.
        holder = self._register.named(name)
        if not (matches and holder and holder.hash == hashed):
            # A name that nobody has may be a password, typed in the wrong box.
            _log.warning("wrong password", name=holder and holder.caller.name, address=address)
            return None
        self._attempts.succeeded(name, address)
        return holder

    async def _set_password(self, caller: Caller, name: str, password: str, old_hash: str = "") -> Holder:
        new_hash = await self._passwords.hash(password)
        changed = AccountChange.Changed(password_hash=new_hash, old_password_hash=old_hash)
        await self._record(caller, AccountChange(name=name, account_changed=changed))
        self._attempts.forgive(name)
        return self._managed(caller, name)

    def _free_name(self, given: str) -> str:
        name = checked_name(given, self._reserved)
        if self._register.named(name):
            raise UserError(
                f"there is already an account or token '{name}'", f"már van „{name}” nevű fiók vagy token"
            )
        return name

    def _sites_given(self, caller: Caller, given: Sequence[str], held: Collection[str] = ()) -> list[str]:
        """A site that the account already has may stay, though it is not running."""
        check_lengths(*given)
        if not given:
            raise UserError(
                f"name the sites, or {EVERY_SITE} for all", f"adja meg a helyszíneket (mind: {EVERY_SITE})"
            )
        if not all(map(caller.may_name, given)):
            raise Forbidden.because(other_site(caller))
        known = [site for site in {*self._api.sites, *held} if caller.has_site(site)]
        sites = {site if site == EVERY_SITE else find("site", site, known) for site in set(given)}
        return [EVERY_SITE] if EVERY_SITE in sites else sorted(sites)

    def _managed(self, caller: Caller, name: str, token: bool = False) -> Holder:
        check_lengths(name)
        holder = self._register.named(name)
        if holder and holder.is_token == token and _is_within(holder, caller):
            return holder
        en, hu = ("token", "token") if token else ("account", "fiók")
        raise NotFound(f"there is no {en} '{name}'", f"nincs „{name}” nevű {hu}")

    def _anothers_account(self, caller: Caller, name: str) -> Caller:
        account = self._managed(caller, name).caller
        if account.name == caller.name:
            raise Forbidden(
                "only another admin changes your account; your password you change with the old one",
                "a saját fiókját csak másik rendszergazda módosíthatja; a jelszócseréhez a régi jelszó kell",
            )
        return account

    def _listed(self, caller: Caller, tokens: bool) -> list[pb.Account]:
        holders = self._register.holders()
        return [self._shown(each) for each in holders if each.is_token == tokens and _is_within(each, caller)]

    def _shown(self, holder: Holder) -> pb.Account:
        own = holder.caller
        return pb.Account(
            name=own.name,
            role=own.role,
            sites=sorted(own.sites),
            valid_until=str(own.valid_until or ""),
            expired=own.has_expired(self._logins.today()),
            disabled=holder.disabled,
            changed_by=holder.changed_by,
            changed_at=holder.changed_at,
        )

    def _described(self, caller: Login) -> pb.WhoAmIResponse:
        return pb.WhoAmIResponse(
            name=caller.name,
            role=caller.role,
            sites=sorted(caller.sites),
            valid_until=str(caller.valid_until or ""),
            has_password=caller.has_password,
            methods=self._api.open_to(caller),
            verbs=[verb for verb, form in FORMS.items() if form.service != RUNNER and caller.may_do(verb)],
        )


def _is_within(holder: Holder, admin: Caller) -> bool:
    return all(map(admin.has_site, holder.caller.sites))
