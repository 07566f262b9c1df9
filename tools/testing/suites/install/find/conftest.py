# SPDX-License-Identifier: GPL-2.0-or-later
import io
import tarfile

import pytest

from clients import system
from vm import kernel


@pytest.fixture(scope="session")
def boot(staged):
    """Debian with set-up installed. Bytecode saves time at each start."""
    def start():
        guest = system.start("trixie", kernel.ARM64, ["python3"])
        with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as tar:
            for name in "sbin", "share/sitronix-dbi":
                tar.add(staged / name, f"usr/{name}")
        guest.write("/tmp/set-up.tar", data.getvalue())
        guest.run(f"modprobe spidev; tar -C {system.ROOT} -xf /tmp/set-up.tar")
        guest.run(system.inside("""
            sed -i 's/ -B$//' /usr/share/sitronix-dbi/sitronix-dbi-setup
            sitronix-dbi-setup --help"""), 600)
        return guest
    return start
