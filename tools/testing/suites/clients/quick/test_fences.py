# SPDX-License-Identifier: GPL-2.0-or-later
"""Imported buffers and their fences, and our fences on the slowest bus."""

import numpy as np
import pytest

from harness import pictures
from harness.client import CMA_HEAP, SYSTEM_HEAP


@pytest.mark.parametrize("source, fence", [
    ("vgem", "fence"), ("vgem", "in-fence"), (SYSTEM_HEAP, "fence"),
    (CMA_HEAP, "fence")])
def test_an_imported_buffer_waits_for_its_fence(rig, source, fence):
    screen = rig.screen()
    client = screen.client
    old, unfinished, new = (pictures.noise(screen.size, n) for n in range(3))
    screen.show(old)
    screen.expect(old)
    screen.clear("scans")

    rig.guest.run("modprobe vgem")
    if source == "vgem":
        source = "/dev/dri/card1"
    buffer = client.buffer(unfinished, source=source)
    client.add(fence, buffer.id)
    client.add("post", buffer.id)
    client.sleep(0.3)
    client.load(buffer, new)
    client.add("stamp")
    client.add("signal")
    client.add("event")
    (signalled, _, _), (_, event, _) = client.run().numbers("frame")

    screen.expect(new)
    assert [run.hash for run in screen.scans()] \
        == [screen.hash(old), screen.hash(new)]
    assert signalled < event
    screen.close_client()
    rig.guest.run("rmmod vgem")


def test_a_signal_does_not_lose_an_imported_frame(rig):
    """The commit's own fence has signalled, and it waits for a later one."""
    screen = rig.screen()
    client = screen.client
    screen.check()
    picture = pictures.card(screen.size)
    buffer = client.buffer(picture, source=SYSTEM_HEAP)
    for command in "in-fence", "signal", f"fence {buffer.id}", "mode 0":
        client.add(command)
    client.flip(buffer)
    rig.guest.run(f"(sleep 0.3; kill -STOP {client.pid}; sleep 0.1; "
                  f"kill -CONT {client.pid}) &")
    client.run()
    screen.expect(picture)


@pytest.mark.parametrize("te", [True, False], ids=["te", "timer"])
@pytest.mark.parametrize("hz, bus, format", [
    (8_000_000, "spi-4line", None), (1_000_000, "spi-3line", "r6x2g6x2b6x2")])
def test_events_fences_and_counts_on_a_slow_bus(rig, hz, bus, format, te):
    """A frame takes 0.15 s or 2 s. A timeout in the log fails any test."""
    screen = rig.screen(hz=hz, bus=bus, format=format, te=te,
                        props={"write-only": True})
    client = screen.client
    frames = [pictures.noise(screen.size, seed) for seed in range(5)]
    screen.show(frames[0])
    for frame in frames[1:]:
        buffer = client.buffer(frame)
        client.add("out-fence")
        client.add("post", buffer.id)
        client.add("out-state")
        client.add("event")
        client.add("out-state")
        client.add("vblank")
    report = client.run()
    screen.expect(frames[-1])

    posted, events, sequence = np.array(report.numbers("frame")).T
    states, signalled = np.array(report.numbers("out")).T
    assert list(states) == [0, 1] * 4
    assert signalled[1::2] == pytest.approx(events, abs=1000)
    assert (posted < events).all()

    # The client is held to the pace of the bus, and loses no frame.
    frame_ns = frames[0].size // 3 * 16 * 1e9 / hz
    assert frame_ns > 1e8 and (np.diff(events)[1:] > 0.9 * frame_ns).all()

    # Without a wire the vblanks keep the mode's rate, whatever the chip's is.
    period_ns = screen.scans()[-1].period_ns \
        if screen.stats()["sync"] != "timer" else 1e9 / client.modes()[0].hz
    assert np.diff(events) / np.diff(sequence) \
        == pytest.approx(period_ns, rel=0.005)
    assert [count for _, count in report.numbers("vblank")] \
        == list(sequence + 1)
