# SPDX-License-Identifier: GPL-2.0-or-later
"""Play an animation as a program does that draws into a mapped /dev/fbN."""

from collections.abc import Callable, Sequence

from . import pictures, timing
from .client import Buffer, Client
from .pictures import Picture
from .screen import Screen
from .workloads import Film

# Queues the commands that turn the first picture into the second
Draw = Callable[[Client, Buffer, Picture, Picture], None]


def draw_changes(client: Client, buffer: Buffer, old: Picture,
                 new: Picture) -> None:
    client.load(buffer, new, pictures.changed(old, new))


def play(screen: Screen, film: Film, hz: float | None,
         draw: Draw = draw_changes, after: Sequence[str] = ()) -> timing.Run:
    """Draw @hz frames a second, or with None as fast as the program can.

    @after are paint commands that follow each frame. The run's latencies are
    counted from the last store of a frame.
    """
    client = screen.open_client(screen.fbdev)
    buffer = client.fbdev()
    frames = [pictures.held_as(frame, buffer.format)
              for frame in film.frames[:film.length + 1]]
    order = [n % len(frames) for n in range(1, film.length + 1)]
    client.load(buffer, frames[0])
    client.run()

    def queue() -> None:
        for index in order:
            draw(client, buffer, frames[index - 1], frames[index])
            for command in ("stamp", *after):
                client.add(command)
            if hz:
                client.add("tick", round(1e9 / hz))

    run = timing.judge(screen, frames, *timing.record(screen, queue))
    screen.expect(frames[order[-1]])
    return run
