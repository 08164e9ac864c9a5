"""`bakter schema`: prints the JSON Schema of a file format, for editors to check against."""

import argparse
import json

from bakter.document import Model
from bakter.drill.spec import DrillSpec
from bakter.site.spec import SiteSpec
from bakter.site.timetable import TimetableSpec
from bakter_cli import status

_DIALECT = "https://json-schema.org/draft/2020-12/schema"
_FORMATS: dict[str, type[Model]] = {"site": SiteSpec, "timetable": TimetableSpec, "drill": DrillSpec}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("format", nargs="?", default="site", choices=_FORMATS)


def run(args: argparse.Namespace) -> int:
    schema = {"$schema": _DIALECT} | _FORMATS[args.format].model_json_schema()
    print(json.dumps(schema, indent=1, ensure_ascii=False))
    return status.DONE
