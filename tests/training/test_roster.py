"""The limits on copies, and the keeping of reports."""

import asyncio
import io

import pypdf
import pytest

from bakter.drill.loading import DrillReader
from bakter.runtime.errors import Unavailable
from bakter.site.loading import load_site
from bakter.training.catalogue import described, read_catalogue
from bakter.training.report_pdf import report_pdf
from bakter.v1.training_pb2 import Training
from bakter_gateway.training.reports import Reports
from bakter_gateway.training.roster import Limits, Roster
from running import PATIENCE


def test_copies_are_bounded_in_number_and_in_life(tmp_path):
    drill = read_catalogue(load_site("mester-utca"), DrillReader([])).drills["from-the-korut"]
    roster = Roster("bakter_cli.training", Reports(tmp_path), limits := Limits(copies=3))

    async def start(name):
        training = Training(id=name, trainee=name, exercise=described(drill), timezone="Europe/Budapest")
        await roster.start(drill, training)
        await roster.order(roster.held[name], "begin")

    async def scene():
        for name in ("a", "b", "c"):
            await start(name)
        with pytest.raises(Unavailable, match="all 3 copies are in use"):
            await start("d")
        await roster.order(roster.held["a"], "end", "stopped")
        await start("Kőér <b>")
        assert list(roster.held) == ["b", "c", "Kőér <b>"]
        line, looking = roster.held["b"].line, asyncio.create_task(roster.run())
        roster.held["b"].used -= limits.unwatched
        roster.held["c"].made -= limits.life
        while list(roster.held) != ["Kőér <b>"]:
            await asyncio.sleep(0.05)
        await roster.order(roster.held["Kőér <b>"], "end", "stopped")
        roster.held["Kőér <b>"].ended -= limits.after_the_end
        while line.is_open:
            await asyncio.sleep(0.05)
        looking.cancel()
        await roster.close()

    asyncio.run(asyncio.wait_for(scene(), PATIENCE))
    endings = {key: each.ending for key, each in Reports(tmp_path).summaries().items()}
    assert endings == {"a": "stopped", "b": "expired", "c": "expired", "Kőér <b>": "stopped"}
    printed = pypdf.PdfReader(io.BytesIO(report_pdf(Reports(tmp_path).read("Kőér <b>"), "hu")))
    text = " ".join(page.extract_text() for page in printed.pages)
    assert all(part in text for part in ("Kőér <b>", "Nem hibátlan", "MU-04", "Elmaradt"))


def test_practice_never_pushes_out_an_examination_and_a_bad_file_hides_no_other(tmp_path):
    reports, known = Reports(tmp_path), [Training(id="exam", trainee="anna", started_by="tutor")]
    reports.write(known[0], [])
    for number in range(1, 53):
        practice = Training(id=str(number), trainee="anna", started_by="anna", started=number)
        dropped = reports.write(practice, known)
        known = [each for each in (*known, practice) if each.id not in dropped]
    (tmp_path / "cut.json").write_text('{"formatVersion": 1, "tra')
    (tmp_path / "newer.json").write_text('{"formatVersion": 2, "training": {"id": "newer"}}')
    assert set(reports.summaries()) == {"exam", *map(str, range(3, 53))}
