"""Every review shows all matters, and most are as they were. These are not composed again."""

from collections.abc import Callable

from bakter.v1.matters_pb2 import Matter


class Drafts:
    def __init__(self) -> None:
        self._earlier: dict[str, tuple[object, Matter]] = {}
        self._latest: dict[str, tuple[object, Matter]] = {}

    def begin(self) -> None:
        """Forgets those that were not asked for since the last beginning."""
        self._earlier, self._latest = self._latest, {}

    def of(self, key: str, made_from: object, compose: Callable[[], Matter]) -> Matter:
        """`made_from` is all that can change in it, and must not itself be changed later."""
        draft = self._earlier.get(key)
        if draft is None or draft[0] != made_from:
            draft = made_from, compose()
        self._latest[key] = draft
        return draft[1]
