# SPDX-License-Identifier: GPL-2.0-or-later
"""Only what changed is sent, as the simulated chip counts it."""

import re

import numpy as np
import pytest

from harness import pictures, timing, workloads
from harness.damage import Scribbler
from harness.trace import tracing


def traffic(screen, old, new, clips=()):
    """The chip's counters for a flip between two pictures."""
    screen.check(old)
    screen.clear("state")
    screen.client.flip(screen.client.buffer(new), clips)
    screen.client.run()
    screen.expect(new)
    return screen.state()


def touched(picture, *points):
    changed = picture.copy()
    for x, y in points:
        changed[y, x] ^= 0x80
    return changed


@pytest.mark.parametrize("rotation", [0, 90])
def test_an_unchanged_frame_sends_nothing(rig, rotation):
    screen = rig.screen(rotation=rotation)
    picture = pictures.noise(screen.size)
    # These bits do not reach an RGB565 panel.
    assert traffic(screen, picture, picture ^ np.uint8(3))["transfers"] == 0


def test_near_changes_share_a_window(rig):
    screen = rig.screen()
    picture = pictures.noise(screen.size)
    sent = traffic(screen, picture,
                   touched(picture, (100, 50), (110, 50), (104, 53)))
    assert sent["windows"] == 1 and sent["pixels"] <= 12 * 4


def test_far_changes_get_their_own_windows(rig):
    screen = rig.screen()
    picture = pictures.noise(screen.size)
    sent = traffic(screen, picture,
                   touched(picture, (0, 0), (120, 160), (239, 319)))
    assert sent["windows"] == 3 and sent["pixels"] <= 2 * 3


def test_columns_side_by_side_are_not_merged(rig):
    screen = rig.screen()
    film = workloads.patches(screen.size,
                             [(0, 40, 8, 140), (232, 40, 240, 140)])
    assert traffic(screen, *film.frames[:2])["pixels"] <= 2 * 8 * 100


@pytest.mark.parametrize("call", ["flip", "dirty"])
def test_damage_limits_what_is_read(rig, call):
    screen = rig.screen()
    old, new = (pictures.noise(screen.size, seed) for seed in (1, 2))
    buffer = screen.show(old)
    screen.client.load(buffer, new)
    getattr(screen.client, call)(buffer, [(32, 16, 64, 48), (0, 300, 32, 320)])
    screen.client.run()
    old[16:48, 32:64], old[300:, :32] = new[16:48, 32:64], new[300:, :32]
    screen.expect(old)


@pytest.mark.parametrize("size, offset, step", [
    ((64, 240), (0, 0), 12), ((64, 280), (0, 20), -60)], ids=str)
def test_a_scroll_shows_no_memory_that_was_never_written(rig, size, offset,
                                                         step):
    """Each restart fills the memory with noise, at another phase of a scan."""
    screen = rig.screen(size=size, offset=offset, hz=10_000_000, te=False,
                        supplies=True, props={"write-only": True})
    page = pictures.noise((size[0], size[1] + 5 * abs(step)))
    frames = [page[top:top + size[1]]
              for top in range(0, 6 * abs(step), abs(step))]
    frames = frames if step > 0 else frames[::-1]
    for phase in range(8):
        screen.client.add("off")
        screen.client.run()
        timing.play(screen, workloads.Film(frames, 5),
                    before={0: f"sleep {phase * 2_000_000}"})
        state = screen.state()
        assert state["scrolls"] and not state["noise_scans"]


def test_nothing_is_allocated_on_the_flush_path(rig):
    screen = rig.screen(rotation=90)
    scribbler = Scribbler(screen, 3)
    scribbler.run(1)
    with tracing(rig.guest, "kmem:kmalloc", "kmem:kmem_cache_alloc",
                 "kmem:mm_page_alloc", "sdbi_window") as lines:
        scribbler.run(15)

    flusher = [line for line in lines if re.match(r" *sdbi/", line)]
    assert flusher and any("kmalloc:" in line for line in lines)
    assert [line for line in flusher if "alloc:" in line] == []
    # DRM itself has the driver allocate a state for each commit.
    assert [line for line in lines if "[sitronix_dbi]" in line
            and not re.search("call_site=\\w*(duplicate|state)", line)] == []


def test_an_update_too_large_to_be_whole_goes_out_at_once(rig):
    """A frame takes 123 ms at 10 MHz, which no refresh rate can hide."""
    screen = rig.screen(hz=10_000_000, rotation=90)
    film = workloads.video(screen.size, 1)
    late = screen.stats()["late_frames"]
    run = timing.play(screen, film)
    assert run.torn and screen.stats()["late_frames"] > late
    assert run.lcd["last_traffic_ns"] - run.commits[0][0] \
        < run.board["busy_ns"] + 3e6

    # In scan order: each torn scan has new rows above old ones.
    screen.close_client()
    screen.settle()
    old, new = (screen.on_glass(pictures.solid(screen.size, (grey,) * 3))
                for grey in (0, 255))
    rig.guest.write(screen.fbdev,
                    b"\xff" * len(rig.guest.read(screen.fbdev)))
    rig.guest.sleep(0.06)
    glass = pictures.cut(screen.glass(), "rgb565")
    done, left = ((glass == pictures.cut(frame, "rgb565")).all(axis=(1, 2))
                  for frame in (new, old))
    rows = done.sum()
    assert 0 < rows < 319 and done[:rows].all() and left[rows + 1:].all()
