# SPDX-License-Identifier: GPL-2.0-or-later
"""These tests run in a guest that has Debian, and another display as card0."""

import re

import pytest

from clients import system, systemd
from clients.session import Session
from harness import mirror, pictures
from vm import host


def boot_with_a_display():
    guest = system.boot()
    guest.run("modprobe vkms")
    systemd.install(guest, mirror.panelctl())
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_a_display


@pytest.fixture
def session(rig):
    return Session(rig.guest)


@pytest.fixture
def plug(rig, session):
    """As rig.screen(), and waits for udev."""
    def plug(**panel):
        screen = rig.screen(**panel)
        session.run("udevadm settle")
        return screen

    return plug


@pytest.fixture
def keep(request):
    """Saves the glass in build/clients, for people to look at."""
    name = re.sub(r"\W+", "-", request.node.name).strip("-")
    return lambda screen: pictures.save(
        screen.seen(), host.BUILD / "clients" / f"{name}.png")
