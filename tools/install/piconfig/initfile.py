# SPDX-License-Identifier: GPL-2.0-or-later
"""Init files, in the format of panel-mipi-dbi. No I/O.

A command is its opcode and then its parameters. Opcode 0 is a delay.
"""

HEADER = b"MIPI DBI" + bytes(7) + b"\1"
# The driver's limits
MOST_BYTES, MOST_DELAY_MS = 4096, 3000
NVM_COMMANDS = {"st7789vw": bytes.fromhex("ec fa fc fe"),
                "st7735s": bytes.fromhex("c7 d1 d2 d9 df f1")}


def parse(data: bytes) -> list[bytes]:
    """Raises ValueError, with what is wrong with the file."""
    if not data.startswith(HEADER):
        raise ValueError("is not a compiled init file; 'panelctl init "
                         "compile' makes one")
    commands, at = [], len(HEADER)
    while at < len(data):
        end = at + 2 + sum(data[at + 1:at + 2])
        if end > len(data):
            raise ValueError(f"is cut off in the command at offset {at}")
        commands.append(data[at:at + 1] + data[at + 2:end])
        at = end
    return commands


def build(commands: list[bytes]) -> bytes:
    return HEADER + b"".join(command[:1] + bytes([len(command) - 1])
                             + command[1:] for command in commands)


def from_text(text: str) -> list[bytes]:
    """From hexadecimal, such as "b7 35; bb 19"."""
    return [*map(bytes.fromhex, text.split(";"))]


def programs_nvm(command: bytes, chip: str) -> bool:
    return command[0] in NVM_COMMANDS.get(chip, b"")


def objection(data: bytes, chip: str) -> str | None:
    """Why the driver would refuse the file. It checks voltages too."""
    if len(data) > MOST_BYTES:
        return f"is over {MOST_BYTES} bytes long"
    try:
        commands = parse(data)
    except ValueError as error:
        return str(error)
    if sum(command[1] for command in commands
           if len(command) == 2 and not command[0]) > MOST_DELAY_MS:
        return f"has over {MOST_DELAY_MS} ms of delays"
    return next((f"has command 0x{command[0]:02x}, which would program the "
                 f"NVM of an {chip.upper()}" for command in commands
                 if programs_nvm(command, chip)), None)
