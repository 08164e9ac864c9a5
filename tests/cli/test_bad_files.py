"""A broken file exits with 2, and one line that gives the file, the line and the cause."""

import pytest

from bench import command
from running import bakter

# What is replaced, by what, and the line and the cause that are then reported.
SITE_MISTAKES = [
    ("length: 40", "lenght: 40", 14, "unknown key 'lenght'; did you mean 'length'?"),
    ("points:", "colour: red\npoints:", 15, "unknown key 'colour'"),
    ("  B: {}", "  B: {}\n  A: {}", 20, "the key 'A' is repeated from line 18"),
    ("length: 40", "length: 40, length: 41", 14, "the key 'length' is repeated from line 14"),
    ("length: 40, ", "", 14, "the key 'length' is missing"),
    ("length: 40", "length: forty", 14, "not 'forty'"),
    ("length: 40", "length: -40", 14, "length: input should be greater than 0"),
    ("length: 40", "length: nan", 14, "finite number"),
    ("length: 40", "length: null", 14, "length: a value is needed"),
    ("length: 40", "length: 40,5", 14, "unknown key '5'; a decimal number takes a point"),
    ("length: 40", "length: 40, assumed: [width]", 14, "'width' is assumed or cited"),
    ("version: 1", "version: 2", 1, "version: input should be '1'"),
    ("kind: tramway", "kind: metro", 4, "'tramway' or 'railway', not 'metro'"),
    ("kind: tramway", "kind: tramway\ntimezone: Budapest", 5, "unknown time zone 'Budapest'"),
    ("kind: tramway", "kind: tramway\ncountry: Hungary", 5, "country: "),
    ("points:", "practice: {point_throw: 12s}\npoints:", 15, "point_throw (12 s) must be shorter"),
    ("points:", "practice: {point_timeout: 2s}\npoints:", 15, "shorter than point_timeout (2 s)"),
    ("timetable.yaml", "summer.yaml", 5, "summer.yaml: cannot be read"),
    ("timetable.yaml", '"a\\0b"', 5, "an escape here stands for no character"),
    ("name: Kőér", 'name: "\\ud83d"', 3, "an escape here stands for no character"),
    ("name: Kőér", 'name: "\\U99999999"', 3, "not YAML"),
    ("version: 1", "%YAML 1.3\n---\nversion: 1", 1, "not YAML"),
    ("  V1: {}", "\tV1: {}", 16, "a tab is used"),
    ("  V1: {}", "  V1:", 16, "V1: expected keys and values; write {} for none"),
    ("  V1: {}", "  V1: *usual", 16, "undefined alias"),
    ("  V1: {}", "  V1: {}\n  I: {}", 17, "the name I is already used on line 12"),
    ("  V1: {}", "  V1: {draw: [1000000, 0]}", 16, "draw: input should be less than"),
    ("V1.toe]", "V1.toe", 8, "from line 7"),
    ("siding]", "sidding]", 9, "there is no track or point 'sidding'; nearest: siding"),
    ("  - [V1.diverging, siding]", "  - [V1.straight, siding]", 9, "the straight leg of V1 is joined twice"),
    (", end: buffer", "", 14, "one end of siding is joined to nothing"),
    ("  B: {}", "  B: {}\n  C: {}", 20, "the signal C is not in the layout"),
    ("  B: {}", "  B: {flank: {V7: straight}}", 19, "'V7' names nothing that fits; nearest: V1"),
    ("  A: {}", "  A: {flank: {V1: straight}}", 18, "A declares V1 as protection"),
    ("signals:", "places: {two words: {name: x}}\nsignals:", 17, "places: string should match"),
]
TIMETABLE_MISTAKES = [
    ("origin:", "from:", 6, "unknown key 'from'"),
    ("    length: 27", "    length: 27\n    length: 54", 6, "the key 'length' is repeated from line 5"),
    ("origin: west", "origin: vest", 6, "there is no track 'vest'; nearest: west"),
    ("origin: west", "origin: siding", 3, "no train can run from siding"),
    ("length: 27", "length: 54", 8, "I takes 50 m, and the train is 54 m"),
    ("leaves: 2m", "leaves: 30s", 8, "the times of the calls run backwards"),
    ("10:05", "10.05", 10, "'10.05' is not a time"),
    ("10:45", "00:45", 10, "write 00:30 as 24:30"),
    ("every: 20m", "every: 0", 10, "every: input should be greater than or equal to 30"),
    (
        "trains:",
        "trains:\n  - {line: 1, first_number: 102, length: 9, origin: west, destination: east,"
        " enters: [{first: 9:00}]}",
        5,
        "the train number 102 is used twice",
    ),
]
DRILL_MISTAKES = [
    ("refused:", "refuse:", 9, "unknown key 'refuse'; did you mean 'refused'?"),
    ("{signal A: proceed}", "{signal A: proceed, signal A: stop}", 7, "the key 'signal A' is repeated"),
    ("site.yaml", "hatar", 2, "there is no site 'hatar'; nearest: hatar-ut"),
    ("site.yaml", "gone.yaml", 2, "gone.yaml: no such file"),
    ("rules: [G-02]", "start: noon", 3, "'noon' is not a time"),
    ("rules: [G-02]", "start: 9999-12-31 23:59", 3, "is not between the years"),
    ("route set A siding", "rout set A siding", 8, "nearest: route set"),
    ("route set A siding", "route set Z siding", 8, "there is no signal 'Z'"),
    ("route set A I", "route set A", 5, "is missing; usage: route set"),
    ("refused: true", "refused: maybe", 9, "neither true nor a rule's id"),
    ("rules: [G-02]", "accounts: {visitor: {role: viewer}}", 3, "no step is done by 'visitor'"),
    ("rules: [G-02]", "accounts: {operator: {role: boss}}", 3, "there is no role 'boss'"),
    ("rules: [G-02]", "accounts: {operator: {role: crew, valid_until: May}}", 3, "such as 2027-03-31"),
    ("wait: 5s", "wait: soon", 6, "'soon' is not a duration"),
    ("wait: 5s", "wait: 5s\n    do: route cancel A", 6, "exactly one of do, wait, expect and say"),
    ("signal A: proceed", "signal Z: proceed", 7, "there is no signal 'Z'"),
    ("signal A: proceed", "signal A: not stpo", 7, "never shows 'stpo'; nearest: stop"),
]


