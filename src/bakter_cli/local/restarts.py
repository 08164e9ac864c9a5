"""Starts again whatever has ended, as an orchestrator would."""

import sys
from collections.abc import Iterable

from bakter.errors import UserError
from bakter_cli.local.cluster import Member
from bakter_cli.local.folder import ClusterFolder
from bakter_cli.local.process import NotStarted
from bakter_cli.local.servers import LocalServer

PAUSE = 2.0


class Restarts:
    def __init__(self, folder: ClusterFolder, processes: Iterable[Member | LocalServer]) -> None:
        self._folder, self._processes = folder, list(processes)
        self._due: dict[str, float] = {}

    def look(self, now: float) -> None:
        for process in self._processes:
            if process.running:
                continue
            if process.name not in self._due:
                self._due[process.name] = now + PAUSE
                self._folder.pid_file(process.name).unlink(missing_ok=True)
                _say(f"{process.name} ended with status {process.status}; see {process.log}")
            elif now >= self._due[process.name]:
                del self._due[process.name]
                self._restart(process)

    def _restart(self, process: Member | LocalServer) -> None:
        try:
            process.launch()
            self._folder.note_pid(process.name, process.pid)
        except (OSError, UserError, NotStarted) as error:
            _say(f"{process.name} could not be started: {error}")
        else:
            _say(f"{process.name} is started again, as process {process.pid}")


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
