# SPDX-License-Identifier: GPL-2.0-or-later
"""The `rig` fixture, and the line with which every suite ends."""

from collections.abc import Callable, Iterator

import pytest

from harness.rig import Rig
from vm.machine import Machine

CLEAN = pytest.StashKey[bool]()


@pytest.fixture(scope="session")
def boot() -> Callable[[], Machine]:
    """A suite overrides this fixture to run on another kernel."""
    return Machine


@pytest.fixture(scope="session")
def spare_guests() -> Iterator[dict[object, Machine]]:
    """Guests whose last test passed, by the function that booted them."""
    guests: dict[object, Machine] = {}
    yield guests
    for guest in guests.values():
        guest.close()


@pytest.fixture
def rig(request: pytest.FixtureRequest, boot: Callable[[], Machine],
        spare_guests: dict[object, Machine]) -> Iterator[Rig]:
    guest = spare_guests.pop(boot, None)
    if not guest:
        guest = boot()
        guest.new_log()
    yield Rig(guest)
    if request.node.stash.get(CLEAN, False):
        spare_guests[boot] = guest
    else:
        guest.close()


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    items.sort(key=lambda item: item.path.name != "test_kunit.py")


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """Runs after a test that has passed, and can still fail it."""
    used = getattr(item, "funcargs", {}).get("rig")
    if used:
        used.finish()
        item.stash[CLEAN] = True


def pytest_unconfigure(config: pytest.Config) -> None:
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors, skipped = (
            len(reporter.stats.get(outcome, []))
            for outcome in ("passed", "failed", "error", "skipped"))
        missed = len(reporter.stats.get("xfailed", []))
        print(f"{passed} passed, {failed + errors} failed"
              + (f", {skipped} skipped" if skipped else "")
              + (f", {missed} known to miss a target" if missed else ""))
