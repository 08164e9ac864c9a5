import pytest

from bakter.accounts.attempts import Attempts
from bakter.allowance import KEYS_KEPT
from bakter.runtime.errors import TooManyAttempts


def test_a_name_has_five_attempts_from_anywhere_and_then_one_a_minute():
    now = [0.0]
    attempts = Attempts(lambda: now[0])
    for number in range(5):
        attempts.begin("ügyeletes", f"192.0.2.{number}")
    with pytest.raises(TooManyAttempts, match="60 s"):
        attempts.begin("UGYELETES", "192.0.2.9")
    now[0] = 60
    attempts.begin("ügyeletes", "192.0.2.9")
    with pytest.raises(TooManyAttempts):
        attempts.begin("ügyeletes", "192.0.2.9")


@pytest.mark.parametrize(
    ("spelling", "another"), [("192.0.2.1", "192.0.2.2"), ("2001:db8::{}", "2001:db8:0:1::1")]
)
def test_an_address_has_thirty_failures_and_any_number_of_successes(spelling, another):
    attempts = Attempts(lambda: 0.0)
    for number in range(30):
        attempts.begin("own", spelling.format(number))
        attempts.succeeded("own", spelling.format(number))
        attempts.begin(f"guess {number}", spelling.format(number))
    with pytest.raises(TooManyAttempts):
        attempts.begin("own", spelling.format(99))
    attempts.begin("own", another)


def test_the_oldest_name_is_forgotten_so_memory_is_bounded():
    attempts = Attempts(lambda: 0.0)
    for number in range(KEYS_KEPT + 5):
        attempts.begin("first" if number < 5 else str(number), str(number))
    attempts.begin("first", "elsewhere")
