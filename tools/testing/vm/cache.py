# SPDX-License-Identifier: GPL-2.0-or-later
"""Build products that all checkouts share, keyed by their inputs."""

import fcntl
import hashlib
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .host import say

ROOT = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache",
            "sitronix-dbi").absolute()


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other processes from working on @path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(f"Waiting for another process to finish {path}...")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def digest(*inputs: str | bytes) -> str:
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:12]


def entry(name: str, inputs: list[str | bytes], fill: Callable[[Path], None],
          resume: bool = False) -> Path:
    """Return the folder for these inputs, calling @fill on it the first time.

    With @resume, @fill gets what an interrupted run has left behind.
    """
    path = ROOT / f"{name}-{digest(*inputs)}"
    done = path / ".complete"
    if not done.exists():
        with locked(path):
            if not done.exists():
                if path.exists() and not resume:
                    shutil.rmtree(path)
                path.mkdir(exist_ok=True)
                fill(path)
                done.touch()
    return path
