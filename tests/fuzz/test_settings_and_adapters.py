"""The BAKTER_* variables, and what an adapter reports."""

from contextlib import suppress
from functools import cache

from google.protobuf.json_format import ParseDict, ParseError
from hypothesis import example, given
from hypothesis import strategies as st

from bakter.cluster.settings import Settings
from bakter.v1.field_pb2 import Report
from bakter_simulator.external.elements import Nonsense, check, elements_of
from bakter_simulator.external.positions import check_position
from bench import bundled
from fuzzing import fuzzing, odd_words, refused, spoilt_data, spoilt_text

VARIABLES = {
    "KAFKA": "127.0.0.1:9092,[::1]:9093",
    "KAFKA_CA": __file__,
    "KAFKA_MECHANISM": "PLAIN",
    "REDIS": "redis://127.0.0.1:6379",
    "PREFIX": "bakter-2",
    "CLOCK_OFFSET": "3600",
    "KEEP_DAYS": "30",
    "PORT": "8470",
    "ORIGINS": "https://wall.example.org,http://[::1]:3000",
    "FUTAR_URL": "http://[::1]:8000/TripUpdates.pb?a=1",
    "FUTAR_KEY": "made-up",
    "FUTAR_EVERY": "15",
    "SMTP": "[::1]:587",
    "SMTP_FROM": "orders@example.org",
}
SETTINGS = [name for name, member in vars(Settings).items() if isinstance(member, property)]
SITE = "szajol-mezotur"
SIGHTING = {"number": "702", "piece": "tiszatenyo/III", "heading": "b", "vehicle": {"length": 100}}
REPORTS = [
    {"element": "tiszatenyo/14", "point": {"state": "POINT_STATE_END_POSITION", "position": "straight"}},
    {"element": "tiszatenyo/A", "signal": {"aspect": 2, "detail": ["speed-40"], "lampsOut": ["red"]}},
    {"element": "tiszatenyo/III", "section": {"occupancy": 1}},
    {"element": "tiszatenyo-martfu", "line": {"offer": "702"}},
    {"element": "a train", "sighting": SIGHTING},
]
elements = cache(lambda: elements_of(bundled(SITE)))


def settings_with(**changed):
    return Settings({f"BAKTER_{name}": value for name, value in (VARIABLES | changed).items()})


def take(report):
    if report.HasField("sighting"):
        check_position(bundled(SITE).graph, report)
    else:
        check(elements(), report)


def test_what_is_spoilt_here_was_sound():
    for setting in SETTINGS:
        getattr(settings_with(), setting)
    for fields in REPORTS:
        take(ParseDict(fields, Report()))


@fuzzing(50)
@given(
    st.sampled_from(list(VARIABLES)).flatmap(
        lambda name: st.fixed_dictionaries({name: spoilt_text(VARIABLES[name]) | odd_words})
    )
)
@example({"KAFKA_CA": "x" * 300})
@example({"SMTP": "[00:00]:587"})
def test_a_variable(changed):
    for setting in SETTINGS:
        with refused:
            getattr(settings_with(**changed), setting)


@fuzzing(50)
@given(st.sampled_from(REPORTS).flatmap(spoilt_data))
def test_an_adapters_report(fields):
    try:
        report = ParseDict(fields, Report())
    except (OverflowError, ParseError):
        return
    with suppress(Nonsense):
        take(report)
