"""`bakter restore`: a backup, into an empty folder or empty topics."""

import argparse
import json
import time
from pathlib import Path

from bakter.backup import file, folder
from bakter.backup.contents import Contents
from bakter.backup.fresh_start import fresh_start
from bakter.cluster.settings import Settings
from bakter.runtime.data_folder import DataFolder
from bakter.site.loading import bundled_sites, load_site
from bakter_cli import backups
from bakter_cli.status import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Without --data it takes the cluster that BAKTER_KAFKA names, or else the usual folder."
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="made by `bakter backup`")
    add("sites", nargs="*", metavar="SITE", help="to compare with (default: BAKTER_SITES, or all bundled)")
    add("--data", metavar="DIR", help="a new or empty folder for `bakter up`")
    add("--check", action="store_true", help="only check the file, and say what it holds")
    add("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    settings = Settings()
    sites = [load_site(given) for given in args.sites or settings.sites or bundled_sites()]
    with file.opened(args.file) as backup:
        contents = Contents.of(backup)
        notes = backups.site_notes(contents, sites)
        if not args.check and backups.means_cluster(args.data):
            with backups.reporting_kafka("the restore has not finished"):
                notes += backups.restore_cluster(backup, contents, settings)
            notes += _cluster_notes(contents, settings)
        elif not args.check:
            start = fresh_start(contents, backups.SERVICE_NAMES, time.time())
            folder.restore(backup, contents, start, DataFolder(args.data))
            notes += [
                f"{site} has an {kind} field, so only a cluster can run it."
                for kind, sites in contents.real.items()
                for site in sites
            ]
    if args.json:
        found = {"restored": not args.check, "clockOffset": backups.clock_offset(contents), "notes": notes}
        print(json.dumps(backups.as_json(args.file, contents) | found, ensure_ascii=False))
    else:
        done = "checked" if args.check else "restored"
        print(f"{done} {backups.in_words(args.file, contents)}", *notes, sep="\n")
    return DONE


def _cluster_notes(contents: Contents, settings: Settings) -> list[str]:
    notes = ["Run `bakter init`, and start each gateway on an empty BAKTER_DATA."]
    if contents.real:
        notes += [
            f"Set BAKTER_{kind.upper()}={','.join(sites)}, and check the field for what has changed."
            for kind, sites in contents.real.items()
        ]
    elif (offset := backups.clock_offset(contents)) > settings.clock_offset:
        notes.append(f"Set BAKTER_CLOCK_OFFSET={offset} for every process, or site time will run backwards.")
    return notes
