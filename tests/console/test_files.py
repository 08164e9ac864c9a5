"""What can be checked of the console without a browser."""

import re
from pathlib import Path

import pytest

import bakter_gateway
from bakter.acts.parsing import find_verb

CONSOLE = Path(bakter_gateway.__file__).parent / "console"
SOURCE = "".join(path.read_text("utf-8") for path in sorted(CONSOLE.iterdir()))


def texts(language):
    source = (CONSOLE / f"language-{language}.js").read_text("utf-8")
    return dict(re.findall(r'^  "(.+?)": "(.*)",$', source, re.MULTILINE))


def test_both_languages_have_the_same_texts_with_the_same_blanks():
    def blanks(language):
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in texts(language).items()}

    assert blanks("hu") == blanks("en")


def test_every_text_that_is_asked_for_by_name_exists():
    asked = set(re.findall(r'(?:\bt\(|\boffer\(|data-text=|data-label=)"(.+?)"', SOURCE))
    assert len(asked) > 30
    assert asked - texts("en").keys() == set()


@pytest.mark.parametrize("start", sorted(set(re.findall(r"\bact`([a-z -]+)", SOURCE))))
def test_every_act_that_is_offered_is_in_the_grammar(start):
    assert start.startswith(find_verb(start.split()))


def test_no_string_is_ever_read_as_markup():
    assert not re.findall(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write", SOURCE)
