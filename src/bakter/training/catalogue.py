"""The exercises of a running site, read against that site as it runs."""

from dataclasses import dataclass
from pathlib import Path

from bakter.document import read_document
from bakter.drill.loading import Drill, DrillReader, drill_files
from bakter.errors import BadFile, UserError
from bakter.site.loading import bundled_sites, locate_site
from bakter.site.model import Site
from bakter.site.wording import Wording
from bakter.v1.text_pb2 import Text
from bakter.v1.training_pb2 import Exercise


@dataclass(frozen=True)
class Catalogue:
    drills: dict[str, Drill]
    problems: list[str]
    """One bad file must not hide the others."""


def exercise_files(site: Site) -> list[Path]:
    folder = site.path.parent / "exercises"
    if not folder.is_dir() and site.id in bundled_sites():
        # A deployment may be given a bundled site's file alone.
        folder = locate_site(site.id).parent / "exercises"
    return drill_files(folder)


def read_catalogue(site: Site, reader: DrillReader) -> Catalogue:
    found = Catalogue({}, [])
    for file in exercise_files(site):
        try:
            drill = reader.read(read_document(file), site)
            if not drill.spec.exercise:
                raise BadFile(file, None, "the key 'exercise' is missing")
            found.drills[file.stem] = drill
        except UserError as error:
            found.problems.append(str(error))
    return found


def described(drill: Drill) -> Exercise:
    assert drill.spec.exercise
    spec = drill.spec.exercise
    return Exercise(
        site=drill.site.id,
        id=drill.path.stem,
        title=text_of(spec.title),
        brief=text_of(spec.brief),
        rules=sorted(drill.rules),
        role=spec.role,
        time_allowed=spec.time_allowed,
    )


def text_of(wording: Wording) -> Text:
    return Text(en=wording.en.strip(), hu=wording.hu.strip())
