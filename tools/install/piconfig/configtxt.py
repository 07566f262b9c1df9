# SPDX-License-Identifier: GPL-2.0-or-later
"""The lines of config.txt, or of a file that it includes. No I/O.

Files are decoded as Latin-1, so every byte survives an edit.
"""

import re
from collections.abc import Sequence
from pathlib import Path

# The firmware ignores the rest of a longer line.
LINE_LIMIT = 98
BOM = "\xef\xbb\xbf"
PLACE = r"line (\d+ )?of "  # finds a Line.place in a message
SPACE = " \t"
LONG_KEYS = {"device_tree_overlay": "dtoverlay",
             "device_tree_param": "dtparam"}


def split_params(text: str) -> list[str]:
    text = "=".join(part.strip() for part in text.split("="))
    return re.findall(r"[^,\s]+", text, re.ASCII)


def name_of(param: str) -> str:
    return param.partition("=")[0]


def one_line(overlay: str, params: Sequence[str]) -> str:
    return "dtoverlay=" + ",".join([overlay, *params])


def wrap(overlay: str, params: Sequence[str]) -> list[str]:
    """An overlay's line, continued on dtparam lines if it is too long."""
    lines = [f"dtoverlay={overlay}"]
    for param in params:
        if len(lines[-1]) + len(param) < LINE_LIMIT:
            lines[-1] += f",{param}"
        else:
            lines.append(f"dtparam={param}")
    return lines


class Line:
    """A filter has the key "[". A comment or an empty line has the key ""."""

    def __init__(self, file: "File", text: str, end: str) -> None:
        self.file, self.end = file, end
        self.number = 0  # on the disk; 0 until the line is there
        self.set(text)

    def set(self, text: str) -> None:
        self.text = text
        code, mark, comment = text.partition("#")
        self.comment = mark + comment
        self.too_long = len(code.rstrip(SPACE)) > LINE_LIMIT
        self.key, self.value, self.overlay = "", "", ""
        self.params: list[str] = []

        code = code.strip(SPACE)
        if match := re.match(r"\[(.*?)\]", code):
            self.key, self.value = "[", match[1].strip().lower()
        elif match := re.match(r"(\w+)[ \t]*[= \t][ \t]*(.*)", code):
            self.key = LONG_KEYS.get(match[1].lower(), match[1].lower())
            self.value = match[2]

        if self.key == "dtoverlay":
            name, *rest = re.split(r"[,:]", self.value, maxsplit=1)
            self.overlay = name.strip(SPACE)
            self.params = split_params("".join(rest))
        elif self.key == "dtparam":
            self.params = split_params(self.value)

    @property
    def place(self) -> str:
        if not self.number:
            return f"the new line of {self.file.path}"
        return f"line {self.number} of {self.file.path}"


class File:
    def __init__(self, path: Path, data: bytes) -> None:
        self.path, self.original = path, data
        # Such as UTF-16, in which the firmware finds no setting.
        self.unreadable = b"\0" in data
        text = data.decode("latin-1")
        self.bom = BOM if text.startswith(BOM) else ""
        self.lines = [Line(self, line, end) for line, end in re.findall(
            r"(?=[\s\S])([^\r\n]*)(\r\n|\r|\n|)", text.removeprefix(BOM))]
        ends = [line.end for line in self.lines if line.end]
        self.line_end = max(dict.fromkeys(ends), key=ends.count, default="\n")
        self.saved()

    def __bytes__(self) -> bytes:
        text = "".join(line.text + line.end for line in self.lines)
        return (self.bom + text).encode("latin-1")

    @property
    def changed(self) -> bool:
        return bytes(self) != self.original

    def saved(self) -> None:
        """The lines are now as on the disk."""
        self.original = bytes(self)
        for number, line in enumerate(self.lines, 1):
            line.number = number

    def insert(self, index: int, texts: Sequence[str]) -> list[Line]:
        new = [Line(self, text, self.line_end) for text in texts]
        if new and index and not self.lines[index - 1].end:
            self.lines[index - 1].end = self.line_end
        self.lines[index:index] = new
        return new

    def insert_after(self, line: Line, texts: Sequence[str]) -> list[Line]:
        """A file that has no final newline stays so."""
        end = line.end
        new = self.insert(self.lines.index(line) + 1, texts)
        if new:
            new[-1].end = end
        return new

    def remove(self, line: Line) -> None:
        index = self.lines.index(line)
        if index and not line.end:
            self.lines[index - 1].end = ""
        del self.lines[index]
        line.set("")

    def rewrite(self, line: Line, texts: Sequence[str]) -> None:
        """Replace a line by any number. Its comment moves to a line above."""
        if line.comment:
            self.insert(self.lines.index(line), [line.comment])
        if texts:
            line.set(texts[0])
            self.insert_after(line, texts[1:])
        else:
            self.remove(line)
