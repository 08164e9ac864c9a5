"""Why a running system turns a request away, beyond plain bad usage."""

from typing import Self

from bakter.errors import UserError
from bakter.v1.text_pb2 import Text


class NotLoggedIn(UserError):
    def __init__(
        self,
        message: str = "not logged in: log in, open the link that `bakter up` printed, or send a valid token",
        hungarian: str = "nincs bejelentkezve: lépjen be, nyissa meg a `bakter up` kiírta hivatkozást,"
        " vagy küldjön érvényes tokent",
    ) -> None:
        super().__init__(message, hungarian)


class Forbidden(UserError):
    @classmethod
    def because(cls, text: Text) -> Self:
        return cls(text.en, text.hu)


class TooManyCalls(UserError):
    def __init__(self, message: str, hungarian: str, seconds: int) -> None:
        super().__init__(message, hungarian)
        self.seconds = seconds


class TooManyAttempts(TooManyCalls):
    def __init__(self, seconds: int) -> None:
        super().__init__(
            f"too many wrong passwords; try again in {seconds} s",
            f"túl sok hibás jelszó; próbálja újra {seconds} másodperc múlva",
            seconds,
        )


class NotFound(UserError):
    pass


class Unavailable(UserError):
    """Nothing was done, and asking again later may work."""
