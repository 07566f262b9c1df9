# SPDX-License-Identifier: GPL-2.0-or-later
"""Keep the console off a panel, or put it back, by editing its lines."""

from . import parameters
from .configtxt import Line, name_of
from .edit import PanelLine
from .firmware import Config
from .parameters import NO_CONSOLE


def is_kept_off(config: Config, lines: list[Line]) -> bool:
    return all(parameters.keeps_console_off(PanelLine(config, line).params)
               for line in lines)


def switch(config: Config, lines: list[Line], on: bool) -> None:
    def goes(param: str) -> bool:
        return name_of(param) == NO_CONSOLE

    for panel in [PanelLine(config, line) for line in lines]:
        params = [param for param in panel.params if not goes(param)] if on \
            else parameters.merge(panel.params, [NO_CONSOLE])
        panel.write(panel.line.overlay, params, goes)
    config.reread()
