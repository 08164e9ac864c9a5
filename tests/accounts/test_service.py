"""AccountsService on its own, with a calendar that a test can turn."""

import asyncio
import resource
import sqlite3
from contextlib import closing, contextmanager
from datetime import UTC, datetime

import pytest

from bakter.accounts.file import read_changes, write_changes
from bakter.accounts.store import FileStore
from bakter.errors import BadFile, UserError
from bakter.runtime.auth import Logins
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.errors import Forbidden, NotFound, NotLoggedIn, TooManyAttempts, Unavailable
from bakter_gateway.accounts import Accounts
from bakter_gateway.api import Api

PASSWORD, DUTY = "hosszú jelszó őre", "Forgalmi ügyeletes"
LAST_DAY, MIDNIGHT = "2027-03-31", datetime(2027, 4, 1, tzinfo=UTC).timestamp()


class Gateway:
    def __init__(self, path):
        self.folder, self.now = DataFolder(path), MIDNIGHT - 3600
        self.restart()

    def restart(self):
        self.logins = Logins(self.folder.secret(make=True), FileStore(self.folder.accounts), lambda: self.now)
        self.api = Api(self.logins, ["north", "south"])
        self.api.add(Accounts(self.api, ["traffic"]))

    def calling(self, method, by=None, **fields):
        method = self.api.methods[method]
        return self.api.call(method, method.request(**fields), by or self.logins.secret, "")

    def call(self, method, by=None, **fields):
        return asyncio.run(self.calling(method, by, **fields))

    def create(self, name=DUTY, by=None, **fields):
        usual = {"role": "operator", "sites": ["north"], "valid_until": LAST_DAY, "password": PASSWORD}
        return self.call("CreateAccount", by, name=name, **usual | fields)

    def log_in(self, name=DUTY, password=PASSWORD):
        return self.call("LogIn", name=name, password=password).session

    def knows(self, credential):
        try:
            return self.call("WhoAmI", credential).name
        except NotLoggedIn:
            return None


@pytest.fixture
def gateway(tmp_path):
    gateway = Gateway(tmp_path)
    gateway.create()
    return gateway


@contextmanager
def full_disk():
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_a_login_outlives_a_restart_but_not_logging_out(gateway):
    here, elsewhere = gateway.log_in("forgalmi ugyeletes"), gateway.log_in()
    gateway.restart()
    assert gateway.knows(here) == DUTY
    gateway.call("LogOut", here)
    gateway.restart()
    assert (gateway.knows(here), gateway.knows(elsewhere)) == (None, DUTY)


def test_a_login_lasts_a_day_and_can_be_neither_altered_nor_traded(gateway):
    gateway.now -= 10 * 86400
    session = gateway.log_in()
    name, session_id, ends, signature = session.split(".")
    for altered in (
        [b"operator".hex(), session_id, ends, signature],
        [name, session_id, f"{ends}0", signature],
        [name, "0", ends, signature],
        [name, session_id, ends, "ő"],
    ):
        assert gateway.knows(".".join(altered)) is None
    with pytest.raises(NotLoggedIn):
        gateway.logins.session_for_token(session)
    gateway.now += 86400
    assert gateway.knows(session) is None


def test_a_tokens_login_ends_with_it_and_a_new_token_of_that_name_does_not_revive_it(gateway):
    token = gateway.call("CreateToken", name="board").token
    session = gateway.logins.session_for_token(token)
    gateway.restart()
    assert (gateway.knows(token), gateway.knows(session)) == ("board", "board")
    gateway.call("RevokeToken", name="BOARD")
    gateway.call("CreateToken", name="board")
    assert (gateway.knows(token), gateway.knows(session)) == (None, None)


def test_access_ends_with_the_last_day_and_extending_it_revives_no_login(gateway):
    session, token = gateway.log_in(), gateway.call("CreateToken", name="board", valid_until=LAST_DAY).token
    gateway.now = MIDNIGHT - 1
    assert (gateway.knows(session), gateway.knows(token)) == (DUTY, "board")
    gateway.now = MIDNIGHT
    assert (gateway.knows(session), gateway.knows(token)) == (None, None)
    with pytest.raises(Forbidden, match="expired"):
        gateway.log_in()
    gateway.call("ChangeAccount", name=DUTY, valid_until="2028-03-31")
    assert (gateway.knows(session), gateway.knows(gateway.log_in())) == (None, DUTY)


