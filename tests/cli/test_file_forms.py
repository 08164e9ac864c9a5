"""Files as editors and other programs save them, and the schemas that editors check them against."""

import json
import unicodedata

import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from bakter.document import read_document
from bakter.site.loading import BUNDLED, load_site
from bench import command
from layouts import control_table
from running import bakter

FILES = {"site": "*/site.yaml", "timetable": "*/timetable.yaml", "drill": "*/drills/*.yaml"}
FORMS = {
    "bom and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "windows-1250": lambda text: text.encode("cp1250"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "json with tabs": lambda text: json.dumps(YAML(typ="safe").load(text), indent="\t").encode(),
}


def validator(form):
    schema = command("schema", form).json
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


@pytest.mark.parametrize("form", FILES)
def test_the_schema_accepts_every_bundled_file(form):
    files, schema = sorted(BUNDLED.glob(FILES[form])), validator(form)
    assert files
    errors = [
        (file.name, e.message) for file in files for e in schema.iter_errors(YAML(typ="safe").load(file))
    ]
    assert errors == []


@pytest.mark.parametrize("form", FILES)
def test_the_schema_refuses_an_unknown_key(halt, form):
    data = YAML(typ="safe").load(getattr(halt, form))
    errors = validator(form).iter_errors(data | {"colour": "red"})
    assert [error.validator for error in errors] == ["additionalProperties"]


@pytest.mark.parametrize("form", FORMS)
def test_files_read_the_same_however_they_were_saved(halt, form):
    def read():
        drill = command("drill", halt.drill, "--json")
        return load_site(halt.site).spec, command("check", halt.site), drill.status, drill.json

    before = read()
    for path in (halt.site, halt.timetable, halt.drill):
        path.write_bytes(FORMS[form](path.read_text("utf-8")))
    assert read() == before


@pytest.mark.parametrize("null", ["null", "~"])
def test_null_leaves_an_optional_key_unset(halt, null):
    halt.edit("site", "V1: {}", f"V1: {{section: {null}, length: {null}}}")
    assert control_table(halt.site)["A>I"]["sections"] == ["V1", "I"]


def test_a_quoted_null_is_a_name(halt):
    halt.edit("site", "V1: {}", 'V1: {section: "null"}')
    assert control_table(halt.site)["A>I"]["sections"] == ["null", "I"]


def test_an_anchor_defined_again_means_its_latest_value_and_prints_no_warning(halt):
    halt.edit("site", "west: {length: 70", "west: {length: &long 70")
    halt.edit("site", "I: {length: 60", "I: {length: &long 60")
    halt.edit("site", "east: {length: 70", "east: {length: *long")
    ran = bakter("check", str(halt.site))
    assert (ran.returncode, ran.stderr) == (0, "")
    assert read_document(halt.site).data["tracks"]["east"]["length"] == "60"


def test_json_escapes_and_exponents_are_understood(halt):
    halt.edit("drill", "Kőér felé", json.dumps("Ko\u030bér 🚋"))
    halt.edit("drill", "5s", "5.0E+00")
    [drill] = command("drill", halt.drill, "--json").json["drills"]
    assert (drill["title"], drill["result"]) == ("Kőér 🚋", "passed")


def test_a_terminal_without_hungarian_letters_gets_a_stand_in(halt):
    ran = bakter("drill", str(halt.drill), PYTHONIOENCODING="ascii")
    assert (ran.returncode, ran.stdout.splitlines()[0]) == (0, "passed  K??r fel? [G-02]")


def test_csv_and_json_are_utf_8_whatever_the_terminal(halt):
    assert bakter("routes", str(halt.site), "--csv", PYTHONIOENCODING="cp1250").stdout.startswith("\ufeffid;")
    assert "Kőér felé" in bakter("drill", str(halt.drill), "--json", PYTHONIOENCODING="ascii").stdout
