# SPDX-License-Identifier: GPL-2.0-or-later
"""A TE signal that cannot be trusted gives way to the timer, and returns."""

import pytest

from faults import boards
from harness import chips, pictures

FAULTS = {"silent": "silent", "high": "silent", "bounce": "noisy",
          "storm": "noisy", "inverted": "inverted"}


def animate(screen, frames=24):
    """Each flip must complete at about the refresh rate."""
    client = screen.client
    shots = [pictures.noise(screen.size, screen.state()["now_ns"] + n)
             for n in range(2)]
    buffers = [screen.show(shots[0]), client.buffer(shots[1])]
    for n in range(frames):
        client.flip(buffers[n % 2])
    events = client.run().numbers("frame")
    screen.expect(shots[(frames - 1) % 2])

    period_ns = screen.state()["period_ns"]
    for (_, before_ns, before), (_, time_ns, count) in zip(events, events[1:]):
        assert before < count <= before + 12
        assert before_ns < time_ns < before_ns + 12 * period_ns
    assert events[-1][1] - events[0][1] < 2 * frames * period_ns


def expect_one_warning(rig, screen, fault):
    assert screen.stats()["sync"] == "timer"
    warning, = rig.expect_log("TE is .* Using a timer")
    assert f"TE is {FAULTS[fault]}" in warning


def expect_te_back(screen):
    screen.control("te-fault=none")
    animate(screen)
    assert screen.stats()["sync"] == "te"


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("chip", [
    chip if chip == "st7789vw" else pytest.param(chip, marks=pytest.mark.long)
    for chip in chips.CHIPS])
def test_it_fails_and_returns_twice(rig, chip, fault):
    screen = boards.plug(rig, chip)
    animate(screen, 4)
    assert screen.stats()["sync"] == "te"

    for _ in range(2):
        screen.control(f"te-fault={fault}")
        animate(screen, 12)
        expect_one_warning(rig, screen, fault)
        expect_te_back(screen)


@pytest.mark.long
@pytest.mark.parametrize("fault", FAULTS)
def test_it_is_bad_from_the_start(rig, fault):
    screen = boards.plug(rig, lcd={"te-fault": fault})
    animate(screen, 20)
    expect_one_warning(rig, screen, fault)
    expect_te_back(screen)


def test_a_storm_does_not_take_the_cpu(rig):
    screen = boards.plug(rig, lcd={"te-fault": "storm"})
    screen.clear("state")
    start_ns = screen.state()["now_ns"]
    animate(screen)
    state = screen.state()
    assert 0 < state["te_irqs"] < (state["now_ns"] - start_ns) / 1e9 * 500
    expect_one_warning(rig, screen, "storm")


def test_a_wrong_flag_in_te_gpios(rig):
    screen = boards.plug(rig, props={"te-gpios": "<&gpio 2 1>"})
    animate(screen, 20)
    expect_one_warning(rig, screen, "inverted")


@pytest.mark.parametrize("panel", [
    {"props": {"te-gpios": "<&expander 2 0>"}}, {"lcd": {"te-irq": 0}},
], ids=["sleeps", "no-interrupt"])
def test_a_gpio_that_cannot_serve(rig, panel):
    screen = boards.plug(rig, "st7713", **panel, board={
        "expander: expander": {"gpio-controller": True, "#gpio-cells": 2}})
    animate(screen, 20)
    assert screen.stats()["sync"] == "timer"
    assert len(rig.expect_log("te-gpios cannot")) == 1
