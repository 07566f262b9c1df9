# SPDX-License-Identifier: GPL-2.0-or-later
"""Each test in this folder runs on each kernel."""

from functools import partial

import pytest

from kernels.trees import build, trees
from vm.machine import Machine


@pytest.fixture(scope="session", params=[
    pytest.param(name, marks=pytest.mark.long if age else [])
    for age, name in enumerate(reversed(trees()))])
def built(request):
    return build(trees()[request.param]())


@pytest.fixture(scope="session")
def boot(built):
    return partial(Machine, built)
