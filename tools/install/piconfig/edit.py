# SPDX-License-Identifier: GPL-2.0-or-later
"""Find a panel's lines, and edit them in memory where they stand."""

import re
from collections.abc import Callable, Container

from . import NAME, Error, parameters
from .configtxt import Line, name_of, one_line, wrap
from .firmware import Config
from .partition import System, our_parameters
from .request import Request
from .usage import Select, select_name
from .wiring import Wiring, panel_of, panel_params


class PanelLine:
    """A panel's dtoverlay line, and the dtparam lines with its parameters.

    @joined are those that are read whenever the line is, so that their
    parameters can move to it. @separate are under other filters or in other
    files. After editing such lines, call Config.reread().
    """

    def __init__(self, config: Config, line: Line,
                 known: Container[str] = ()) -> None:
        self.config, self.line = config, line
        self.known = known or our_parameters()
        self.joined: list[Line] = []

        boots = config.reading(line)
        scopes = [[*filter(self.own, scope)] for scope in dict.fromkeys(
            tuple(boot.entries[line].dtparams) for boot in boots)]
        for part, *others in zip(*scopes):
            if part.file is not line.file or config.reading(part) != boots \
                    or any(other is not part for other in others):
                break
            self.joined.append(part)
        self.separate = [*dict.fromkeys(
            part for scope in scopes for part in scope[len(self.joined):])]

    def own(self, part: Line) -> list[str]:
        return [param for param in part.params if name_of(param) in self.known]

    @property
    def params(self) -> list[str]:
        return self.line.params + [param for part in self.joined
                                   for param in self.own(part)]

    def __str__(self) -> str:
        return one_line(self.line.overlay, self.params)

    def strip(self, parts: list[Line], goes: Callable[[str], bool]) -> None:
        """Take parameters off dtparam lines. The base tree's stay."""
        for part in parts:
            kept = [param for param in part.params
                    if name_of(param) not in self.known or not goes(param)]
            if kept == part.params:
                continue
            if not kept:
                self.remove_pi5_section(part)
            part.file.rewrite(
                part, [f"dtparam={','.join(kept)}"] if kept else [])

    def remove_pi5_section(self, part: Line) -> None:
        """Remove the filters that dimming.py put around a line."""
        lines = part.file.lines
        index = lines.index(part)
        around = lines[max(index - 1, 0):index + 2]
        if [line.text for line in around] == ["[pi5]", part.text, "[all]"] \
                and index > 1 and self.config.is_unfiltered(lines[index - 2]):
            part.file.remove(around[0])
            part.file.remove(around[2])

    def write(self, overlay: str, params: list[str],
              goes: Callable[[str], bool]) -> None:
        """Give the line these parameters. @goes picks from @separate."""
        self.strip(self.separate, goes)
        if (overlay, params) != (self.line.overlay, self.params) or \
                any(part.too_long for part in (self.line, *self.joined)):
            self.strip(self.joined, lambda _: True)
            self.line.file.rewrite(self.line, wrap(overlay, params))

    def remove(self) -> None:
        self.strip(self.separate + self.joined, lambda _: True)
        self.line.file.rewrite(self.line, [])


def selects_of(system: System, line: Line) -> set[Select]:
    panels = [panel_of(system.overlay_data(boot, line.overlay), tuple(
        param for param in panel_params(boot.entries[line])
        if re.match(parameters.BUS, param)))
        for boot in system.config.reading(line)]
    return {panel.select for panel in panels if panel}


def are_one_panel(config: Config, lines: list[Line]) -> bool:
    """Whether no Pi reads more than one of them."""
    readers = [boot for line in lines for boot in config.reading(line)]
    return len(readers) == len(set(readers))


def ask(lines: list[Line], question: str) -> Error:
    return Error("\n  ".join([question, *(
        f"{line.place}: {one_line(line.overlay, line.params)}"
        for line in lines)]))


def request_for_present(system: System, params: list[str],
                        reset: bool) -> Request:
    """A request that names no board is for the panel that is set up."""
    lines = system.config.panel_lines()
    if not lines:
        return Request("", params)
    named = parameters.names_bus(params)
    if not are_one_panel(system.config, lines):
        select = Request("generic", params).panel.select
        there = [line for line in lines if select in selects_of(system, line)]
        if not named or not there:
            raise ask(lines, "there are several panels. Name the board or the "
                      "chip select of the one to change, such as spi0-1.")
        lines = there
    if len({line.overlay for line in lines}) > 1:
        raise ask(lines, "filters choose between several boards. Name the "
                  "one to change.")
    board = lines[0].overlay.removeprefix(NAME)[1:] or "generic"
    return Request(board, params, reset=reset)


def choose_lines(system: System, request: Request) -> list[Line]:
    """The lines that the request changes. None means that it adds one."""
    config, select = system.config, request.panel.select
    named = parameters.names_bus(request.params)
    lines = config.panel_lines()
    there = [line for line in lines if select in selects_of(system, line)]
    same = [line for line in lines if line.overlay == request.overlay]
    same_there = [line for line in there if line.overlay == request.overlay]

    if request.add and there and not same_there:
        raise ask(there, f"{select_name(select)} already has a panel. Give "
                  "the new one a chip select of its own, such as spi0-1.")
    if request.add or named and same_there:
        return same_there
    if same and not named and are_one_panel(config, same):
        return same
    if same and not named and same_there:
        return same_there
    if same and not named:
        raise ask(same, "there are several such panels. Name the chip select "
                  "of the one to change, such as spi0-1.")
    if not are_one_panel(config, lines):
        if same and there:
            raise ask(there, f"{select_name(select)} has another panel. "
                      "Remove its line first, or name a free chip select.")
        return there
    if same or len({line.overlay for line in lines}) < 2:
        return same or lines

    running = [line for line in lines if any(
        boot.model is system.model for boot in config.reading(line))]
    if len(running) != 1:
        raise ask(lines, "filters choose between several boards. Remove the "
                  "line of the one to replace, or edit it by hand.")
    return running


def update(panel: PanelLine, request: Request) -> list[str]:
    """Apply the request to a line. Return the parameters that were dropped."""
    old = panel.params
    if panel.line.overlay == request.overlay and not request.reset:
        panel.write(request.overlay, parameters.merge(old, request.params),
                    lambda param: parameters.is_superseded(param, old,
                                                           request.params))
        return []

    # Another board has other pins and another glass, but the same use.
    kept = [parameters.NO_CONSOLE] * parameters.keeps_console_off(old)
    old += [param for part in panel.separate for param in panel.own(part)]
    panel.write(request.overlay, parameters.merge(kept, request.params),
                lambda _: True)
    return [param for param in old if name_of(param) not in kept
            and not parameters.is_superseded(param, old, request.params)]


def move_below_bus(system: System, line: Line) -> None:
    """Move the line below its bus's overlay, if no filter is in the way."""
    config = system.config
    boots = config.reading(line)
    if not any(bus for bus, _ in selects_of(system, line)):
        return
    wiring = Wiring(system, boots[-1])
    panel = wiring.panels[line]
    provider = wiring.provider(panel)
    if not provider or not wiring.is_too_early(panel):
        return

    old = PanelLine(config, line)
    last = [provider.line, *boots[-1].entries[provider.line].dtparams][-1]
    if old.separate or last.file is not line.file or \
            config.reading(last) != boots:
        return

    texts = wrap(line.overlay, old.params)
    old.remove()
    first = last.file.insert_after(last, texts)[0]
    # The caller knows the panel by its Line.
    line.set(first.text)
    line.end = first.end
    last.file.lines[last.file.lines.index(first)] = line
