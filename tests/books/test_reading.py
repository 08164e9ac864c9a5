"""Searching and exporting the books of a running system."""

import csv
import hashlib
import io
import json

import grpc
import httpx
import pytest
from pypdf import PdfReader

from bakter.v1.books_pb2 import ExportBookRequest
from bakter.v1.books_pb2_grpc import BooksServiceStub
from bakter_cli.client import Client
from bench import command


def exported(up, tmp_path, name, *options, book="incident"):
    ran = command("book", "export", book, "--data", up.data, "-o", tmp_path / name, *options)
    assert ran.status == 0, ran.err
    return (tmp_path / name).read_bytes()


def read(up, **request):
    headers = {"Authorization": f"Bearer {up.token}"}
    answer = httpx.post(f"{up.url}/api/v1/ReadBook", json={"book": "incident"} | request, headers=headers)
    assert answer.status_code == 200, answer.text
    return answer.json()


def numbers(page):
    return [row["entries"][0]["number"] for row in page["rows"]]


@pytest.mark.parametrize(
    ("search", "found"),
    [
        ("", [4, 3, 2, 1]),
        ("ORULT", [2]),
        ("átjár orü", [2]),
        ("sin °c", [3]),
        ("c", [4, 3, 1]),
        ("operator was", [4]),
        ('"orult" OR * NEAR(', []),
        ("orult jeges", []),
    ],
)
def test_search_ignores_case_and_accents_and_finds_parts_of_words(kept, search, found):
    assert numbers(read(kept, search=search)) == found


def test_pages_and_days(kept):
    first = read(kept, limit=3)
    second = read(kept, limit=3, before=first["next"])
    assert (numbers(first), numbers(second), second["next"]) == ([4, 3, 2], [1], 0)
    assert len(read(kept, firstDay="2026-10-25", lastDay="2026-10-25")["rows"]) == 4
    assert read(kept, firstDay="2026-10-26")["rows"] == read(kept, lastDay="2026-10-24")["rows"] == []


def test_csv_is_for_a_hungarian_excel_and_holds_no_formula(kept, tmp_path):
    data = exported(kept, tmp_path, "book.csv")
    assert data.startswith(b"\xef\xbb\xbfSorsz.;")
    *rows, foot = csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=";")
    assert [row["Bejegyzés"] for row in rows] == [
        f"'{kept.typed[0]}",
        kept.typed[1],
        f"[áthúzva] {kept.typed[2]}",
        "3. sz. helyesbítése: It was -6 °C",
    ]
    assert {(row["Kelet"], row["Idő"][:3], row["Idő"][-5:], row["Terep"]) for row in rows[:2]} == {
        ("2026-10-25", "02:", " CEST", "szimuláció")
    }
    assert foot["Bejegyzés"].endswith(f"/incident:4:{read(kept)['book']['head']['hash']}")


def test_typed_figures_stay_text_in_a_spreadsheet(kept, tmp_path):
    for text in ("06301234567", "3/4", "1E5", "12 kocsi"):
        Client(kept.data).call("Do", site="szajol-mezotur", act=f"book write telephone {text}")
    rows = exported(kept, tmp_path, "calls.csv", book="telephone").decode().splitlines()[1:-1]
    assert [row.split(";")[3] for row in rows] == ["'06301234567", "'3/4", "'1E5", "12 kocsi"]


def test_json_can_be_checked_as_the_manual_says(kept, tmp_path):
    book, previous = json.loads(exported(kept, tmp_path, "book.json")), ""
    assert [entry["text"]["hu"] for entry in book["entries"]][:3] == kept.typed
    assert book["entries"][0]["time"].startswith("2026-10-25T00:3")
    for entry in book["entries"]:
        stated = entry.pop("hash")
        text = json.dumps(entry, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
        assert (entry["previous"], hashlib.sha256(text.encode()).hexdigest()) == (previous, stated)
        previous = stated
    assert book["head"] == {"entries": 4, "hash": previous}


def test_pdf_has_the_text_as_typed_and_a_long_entry_runs_over_pages(kept, tmp_path):
    text = PdfReader(io.BytesIO(exported(kept, tmp_path, "book.pdf"))).pages[0].extract_text()
    for part in ("Eseménykönyv", "1. oldal", "Őrült útátjáró", "<b>x</b>", "[U+1F68B]", "incident:4:"):
        assert part in text
    assert kept.bakter("do", "book", "write", "orders", "line\n" * 100 + "w" * 500).returncode == 0
    pages = PdfReader(io.BytesIO(exported(kept, tmp_path, "o.pdf", "--language", "en", book="orders"))).pages
    text = "\n".join(page.extract_text() for page in pages)
    assert (len(pages), text.count("line\n"), text.count("w")) == (2, 100, 500)


def test_grpc_gives_the_same_file(kept, tmp_path):
    with grpc.insecure_channel(kept.grpc) as channel:
        request, login = ExportBookRequest(book="incident", format="csv"), f"Bearer {kept.token}"
        pieces = BooksServiceStub(channel).ExportBook(request, metadata=[("authorization", login)])
        assert b"".join(piece.data for piece in pieces) == exported(kept, tmp_path, "book.csv")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["trian"], "nearest: train"),
        (["train", "--site", "nowhere"], "no site 'nowhere'"),
        (["train", "--place", "szajl"], "nearest: szajol"),
        (["train", "--from", "yesterday"], "not a day"),
        (["train", "--from", "2026-10-26", "--to", "2026-10-25"], "is after the last"),
    ],
)
def test_a_bad_export_leaves_the_old_file(kept, tmp_path, words, cause):
    (file := tmp_path / "book.csv").write_text("earlier")
    ran = command("book", "export", *words, "--data", kept.data, "-o", file)
    assert (ran.status, cause in ran.err) == (2, True), ran.err
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]
