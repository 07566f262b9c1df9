# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's programs in a guest that system.boot() has started."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from vm import host
from vm.machine import Machine

from .system import ROOT, inside

RECIPES = host.TOP / "Documentation/recipes.md"
PATIENCE_S = 20
POLL_S = 0.1


def recipe(heading: str, block: int = 0, page: str = RECIPES.name) -> str:
    """A code block from that section of the manual."""
    section = RECIPES.with_name(page).read_text().split(f"\n## {heading}\n")[1]
    blocks = re.findall(r"^```\w*\n(.*?)\n```$", section.split("\n## ")[0],
                        re.M | re.S)
    return str(blocks[block])


class Program:
    """A shell command in the background, in a process group of its own."""

    def __init__(self, guest: Machine, command: str):
        self._guest = guest
        self._log, self._group = guest.run(
            f"log=$(mktemp); {inside(command)} > $log 2>&1 & echo $log $$"
        ).split()

    def output(self) -> str:
        return self._guest.read(self._log).decode(errors="replace")

    def signal(self, name: str) -> bool:
        """Signal the group. Return whether any process was left in it."""
        return not self._guest.attempt(f"kill -{name} -{self._group}").status


class Session:
    def __init__(self, guest: Machine):
        self.guest = guest
        self._programs: list[Program] = []

    def run(self, command: str, timeout_s: int = PATIENCE_S) -> str:
        return self.guest.run(inside(command), timeout_s)

    def exists(self, path: str) -> bool:
        return not self.guest.attempt(f"[ -e {ROOT}{path} ]").status

    def read(self, path: str) -> bytes:
        return self.guest.read(ROOT + path)

    def write(self, path: str, data: bytes | str, mode: int = 0o644) -> None:
        self.guest.write(ROOT + path, data, mode)

    def wait(self, what: str, done: Callable[[], object]) -> None:
        for _ in range(round(PATIENCE_S / POLL_S)):
            if done():
                return
            self.guest.sleep(POLL_S)
        raise host.Error("\n".join([f"gave up waiting for {what}", *(
            program.output()[-3000:] for program in self._programs)]))

    @contextmanager
    def running(self, command: str, end: str = "TERM") -> Iterator[Program]:
        """Run a command until the block ends, and then send it @end."""
        program = Program(self.guest, command)
        self._programs.append(program)
        yield program
        program.signal(end)
        self.wait(f"the end of `{command}`", lambda: not program.signal("0"))
        self._programs.remove(program)
