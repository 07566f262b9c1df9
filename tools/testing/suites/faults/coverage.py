# SPDX-License-Identifier: GPL-2.0-or-later
"""Line coverage of drivers/, over all guests that ran the checking kernel."""

import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from vm import host
from vm.kernel import ARM64
from vm.machine import Machine

OUT = host.BUILD / "coverage"
GCOV = "/sys/kernel/debug/gcov"
LEAST_PERCENT = 90


def collect(guest: Machine) -> None:
    """Save a guest's counters, each beside the notes of its object file."""
    OUT.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=OUT))
    for index, name in enumerate(
            guest.run(f"find {GCOV} -name '*.gcda'").splitlines()):
        notes = Path(name.removeprefix(GCOV)).with_suffix(".gcno")
        (folder / f"{index}.gcno").write_bytes(notes.read_bytes())
        (folder / f"{index}.gcda").write_bytes(guest.read(name))


def lines_run() -> dict[Path, dict[int, bool]]:
    files: dict[Path, dict[int, bool]] = defaultdict(dict)
    for data in OUT.glob("*/*.gcda"):
        unit = json.loads(host.run(f"{ARM64.triplet}-gcov", "--json-format",
                                   "--stdout", data))
        for file in unit["files"]:
            lines = files[Path(file["file"]).resolve()]
            for line in file["lines"]:
                number = line["line_number"]
                lines[number] = lines.get(number) or line["count"] > 0
    return {path.relative_to(host.TOP): lines for path, lines in files.items()
            if path.is_relative_to(host.TOP / "drivers") and lines}


def main() -> None:
    run = total = 0
    for path, lines in sorted(lines_run().items()):
        missed = sorted(number for number, hit in lines.items() if not hit)
        run += len(lines) - len(missed)
        total += len(lines)
        print(f"{path!s:32}{len(lines) - len(missed):4} of {len(lines):3} ",
              *(["not run:", *missed] if missed else []))
    if not total:
        sys.exit(f"error: there are no counters in {OUT}")
    print(f"{run} of {total} lines ran: {100 * run / total:.1f} %")
    if 100 * run < LEAST_PERCENT * total:
        sys.exit(f"error: that is under {LEAST_PERCENT} %")


if __name__ == "__main__":
    main()
