# SPDX-License-Identifier: GPL-2.0-or-later
"""Find fbcp and fbcp-ili9341, which the mirror replaces."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from . import NAME
from .findings import Finding, Level
from .mirror import UNIT_FOLDERS, Service
from .partition import read_file

PROGRAM = r"(?<![\w.-])(?:rpi-)?fbcp(?:[-_]\w+)?(?![\w./-])"
# Lines that may name it without starting it
HARMLESS = r"\s*(cd|echo|printf)\b[^;&|]*$|.*\b(p?kill|killall)\b"
USERS_CRONTABS = "var/spool/cron/crontabs"
CRONTABS = "etc/crontab", "etc/cron.d/*", f"{USERS_CRONTABS}/*"


def listed(root: Path, *patterns: str) -> list[Path]:
    return sorted(path for text in patterns for path in root.glob(text))


def mentions(path: Path, start: str = "") -> Iterator[tuple[int, str]]:
    """The number of each line that starts it, and the program's name."""
    for number, line in enumerate(
            read_file(path).decode("latin-1").split("\n"), 1):
        code = line.partition("#")[0]
        if re.match(start, code) and not re.match(HARMLESS, code):
            for name in re.findall(PROGRAM, code)[-1:]:
                yield number, name


def starters(root: Path) -> Iterator[tuple[str, str]]:
    """The program's name, and a text that says what starts it."""
    scripts = [path for path in listed(root, "etc/rc.local")
               if os.access(path, os.X_OK)]
    for path in scripts + listed(root, *CRONTABS):
        for number, name in mentions(path):
            yield name, f"line {number} of {path} starts {name}. Delete it"

    for link in listed(root, "etc/systemd/system/*.wants/*.service"):
        units = (root / folder / link.name for folder in UNIT_FOLDERS)
        unit = next(filter(os.path.isfile, units), link)
        for _, name in [*mentions(unit, r"\s*ExecStart")][-1:]:
            yield name, (f"{link.name} starts {name}. Run 'sudo systemctl "
                         f"disable --now {link.name}'")

    for link in listed(root, "etc/rc[2-5S].d/S[0-9][0-9]*"):
        script = root / "etc/init.d" / link.name[len("S00"):]
        for _, name in [*mentions(script)][:1]:
            yield name, (f"{script} starts {name}. Run 'sudo update-rc.d "
                         f"{script.name} disable'")


def running(root: Path) -> Iterator[tuple[str, str]]:
    for folder in listed(root, "proc/[0-9]*"):
        name = read_file(folder / "comm").decode("latin-1").strip()
        if re.fullmatch(PROGRAM, name):
            yield name, f"{name} is running. Run 'sudo kill {folder.name}'"


def check(root: Path) -> Iterator[Finding]:
    """The plain fbcp only draws on /dev/fb1, and still works with DispmanX."""
    mirrors = Service(root).is_on
    for name, text in dict.fromkeys([*running(root), *starters(root)]):
        if not name.endswith("fbcp"):
            yield Finding(Level.WARNING, f"{text}: it takes the SPI bus from "
                          f"the driver. '{NAME}-setup --mirror' replaces it.")
        elif mirrors:
            yield Finding(Level.WARNING, f"{text}: the mirror replaces it.")
        else:
            yield Finding(Level.NOTE, f"{text} if it no longer works: it "
                          f"needs DispmanX. '{NAME}-setup --mirror' does not.")
