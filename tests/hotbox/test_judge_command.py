import json
from pathlib import Path

import pytest

import bakter
from bakter_cli.main import main

# Made-up readings.
TABLE = """\
train,axle,left,right,brake,rola,ambient
07912,1,34.5,36,88,no,20
45220,17,20.1,70.1,115,no,20
Kőrös,12,104.5,61,135,no,-5
41300,9,95.5,93,140,yes,20
45226,3,,36.5,102,no,20
Kőrös,2,30,31,330,no,-5
"""
VERDICTS = {
    "07912": {"level": "none", "axles": []},
    "45220": {"level": "lemon", "axles": [17]},
    "Kőrös": {"level": "red", "axles": [2, 12]},
    "41300": {"level": "none", "axles": []},
    "45226": {"level": "fault", "axles": [3]},
}
HEADER, BODY = TABLE.split("\n", 1)
SEMICOLONS = TABLE.replace(",", ";").replace(".", ",")
SHORT = "train,axle,left,right\n"


@pytest.fixture
def judge(tmp_path, capsys):
    def run(content: str | bytes, *options: str, status: int = 0):
        path = tmp_path / "readings.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        assert main(["hotbox", "judge", str(path), "--json", *options]) == status
        return json.loads(capsys.readouterr().out)

    return run


SAVED = {
    "plain": TABLE,
    "semicolons and decimal commas": SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "quoted": "\n".join('"' + line.replace(";", '" , "') + '"' for line in SEMICOLONS.splitlines()),
    "bom and crlf": TABLE.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": TABLE.encode("utf-16"),
    "utf-16 unmarked": TABLE.encode("utf-16-be"),
    "windows-1250": SEMICOLONS.encode("cp1250"),
    "title": f'sep=;\n"Mérések, 2026; train\n\n{SEMICOLONS}',
    "blank rows": TABLE.replace("\n", "\n\n,,,,,,\n"),
    "letter case": f"{HEADER.upper()}\n{BODY.replace('yes', 'IGAZ')}",
    "hungarian": f"Vonatszám,Tengely,Bal (°C),Jobb (°C),Fék,RoLa,Környezet\n{BODY}",
    "units row": f"{HEADER}\n-,-,°C,°C,[°C],,(°C)\n{BODY}",
    "joined": f"{TABLE}# the next day\n{TABLE}",
    "typography": TABLE.replace("104.5", "１０４．５\u00a0℃")
    .replace("-5", "\u22125")
    .replace(",17,", ",17.0,"),
    "other columns": "\n".join(f"remark,{line}," for line in TABLE.splitlines()),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_gives_the_same_verdicts_however_it_is_saved(judge, form):
    assert judge(SAVED[form]) == VERDICTS


@pytest.mark.parametrize(
    "cell", ["", "n/a", "NaN", "inf", "1e999", "#DIV/0!", "3_0", "90 °F", "-300", "9999"]
)
def test_a_bad_temperature_is_a_fault_unless_another_alarms(judge, cell):
    rows = f"1,1,30,{cell},90\n2,1,30,30,{cell}\n3,1,{cell},30,90\n3,2,80,80,90\n"
    assert judge(f"train,axle,left,right,brake\n{rows}") == {
        "1": {"level": "fault", "axles": [1]},
        "2": {"level": "fault", "axles": [1]},
        "3": {"level": "orange", "axles": [1, 2]},
    }


@pytest.mark.parametrize(
    ("rows", "level"),
    [
        ("1;1;90;90;;x;\n1;2;90;90;;;", "none"),
        ("1;1;90;90;;yes;\n1;2;90;90;;no;", "orange"),
        ("1;1;30;30;;;mild", "fault"),
        ("1;1;30", "fault"),
        ("1;1;100;100\n1;1;30;30", "red"),
        ("1;1;1.050;30,5", "red"),
        ("1;1;1 050;30", "red"),
        ("1;1;1,050;30,5", "none"),
    ],
)
def test_sparse_repeated_and_grouped_cells(judge, rows, level):
    assert judge(f"train;axle;left;right;brake;rola;ambient\n{rows}")["1"]["level"] == level


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("", 1, "empty"),
        (b"PK\x03\x04\x14\x00", 1, "save the table as CSV"),
        ("1,1,30,30\n", 1, "no header"),
        (SHORT, 1, "no readings"),
        ("Title\ntrain,axle,left\n1,1,30\n", 2, "lacks the column right"),
        ("train,axle,left,right,Left\n", 1, "two columns for 'left'"),
        ("train,axle,left,right,break\n1,1,30,30,400\n", 1, "is it 'brake'?"),
        ("train,axle,left (°F),right\n1,1,90,90\n", 1, "not in degrees Celsius"),
        (f"{SHORT},,°F,°F\n1,1,90,90\n", 1, "not in degrees Celsius"),
        (f"{SHORT}\n1,1,30,5,110\n", 3, "decimal comma"),
        (f'{SHORT}1,1,30,"30\n1,2,30,130\n', 2, "quotation mark"),
        (f"{SHORT}1,1,30,30\n,2,30,130\n", 3, "train's number is missing"),
        (f"{SHORT}1,1.5,30,30\n", 2, "axle's number is '1.5'"),
        (f"{SHORT}1,0,30,30\n", 2, "axle's number is '0'"),
        (f"{SHORT}1,1,1.050,30\n", 2, "may be 1050"),
        ("train,axle,left,right,rola\n1,1,90,90,maybe\n", 2, "yes or no"),
    ],
)
def test_an_error_gives_file_line_and_cause(judge, content, line, cause):
    error = judge(content, status=2)["error"]
    assert f"readings.csv:{line}: " in error
    assert cause in error


def test_a_site_gives_its_own_limits(judge, tmp_path):
    bundled = Path(bakter.__file__).parent / "sites" / "mester-utca" / "site.yaml"
    site = tmp_path / "site.yaml"
    site.write_bytes(bundled.read_bytes() + b"\nhotbox: {limits: {corrected: true}}\n")
    table = "train,axle,left,right,ambient\n1,1,30,30,-10\n1,2,70,70,\n"
    assert judge(table)["1"]["level"] == "none"
    assert judge(table, "--site", str(site))["1"] == {"level": "red", "axles": [2]}


def test_the_example_in_words(capsys):
    assert main(["hotbox", "judge", str(Path(__file__).parents[2] / "examples" / "readings.csv")]) == 0
    assert "45224: red\n  red     Axle 12: left bearing hot, 104.5 °C\n" in capsys.readouterr().out
