# SPDX-License-Identifier: GPL-2.0-or-later
"""Set-up holds the core clock, unless the user has decided otherwise."""

import pytest

W = "waveshare-2in0"
HOLD = b"\ncore_freq_fixed=1\n"


def test_held_released_and_removed(card):
    assert "slows its SPI clock" in card.settle(W)
    assert HOLD in card.text and "not held" not in card.doctor()

    card.settle(f"{W} --no-hold-clock")
    card.settle(f"{W} rotation=90")
    assert b"core_freq" not in card.text and "not held" in card.doctor()

    card.settle(f"{W} --hold-clock")
    assert card.text.count(HOLD) == 1
    card.setup("--remove")
    assert card.text == b""


@pytest.mark.parametrize("setting, held", [
    ("core_freq_fixed=1", True), ("core_freq_fixed=0", False),
    ("force_turbo=1", True), ("core_freq_min=500", True),
    ("core_freq_min=300", False), ("core_freq=600", False)])
def test_users_setting_stays(card, setting, held):
    card.put("include clocks.txt")
    card.put(setting, "clocks.txt")
    before = card.files()
    assert ("not held, as you set" in card.settle(W)) != held
    assert b"core_freq" not in card.text
    card.setup("--remove")
    assert card.files() == before


def test_users_setting_for_one_model(card):
    card.put("[pi3] / core_freq=250 / [all]")
    before = card.text
    card.settle(W)
    assert card.short() == "[pi3] / core_freq=250 / [all] / [pi0] / " \
        "core_freq_fixed=1 / [pi4] / core_freq_fixed=1 / [all] / W"
    card.setup("--remove")
    assert card.text == before


def test_line_that_the_user_has_edited_is_theirs(card):
    card.setup(W)
    card.write(card.text.replace(b"fixed=1", b"fixed=0"))
    card.settle(W)
    card.setup("--remove")
    assert card.text == b"core_freq_fixed=0\n"


@pytest.mark.parametrize("model, held", [
    ("4 Model B", True), ("Zero W", True), ("5 Model B", False)])
def test_only_where_the_spi_clock_falls(card, model, held):
    card.run_on(model)
    card.settle(W)
    assert (HOLD in card.text) == held