def test_a_change_reaches_an_open_login_without_ending_it(gateway):
    session = gateway.log_in()
    gateway.call("ChangeAccount", name=DUTY, role="viewer", valid_until="2028-03-31")
    me = gateway.call("WhoAmI", session)
    assert (me.role, me.sites, me.valid_until, me.verbs) == ("viewer", ["north"], "2028-03-31", [])


def test_disabling_ends_logins_for_good(gateway):
    session = gateway.log_in()
    gateway.call("ChangeAccount", name=DUTY, disabled=True)
    gateway.call("SetPassword", name=DUTY, password=PASSWORD)
    with pytest.raises(Forbidden, match="disabled"):
        gateway.log_in()
    gateway.call("ChangeAccount", name=DUTY, disabled=False)
    again = gateway.log_in()
    for disabled in (True, False):
        gateway.call("ChangeAccount", name=DUTY, disabled=disabled)
    assert (gateway.knows(session), gateway.knows(again)) == (None, None)


def test_a_new_password_needs_the_old_one_and_ends_earlier_logins(gateway):
    session, new = gateway.log_in(), "egy másik jelszó"
    with pytest.raises(UserError, match="old password"):
        gateway.call("ChangePassword", session, old_password="wrong", new_password=new)
    fresh = gateway.call("ChangePassword", session, old_password=PASSWORD, new_password=new).session
    assert (gateway.knows(session), gateway.knows(fresh)) == (None, DUTY)
    with pytest.raises(NotLoggedIn):
        gateway.log_in()
    assert gateway.log_in(password="egy ma\u0301sik jelszo\u0301")


def test_a_change_of_password_that_is_under_way_does_not_undo_an_admins(gateway):
    async def both(session):
        own = gateway.calling("ChangePassword", session, old_password=PASSWORD, new_password="the intruder's")
        admins = gateway.calling("SetPassword", name=DUTY, password="the admin's choice")
        await asyncio.gather(own, admins, return_exceptions=True)

    asyncio.run(both(gateway.log_in()))
    assert gateway.log_in(password="the admin's choice")


def test_guessing_is_limited_alike_for_any_name_and_locks_no_open_login_out(gateway):
    session, token = gateway.log_in(), gateway.call("CreateToken", name="board").token

    def answers(name, password):
        async def at_once():
            tries = [gateway.calling("LogIn", name=name, password=password) for _ in range(6)]
            return await asyncio.gather(*tries, return_exceptions=True)

        return [(type(error), str(error)[:24]) for error in asyncio.run(at_once())]

    wrong = answers(DUTY, "a wrong guess")
    assert [kind for kind, _ in wrong] == [*[NotLoggedIn] * 5, TooManyAttempts]
    assert answers("nobody", PASSWORD) == answers("board", token) == wrong
    with pytest.raises(TooManyAttempts):
        gateway.log_in()
    assert (gateway.knows(session), gateway.knows(token)) == (DUTY, "board")
    gateway.call("SetPassword", name=DUTY, password=PASSWORD)
    assert gateway.log_in()


