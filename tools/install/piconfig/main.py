# SPDX-License-Identifier: GPL-2.0-or-later
"""Set a Sitronix panel up in a Raspberry Pi's config.txt."""

import argparse
import gc
import sys
from pathlib import Path

from . import NAME, Error, diagnose, find, limits, mainline, migrate, update
from .change import Change, refuse
from .configtxt import split_params
from .findings import Level
from .partition import System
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


def set_up(args: argparse.Namespace) -> None:
    request = Request(args.board, split_params(",".join(args.params)),
                      args.add, args.reset)
    system = System.find(args.root)
    if system:
        change = Change(system)
        change.apply(request)
        change.finish(request.params, args.hold_clock)
        if not args.check:
            change.save()
        change.advise()
        change.say_next()
        return

    refuse([finding.text for finding in limits.check(request.panel)
            if finding.level == Level.ERROR])
    if not args.check:
        print("There is no config.txt in /boot/firmware or /boot, so no "
              "Raspberry Pi overlay was set up.\nNext: describe the panel in "
              'the device tree; see "Other boards" in '
              "Documentation/install.md.")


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
                        help="a preset's name, or generic")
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
             "take out the panels' lines and the overlays"),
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
        elif system := System.find(args.root):
            args.action(system)
    except Error as error:
        sys.exit(f"{NAME}-setup: {error}")
    except MemoryError:
        sys.exit(f"{NAME}-setup: out of memory")
    except OSError as error:
        hint = "; use sudo" if isinstance(error, PermissionError) else ""
        sys.exit(f"{NAME}-setup: {error.filename}: {error.strerror}{hint}")
