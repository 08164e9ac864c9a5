"""The compiler's version is a hash of its source, so no change to it can forget to raise it."""

import hashlib
from functools import cache
from pathlib import Path

import bakter.site
from bakter.site.model import Site


@cache
def _compiler_version() -> str:
    source = hashlib.sha256()
    for folder in (Path(__file__).parent, Path(bakter.site.__file__).parent):
        for path in sorted(folder.rglob("*.py")):
            source.update(path.read_bytes())
    return source.hexdigest()


def cache_key(what: str, site: Site) -> str:
    return f"{what}-{site.layout_digest[:24]}-{_compiler_version()[:16]}"
