# SPDX-License-Identifier: GPL-2.0-or-later
import os
import re
import subprocess

import pytest

from vm import host

W = "dtoverlay=sitronix-dbi-waveshare-2in0"


@pytest.fixture(scope="session")
def staged(tmp_path_factory):
    """The installed files' prefix, in a scratch folder."""
    host.need("gcc", "pkg-config", "libdrm-dev", "libpng-dev",
              "device-tree-compiler")
    stage = tmp_path_factory.mktemp("stage")
    host.run(host.TOP / "tools/install/stage", stage,
             env={"PREFIX": "/usr", "CFLAGS": "-O0"})
    # Set-up writes no bytecode itself, and the tests start it very often.
    host.run("/usr/bin/python3", "-m", "compileall", "-q", stage / "usr/share")
    return stage / "usr"


class Card:
    """A scratch system with a boot partition.

    In the short form of a file, " / " ends a line, W is the line of the
    waveshare-2in0, and "@" is "dtoverlay=sitronix-dbi-".
    """

    def __init__(self, staged, root):
        self.staged, self.root = staged, root
        self.command = [staged / "sbin/sitronix-dbi-setup", "--root", root]

    def write(self, text, folder="boot/firmware"):
        self.boot = self.root / folder
        (self.boot / "overlays").mkdir(parents=True, exist_ok=True)
        (self.boot / "config.txt").write_bytes(text)

    def put(self, short, name="config.txt"):
        text = re.sub(r"\bW\b", W, short.replace(" / ", "\n"))
        (self.boot / name).parent.mkdir(parents=True, exist_ok=True)
        (self.boot / name).write_text(
            text.replace("@", "dtoverlay=sitronix-dbi-") + "\n" * bool(text))

    def short(self, name="config.txt"):
        """Without set-up's own lines for the core clock."""
        text = re.sub(r"# sitronix-dbi-setup .*\n(core_freq_fixed=1\n)?", "",
                      (self.boot / name).read_text())
        return " / ".join(text.replace(W, "W").replace(
            "dtoverlay=sitronix-dbi-", "@").splitlines())

    def add(self, name, text=""):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def compile(self, source, name):
        """Put a device tree or an overlay on the boot partition."""
        if "/dts-v1/" not in source:
            source = "/dts-v1/; " + source
        (self.boot / name).parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(["dtc", "-q@", "-Odtb", "-o", self.boot / name],
                       input=source, text=True, check=True)

    def panel_params(self):
        """Those of the generic overlay, less the tests' i2c_arm."""
        lines = re.search(r"^dtoverlay=sitronix-dbi,(.*(\ndtparam=.*)*)",
                          self.text.decode(), re.M)[1]
        return [param for param in re.split(",|\ndtparam=", lines)
                if "i2c_arm" not in param]

    def run_on(self, model):
        self.add("proc/device-tree/model", f"Raspberry Pi {model} Rev 1.0\0")

    def offer_soft_pwm(self):
        self.add("lib/modules/6.18.50+rpt-rpi-v8/modules.dep",
                 "kernel/drivers/pwm/pwm-gpio.ko.xz:\n")

    @property
    def text(self):
        return (self.boot / "config.txt").read_bytes()

    def files(self):
        return {path: path.read_bytes() for path in self.root.rglob("*")
                if path.is_file()}

    def setup(self, *args, status=0, **options):
        result = subprocess.run([*self.command, *args], text=True,
                                capture_output=True, **options)
        assert result.returncode == status, result.stdout + result.stderr
        assert "Traceback" not in result.stderr
        return result.stdout + result.stderr

    def settle(self, command):
        """Set up without a warning. A second run must change nothing."""
        said = self.setup(*command.split())
        assert "Warning" not in said, said
        before = self.files()
        assert "already has" in self.setup(*command.split())
        assert self.files() == before
        return said

    def refusal(self, command):
        before = self.files()
        said = self.setup(*command.split(), status=1)
        assert self.setup("--check", *command.split(), status=1) == said
        assert self.files() == before
        return said

    def doctor(self):
        """panelctl doctor on this host, which has no panel."""
        wrapper = self.root / "bin/sitronix-dbi-setup"
        self.add(wrapper, '#!/bin/sh\nexec "$SETUP" --root "$ROOT" "$@"\n')
        wrapper.chmod(0o755)
        result = subprocess.run(
            [self.staged / "bin/panelctl", "doctor"], text=True,
            capture_output=True,
            env={"PATH": f"{wrapper.parent}:{os.defpath}",
                 "SETUP": self.command[0], "ROOT": self.root})
        assert result.returncode == 1 and "Traceback" not in result.stdout
        return re.sub(r"\n {9}", " ", result.stdout)


@pytest.fixture
def card(staged, tmp_path):
    card = Card(staged, tmp_path)
    card.write(b"")
    return card
