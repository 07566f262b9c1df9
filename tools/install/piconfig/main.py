# SPDX-License-Identifier: GPL-2.0-or-later
"""Set a Sitronix panel up in a Raspberry Pi's config.txt."""

import argparse
import gc
import sys
from pathlib import Path

from . import (NAME, Error, console, diagnose, edit, find, hdmi, limits,
               mainline, migrate, mirror, update)
from .change import Change, refuse
from .configtxt import name_of, split_params
from .findings import Level
from .parameters import NO_CONSOLE
from .partition import System, our_parameters
from .removal import remove
from .request import Request


def refresh(system: System) -> None:
    if lines := system.config.panel_lines():
        said = [*update.keep(system, lines), mainline.fit(system)]
        system.save_config()
        for text in filter(None, said):
            print(text)
        for folder in system.copy_overlays():
            print(f"Copied the {NAME} overlays to {folder}.")


def make_request(args: argparse.Namespace, system: System | None) -> Request:
    board, params = args.board, args.params
    if name_of(board.partition(",")[0]) in our_parameters() or "=" in board:
        board, params = "", [board, *params]
    params = split_params(",".join(params))
    is_edit = params or args.reset or any(option is not None for option in (
        args.hold_clock, args.console, args.mirror))
    if system and is_edit and not board and not args.add:
        return edit.request_for_present(system, params, args.reset)
    return Request(board, params, args.add, args.reset)


def switch_mirror(args: argparse.Namespace, system: System | None,
                  service: mirror.Service, needs_reboot: bool) -> bool:
    """Once config.txt is saved. Return whether a reboot is needed."""
    if args.mirror:
        return mirror.turn_on(system, service, needs_reboot)
    if args.mirror is False:
        return mirror.turn_off(system, service) or needs_reboot
    return needs_reboot


def change_panel(args: argparse.Namespace, system: System,
                 request: Request) -> None:
    change = Change(system)
    change.apply(request)
    if args.console is not None:
        console.switch(system.config, change.lines, args.console)
    mirror.plan(system, change.service, change.lines, args.mirror,
                args.console is not None
                or NO_CONSOLE in map(name_of, request.params))
    change.finish(request.params, args.hold_clock)
    if "mirror" in request.params and args.mirror is None:
        change.notes.append("the parameter mirror reflects the picture. To "
                            "show the main display, give --mirror.")
    if args.mirror:
        change.warnings += hdmi.check_driver(system)
    if not args.check:
        change.save()
        change.needs_reboot = switch_mirror(args, system, change.service,
                                            change.needs_reboot)
    change.advise()
    change.say_next()


def only_switch_mirror(args: argparse.Namespace,
                       system: System | None) -> None:
    """It can be turned off whatever is wrong with the panel's line."""
    service = mirror.Service(args.root)
    if not args.mirror and not service.is_on:
        print("The mirror is off already.")
    if system:
        mirror.plan(system, service, [], args.mirror, False)
    if args.check:
        return
    edited = bool(system and system.save_config())
    if edited:
        print("Removed no-console, which the mirror had added.")
    if switch_mirror(args, system, service, edited):
        print("Next: reboot.")


def set_up(args: argparse.Namespace) -> None:
    system = System.find(args.root)
    if args.mirror:
        mirror.Service(args.root).check()
    is_only_mirror = args.mirror is not None and args.console is None and \
        args.hold_clock is None and not (args.board or args.add or args.reset)
    if is_only_mirror and not (args.mirror and system
                               and system.config.panel_lines()):
        only_switch_mirror(args, system)
        return
    if not system and args.console is not None:
        raise Error("there is no config.txt in /boot/firmware or /boot. In a "
                    "device tree of your own, the panel's property "
                    "sitronix,no-console keeps the console off it.")

    request = make_request(args, system)
    if system:
        change_panel(args, system, request)
        return

    refuse([finding.text for finding in limits.check(request.panel)
            if finding.level == Level.ERROR])
    if not args.check:
        switch_mirror(args, None, mirror.Service(args.root), True)
        print("There is no config.txt in /boot/firmware or /boot, so no "
              "Raspberry Pi overlay was set up.\nNext: describe the panel in "
              'the device tree; see "Other boards" in '
              "Documentation/install.md.")


