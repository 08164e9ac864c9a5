"""Where changes to accounts are recorded. A cluster's store is in `cluster/account_topic.py`."""

import asyncio
from pathlib import Path
from typing import Protocol

from bakter.accounts.file import append_changes, read_changes
from bakter.accounts.register import Register
from bakter.errors import BadFile
from bakter.runtime.errors import Unavailable
from bakter.v1.accounts_pb2 import AccountChange


class AccountStore(Protocol):
    register: Register

    async def record(self, change: AccountChange) -> None:
        """Returns once the change is durable and the register has it. Or else raises Unavailable."""


class FileStore:
    def __init__(self, path: Path) -> None:
        self._path, self._writing = path, asyncio.Lock()
        self.register = Register(read_changes(path))

    async def record(self, change: AccountChange) -> None:
        # A caller that hangs up must not leave the file ahead of the register.
        await asyncio.shield(self._record(change))

    async def _record(self, change: AccountChange) -> None:
        async with self._writing:
            try:
                await asyncio.to_thread(append_changes, self._path, [change])
            except BadFile as error:
                raise Unavailable(
                    f"nothing was changed, because {error.cause}",
                    f"semmi sem változott, mert a fiókok nem menthetők ({error.cause})",
                ) from None
            self.register.apply(change)
