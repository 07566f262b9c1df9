# SPDX-License-Identifier: GPL-2.0-or-later
"""Measure every setup, and write the tables and the plot to build/bench."""

from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue

from harness.rig import Rig
from vm import host
from vm.machine import Machine

from . import mapped, mirror, pi_5, pi_zero, planes, report, wakeups
from .measure import Row, Setup, large_setups, measure, setups

OUT = host.BUILD / "bench"


def main() -> None:
    host.need("python3-matplotlib")
    idle: SimpleQueue[Machine] = SimpleQueue()

    def run(setup: Setup) -> list[Row]:
        guest = idle.get()
        try:
            guest.new_log()
            rig = Rig(guest)
            rows = list(measure(rig, setup))
            rig.finish()
        except AssertionError as error:
            raise host.Error(f"{setup}: {error}") from None
        finally:
            idle.put(guest)
        return rows

    rows, todo = [], setups()
    with Machine() as one, Machine() as other, ThreadPoolExecutor(2) as pool:
        idle.put(one)
        idle.put(other)
        large = [row for result in pool.map(run, large_setups())
                 for row in result]
        zero = pool.submit(pi_zero.table)
        mirrored = pool.submit(mirror.table)
        rig = Rig(one)
        others = [report.large_table(large), mapped.table(rig),
                  pi_5.table(rig), wakeups.table(rig), planes.table(rig),
                  mirrored.result(), zero.result()]
        rig.finish()
        for count, result in enumerate(pool.map(run, todo), 1):
            rows += result
            if count % 6 == 0:
                host.say(f"Measured {count} of {len(todo)} boards")

    tables = "\n".join([report.tables(rows), *others])
    OUT.mkdir(parents=True, exist_ok=True)
    (OUT / "results.md").write_text(tables)
    report.plot(rows, OUT / "video.png")
    print(f"{tables}\nAll figures are simulated. "
          f"Written to {OUT}: results.md, video.png")


main()
