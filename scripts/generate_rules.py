"""Writes docs/rules.md from rules.yaml, the bundled sites and their drills."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from bakter.document import Model, read_document
from bakter.site.loading import BUNDLED

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "rules.md"
_OPENING = """\
<!-- Written by scripts/generate_rules.py. Edit scripts/rules.yaml or the drills, and run it. -->

# The rules

Refusals, alarms and drills cite these ids. Each rule is an outline: the detail is in its site's file and its
[drills](drills.md), which `bakter drill SITE` plays. Any railway's refusals cite the `SM-` ids, and any
site's call-on and forced release cite SM-13 and SM-15.

**Assumed** is what Bakter chooses where the operating instruction is silent. `bakter check SITE` lists
every assumed setting with its value.
"""


class Rule(Model):
    says: str
    assumed: str = ""


class Group(Model):
    title: str
    site: str = ""
    about: str = ""
    rules: dict[str, Rule]


def groups() -> dict[str, Group]:
    written = read_document(ROOT / "scripts" / "rules.yaml").data
    return {prefix: Group.model_validate(group) for prefix, group in written.items()}


def drills_by_rule() -> dict[str, list[Path]]:
    found = defaultdict(list)
    for file in sorted(BUNDLED.glob("*/drills/*.yaml")):
        for rule in read_document(file).data.get("rules", ()):
            found[rule].append(file.relative_to(BUNDLED))
    return dict(found)


def page(drills: dict[str, list[Path]]) -> str:
    return "\n".join([_OPENING, *(line for each in groups().items() for line in _section(*each, drills))])


def _section(prefix: str, group: Group, drills: dict[str, list[Path]]) -> Iterator[str]:
    yield f"## {prefix}: {group.title}\n"
    yield " ".join(filter(None, [group.site and f"The site is `{group.site}`.", group.about])) + "\n"
    yield "| Rule | In outline | Assumed | Drills |\n|---|---|---|---|"
    for name, rule in group.rules.items():
        links = ", ".join(_link(file, group.site) for file in drills.get(name, ()))
        yield f"| {name} | {rule.says} | {rule.assumed} | {links} |"
    yield ""


def _link(file: Path, own_site: str) -> str:
    site = file.parts[0]
    return f"[{file.stem if site == own_site else f'{site}/{file.stem}'}](../src/bakter/sites/{file})"


if __name__ == "__main__":
    PAGE.write_text(page(drills_by_rule()), "utf-8")
