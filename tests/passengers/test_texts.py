"""The announcements' grammar, a site's own templates, and the way to espeak-ng."""

import io
import shutil
import wave

import pytest

from bakter.errors import BadFile
from bakter.runtime.errors import Unavailable
from bakter.v1.text_pb2 import Text
from bakter_passenger_info.hungarian import numbered, ordinal, with_article
from bakter_passenger_info.speech import speech
from bakter_passenger_info.texts import Texts
from bakter_passenger_info.voices import seconds_to_say
from bench import Bench, changed_site

LINE = "szajol-mezotur"
needs_speech = pytest.mark.skipif(not shutil.which("espeak-ng"), reason="espeak-ng is not installed")


def with_text(folder, entry):
    return changed_site(LINE, folder, ("\npassengers:\n", f"\npassengers:\n  texts:\n    {entry}\n"))


def spoken(bench):
    return [event.announcement.text for event in bench.events if event.announcement.stage == "speaking"]


@pytest.mark.parametrize(
    "phrase",
    [
        *("az 1-es", "az 5-ös", "a 6-os", "a 10-es", "a 15-ös", "a 20-as", "a 42-es", "az 50-es", "a 60-as"),
        *("a 100-as", "az 500-as", "az 1000-es", "az 1003-as", "a 7400-as", "a 10000-es", "a 37218-as"),
        *("az 51A", "az S60-as", "a Z30-as", "az IC", "az M3-as", "a Martfű", "az Üllői"),
    ],
)
def test_the_article_and_the_ending_go_by_how_a_name_is_said(phrase):
    assert with_article(numbered(phrase.split()[1].partition("-")[0])) == phrase


def test_ordinals():
    said = "első második ötödik tizedik tizenegyedik tizenkettedik huszadik huszonharmadik 40. A"
    assert [ordinal(name) for name in (1, 2, 5, 10, 11, 12, 20, 23, 40, "A")] == said.split()


def test_a_change_of_track_is_worded_in_both_languages():
    bench = Bench(LINE, "tiszatenyo", timetable=True, start="10:20")
    bench.do("train track 37213 V")
    assert spoken(bench) == [
        Text(
            hu="Figyelem, vágányváltozás! A Martfűről érkező 37213-as számú személyvonat"
            " a második vágány helyett az ötödik vágányra érkezik.",
            en="This is a change of track. Stopping train 37213 from Martfű"
            " now arrives on track 5, not track 2.",
        )
    ]


def test_a_template_that_fails_for_one_train_gives_way_to_the_built_in_one(tmp_path):
    hu = "{{ nothing if track == '5' else track|ordinal|article }} vágány"
    site = with_text(tmp_path, f'track-change: {{en: "now {{{{ track }}}}", hu: "{hu}"}}')
    bench = Bench(site, "tiszatenyo", timetable=True, start="10:20")
    bench.do("train track 37213 III")
    bench.wait(10)
    bench.do("train track 37213 V")
    first, second = spoken(bench)
    assert first == Text(en="Now 3", hu="A harmadik vágány")
    assert second.hu.startswith("Figyelem")
    bench.expect("alarm bad-text", "open")


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("arival: {en: a, hu: b}", "nearest: arrival"),
        ("delay: {en: '{{ trak }}', hu: b}", "'trak' is undefined"),
        ("delay: {en: a, hu: '{% if %}'}", "Expected an expression"),
        ("delay: {en: '{{ track.__class__ }}', hu: b}", "unsafe"),
    ],
)
def test_a_bad_template_is_named_with_its_line(tmp_path, entry, cause):
    site = with_text(tmp_path, entry)
    line = site.path.read_text().splitlines().index(f"    {entry}") + 1
    with pytest.raises(BadFile, match=f"site.yaml:{line}: .*{cause}"):
        Texts(site).check()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("tracks: [IV, V], walk", "tracks: [IV, IX], walk", "'IX' is no track of tiszatenyo"),
        ("{pusztapo: 0s", "{pusztap: 0s", "nearest: pusztapo"),
        ("martfu: {name: Martfű, hu_to", "martfu-6: {name: Martfű, hu_to", "no track at the site's edge"),
    ],
)
def test_a_wrong_name_in_the_site_file_is_found(tmp_path, old, new, cause):
    with pytest.raises(BadFile, match=cause):
        changed_site(LINE, tmp_path, (old, new))


@needs_speech
def test_typed_text_is_no_command_to_the_speech_program():
    plain = speech((("en", "  hello    10S hello"),))
    assert speech((("en", "[[hello]] \x0110S hello"),)) == plain


@needs_speech
def test_a_zone_is_kept_for_as_long_as_the_speech_takes():
    bench = Bench(LINE, "tiszatenyo", timetable=True, start="10:20")
    bench.do("train delay 37213 12")
    (text,) = spoken(bench)
    with wave.open(io.BytesIO(speech((("hu", text.hu), ("en", text.en))))) as sound:
        assert 0.6 < sound.getnframes() / sound.getframerate() / seconds_to_say(text) <= 1


def test_without_the_speech_program_the_answer_names_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(Unavailable, match="needs espeak-ng"):
        speech((("hu", "csend"),))
