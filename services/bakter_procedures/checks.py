"""A site's own texts may use only the fields that Bakter fills in."""

from bakter.document import read_document
from bakter.names import nearest
from bakter.site.model import Site
from bakter_procedures.texts import TEMPLATES, fields_of


def check_texts(site: Site) -> None:
    for key, own in site.spec.procedures.texts.items():
        if key not in TEMPLATES:
            cause = f"there is no text '{key}'; nearest: {', '.join(nearest(key, TEMPLATES))}"
        elif unknown := fields_of(own.en + own.hu) - (known := fields_of(TEMPLATES[key][0])):
            cause = f"'{key}' has no field {min(unknown)}; it has: {', '.join(sorted(known)) or 'none'}"
        else:
            continue
        raise read_document(site.path).error(("procedures", "texts", key), cause)
