# SPDX-License-Identifier: GPL-2.0-or-later
"""Run the installed --find in Debian, on the simulated board."""

import re
from collections.abc import Callable

from clients import system
from vm.machine import Machine

CONFIG = f"{system.ROOT}/boot/firmware/config.txt"
# The shell would start it with Ctrl-C ignored.
START = """
cd /tmp; rm -f said status typed; mkfifo typed; touch said
(env --default-signal=INT sh -c 'echo $$ > pid; exec "$@"' - \\
    sitronix-dbi-setup --find {} <> typed >> said 2>&1 && echo 0 || echo $?
) > status 2>&1 < /dev/null &
"""
WAIT = f"""
cd {system.ROOT}/tmp
until [ -s status ] || {{{{ [ $(wc -c < said) -gt {{}} ] &&
    [ "$(tail -c 2 said)" = "> " ]; }}}}; do sleep 0.1; done
"""
BEFORE_PICTURES = "a pin CS|Where is|MISO .or SDO|Which SPI device"
OF_RATES = "Find the|MHz. Is|refreshes at"


class Sitting:
    def __init__(self, guest: Machine, arguments: str = "") -> None:
        self.guest = guest
        self.said = ""
        self.questions: list[str] = []
        self.status: int | None = None
        guest.run(system.inside(START.format(arguments)))
        self._listen()

    def _listen(self) -> None:
        self.guest.run(WAIT.format(len(self.said)))
        heard = len(self.said)
        self.said = self.guest.read(f"{system.ROOT}/tmp/said").decode()
        assert "Traceback" not in self.said, self.said
        if status := self.guest.read(f"{system.ROOT}/tmp/status"):
            self.status = int(status)
        else:
            self.questions.append(" ".join(self.said[heard:].split()))

    def type(self, answer: str) -> str:
        """Returns the latest question."""
        print(self.questions[-1], answer)
        self.guest.write(f"{system.ROOT}/tmp/typed", answer + "\n")
        self._listen()
        return self.questions[-1]

    def signal(self, name: str) -> None:
        self.guest.run(f"kill -{name} $(cat {system.ROOT}/tmp/pid)")
        self._listen()

    def go_on(self, answer: Callable[[str], str], until: str = "") -> None:
        """To the end, or to the first question that has @until in it."""
        while self.status is None and not (until
                                           and until in self.questions[-1]):
            assert len(self.questions) < 60, self.said
            self.type(answer(self.questions[-1]))
        assert bool(until) == (self.status is None), self.said

    @property
    def counted(self) -> int:
        """The questions other than for the pins, the clock and the flicker"""
        return sum(not re.search(f"{BEFORE_PICTURES}|{OF_RATES}", question)
                   for question in self.questions)
