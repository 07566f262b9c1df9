# SPDX-License-Identifier: GPL-2.0-or-later
"""Some programs, such as LVGL's and Slint's, take the rows to be packed."""

from pathlib import Path

from vm import programs


def test_rows_have_no_padding(rig):
    rig.guest.install(programs.build(Path(__file__).with_name("pitch")))
    card = rig.screen(size=(32, 32)).card
    for width, bits in (170, 16), (135, 16), (135, 32), (135, 24), (170, 8):
        assert int(rig.guest.run(f"pitch {card} {width} {bits}")) \
            == width * bits // 8

    # In 32 bits, this row would be 4 bytes.
    assert rig.guest.attempt(f"pitch {card} {2**27 + 1} 32").status
