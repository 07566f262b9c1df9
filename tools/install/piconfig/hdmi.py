# SPDX-License-Identifier: GPL-2.0-or-later
"""Give the mirror a source when no monitor is attached: force HDMI on.

The kernel's command line has no comments. So a second word, which the kernel
ignores, repeats our video=. Once the two differ, the first is the user's.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from . import NAME, generated
from .panel import Panel
from .partition import System, backup_of, read_file, write_file

CONNECTOR = "HDMI-A-1"
MARK = f"{NAME}-setup."
# The smallest forced modes that are known to work on a Pi are this long.
LEAST_LONG_SIDE = 480
# "M" asks for CVT timings, whose widths are multiples of 8. The kernel's
# default, GTF, has a negative porch at 480x320.
WIDTH_STEP = 8
# A 32-bit kernel reads 1024 bytes, and the firmware adds words of its own.
MOST_BYTES = 512
WORD = r'(?:[^\s"]|"[^"]*")+'
GENERATED_FROM = "/etc/default/raspi-extra-cmdline"


def word_for(panel: Panel) -> str:
    """A whole multiple of the panel's size, which scales down evenly."""
    width, height = panel.screen_size
    times = -(-LEAST_LONG_SIDE // max(width, height, 1))
    width = max(round(width * times / WIDTH_STEP), 1) * WIDTH_STEP
    return f"video={CONNECTOR}:{width}x{height * times}M@60D"


def has_monitor(root: Path) -> bool | None:
    """None if that cannot be told, as on a card in another computer."""
    connectors = [path for path in root.glob("sys/class/drm/card*-*")
                  if not re.search("-(SPI|Writeback|Composite|Unknown)-",
                                   path.name)]
    # A connector that is forced on counts as connected, but has no EDID.
    if any(read_file(path / "status").strip() == b"connected"
           and ("HDMI" not in path.name or read_file(path / "edid"))
           for path in connectors):
        return True
    return False if any(path.name.endswith(CONNECTOR)
                        for path in connectors) else None


class CommandLine:
    """cmdline.txt, of which the firmware reads the first line."""

    def __init__(self, path: Path) -> None:
        self.path, self.original = path, read_file(path)
        self.line, *rest = re.split(r"([\r\n])",
                                    self.original.decode("latin-1"), 1)
        self.rest = "".join(rest)

    @property
    def words(self) -> list[str]:
        return re.findall(WORD, self.line, re.ASCII)

    @property
    def ours(self) -> str | None:
        return next((word for word in self.words
                     if MARK + word in self.words), None)

    @property
    def users(self) -> str | None:
        """A video= of the user's, for HDMI or for every connector."""
        return next((word for word in self.words if word != self.ours and
                     re.match('"?video="?(HDMI|[^:]*$)', word)), None)

    @property
    def is_editable(self) -> bool:
        return bool(self.words) and "\0" not in self.line and \
            self.line.count('"') % 2 == 0

    def remove(self) -> None:
        marks = [word for word in self.words if word.startswith(MARK)]
        for word in filter(None, (self.ours, *marks)):
            self.line = re.sub(rf"(^|\s){re.escape(word)}(?!\S)", "",
                               self.line, 1)

    def add(self, word: str) -> None:
        """What follows "--" is for init, and not for the kernel."""
        words = [*re.finditer(WORD, self.line, re.ASCII)]
        last = next((before for before, match in zip(words, words[1:])
                     if match[0] == "--"), words[-1])
        self.line = f"{self.line[:last.end()]} {word} {MARK}{word}" \
            f"{self.line[last.end():]}"

    def save(self) -> bool:
        """Whether it has changed."""
        data, backup = (self.line + self.rest).encode("latin-1"), \
            backup_of(self.path)
        if data == self.original:
            return False
        if MARK.encode() not in self.original:
            write_file(backup, self.original)
            print(f"Kept a copy of {self.path.name} as {backup}.")
        write_file(self.path, data)
        if read_file(backup) == data:
            backup.unlink()
        return True


def command_line(system: System) -> CommandLine:
    """The one with which the running Pi boots, or else the first model."""
    boots = [boot for boot in system.config.boots if not boot.assumed]
    boot = next((b for b in boots if b.model is system.model), boots[0])
    name = boot.value("cmdline", "cmdline.txt")
    own = system.config.path(name if name.startswith("/")
                             else system.os_prefix(boot) + name)
    return CommandLine(own if own.is_file() else system.config.path(name))


def by_hand(system: System, word: str) -> str:
    path = GENERATED_FROM if generated.is_generated(system.config.main) \
        else command_line(system).path
    return f"add '{word}' to the line in {path}"


def force(system: System, panel: Panel) -> bool:
    """Unless there is a monitor. Return whether a file has changed."""
    file, word = command_line(system), word_for(panel)
    monitor = has_monitor(system.root)
    if file.users:
        print(f"Note: your '{file.users}' in {file.path} stays. A mode of the "
              f"panel's shape would be '{word}'.")
        return release(system)
    if monitor:
        print("Note: the panel will show the monitor's picture. To do without "
              "a monitor, unplug it and run this again, or "
              f"{by_hand(system, word)}.")
        return release(system)
    if file.ours:
        return follow(system, panel)

    if monitor is False and file.is_editable and \
            not generated.is_generated(system.config.main):
        file.remove()
        file.add(word)
        if len(file.line) <= MOST_BYTES:
            file.save()
            print(f"Added '{word}' to {file.path}, because no monitor is "
                  "attached. A monitor would get that mode too; --no-mirror "
                  "takes it out.")
            return True
    print("Note: without a monitor, HDMI is off and there is nothing to "
          f"mirror. Then {by_hand(system, word)}, and reboot.")
    return False


def follow(system: System, panel: Panel) -> bool:
    """Keep our mode in the panel's shape. Return whether it has changed."""
    file, word = command_line(system), word_for(panel)
    if file.ours in (None, word):
        return False
    file.remove()
    file.add(word)
    file.save()
    print(f"Changed the mirror's mode to '{word}' in {file.path}.")
    return True


def release(system: System) -> bool:
    """Also from the files that other models or an earlier boot read."""
    folder, changed = system.config.folder, False
    named = [system.config.path(line.value) for line in system.config.lines()
             if line.key == "cmdline"]
    for path in dict.fromkeys([command_line(system).path, *named,
                               *folder.rglob("cmdline.txt")]):
        file = CommandLine(path)
        word = file.ours
        file.remove()
        if file.save() and word:
            print(f"Removed our '{word}' from {path}.")
            changed = True
    return changed


def check_driver(system: System) -> Iterator[str]:
    """The guides to fbcp have that line taken out."""
    overlays = [line.overlay for line in system.config.lines()
                if system.config.reading(line)]
    if has_monitor(system.root) is None and not any(
            re.match("vc4-f?kms|sitronix-mainline", name)
            for name in overlays):
        yield ("the mirror needs the main display's KMS driver. Put "
               f"dtoverlay=vc4-kms-v3d in {system.config.main.path}.")


def check(system: System, panel: Panel | None) -> Iterator[tuple[str, str]]:
    """For doctor. @panel is the one that mirrors, if any does."""
    file, monitor = command_line(system), has_monitor(system.root)
    again = f"Run 'sudo {NAME}-setup --mirror', and reboot."
    if not panel:
        if file.ours:
            yield "note", (f"{file.path} still has the mirror's '{file.ours}'."
                           f" Run 'sudo {NAME}-setup --no-mirror'.")
        return

    for text in check_driver(system):
        yield "problem", text
    if file.ours and monitor:
        yield "note", (f"'{file.ours}' in {file.path} also sets the monitor's "
                       f"mode. {again}")
    elif file.ours not in (None, word_for(panel)):
        yield "note", (f"'{file.ours}' in {file.path} is not of the panel's "
                       f"shape. {again}")
    elif word := file.ours or file.users:
        yield "ok", f"{file.path} has '{word}'."
    elif monitor is False:
        yield "problem", ("no monitor is attached, so HDMI is off. For the "
                          f"mirror, {by_hand(system, word_for(panel))}, and "
                          "reboot.")
