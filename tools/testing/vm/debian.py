# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's packages of any suite and architecture, through a private apt.

Nothing here needs root, or changes the host's own package state.
"""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from . import cache, host

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
TEMPLATES = Path("/usr/share/python-apt/templates/Debian.info")


def mirror(security: bool) -> str:
    """The host's Debian mirror, or Debian's default if it has none."""
    label = "Debian-Security" if security else "Debian"
    known = host.run("apt-get", "indextargets", "--format",
                     "$(LABEL)|$(REPO_URI)")
    match = re.search(rf"^{label}\|(\S+)", known, re.M)
    if match:
        return match[1]

    host.need("python-apt-common", "ca-certificates")
    main = re.findall(r"^BaseURI: (\S+?)/?$", TEMPLATES.read_text(), re.M)[0]
    return f"{main}-security" if security else str(main)


@dataclass(frozen=True)
class Archive:
    """One suite, such as "trixie-backports", with the suites that it needs."""

    suite: str = "bookworm"
    arch: str = "arm64"

    def sources(self) -> str:
        base = self.suite.removesuffix("-backports")
        main = mirror(security=False)
        suites = {base: main, self.suite: main,
                  f"{base}-security": mirror(security=True)}
        return "".join(f"deb [signed-by={KEYRING}] {uri} {suite} main\n"
                       for suite, uri in suites.items())

    @contextmanager
    def _apt(self) -> Iterator[list[host.Arg]]:
        """Update the lists, and give apt's options for using them."""
        host.need("debian-archive-keyring")
        state = cache.ROOT / f"apt-{self.suite}-{self.arch}"
        options = {
            "Dir::Etc::SourceList": state / "sources.list",
            "Dir::Etc::SourceParts": state / "empty",
            "Dir::Etc::Preferences": state / "status",
            "Dir::Etc::PreferencesParts": state / "empty",
            "Dir::State": state,
            "Dir::State::status": state / "status",
            "Dir::Cache": state,
            "APT::Architecture": self.arch,
            "APT::Architectures": self.arch,
            "APT::Default-Release": "",
            "APT::Sandbox::User": "root",
            "Acquire::Languages": "none",
            "Acquire::Retries": 3,
            "Debug::NoLocking": "true",
        }
        apt: list[host.Arg] = ["-q", "-c", state / "apt.conf"]
        apt += [f"-o{name}={value}" for name, value in options.items()]

        with cache.locked(state):
            for folder in "lists/partial", "empty":
                (state / folder).mkdir(parents=True, exist_ok=True)
            (state / "status").touch()
            (state / "sources.list").write_text(self.sources())
            # The host's hooks would work on the host's files.
            (state / "apt.conf").write_text(
                "#clear APT::Update;\n#clear DPkg;\n")
            host.run("apt-get", *apt, "update", "--error-on=any",
                     progress=f"Reading Debian {self.suite} ({self.arch})")
            yield apt

    def names(self, prefix: str) -> list[str]:
        """The packages whose names start with this prefix."""
        with self._apt() as apt:
            return host.run("apt-cache", *apt, "pkgnames", prefix).split()

    def depends(self, package: str) -> str:
        """The package that a meta-package stands for."""
        with self._apt() as apt:
            text = host.run("apt-cache", *apt, "depends", package)
        return str(re.findall(r"Depends: (\S+)", text)[0])

    def download(self, packages: list[str], into: Path,
                 depends: bool = False) -> list[Path]:
        """Fetch packages into an empty folder, and return the files."""
        fetch = ["install", "--download-only", "--no-install-recommends"] \
            if depends else ["download"]
        with self._apt() as apt:
            host.run("apt-get", *apt, "-y", f"-oDir::Cache::Archives={into}",
                     *fetch, *packages, cwd=into,
                     progress=f"Downloading {' '.join(packages)}")
        return sorted(into.glob("*.deb"))

    def unpack(self, packages: list[str], into: Path,
               depends: bool = False) -> None:
        """Unpack packages into a folder. Their scripts are not run."""
        with tempfile.TemporaryDirectory(dir=into) as debs:
            for deb in self.download(packages, Path(debs), depends):
                host.run("dpkg-deb", "-x", deb, into)

    def tree(self, packages: list[str], depends: bool = False) -> Path:
        """A cached folder in which these packages are unpacked."""
        return cache.entry(
            "packages", [repr(self), str(depends), *sorted(packages)],
            lambda path: self.unpack(packages, path, depends))