@pytest.mark.parametrize(
    ("which", "old", "new", "line", "cause"),
    [
        *(("site", *mistake) for mistake in SITE_MISTAKES),
        *(("timetable", *mistake) for mistake in TIMETABLE_MISTAKES),
        *(("drill", *mistake) for mistake in DRILL_MISTAKES),
    ],
)
def test_a_mistake_is_reported_with_its_file_line_and_cause(halt, which, old, new, line, cause):
    halt.edit(which, old, new)
    ran = command("drill", halt.drill) if which == "drill" else command("check", halt.site)
    assert (ran.status, ran.out) == (2, "")
    [message] = ran.err.splitlines()
    assert message.startswith(f"bakter: {getattr(halt, which)}:{line}: ")
    assert cause in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the file is empty"),
        (b"- a list\n", "expected keys and values"),
        (b"\x89PNG\x81\x90", "not a text file"),
        (b"PK\x03\x04", "not YAML"),
        (b"&a [*a]", "an alias contains itself"),
    ],
)
def test_a_file_of_another_kind_is_refused(halt, content, cause):
    halt.site.write_bytes(content)
    ran = command("check", halt.site)
    assert ran.status == 2
    assert f"{halt.site}:1: " in ran.err
    assert cause in ran.err


@pytest.mark.parametrize("name", ["check", "routes", "draw", "prove", "run", "drill"])
def test_every_command_blames_the_site_file_for_its_mistake(halt, name):
    halt.edit("site", "length: 40", "length: forty")
    ran = command(name, halt.drill if name == "drill" else halt.site)
    assert ran.status == 2
    assert ran.err.startswith(f"bakter: {halt.site}:14: ")


def test_the_real_command_prints_no_traceback_and_still_one_json_value(halt):
    halt.edit("site", "length: 40", "colour: red")
    ran = bakter("routes", str(halt.site), "--json")
    cause = f"{halt.site}:14: unknown key 'colour'"
    assert (ran.returncode, ran.stderr, ran.stdout) == (2, f"bakter: {cause}\n", f'{{"error": "{cause}"}}\n')


@pytest.mark.parametrize("name", ["check", "drill"])
@pytest.mark.parametrize("file", ["gone.yaml", "x" * 300], ids=["missing", "too long"])
def test_a_path_that_cannot_be_opened_is_named(tmp_path, name, file):
    ran = command(name, tmp_path / file)
    assert ran.status == 2
    assert ran.err.startswith(f"bakter: {tmp_path / file}: ")
