# SPDX-License-Identifier: GPL-2.0-or-later
"""The host machine: its packages, its commands and progress output."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]
BUILD = TOP / "build"
JOBS = len(os.sched_getaffinity(0))

Arg = str | Path


class Error(Exception):
    """A failure whose message tells the user enough without a traceback."""


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(*argv: Arg, cwd: Path | None = None,
        env: Mapping[str, str] | None = None, progress: str = "") -> str:
    """Run a command and return its output, which is only shown on failure.

    For a long command, give a description in @progress. It is printed,
    followed by regular progress lines.
    """
    start = time.monotonic()
    if progress:
        say(f"{progress}...")
    with tempfile.NamedTemporaryFile("w+", errors="replace") as log, \
            subprocess.Popen(argv, cwd=cwd, stdin=subprocess.DEVNULL,
                             stdout=log, stderr=subprocess.STDOUT,
                             env={**environment(), **(env or {})}) as child:
        while progress:
            try:
                child.wait(15)
                break
            except subprocess.TimeoutExpired:
                text = Path(log.name).read_text(errors="replace")
                last = text.rstrip().rpartition("\n")[2]
                say(f"  {time.monotonic() - start:4.0f} s {last[:70]}")
        child.wait()
        log.seek(0)
        output = log.read()
    if child.returncode:
        tail = "\n".join(output.splitlines()[-60:])
        raise Error(f"{shlex.join(map(str, argv)):.300} failed:\n{tail}")
    return output


def environment() -> dict[str, str]:
    """Our environment, less what an outer make would pass on to kbuild."""
    outer = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "ARCH", "CROSS_COMPILE")
    kept = {k: v for k, v in os.environ.items() if k not in outer}
    return {**kept, "LC_ALL": "C.UTF-8"}


def need(*packages: str) -> None:
    """Install those of the host's packages that are missing."""
    if not shutil.which("dpkg-query"):
        raise Error("the simulated board needs a Debian or Ubuntu host")
    listing = subprocess.run(
        ["dpkg-query", "-Wf", "${db:Status-Status} ${Package}\n", *packages],
        capture_output=True, text=True).stdout.splitlines()
    missing = [p for p in packages if f"installed {p}" not in listing]
    if not missing:
        return

    names = " ".join(missing)
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q",
           "-o", "DPkg::Lock::Timeout=600"]
    if os.geteuid():
        if not shutil.which("sudo"):
            raise Error(f"there is no sudo; as root, run: apt install {names}")
        apt.insert(0, "sudo")
    say(f"Installing {names}...")
    # One broken third-party source fails the update, but not the install.
    subprocess.run([*apt, "update"], stdout=sys.stderr)
    if subprocess.run([*apt, "install", "-y", "--no-install-recommends",
                       *missing], stdout=sys.stderr).returncode:
        raise Error(f"could not install {names}")
