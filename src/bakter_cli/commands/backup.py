"""`bakter backup`: one file with all that a system has recorded."""

import argparse
import json
from contextlib import ExitStack
from pathlib import Path

from bakter.backup import file, folder, from_kafka
from bakter.backup.contents import Contents, Source
from bakter.cluster.settings import Settings
from bakter.runtime.data_folder import DataFolder
from bakter_cli import backups
from bakter_cli.local.backups import settings_of
from bakter_cli.local.folder import ClusterFolder
from bakter_cli.status import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Without --data it takes the cluster that BAKTER_KAFKA names, or else the usual folder."
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="the backup to write")
    add("--data", metavar="DIR", help="the folder of `bakter up` or of `make cluster`, running or not")
    add("--replace", action="store_true", help="write over an earlier backup, once the new one is whole")
    add("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    file.check_destination(args.file, args.replace)
    contents = Contents()
    with backups.reporting_kafka("no backup is made"), ExitStack() as held:
        file.write(args.file, map(contents.note, _source(args.data, held).blocks()))
    notes = []
    if not contents.head.secret:
        notes.append("The operator's secret was not found, so the backup does not hold it.")
    if args.json:
        print(json.dumps(backups.as_json(args.file, contents) | {"notes": notes}, ensure_ascii=False))
    else:
        print(f"wrote {backups.in_words(args.file, contents)}", *notes, sep="\n")
    return DONE


def _source(data: str | None, held: ExitStack) -> Source:
    local = ClusterFolder(DataFolder(data).path)
    if backups.means_cluster(data):
        settings = Settings()
    elif local.data.cluster.exists():
        settings = held.enter_context(settings_of(local))
    else:
        return held.enter_context(folder.reading(DataFolder(data)))
    secrets = DataFolder(settings.secrets)
    secret = secrets.secret() if secrets.secret_file.exists() else ""
    return held.enter_context(from_kafka.reading(settings.kafka, settings.clock_offset, secret))
