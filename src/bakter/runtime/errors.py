"""Why a running system turns a request away, beyond plain bad usage."""

from bakter.errors import UserError


class NotLoggedIn(UserError):
    def __init__(self) -> None:
        super().__init__(
            "not logged in: open the link that `bakter up` printed, or send a valid token",
            "nincs bejelentkezve: nyissa meg a `bakter up` kiírta hivatkozást, vagy küldjön érvényes tokent",
        )


class Forbidden(UserError):
    pass


class NotFound(UserError):
    pass


class Unavailable(UserError):
    """Nothing was done, and asking again later may work."""
