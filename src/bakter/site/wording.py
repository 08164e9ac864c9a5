"""Words that a site file gives in both languages."""

from bakter.document import Model


class Wording(Model):
    en: str
    hu: str
