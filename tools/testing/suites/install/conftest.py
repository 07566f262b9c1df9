# SPDX-License-Identifier: GPL-2.0-or-later
import pytest

from vm import host


@pytest.fixture(scope="session")
def staged(tmp_path_factory):
    """The installed files' prefix, in a scratch folder."""
    host.need("gcc", "pkg-config", "libdrm-dev", "libpng-dev",
              "device-tree-compiler")
    stage = tmp_path_factory.mktemp("stage")
    host.run(host.TOP / "tools/install/stage", stage,
             env={"PREFIX": "/usr", "CFLAGS": "-O0"})
    return stage / "usr"
