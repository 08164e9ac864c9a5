import pytest

from bakter.acts.grammar import FORMS, STOP_VERBS
from bakter.acts.permissions import ROLES, ROLES_BY_VERB, Caller


def who_may(verb):
    return {role for role in ROLES if Caller("someone", role, frozenset()).may_do(verb)}


def test_every_act_is_in_the_table():
    assert [verb for verb in FORMS if verb not in ROLES_BY_VERB] == []


def test_an_act_that_is_not_listed_is_nobodys():
    assert who_may("signal paint") == set()


def test_a_viewer_does_nothing_and_an_admin_only_writes_books():
    assert [verb for verb in FORMS if "viewer" in who_may(verb)] == []
    assert [verb for verb in FORMS if "admin" in who_may(verb) and not verb.startswith("book ")] == []


def test_whoever_works_a_site_may_stop_a_train():
    assert all(who_may(verb) == set(ROLES) - {"viewer", "admin"} for verb in STOP_VERBS)


@pytest.mark.parametrize("verb", ["route set", "route release", "signal call-on", "point throw"])
def test_only_those_at_a_panel_let_a_train_move(verb):
    assert who_may(verb) == {"operator", "attendant", "supervisor", "instructor"}


@pytest.mark.parametrize("verb", ["field fail", "field repair", "field occupy", "field train"])
def test_faults_are_the_instructors(verb):
    assert who_may(verb) == {"instructor"}
