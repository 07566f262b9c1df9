# SPDX-License-Identifier: GPL-2.0-or-later
"""Take back all that set-up has done."""

from . import coreclock, hdmi, mainline
from .configtxt import File
from .edit import PanelLine
from .partition import System, backup_of, write_file


def is_as_before(file: File, before: bytes) -> bool:
    """Whether it differs only by what appending to it had to add."""
    end = file.line_end.encode()
    ended = before.removeprefix(file.bom.encode("latin-1"))[-1:] in b"\r\n"
    whole = before if ended else before + end
    return bytes(file) in (before, whole, whole + b"[all]" + end)


def save(system: System, file: File) -> None:
    backup = backup_of(file.path)
    system.save_file(file)
    if backup.exists() and is_as_before(file, backup.read_bytes()):
        write_file(file.path, backup.read_bytes())
        backup.unlink()
    elif backup.exists():
        print(f"Your other edits stay, and so does {backup}.")


def remove(system: System) -> None:
    config, said = system.config, []
    for panel in [PanelLine(config, line) for line in config.panel_lines()]:
        said.append(f"Removed '{panel}' from {panel.line.file.path}.")
        panel.remove()
    said += filter(None, (mainline.remove(config), coreclock.remove(config)))

    for file in config.files:
        if file.changed:
            save(system, file)
    for text in said:
        print(text)
    hdmi.release(system)
    for folder in system.remove_overlays():
        print(f"Removed the overlays from {folder}.")
