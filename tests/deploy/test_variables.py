import re

from bakter.cluster.settings import Settings
from deployment import ROOT


class Asked(dict):
    def __init__(self, **variables):
        super().__init__(variables)
        self.names = set()

    def get(self, name, default=None):
        self.names.add(name)
        return super().get(name, default)


def test_every_variable_is_one_that_the_settings_read():
    mail = {"BAKTER_SMTP": "127.0.0.1:25", "BAKTER_SMTP_FROM": "orders@example.org"}
    asked = Asked(BAKTER_KAFKA="127.0.0.1:9092", BAKTER_REDIS="redis://127.0.0.1", **mail)
    for name, member in vars(Settings).items():
        if isinstance(member, property):
            getattr(Settings(asked), name)
    files = [
        ROOT / "Dockerfile",
        ROOT / "compose.yaml",
        ROOT / "docs/deploying.md",
        *ROOT.glob("deploy/**/*.*"),
    ]
    used = {name for file in files for name in re.findall(r"BAKTER_[A-Z_]+", file.read_text("utf-8"))}
    # The data folder is also `bakter up`'s, and is read with its options.
    assert used - asked.names <= {"BAKTER_DATA"}
    assert "BAKTER_KAFKA" in used
