# SPDX-License-Identifier: GPL-2.0-or-later
"""Bring a Pi's SPI bus up, which takes the one reboot."""

from typing import NoReturn

from .. import MAINLINE, NAME, Error, basetree, generated
from ..partition import System
from ..usage import Select
from .dialogue import Dialogue, say


class NeedsReboot(Exception):
    pass


def lines_for(system: System, select: Select) -> list[str]:
    trees = map(system.base_tree, system.config.boots)
    if any(tree and basetree.is_mainline(tree) for tree in trees):
        if select[0]:
            raise Error("a mainline device tree takes a panel only on SPI0.")
        return [f"dtoverlay={MAINLINE[0]}", f"dtoverlay={MAINLINE[1]},spidev"]
    if select[0]:
        return [f"dtoverlay=spi{select[0]}-{select[1] + 1}cs"]
    return ["dtparam=spi=on"]


def bring_up(system: System, select: Select, dialogue: Dialogue) -> NoReturn:
    config, texts = system.config, lines_for(system, select)
    name, path = "spi{}.{}".format(*select), config.main.path
    quoted = " and ".join(f"'{text}'" for text in texts)
    present = {line.text: line for line in config.lines()
               if config.is_unfiltered(line)}
    if texts[-1] in present:
        raise Error(f"{path} has {quoted}, but there is no {name}. Reboot. If "
                    "you have, another line takes that chip select away.")
    if not dialogue.agrees(f"The SPI device {name} is off. Add {quoted} to "
                           f"{path}?"):
        raise Error("--find needs the bus. Nothing was changed.")

    # A second copy of the mainline overlay would disable the first panel.
    if line := present.get(texts[-1].partition(",")[0]):
        line.file.rewrite(line, texts[-1:])
    else:
        line = config.append(texts)[0]
    config.reread()
    if len(texts) > 1:
        system.copy_overlays()
    system.save_config()
    for text in generated.check(system.root, config.main, [line]):
        say(f"Warning: {text}")
    say(f"Next: reboot, then run 'sudo {NAME}-setup --find' again.")
    raise NeedsReboot
