# SPDX-License-Identifier: GPL-2.0-or-later
"""Two pages and 32 bits a pixel, on each kernel."""

from functools import partial

import pytest

from clients.quick.test_fbdev_pages import (  # noqa: F401
    boot_with_the_recipes, screen,
    test_double_buffering_shows_each_frame_whole,
    test_every_page_can_be_drawn_on_and_shown)


@pytest.fixture(scope="session")
def boot(built):
    return partial(boot_with_the_recipes, built)
