"""Exit statuses."""

DONE = 0
FAILED = 1
BAD_USAGE = 2
NO_ANSWER = 3


class NoAnswer(Exception):
    """No running system, or no sure answer from it."""


class Unproved(Exception):
    """The site may not be run."""
