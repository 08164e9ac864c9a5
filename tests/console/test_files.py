"""What can be checked of the console without a browser."""

import re
from collections import Counter
from pathlib import Path

import pytest

import bakter_gateway
from bakter.acts.grammar import FORMS, HOTBOX, LOGBOOK, PROCEDURES, RUNNER, SPECIAL_ACTS
from bakter.acts.parsing import find_verb
from bakter.acts.permissions import ROLES
from bakter.drill.expectations import _VOCABULARY

CONSOLE = Path(bakter_gateway.__file__).parent / "console"
SOURCE = "".join(path.read_text("utf-8") for path in sorted(CONSOLE.rglob("*.*")))
NOT_DRAWN = ("route", "train", "alarm", "hotbox", "arrow", "zone", "loudspeakers", "feed")


def keyed_texts(language):
    sources = (path.read_text("utf-8") for path in CONSOLE.rglob(f"language-{language}.js"))
    return re.findall(r'^  "(.+?)": "(.*)",$', "".join(sources), re.MULTILINE)


def texts(language):
    return dict(keyed_texts(language))


def test_no_page_takes_the_key_of_another_text():
    assert [key for key, count in Counter(key for key, _ in keyed_texts("en")).items() if count > 1] == []


def test_every_role_has_a_name_and_a_description():
    wanted = {f"{kind}.role.{role}" for role in ROLES for kind in ("word", "accounts")}
    assert wanted - texts("en").keys() == set()


def test_both_languages_have_the_same_texts_with_the_same_blanks():
    def blanks(language):
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in texts(language).items()}

    assert blanks("hu") == blanks("en")


def test_every_text_that_is_asked_for_by_name_exists():
    askers = r'\b(?:t|offer|special|counted|asking|further|field)\(|data-(?:text|label)(?:=|": )'
    asked = set(re.findall(rf'(?:{askers})"([^"]+)"', SOURCE))
    assert len(asked) > 30
    assert asked - texts("en").keys() == set()


def test_every_state_word_of_an_element_has_a_text():
    vocabulary = {kind: words.split() for kind, words in _VOCABULARY.items() if kind not in NOT_DRAWN}
    vocabulary["counter"] = list(SPECIAL_ACTS.values())
    known = texts("en").keys()
    untold = [
        (kind, word)
        for kind, words in vocabulary.items()
        for word in words
        # A drill's word for a thing that is not there.
        if word != "none" and known.isdisjoint({f"word.{kind}.{word}", f"word.{word}"})
    ]
    assert untold == []


@pytest.mark.parametrize("start", sorted(set(re.findall(r"\bact`([a-z -]+)", SOURCE))))
def test_every_act_that_is_offered_is_in_the_grammar(start):
    assert start.startswith(find_verb(start.split()))


def test_every_colour_is_in_the_theme():
    # The public boards are pages of their own, with one look.
    sheets = [path for path in CONSOLE.rglob("*.css") if path.name not in ("theme.css", "board.css")]
    colour = re.compile(r"[:,( ]#[0-9a-f]{3,8}[;,) ](?![^}]*\{)|\b(?:rgba?|hsla?|oklch)\(")
    assert [(path.name, found) for path in sheets for found in colour.findall(path.read_text("utf-8"))] == []


def test_every_act_has_a_menu_or_a_button_beside_the_command_line():
    # These services offer their own steps, and a book's row its own acts. Their pages have tests for that.
    apart = (RUNNER, PROCEDURES, HOTBOX, LOGBOOK)
    verbs = [verb for verb, form in FORMS.items() if form.service not in apart]
    assert [verb for verb in verbs if not re.search(rf"`{verb}[ `]", SOURCE)] == []


def test_no_string_is_ever_read_as_markup():
    assert not re.findall(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write", SOURCE)


@pytest.mark.parametrize("page", sorted(path.parent.name for path in CONSOLE.glob("*/page.js")))
def test_a_page_imports_only_files_that_exist_and_none_of_another_page(page):
    source = "".join(path.read_text("utf-8") for path in (CONSOLE / page).glob("*.js"))
    imported = {(CONSOLE / page / name).resolve() for name in re.findall(r'from "(\..+?)"', source)}
    allowed = {(CONSOLE / folder).resolve() for folder in ("", "frame", page)}
    assert [path for path in imported if not path.is_file() or path.parent not in allowed] == []