def maintain(args: argparse.Namespace) -> None:
    """The service also exists where there is no config.txt."""
    service = mirror.Service(args.root)
    if args.action is remove:
        mirror.turn_off(None, service)
    elif args.action is refresh and service.is_on:
        service.enable()
        service.systemctl("daemon-reload")
    if system := System.find(args.root):
        args.action(system)


def move_in(args: argparse.Namespace) -> None:
    system = System.find(args.root)
    if not system:
        raise Error("there is no config.txt in /boot/firmware or /boot. For a "
                    "device tree of your own, see Documentation/migration.md.")
    migrate.run(system, split_params(",".join([args.board, *args.params])),
                args.hold_clock, False if args.check else args.yes)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(f"{NAME}-setup", description=__doc__)
    parser.add_argument("board", nargs="?", default="",
                        help="a preset's name, or generic; leave it out to "
                        "change the panel that is set up")
    parser.add_argument("params", nargs="*", metavar="parameter",
                        help="such as rotation=90")
    parser.add_argument("--root", type=Path, default=Path("/"),
                        help="work on the system that is mounted there")
    parser.add_argument("--add", action="store_true",
                        help="add a panel beside those that are set up")
    parser.add_argument("--reset", action="store_true",
                        help="drop the parameters that are not given again")
    parser.add_argument("--hold-clock", action=argparse.BooleanOptionalAction,
                        help="hold the core clock, so that the SPI clock is "
                        "steady; at first it is held")
    parser.add_argument("--mirror", action=argparse.BooleanOptionalAction,
                        help="show the main display on the panel")
    parser.add_argument("--console", action=argparse.BooleanOptionalAction,
                        help="let the console use the panel; at first it may")
    parser.add_argument("--migrate", action="store_true",
                        help="convert the line of panel-mipi-dbi, fbtft or "
                        "st7735r; it takes parameters, but no board")
    parser.add_argument("--yes", action="store_true", default=None,
                        help="with --migrate, write without asking")
    parser.add_argument("--find", action="store_true",
                        help="find a panel's settings by asking what it "
                        "shows; it takes parameters, but no board")
    group = parser.add_mutually_exclusive_group()
    group.add_argument("--check", action="store_true",
                       help="check the request, and change nothing")
    for option, action, text in (
            ("--refresh", refresh,
             "copy the overlays again, if they are in use"),
            ("--remove", remove,
             "take out the panels' lines, the overlays and the mirror"),
            ("--diagnose", diagnose.run,
             "check the boot partition, for panelctl doctor")):
        group.add_argument(option, dest="action", action="store_const",
                           const=action, help=text)

    # The intermixed parser of some Pythons finds options after "--".
    args = parser.parse_args() if "--" in sys.argv else \
        parser.parse_intermixed_args()
    if args.action and (args.board or args.add or args.reset
                        or args.hold_clock is not None):
        parser.error("--remove, --refresh and --diagnose take no board, and "
                     "no option but --root")
    if args.migrate and (args.action or args.add or args.reset):
        parser.error("--migrate goes only with --check, --yes, --root and "
                     "the options for the clock")
    if args.find and (args.action or args.migrate or args.check or args.reset):
        parser.error("--find goes only with --add, --root and the options "
                     "for the clock")
    if (args.mirror, args.console) != (None, None) and \
            (args.action or args.migrate or args.find):
        parser.error("switch the mirror and the console with a command of "
                     "their own")
    if args.yes and not args.migrate:
        parser.error("--yes goes with --migrate")
    return args


def main() -> None:
    # Nearly all that is made stays in use, so collecting only costs time.
    gc.disable()
    try:
        args = parse_arguments()
        if args.migrate:
            move_in(args)
        elif args.find:
            find.run(args.root,
                     split_params(",".join([args.board, *args.params])),
                     args.add, args.hold_clock)
        elif not args.action:
            set_up(args)
        else:
            maintain(args)
    except Error as error:
        sys.exit(f"{NAME}-setup: {error}")
    except MemoryError:
        sys.exit(f"{NAME}-setup: out of memory")
    except OSError as error:
        hint = "; use sudo" if isinstance(error, PermissionError) else ""
        sys.exit(f"{NAME}-setup: {error.filename}: {error.strerror}{hint}")
