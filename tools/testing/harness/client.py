# SPDX-License-Identifier: GPL-2.0-or-later
"""The host's end of the guest program `paint`."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from vm.host import Error
from vm.machine import Machine

from . import pictures
from .pictures import Picture, Rect, Size

Box = Sequence[float]  # x, y, width, height

CMA_HEAP, SYSTEM_HEAP = "/dev/dma_heap/reserved", "/dev/dma_heap/system"


@dataclass(frozen=True)
class Mode:
    width: int
    height: int
    clock_khz: int
    htotal: int
    vtotal: int
    preferred: int

    @property
    def hz(self) -> float:
        return self.clock_khz * 1000 / (self.htotal * self.vtotal)


@dataclass(frozen=True)
class Buffer:
    id: int
    format: str
    size: Size
    pitch: int
    offset: int = 0


class Report:
    """A script's output. The first word of each line says what it reports."""

    def __init__(self, text: str):
        self._lines = [line.partition(" ") for line in text.splitlines()]

    def text(self, kind: str) -> list[str]:
        return [rest for name, _, rest in self._lines if name == kind]

    def numbers(self, kind: str) -> list[list[int]]:
        return [[int(word) for word in line.split()]
                for line in self.text(kind)]


class Client:
    """Queues commands. run() plays them all without waiting for the host."""

    def __init__(self, guest: Machine, device: str):
        self._guest = guest
        self._folder, self.pid = guest.run(
            f"d=$(mktemp -d) && echo $d && paint {device} $d").split()
        self._script: list[str] = []
        self._pixels: dict[bytes, int] = {}  # with their offsets in the file
        self._pixels_end = 0
        self._buffers = 0

    def close(self) -> None:
        self._guest.run(f"kill {self.pid}; while [ -e /proc/{self.pid} ]; "
                        f"do usleep 20000; done; rm -r {self._folder}")

    def add(self, *words: object) -> None:
        """Queue any of the commands that guest/paint/main.c lists."""
        self._script.append(" ".join(map(str, words)))

    def _add_pixels(self, data: bytes) -> None:
        """Those that recur go only once, or a loop would fill the guest."""
        if data not in self._pixels:
            self._pixels[data] = self._pixels_end
            self._pixels_end += len(data)
        self.add("seek", self._pixels[data])

    def _upload(self) -> list[str]:
        script, pixels = self._script, self._pixels
        self._script, self._pixels, self._pixels_end = [], {}, 0
        self._guest.write(f"{self._folder}/script",
                          "".join(f"{line}\n" for line in script))
        self._guest.write(f"{self._folder}/pixels", b"".join(pixels))
        return script

    def start(self) -> None:
        """Play what is queued in the background, until finish()."""
        self._started = self._upload()
        # Open the FIFO before returning. If the client were killed first, the
        # open would wait for ever.
        self._guest.run(f"cd {self._folder}; mkfifo later; exec 3< report; "
                        "(r=$(cat <&3); echo \"$r\" > later) "
                        ">/dev/null 2>&1 &")

    def finish(self, timeout_s: int = 120) -> Report:
        return self._report(self._started,
                            f"cd {self._folder}; cat later; rm later",
                            timeout_s)

    def run(self, timeout_s: int = 120) -> Report:
        """Play what is queued. A call that fails raises its OSError."""
        return self._report(self._upload(), f"exec cat {self._folder}/report",
                            timeout_s)

    def _report(self, script: list[str], command: str,
                timeout_s: int) -> Report:
        report = Report(self._guest.run(command, timeout_s))
        for line, code in report.numbers("error"):
            raise OSError(code, f"{os.strerror(code)} at line {line}: "
                          f"{script[line][:100]}")
        if not report.text("end"):
            raise Error("paint has died")
        return report

    def modes(self) -> list[Mode]:
        self.add("modes")
        return [Mode(*numbers) for numbers in self.run().numbers("mode")]

    def buffer(self, picture: Picture, format: str = "XRGB8888",
               padding: int = 0, offset: int = 0,
               source: str = "dumb") -> Buffer:
        """A framebuffer that holds this picture.

        @source is a DMA heap or another card to import it from.
        """
        height, width = picture.shape[:2]
        pitch = pictures.encode(picture[:1], format).size + padding
        fourcc = pictures.FORMATS[format][0].encode()
        buffer = Buffer(self._buffers, format, (width, height), pitch, offset)
        self._buffers += 1
        self.add("buffer", buffer.id, source, int.from_bytes(fourcc, "little"),
                 width, height, pitch, offset)
        self.load(buffer, picture)
        return buffer

    def planar(self, planes: Sequence[Picture], format: str, size: Size,
               padding: int = 0, source: str = "dumb") -> Buffer:
        """A framebuffer of @planes, each of which is rows of bytes.

        @format is a fourcc. @padding goes before each plane and after each
        row.
        """
        data, layout = b"", []
        for plane in planes:
            data += b"\xa5" * padding
            layout += [plane.shape[1] + padding, len(data)]
            data += np.pad(plane, ((0, 0), (0, padding)),
                           constant_values=0xa5).tobytes()
        buffer = Buffer(self._buffers, format, size, *layout[:2])
        self._buffers += 1
        self.add("buffer", buffer.id, source,
                 int.from_bytes(format.encode(), "little"), *size,
                 *layout[:2], len(data), *layout[2:])
        self._add_pixels(data)
        self.add("load", buffer.id, 0, len(data), 1)
        return buffer

    def overlay(self, index: int, buffer: Buffer | None, dst: Box = (),
                src: Box = (), **properties: int) -> None:
        """Add overlay 1 or 2 to the next commit. No buffer switches it off.

        @dst and @src default to the buffer's size. A property's name has
        underscores for spaces.
        """
        self.add("plane", index)
        self.add("attach", buffer.id if buffer else "")
        if buffer:
            whole = (0, 0, *buffer.size)
            for name, place, part in zip("XYWH", dst or whole, src or whole):
                self.add("set plane", f"CRTC_{name}", place)
                self.add("set plane", f"SRC_{name}", round(part * 65536))
        for name, value in properties.items():
            self.add("set plane", name, value)
        self.add("plane 0")

    def commit(self) -> None:
        """Commit what has been set, and play all that is queued."""
        self.add("commit")
        self.run()

    def fbdev(self) -> Buffer:
        """The mapped memory of an fbdev device."""
        self.add("fbdev", 0)
        width, height, bits, pitch = self.run().numbers("fbdev")[0]
        return Buffer(0, {16: "RGB565", 32: "XRGB8888"}[bits],
                      (width, height), pitch)

    def load(self, buffer: Buffer, picture: Picture,
             rect: Rect | None = None) -> None:
        """Copy a picture, or one rectangle of it, into a buffer."""
        x1, y1, x2, y2 = rect or (0, 0, *buffer.size)
        data = pictures.encode(picture[y1:y2, x1:x2], buffer.format)
        rows, columns, depth = data.shape
        self._add_pixels(data.tobytes())
        self.add("load", buffer.id,
                 buffer.offset + y1 * buffer.pitch + x1 * depth,
                 columns * depth, rows)

    def pwrite(self, offset: int, data: bytes) -> None:
        """One write() to the device."""
        self._add_pixels(data)
        self.add("pwrite", offset, len(data))

    def view(self, size: Size, origin: tuple[int, int] = (0, 0)) -> None:
        """From the next flip on, show this part of the framebuffer."""
        for name, value in zip("XYWH", (*origin, *size)):
            self.add("set plane", f"SRC_{name}", value << 16)

    def flip(self, buffer: Buffer, clips: Sequence[Rect] = ()) -> None:
        self.add("flip", buffer.id, *chain(*clips))

    def dirty(self, buffer: Buffer, clips: Sequence[Rect] = ()) -> None:
        self.add("dirty", buffer.id, *chain(*clips))

    def gamma(self, table: Picture) -> None:
        """Commit rows of (red, green, blue) as GAMMA_LUT; no rows unset it."""
        entries = np.pad(table, ((0, 0), (0, 1))).astype("<u2") * 0x101
        self._add_pixels(entries.tobytes())
        self.add("gamma", len(table))

    def sleep(self, seconds: float) -> None:
        self.add("sleep", round(seconds * 1e9))
