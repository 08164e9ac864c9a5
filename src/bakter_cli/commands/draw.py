"""`bakter draw`: writes a site's track diagram as SVG."""

import argparse
from pathlib import Path

from bakter.errors import UserError
from bakter.site.drawing import draw_svg
from bakter.site.loading import load_site
from bakter_cli.output import writer
from bakter_cli.status import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help="a bundled site's id, or a path")
    parser.add_argument(
        "-o", "--output", metavar="FILE.svg", type=Path, help="where to write it (default: standard output)"
    )


def run(args: argparse.Namespace) -> int:
    site = load_site(args.site)
    if args.output and args.output.exists() and args.output.samefile(site.path):
        raise UserError(f"{args.output} is the site file itself; give the picture another name")
    svg = draw_svg(site).encode()
    with writer(args.output) as write:
        write(svg)
    return DONE
