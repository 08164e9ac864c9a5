"""The reports of trainings that have ended, each a JSON file in the gateway's folder. Every call blocks."""

import json
from pathlib import Path

import structlog
from google.protobuf import json_format

from bakter.runtime.data_folder import write_private
from bakter.training.tally import summary
from bakter.v1.training_pb2 import Training

FORMAT_VERSION = 1
_KEPT = 50
"""For each trainee and whoever set it, so that no practice pushes out an examination."""
_log = structlog.get_logger()


def as_file(training: Training) -> str:
    fields = json_format.MessageToDict(training, always_print_fields_with_no_presence=True)
    del fields["hasCopy"]
    return json.dumps({"formatVersion": FORMAT_VERSION, "training": fields}, ensure_ascii=False, indent=1)


class Reports:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def summaries(self) -> dict[str, Training]:
        found = (self.read(file.stem) for file in self._folder.glob("*.json"))
        return {training.id: summary(training) for training in found if training}

    def read(self, key: str) -> Training | None:
        file = self._folder / f"{key}.json"
        try:
            stored = json.loads(file.read_bytes())
            if stored["formatVersion"] != FORMAT_VERSION:
                raise ValueError(f"it has format {stored['formatVersion']}, not {FORMAT_VERSION}")
            training = json_format.ParseDict(stored["training"], Training(), ignore_unknown_fields=True)
            if training.id != key:
                raise ValueError("it has been renamed")
        except (OSError, ValueError, KeyError, TypeError, json_format.ParseError) as error:
            _log.warning("a training report cannot be read", file=str(file), cause=str(error))
            return None
        return training

    def write(self, training: Training, known: list[Training]) -> list[str]:
        """Gives the ids of those that have made room for it."""
        self._folder.mkdir(0o700, exist_ok=True)
        write_private(self._folder / f"{training.id}.json", as_file(training))
        alike = [
            old for old in known if (old.trainee, old.started_by) == (training.trainee, training.started_by)
        ]
        dropped = [old.id for old in sorted(alike, key=lambda old: -old.started)[_KEPT - 1 :]]
        for key in dropped:
            (self._folder / f"{key}.json").unlink(missing_ok=True)
        return dropped
