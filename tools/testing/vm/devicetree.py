# SPDX-License-Identifier: GPL-2.0-or-later
"""Write and compile device-tree overlays."""

import subprocess
from collections.abc import Mapping

from . import host


def node(name: str, members: Mapping[str, object]) -> str:
    """A node's source.

    True is a flag, and False or None leave the member out. A number is one
    cell and a mapping a subnode. A string is text, unless it starts with "<",
    "[" or a double quote: then it is device-tree source.
    """
    properties, children = [], []
    for key, value in members.items():
        if value is None or value is False:
            continue
        if isinstance(value, Mapping):
            children.append(node(key, value))
        elif value is True:
            properties.append(f"{key};\n")
        elif isinstance(value, int):
            properties.append(f"{key} = <({value})>;\n")
        elif str(value).startswith(("<", "[", '"')):
            properties.append(f"{key} = {value};\n")
        else:
            properties.append(f'{key} = "{value}";\n')
    return f"{name} {{\n{''.join(properties + children)}}};\n"


def overlay(nodes: str) -> bytes:
    """Compile an overlay that adds @nodes to the root."""
    source = f"/dts-v1/;\n/plugin/;\n&{{/}} {{\n{nodes}\n}};\n"
    dtc = subprocess.run(["dtc", "-q", "-I", "dts", "-O", "dtb"],
                         input=source.encode(), capture_output=True)
    if dtc.returncode:
        raise host.Error(f"{dtc.stderr.decode()}in:\n{source}")
    return dtc.stdout
