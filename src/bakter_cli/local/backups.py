"""Backing up and restoring a local cluster, whose Kafka lives in its folder."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from bakter.backup import file
from bakter.backup.contents import Contents
from bakter.backup.folder import refuse_unless_empty
from bakter.cluster.settings import Settings
from bakter.runtime.data_folder import write_private
from bakter.site.model import Site
from bakter_cli import backups
from bakter_cli.local.folder import AlreadyRunning, ClusterFolder
from bakter_cli.local.process import NotStarted
from bakter_cli.local.servers import LocalKafka, Server
from bakter_cli.status import NoAnswer


@contextmanager
def settings_of(folder: ClusterFolder) -> Iterator[Settings]:
    """A stopped cluster's Kafka is started meanwhile."""
    own = {"BAKTER_SECRETS": str(folder.secrets.folder), "BAKTER_CLOCK_OFFSET": str(folder.clock_offset())}
    with ExitStack() as held:
        if not (folder.kafka.is_dir() and _take(folder, held)):
            yield Settings(folder.read_env())
            return
        try:
            kafka = LocalKafka(folder.kafka, folder.secrets.folder, folder.log("kafka"))
            held.callback(kafka.stop)
            kafka.start()
        except NotStarted as error:
            raise NoAnswer(str(error)) from None
        yield Settings(own | kafka.variables)


@contextmanager
def checked_backup(path: Path, folder: ClusterFolder) -> Iterator[tuple[file.BackupFile, Contents]]:
    refuse_unless_empty(folder.data)
    with file.opened(path) as backup:
        yield backup, Contents.of(backup)


def restore_into(
    folder: ClusterFolder,
    kafka: Server,
    backup: file.BackupFile,
    contents: Contents,
    variables: Mapping[str, str],
    sites: Sequence[Site],
) -> list[str]:
    """Gives what the user should know."""
    settings = Settings({**variables, **kafka.variables, "BAKTER_SECRETS": str(folder.secrets.folder)})
    write_private(folder.data.restoring, "")
    if contents.head.secret:
        write_private(folder.secrets.login, contents.head.secret + "\n")
    kafka.start()
    with backups.reporting_kafka("the restore has not finished"):
        notes = backups.restore_cluster(backup, contents, settings)
    folder.keep_clock_offset(0 if contents.real or settings.real else backups.clock_offset(contents))
    folder.data.restoring.unlink()
    return [
        f"Restored {backups.in_words(backup.path, contents)}",
        *backups.site_notes(contents, sites),
        *notes,
    ]


def _take(folder: ClusterFolder, held: ExitStack) -> bool:
    if folder.data.in_use():
        return False
    try:
        held.enter_context(folder.held())
    except AlreadyRunning:
        return False
    return True
