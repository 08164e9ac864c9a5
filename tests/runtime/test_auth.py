import pytest

from bakter.errors import BadFile, UserError
from bakter.runtime.auth import Logins
from bakter.runtime.data_folder import DataFolder
from bakter.runtime.errors import NotLoggedIn


@pytest.fixture
def start(tmp_path):
    return lambda: Logins(DataFolder(tmp_path), ["traffic"])


def test_tokens_and_sessions_outlive_a_restart_but_not_revoking(start):
    token = start().create("Kovács Anna")
    session = start().session(token)
    assert (start().actor(token), start().session_actor(session)) == ("Kovács Anna", "Kovács Anna")
    start().revoke("kovacs anna")
    with pytest.raises(NotLoggedIn):
        start().actor(token)
    with pytest.raises(NotLoggedIn):
        start().session_actor(session)


def test_no_file_holds_a_token(start, tmp_path):
    token = start().create("anna")
    assert not any(token in path.read_text() for path in tmp_path.iterdir())


@pytest.mark.parametrize("name", ["", "Operator", "traffic", "ANNA", "оperator", "a\nb", " a", "x" * 41])
def test_a_name_that_could_pass_for_another_is_refused(start, name):
    start().create("anna")
    with pytest.raises(UserError):
        start().create(name)
    assert start().names() == ["anna"]


def test_a_secret_that_others_could_read_is_closed_again(start, tmp_path):
    secret = start().secret
    (tmp_path / "secret").chmod(0o644)
    assert start().secret == secret
    assert (tmp_path / "secret").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("file", ["secret", "tokens.json"])
def test_an_emptied_file_lets_nobody_in(start, tmp_path, file):
    (tmp_path / file).write_text("")
    with pytest.raises(BadFile, match=file):
        start()
