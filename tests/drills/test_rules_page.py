"""Every rule has a drill, and docs/rules.md says which."""

import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

ROOT = Path(__file__).parents[2]
generator = SimpleNamespace(**runpy.run_path(str(ROOT / "scripts" / "generate_rules.py")))
RULES = {rule for group in generator.groups().values() for rule in group.rules}


@pytest.fixture(scope="module")
def drills():
    return generator.drills_by_rule()


def test_every_rule_has_a_drill_and_drills_name_only_rules(drills):
    assert set(drills) == RULES


def test_every_rule_that_a_site_or_a_service_cites_is_listed():
    cited = re.compile(rf"\b(?:{'|'.join(generator.groups())})-\d\d\b")
    files = [file for top in ("src", "services") for file in (ROOT / top).rglob("*.*")]
    texts = [file.read_text("utf-8") for file in files if file.suffix in (".py", ".yaml")]
    assert {rule for text in texts for rule in cited.findall(text)} <= RULES


def test_the_page_is_up_to_date(drills):
    is_current = generator.PAGE.read_text("utf-8") == generator.page(drills)
    assert is_current, "run scripts/generate_rules.py"
