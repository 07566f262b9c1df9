# SPDX-License-Identifier: GPL-2.0-or-later
"""Build all that a guest boots, and print the kernel's build folder."""

import argparse

from . import initramfs, kernel, machine

arches = {arch.debian: arch for arch in machine.EMULATORS}
parser = argparse.ArgumentParser("tools/run vm", description=__doc__)
parser.add_argument("--for-debian", choices=arches,
                    help="the guest that runs Debian's programs")
name = parser.parse_args().for_debian

built = kernel.for_debian(arches[name]) if name else kernel.build()
machine.need_emulator(built.arch)
initramfs.build(built)
print(built.path)
