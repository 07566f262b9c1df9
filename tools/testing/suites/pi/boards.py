# SPDX-License-Identifier: GPL-2.0-or-later
"""The boards, as the first table of boards.md describes them."""

from typing import Any

from vm import host


def documented_boards() -> dict[str, dict[str, Any]]:
    text = (host.TOP / "Documentation/boards.md").read_text()
    rows = [[cell.strip(" `") for cell in line.split("|")[1:-1]]
            for line in text.splitlines() if line.startswith("| `")]
    return {
        name: dict(size=tuple(map(int, size.split("x"))), cs=int(cs),
                   offset=tuple(map(int, offset.split(","))),
                   hz=int(float(mhz) * 1e6), chip=chip.lower(),
                   rotation=int(rotation), lit_by_low=light.endswith("low"),
                   pins={"dc": int(dc),
                         "backlight": int(light.removesuffix(", low")),
                         "reset": int(reset) if reset else None,
                         "te": int(te) if te else None},
                   glass={"inverted": "invert" in glass, "bgr": "bgr" in glass,
                          "mirrored": "mirror" in glass})
        for (name, _, chip, size, offset, glass, rotation, cs, dc, reset,
             light, te, mhz) in rows}


BOARDS = documented_boards()
