# SPDX-License-Identifier: GPL-2.0-or-later
"""KUnit's random cases, and the chips' controls, under the checkers."""

import pytest

from driver.chips.test_controls import *  # noqa: F401, F403
from driver.test_kunit import test_kunit  # noqa: F401

pytestmark = pytest.mark.long
