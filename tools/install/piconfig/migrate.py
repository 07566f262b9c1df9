# SPDX-License-Identifier: GPL-2.0-or-later
"""Replace another driver's lines by ours, if the user agrees."""

import re
import zlib
from dataclasses import dataclass

from . import NAME, Error, initfile, oldline, oldpanel, parameters, translate
from .change import Change
from .configtxt import Line, name_of, wrap
from .edit import PanelLine
from .models import SPI0
from .oldline import OldLine, last_value
from .oldpanel import OldPanel
from .partition import System, our_parameters
from .request import INIT_NAME, Request


@dataclass
class Move:
    old: PanelLine
    params: list[str]
    notes: list[str]
    warnings: list[str]


def find(system: System) -> dict[Line, OldLine]:
    """Each line as the first Pi that reads it has it."""
    found = {}
    for line in system.config.lines():
        for boot in system.config.reading(line)[:1] if line.overlay else ():
            try:
                if old := oldline.read(system, boot, boot.entries[line]):
                    found[line] = old
            except Error as error:
                raise cannot(line, error) from error
    return found


def cannot(line: Line, why: object) -> Error:
    return Error(f"cannot convert {line.place}, 'dtoverlay={line.overlay}': "
                 f"{why}.")


def init_name(system: System, old: OldPanel, chip: str,
              warnings: list[str]) -> str:
    """The old file if our driver takes it, or else a new one."""
    data = initfile.build(old.commands)
    if old.init and re.fullmatch(INIT_NAME, old.init, re.ASCII) and \
            not initfile.objection(data, chip):
        return old.init

    if nvm := {f"0x{command[0]:02x}" for command in old.commands
               if initfile.programs_nvm(command, chip)}:
        warnings.append(f"command {', '.join(sorted(nvm))} is left out of the "
                        "new init file, because it can program the NVM.")
    data = initfile.build([command for command in old.commands
                           if not initfile.programs_nvm(command, chip)])
    # Panels with the same commands share a file, and no other is overwritten.
    name = f"{chip}-{zlib.crc32(data):08x}.bin"
    system.new_init_files[name] = data
    return name


def plan(system: System, line: Line, old: OldLine, given: list[str]) -> Move:
    # Below our line, a parameter that the old overlay ignored would count.
    lines = PanelLine(system.config, line, old.known | our_parameters())
    if lines.separate:
        raise Error(f"{lines.separate[0].place} gives it parameters under "
                    "another filter or in another file. Move them below it")
    left_out = old.left_out + [
        param for part in lines.joined for param in lines.own(part)
        if name_of(param) not in old.known]
    warnings = [f"left out of {line.place}: {', '.join(left_out)}."] \
        if left_out else []

    panel = oldpanel.read(system, old.node)
    chip = last_value(given, "chip") or panel.chip or \
        translate.guess_chip(panel)
    glass, notes = translate.glass(panel, chip)
    if not panel.chip and not last_value(given, "chip"):
        notes.append(f"the chip is taken to be an {chip.upper()}, by the size "
                     f"and by {panel.init}. If it is another, add chip=NAME.")
    elif panel.chip == chip == "st7735s":
        notes.append("the old driver is for the ST7735R, and ours for its "
                     "successor, the ST7735S. Check the module's chip.")

    params = [f"chip={chip}", *old.wiring, *glass, *panel.flags]
    if not last_value(params, "dc-gpio"):
        params.append("no-dc")
    if any(param.endswith(f"-gpio={SPI0.data_pins[0]}") for param in params):
        params += ["no-miso", "write-only"]
    if not last_value(given, "init"):
        params.append(f"init={init_name(system, panel, chip, warnings)}")
    params = parameters.merge(parameters.merge([], params), given)
    return Move(lines, Request("generic", params).params, notes, warnings)


def carry_out(move: Move) -> None:
    """The old line stays, as a comment."""
    line = move.old.line
    line.file.insert(line.file.lines.index(line),
                     [f"#{old.text}" for old in (line, *move.old.joined)])
    move.old.write(NAME, move.params, lambda _: True)


def agrees() -> bool:
    try:
        return input("Write this? [y/N] ").strip().lower() in ("y", "yes")
    except (EOFError, KeyboardInterrupt):
        print()
        return False


def run(system: System, given: list[str], hold: bool | None,
        agreed: bool | None) -> None:
    """@given win over what is worked out. If @agreed is None, ask."""
    Request("generic", given)  # refuses a bad parameter
    moves, failures = [], []
    for line, old in find(system).items():
        try:
            moves.append(plan(system, line, old, given))
        except Error as error:
            failures.append(str(cannot(line, error)))
    if not moves:
        raise Error("\n  ".join(failures) or (
            f"{system.config.main.path} has no line for panel-mipi-dbi, fbtft "
            "or st7735r. If your board has a preset, name that instead."))

    change = Change(system)
    change.begin([move.old.line for move in moves], [])
    change.warnings += failures
    shown = []
    for move in moves:
        change.old[move.old.line] = str(move.old)
        change.notes += move.notes
        change.warnings += move.warnings
        shown += [f"In place of {move.old.line.place},", f"    {move.old}",
                  "this driver needs",
                  *(f"    {text}" for text in wrap(NAME, move.params))]
        carry_out(move)
    system.config.reread()

    # Also if it is refused, the user can start from it.
    print("\n".join(shown), flush=True)
    change.finish(given, hold)
    for name in system.new_init_files:
        print(f"and /lib/firmware/{name}, with the old driver's voltages and "
              "gamma.")
    change.advise()
    if agreed or agreed is None and agrees():
        change.save()
        print("The old line stays above ours, as a comment.")
        change.say_next()
    else:
        print("Nothing was changed. --yes writes it without asking.")
