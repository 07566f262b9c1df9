# SPDX-License-Identifier: GPL-2.0-or-later
"""Run a shell command in a guest that has a simulated panel."""

import argparse
import ast
import sys
from pathlib import Path

from vm import host
from vm.machine import Machine

from . import pictures
from .panel import Panel
from .rig import Rig


def setting(text: str) -> tuple[str, object]:
    name, _, value = text.partition("=")
    if name not in Panel.__dataclass_fields__:
        raise argparse.ArgumentTypeError(
            f"{name} is not one of {', '.join(Panel.__dataclass_fields__)}")
    try:
        return name, ast.literal_eval(value)
    except (ValueError, SyntaxError):
        return name, value


def main() -> int:
    parser = argparse.ArgumentParser("tools/run harness", description=__doc__)
    parser.add_argument("command")
    parser.add_argument("panel", nargs="*", type=setting, metavar="NAME=VALUE",
                        help="a field of Panel, such as rotation=90")
    args = parser.parse_args()

    with Machine() as guest:
        guest.new_log()
        rig = Rig(guest)
        screen, = rig.plug(Panel(**dict(args.panel)), probes=None)
        result = guest.attempt(args.command)
        print(result.output, end="", flush=True)
        guest.sleep(0.3)
        path = Path(host.BUILD, "glass.png")
        pictures.save(screen.seen(), path)
        host.say("\n".join(["Kernel log:", rig.log(), "Breaches:",
                            *screen.lines("breaches"), f"Glass: {path}"]))
    return result.status


sys.exit(main())