def test_an_admin_reaches_only_their_own_sites_and_not_their_own_account(gateway):
    gateway.create("admin north", role="admin")
    gateway.create("roaming", sites=["north", "south"])
    gateway.call("CreateToken", name="everywhere")
    admin = gateway.log_in("admin north")
    listed = gateway.call("ListAccounts", admin)
    assert ([each.name for each in listed.accounts], listed.sites) == (["admin north", DUTY], ["north"])
    for sites in (["south"], ["*"], ["north", "south"]):
        with pytest.raises(Forbidden):
            gateway.create("new", admin, sites=sites)
        with pytest.raises(Forbidden):
            gateway.call("ChangeAccount", admin, name=DUTY, sites=sites)
        with pytest.raises(Forbidden):
            gateway.call("CreateToken", admin, name="new", sites=sites)
    with pytest.raises(NotFound):
        gateway.call("SetPassword", admin, name="roaming", password=PASSWORD)
    with pytest.raises(NotFound):
        gateway.call("RevokeToken", admin, name="everywhere")
    with pytest.raises(Forbidden):
        gateway.call("ChangeAccount", admin, name="Admin North", valid_until="2099-01-01")
    gateway.call("CreateToken", admin, name="board")
    (token,) = gateway.call("ListTokens", admin).tokens
    assert (token.name, token.sites, token.changed_by) == ("board", ["north"], "admin north")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        *(({"name": name}, "reserved") for name in ("Operator", "traffic", "gateway", "Route Setter")),
        *(({"name": name}, "Latin") for name in ("", "оperator", "a\nb", " a", "route  setter", "x" * 41)),
        ({"name": "forgalmi ugyeletes"}, "already"),
        ({"role": "owner"}, "no role 'owner'"),
        ({"role": ""}, "no role"),
        ({"sites": []}, "name the sites"),
        ({"sites": ["nort"]}, "nearest: north"),
        *(({"valid_until": day}, "such as 2027-03-31") for day in ("", "2027-02-30", "20270331")),
        *(({"password": password}, "10 to 200") for password in ("short", "x" * 201)),
    ],
)
def test_a_bad_account_is_explained_in_both_languages_and_not_stored(gateway, fields, cause):
    with pytest.raises(UserError, match=cause) as refused:
        gateway.create(**{"name": "new"} | fields)
    assert refused.value.hungarian != str(refused.value)
    assert len(read_changes(gateway.folder.accounts)) == 1


def test_of_two_who_take_a_name_at_once_only_the_first_has_it(gateway):
    async def both():
        calls = [gateway.calling("CreateToken", name=name) for name in ("board", "Board")]
        return await asyncio.gather(*calls, return_exceptions=True)

    first, second = asyncio.run(both())
    gateway.restart()
    assert (gateway.knows(first.token), "nothing was changed" in str(second)) == ("board", True)


def test_a_full_disk_refuses_a_change_and_damages_nothing(gateway):
    session = gateway.log_in()
    with full_disk():
        with pytest.raises(Unavailable, match="nothing was changed"):
            gateway.call("ChangeAccount", name=DUTY, role="viewer")
        role = gateway.call("WhoAmI", session).role
    gateway.create("new")
    gateway.restart()
    assert [role, *(each.role for each in gateway.call("ListAccounts").accounts)] == ["operator"] * 3


def test_no_file_holds_a_password_or_a_token(gateway):
    token = gateway.call("CreateToken", name="board").token
    stored = b"".join(path.read_bytes() for path in gateway.folder.path.iterdir())
    assert (b"$argon2id$" in stored, PASSWORD.encode() in stored, token.encode() in stored) == (
        True,
        False,
        False,
    )
    assert gateway.folder.accounts.stat().st_mode & 0o077 == 0


def test_the_changes_can_be_copied_but_only_into_an_empty_file(gateway, tmp_path):
    (tmp_path / "copy").mkdir()
    copy, changes = Gateway(tmp_path / "copy"), read_changes(gateway.folder.accounts)
    write_changes(copy.folder.accounts, changes)
    with pytest.raises(BadFile, match="already holds"):
        write_changes(copy.folder.accounts, changes)
    copy.restart()
    assert copy.knows(copy.log_in()) == DUTY


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        ("PRAGMA user_version = 2", "upgrade Bakter"),
        ("PRAGMA application_id = 7", "not a file of Bakter's"),
        ("UPDATE changes SET body = x'ff'", "cannot be read"),
    ],
)
def test_a_file_that_cannot_be_understood_is_refused_and_left_alone(gateway, harm, cause):
    with closing(sqlite3.connect(gateway.folder.accounts, isolation_level=None)) as db:
        db.execute(harm)
    before = gateway.folder.accounts.read_bytes()
    with pytest.raises(BadFile, match=cause):
        gateway.restart()
    assert gateway.folder.accounts.read_bytes() == before


def test_a_secret_that_others_could_read_is_closed_again_and_an_emptied_one_lets_nobody_in(gateway, tmp_path):
    (tmp_path / "secret").chmod(0o644)
    gateway.restart()
    assert (tmp_path / "secret").stat().st_mode & 0o777 == 0o600
    (tmp_path / "secret").write_text("")
    with pytest.raises(BadFile, match="secret"):
        gateway.restart()
