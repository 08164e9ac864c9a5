import pytest

from running import Running, wait_for

TYPED = ['=cmd|" /C calc"!A0', 'Őrült útátjáró; "idézet" it\'s <b>x</b>\nsecond line 🚋', "-5 °C, jeges sín"]


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    """A running system whose incident book has TYPED, and a correction of the last. The clocks go back."""
    folder = tmp_path_factory.mktemp("books") / "data"
    with Running(folder, "szajol-mezotur", "--no-traffic", "--start", "2026-10-25 02:30") as up:
        up.typed = TYPED
        for text in TYPED:
            assert up.bakter("do", "book", "write", "incident", "--", text).returncode == 0
        assert up.bakter("do", "book correct incident 3 It was -6 °C").returncode == 0
        wait_for(lambda: "entries=4" in up.bakter("show", "book", "incident").stdout)
        yield up
