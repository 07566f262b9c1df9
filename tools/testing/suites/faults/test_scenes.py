# SPDX-License-Identifier: GPL-2.0-or-later
"""Random commits to all planes, in the glass's own mode and in others."""

import pytest

from faults import boards
from harness.scenes import Director


@pytest.mark.parametrize("mode, rounds", [
    ((32, 24), 15),
    *(pytest.param(mode, 150, marks=pytest.mark.long)
      for mode in [(32, 24), (75, 40), (256, 191), (4, 3)])], ids=str)
def test_random_scenes(rig, mode, rounds):
    Director(boards.plug(rig, rotation=90), rounds, mode).run(rounds)
