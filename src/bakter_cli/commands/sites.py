"""`bakter sites`: lists the bundled sites."""

import argparse

from bakter.site.loading import bundled_sites, load_site
from bakter_cli import status
from bakter_cli.client import print_json


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON value")


def run(args: argparse.Namespace) -> int:
    sites = [
        {"id": site.id, "name": site.spec.name, "kind": site.spec.kind, "places": list(site.places)}
        for site in map(load_site, bundled_sites())
    ]
    if args.json:
        print_json({"sites": sites})
    else:
        for site in sites:
            print(f"{site['id']:22}{site['kind']:9}{site['name']} ({', '.join(site['places'])})")
    return status.DONE
