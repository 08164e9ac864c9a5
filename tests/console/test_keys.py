"""Working Pécsvárad's key locks from the panel, in a real Chromium."""

from playwright.sync_api import expect

UP = ("pecs-pecsvarad", "--no-traffic")
CLOCK = {"paused": False, "speed": 10}


def test_a_point_is_unlocked_thrown_and_locked_again_from_its_menu(visit):
    panel = visit()
    panel.place = ""
    panel.link_is("live")
    panel.shows("keys", "pecsvarad", "out")
    panel.choose("keys", "pecsvarad", "Put the master keys in")
    panel.shows("keys", "pecsvarad", "in")
    panel.choose("point", "pecsvarad/6", "Unlock with its key")
    panel.shows("point", "pecsvarad/6", "free")
    expect(panel.element("keys", "pecsvarad").locator(".tags")).to_have_text("keys in, not all locked")
    for position in ("diverging", "straight"):
        panel.choose("point", "pecsvarad/6", f"Throw by hand: {position}")
        panel.shows("point", "pecsvarad/6", position)
    panel.choose("point", "pecsvarad/6", "Lock with its key")
    panel.shows("keys", "pecsvarad", "normal")
    panel.choose("keys", "pecsvarad", "Take the master keys out")
    panel.shows("keys", "pecsvarad", "out")
